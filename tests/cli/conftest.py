import pytest

from luau_ls.cli.main import main
from projects import STRICT, isolated


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = isolated(tmp_path, monkeypatch)
    project.write({"../.luaurc": STRICT})
    return project


@pytest.fixture
def run(project, capsys):
    """Runs the command in this process, and gives its status, output and error output."""

    def call(*arguments):
        return main(list(arguments)), *capsys.readouterr()

    return call
