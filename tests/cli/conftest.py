import gc

import pytest

from luau_ls.cli.main import main
from projects import isolated


@pytest.fixture
def project(tmp_path, monkeypatch):
    return isolated(tmp_path, monkeypatch)


@pytest.fixture
def run(project, capsys):
    """Runs the command in this process, and gives its status, output and error output."""

    def call(*arguments):
        status = main(list(arguments))
        gc.unfreeze()
        return status, *capsys.readouterr()

    return call
