"""Tests share two server processes, and each adds a folder of its own to one of them."""

from contextlib import ExitStack, contextmanager

import pytest

from lsp.harness import FULL_CAPABILITIES, Editor, ServerProcess


@contextmanager
def running(capabilities, **initialize):
    server = ServerProcess(capabilities, **initialize)
    yield server
    server.stop()


@contextmanager
def editing(server, root):
    editor = Editor(server, root)
    yield editor
    editor.close()
    log = "".join(server.log)
    server.log.clear()
    print(log)
    assert "internal error" not in log


@pytest.fixture(scope="session")
def full_server():
    with running(FULL_CAPABILITIES) as server:
        yield server


@pytest.fixture(scope="session")
def plain_server():
    with running({}) as server:
        yield server


@pytest.fixture
def editor(full_server, tmp_path):
    """A client that supports everything, and pulls diagnostics."""
    with editing(full_server, tmp_path / "project") as editor:
        yield editor


@pytest.fixture
def plain_editor(plain_server, tmp_path):
    """A client that declares no capability, and has diagnostics pushed."""
    with editing(plain_server, tmp_path / "plain") as editor:
        yield editor


@pytest.fixture
def start_editor(tmp_path):
    """Starts a server for one test, given the client's capabilities and other fields of `initialize`."""
    with ExitStack() as stack:

        def start(capabilities, **initialize):
            server = stack.enter_context(running(capabilities, **initialize))
            return stack.enter_context(editing(server, tmp_path / "own"))

        yield start
