"""The cause that `luau-ls runtime report` gives for a file that cannot run."""

import pytest


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('print(require("@lune/fs"))', "@lune/fs"),
        ("print(_RUNTIME.extra.jit)", "_RUNTIME.extra.jit"),
        ("print(_LUAU.version.minor)", "_LUAU"),
        ("print(game)", "game"),
        ("break", "break"),
        ("// a note", "//"),
        ("/* a note */", "/*"),
        ("declare a: number", "declare"),
        ("const a = 1 a = 2", "a"),
        ("type T = number & string?", "&"),
        ("local function f() return ... end", "..."),
        ("@[deprecated(1)] function f() end", "@deprecated"),
        ("if a then else if b then end", "else if"),
        ("local = 1", "syntax-error"),
    ],
)
def test_a_cell_names_the_offending_code_or_else_the_rule(project, run, text, cause):
    project.write({"main.luau": text})
    status, output, _ = run("runtime", "report", "--runtime", "eryx")
    assert status == 0 and f"line 1: {cause}\n" in output
