import pytest

from projects import isolated


@pytest.fixture
def project(tmp_path, monkeypatch):
    return isolated(tmp_path, monkeypatch)
