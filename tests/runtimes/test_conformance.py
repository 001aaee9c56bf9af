import re
from pathlib import Path

import pytest

from luau_ls.resources import defs_folder
from luau_ls.rules.portability import RULES
from luau_ls.runtimes.conformance import check_definitions
from luau_ls.syntax.document import Document

VERSION = "read version: { read display: string, read semantic: nil, read git: nil }"
REST = f"{VERSION}, read url: nil, read extra: nil"

CASES = {
    "each diagnostic has its own line": """
        declare _RUNTIME: {
            read name: "Odd", -- spec-name-case: lowercase
            read version: {
                read display: number, -- spec-field-type: must be a string, but is a number
                read semantic: nil,
                read git: { read url: string, read branch: nil }, -- spec-missing-field: `commit`
            },
            url: string, -- spec-writable: `read`
            read extra: nil,
            read os: string, -- spec-reserved-key: _RUNTIME.extra
        }""",
    "omitted fields are one diagnostic": """
        declare _RUNTIME: {
            read name: "lean",
            read version: { read display: string }, -- spec-omitted-field: `semantic` and `git`
            read url: nil,
            read extra: nil,
        }""",
    "a required field is never nil": f"""
        declare _RUNTIME: {{
            read name: string?, -- spec-field-type: can be nil
            {REST},
            read verison: nil, -- spec-reserved-key: did you mean `version`
            [string]: unknown, -- spec-reserved-key: keys beyond
        }}""",
    "the open branch is held to it too": f"""
        type function negate(ty) return types.negationof(ty) end
        declare _RUNTIME: {{
            read name: negate<"nova">,
            {VERSION},
            read url: number?, -- spec-field-type: _RUNTIME.url
            read extra: {{ [string]: unknown }}?,
        }} | {{ read name: "nova", {REST} }}""",
    "an alias that two branches share is reported once, where it is written": """
        declare _RUNTIME: (Branch<"a"> | Branch<Second, string>)?
        type Second = "B" -- spec-name-case: "b"
        type Common = { read version: Version, read extra: nil }
        type Branch<Name, Url = nil> = Common & { read name: Name, read url: Url }
        export type Version = {
            display: string, -- spec-writable: _RUNTIME.version.display
            read semantic: nil,
            read git: nil,
        }""",
    "extra is read-only all the way down": f"""
        type Tree = {{ read children: {{ Tree }}, size: number }} -- spec-writable: _RUNTIME.extra.tree.size
        declare _RUNTIME: {{
            read name: "nova", {VERSION}, read url: nil,
            read extra: {{
                read tree: Tree,
                write sink: string, -- spec-writable: sink
                [number]: string, -- spec-field-type: must be strings
            }},
        }}""",
    "_LUAU has its own shape": """
        declare _LUAU: {
            read version: { read display: string, read major: number }, -- spec-missing-field: `minor`
            read url: string?,
        }?""",
    "a global that is no table": "declare _RUNTIME: string -- spec-field-type: must be a table",
    "what syntax cannot tell is let be": """
        type Loop = Loop
        declare _RUNTIME: { read name: any, read version: Elsewhere, read url: typeof(""), read extra: Loop }
        declare _LUAU: typeof(require("./luau"))""",
}


def check(text):
    return check_definitions(Document("/test.d.luau", text.encode(), is_definition=True))


@pytest.mark.parametrize("name", CASES)
def test_diagnostics(name):
    text = CASES[name]
    marks = list(re.finditer(r"-- (spec-[a-z-]+): (.*)", text))
    found = check(text)
    assert [(text.count("\n", 0, one.start), one.code) for one in found] == [
        (text.count("\n", 0, mark.start()), mark[1]) for mark in marks
    ]
    for one, mark in zip(found, marks, strict=True):
        assert mark[2] in f"{one.message} {one.help}"


def test_the_fixes_repair_the_file():
    text = f'declare _RUNTIME: {{ name: "Nova", {VERSION}, write url: nil, read extra: nil }}'
    edits = [edit for one in check(text) for edit in one.fixes[0].edits]
    for edit in sorted(edits, key=lambda edit: -edit.start):
        text = text[: edit.start] + edit.text + text[edit.end :]
    assert text == f'declare _RUNTIME: {{ read name: "nova", {REST} }}'


def test_aliases_that_double_at_each_step_end():
    aliases = "".join(f"type T{n} = {{ read a: T{n + 1}, read b: T{n + 1} }}\n" for n in range(60))
    found = check(f'{aliases}declare _RUNTIME: {{ read name: "Nova", {VERSION}, read url: nil, read extra: T0 }}')
    assert [one.code for one in found] == ["spec-name-case"]


def test_arguments_that_double_at_each_step_end():
    aliases = "".join(f"type T{n}<X> = T{n + 1}<{{ read a: X, read b: X }}>\n" for n in range(40))
    extra = "read extra: T0<string>"
    found = check(
        f'{aliases}type T40<X> = X\ndeclare _RUNTIME: {{ read name: "N", {VERSION}, read url: nil, {extra} }}'
    )
    assert [one.code for one in found] == ["spec-name-case"]


@pytest.mark.parametrize("path", sorted(Path(defs_folder()).rglob("*.d.luau")), ids=lambda path: path.name)
def test_the_bundled_files_parse_and_conform(path):
    document = Document(str(path), path.read_bytes(), is_definition=True)
    assert document.errors() == []
    assert check_definitions(document) == []


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule.code.startswith("spec-")], ids=lambda rule: rule.code)
def test_each_rules_example_triggers_it_alone(rule):
    assert [one.code for one in check(rule.example)] == [rule.code]
