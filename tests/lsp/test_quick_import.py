"""The quick import changes a whole process, so each case runs in its own."""

import subprocess
import sys
from importlib.metadata import version

import pytest

START = "import attrs, sys\nfrom luau_ls.lsp.quick_import import import_lsprotocol\n"


def run(program):
    """What the program logged. It must succeed."""
    done = subprocess.run([sys.executable, "-c", START + program], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_the_versions_are_those_that_the_quick_import_was_written_for():
    """Before changing these, check that lsprotocol still decorates its classes with a bare `@attrs.define`."""
    assert (version("attrs"), version("lsprotocol")) == ("26.1.0", "2025.0.0")


def test_a_class_is_generated_on_first_use_and_nothing_else_is_changed():
    program = """
define = attrs.define
import_lsprotocol()
import asyncio, luau_ls.lsp.server, pygls.server
from lsprotocol.types import Position
assert attrs.define is define and pygls.server.asyncio is asyncio
assert not attrs.has(Position)
assert Position(1, 2) == Position(line=1, character=2)
"""
    assert run(program) == ""


def test_a_class_is_defined_once_though_two_threads_begin():
    run("""
import_lsprotocol()
from lsprotocol.types import ResponseErrorMessage
unfinished = ResponseErrorMessage.__init__
ResponseErrorMessage(id=1)
unfinished(ResponseErrorMessage.__new__(ResponseErrorMessage), id=2)
assert ResponseErrorMessage(id=3).jsonrpc == "2.0"
""")


@pytest.mark.parametrize("broken", ["lambda: None", "lambda cls: cls"], ids=["on import", "on first use"])
def test_the_ordinary_import_takes_over_when_the_quick_one_fails(broken):
    program = f"""
from luau_ls.lsp import quick_import
quick_import._define_on_first_use = {broken}
import_lsprotocol()
from lsprotocol import types
assert attrs.has(types.Position) and types.ResponseError(1, "").data is None
"""
    assert "the quick import of lsprotocol failed" in run(program)
