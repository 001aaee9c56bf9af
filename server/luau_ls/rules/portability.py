"""The rules about runtimes: code that some target cannot run, and definitions that break the specification."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import WARNING
from luau_ls.rules.rule import Rule

PORTABILITY: Final = "Portability"


def _declaration(
    name: str = 'read name: "nova"',
    version: str = "read display: string, read semantic: nil, read git: nil",
    more: str = "",
) -> str:
    fields = [name, f"read version: {{ {version} }}", "read url: nil", "read extra: nil", more]
    return "-- nova.d.luau\ndeclare _RUNTIME: {\n" + "".join([f"    {field},\n" for field in fields if field]) + "}"


RULES: Final[tuple[Rule, ...]] = (
    Rule(
        "spec-name-case",
        PORTABILITY,
        WARNING,
        "A definition file gives a runtime a name with capitals. The specification requires lowercase, "
        "so that code can compare `_RUNTIME.name` without converting it.",
        _declaration(name='read name: "Nova"'),
    ),
    Rule(
        "spec-field-type",
        PORTABILITY,
        WARNING,
        "A field of a declared `_RUNTIME` or `_LUAU` has a type that the specification does not allow. "
        "Portable code reads these fields without checking them.",
        _declaration(version="read display: number, read semantic: nil, read git: nil"),
    ),
    Rule(
        "spec-missing-field",
        PORTABILITY,
        WARNING,
        "A declared `_RUNTIME` or `_LUAU` lacks a field that the specification requires.",
        _declaration(version="read semantic: nil, read git: nil"),
    ),
    Rule(
        "spec-omitted-field",
        PORTABILITY,
        WARNING,
        "A declared `_RUNTIME` or `_LUAU` leaves out an optional field. The specification has it typed `nil`, "
        "because Luau's own checker rejects a read of a field that one branch of a union does not mention.",
        _declaration(version="read display: string, read semantic: nil"),
    ),
    Rule(
        "spec-writable",
        PORTABILITY,
        WARNING,
        "A field of a declared `_RUNTIME` or `_LUAU` is not marked `read`. Both tables are frozen, "
        "and so is every table inside them.",
        _declaration(name='name: "nova"'),
    ),
    Rule(
        "spec-reserved-key",
        PORTABILITY,
        WARNING,
        "A declared `_RUNTIME` or `_LUAU` has a key that the specification keeps for its own future. "
        "A runtime's own keys belong in `_RUNTIME.extra`.",
        _declaration(more="read os: string"),
    ),
)
