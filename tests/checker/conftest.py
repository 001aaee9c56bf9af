import pytest

from projects import STRICT, isolated


@pytest.fixture
def project(tmp_path, monkeypatch):
    made = isolated(tmp_path, monkeypatch)
    made.write({".luaurc": STRICT})
    return made
