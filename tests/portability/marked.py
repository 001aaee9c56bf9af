"""Checks Luau in which each line that should be reported ends in `-- CODE`, or `-- CODE: words + of its message`."""

import re
import textwrap

from projects import STRICT

COMET = """
type function negate(ty)
    return types.negationof(ty)
end

declare _RUNTIME: {
    read name: negate<"comet">,
    read version: { read display: string, read semantic: { read major: number }?, read git: nil },
    read url: string?,
    read extra: { [string]: unknown }?,
} | {
    read name: "comet",
    read version: { read display: string, read semantic: nil, read git: nil },
    read url: string,
    read extra: { read gpu: { read vendor: string } },
}
"""
NOVA = """
declare _RUNTIME: {
    read name: "nova",
    read version: { read display: string, read semantic: nil, read git: nil },
    read url: nil,
    read extra: { read threads: number },
}
declare nova: { sleep: (seconds: number) -> () }
"""
DEFINITIONS = {"comet.d.luau": COMET, "nova.d.luau": NOVA}

_MARK = re.compile(r"-- ([a-z]+(?:-[a-z]+)+)(?:: (.*))?$")


def reported(project, name):
    """Without the lints, and the note that a runtime's types are not installed."""
    return [each for each in project.diagnostics(name) if each.code.islower() and each.code != "missing-types"]


def check(project, text, runtimes="", files=None):
    text = textwrap.dedent(text)
    project.write({".luaurc": STRICT, **(files or {}), "main.luau": text})
    if runtimes:
        project.write({"luau-ls.toml": f"runtimes = {runtimes.split()}"})
    line_of = project.workspace.source(project.path("main.luau")).lines.line_of
    lines = text.split("\n")
    found = [(line_of(each.start), each.code, f"{each.message} {each.help}") for each in reported(project, "main.luau")]
    marks = {index: mark for index, line in enumerate(lines) if (mark := _MARK.search(line))}
    shown = "\n".join(f"{lines[index].strip()}\n    {code}: {words}" for index, code, words in found)
    assert [(index, code) for index, code, _ in found] == [(index, mark[1]) for index, mark in marks.items()], shown
    for index, _, words in found:
        assert all(word in words for word in (marks[index][2] or "").split(" + ")), words
