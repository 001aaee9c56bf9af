import ast
import os
from pathlib import Path

import pytest

from luau_ls.file_guard import MEGABYTE, Unreadable, read_file, read_start

PACKAGE = Path(__file__).parent.parent / "server" / "luau_ls"
OPENERS = {"open", "io.open", "os.open", "os.fdopen", "io.FileIO", "FileIO", "codecs.open", "tokenize.open"}
READING_METHODS = {"read_text", "read_bytes", "open_binary", "open_text", "read_binary", "get_data"}
READING_MODULES = {"pathlib", "fileinput", "linecache", "mmap", "shutil", "gzip", "zipfile", "tarfile", "configparser"}
# Each call that may open something for reading outside the guard, by file.
ALLOWED = {
    # The protocol's own stream.
    "lsp/main.py": 1,
}


def only_writes(call):
    modes = [*call.args[1:2], *[keyword.value for keyword in call.keywords if keyword.arg == "mode"]]
    choices = [
        choice for mode in modes for choice in ([mode.body, mode.orelse] if isinstance(mode, ast.IfExp) else [mode])
    ]
    written = {ast.unparse(choice).strip("'") for choice in choices}
    return bool(written) and written <= {"w", "x", "a", "wb", "xb", "ab", "os.O_WRONLY"}


def is_read(node):
    if isinstance(node, ast.Import):
        return any(alias.name in READING_MODULES for alias in node.names)
    if isinstance(node, ast.ImportFrom):
        return node.module in READING_MODULES or any(alias.name in ("open", "fdopen") for alias in node.names)
    if not isinstance(node, ast.Call):
        return False
    callee = ast.unparse(node.func)
    return callee.rpartition(".")[2] in READING_METHODS or (callee in OPENERS and not only_writes(node))


def count_reads(text):
    return sum(is_read(node) for node in ast.walk(ast.parse(text)))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("open(p)", 1),
        ("open(p, 'rb')", 1),
        ("open(p, mode='w+')", 1),
        ("open(p, 'wb' if x else 'rb')", 1),
        ("os.open(p, os.O_RDONLY)", 1),
        ("p.read_text()", 1),
        ("from pathlib import Path", 1),
        ("open(p, 'wb' if x else 'xb'); workspace.open(p, data)", 0),
    ],
)
def test_the_search_for_reads_finds_them(text, count):
    assert count_reads(text) == count


def test_nothing_reads_a_file_but_the_guard():
    counts = {path.relative_to(PACKAGE).as_posix(): count_reads(path.read_bytes()) for path in PACKAGE.rglob("*.py")}
    assert {name: count for name, count in counts.items() if count} == {"file_guard.py": 1, **ALLOWED}


def test_the_limit_is_exact(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"x" * MEGABYTE)
    assert len(read_file(str(path), MEGABYTE)) == MEGABYTE
    path.write_bytes(b"x" * MEGABYTE + b"y")
    with pytest.raises(Unreadable, match="over the limit of 1 MB"):
        read_file(str(path), MEGABYTE)
    assert read_start(str(path), MEGABYTE) == b"x" * MEGABYTE


@pytest.mark.parametrize("read", [read_file, read_start])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("pipe", "not a regular file"),
        ("device", "not a regular file"),
        (".", "not a regular file"),
        ("gone", "no such file"),
        ("a\0b", "name that the system does not allow"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, read, name, cause):
    os.mkfifo(tmp_path / "pipe")
    os.symlink(os.devnull, tmp_path / "device")
    with pytest.raises(Unreadable, match=cause):
        read(str(tmp_path / name), MEGABYTE)


def refusal_after_a_swap(monkeypatch, path):
    """The first look at the path sees a small regular file."""
    small = os.stat(__file__)
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", lambda _: small)
        with pytest.raises(Unreadable) as refusal:
            read_file(str(path), MEGABYTE)
    return str(refusal.value)


def test_a_file_that_turns_into_a_pipe_is_not_waited_for(tmp_path, monkeypatch):
    os.mkfifo(tmp_path / "pipe")
    assert refusal_after_a_swap(monkeypatch, tmp_path / "pipe") == "is not a regular file"


def test_a_file_that_grows_while_it_is_read_is_refused(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(b"x" * 2 * MEGABYTE)
    assert refusal_after_a_swap(monkeypatch, tmp_path / "file") == "is over the limit of 1 MB"
