"""The rules about runtimes: code that some target cannot run, and definitions that break the specification."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import ERROR, HINT, WARNING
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
        "unportable-access",
        PORTABILITY,
        WARNING,
        "A field is read that some of the runtimes at this line lack, or from a value that is nil on some. "
        "A guard such as `_RUNTIME.name == ...` leaves only those that have it.",
        "-- luau-ls: runtime seal, eryx\nprint(_RUNTIME.extra.jit)",
    ),
    Rule(
        "unportable-global",
        PORTABILITY,
        WARNING,
        "A global is used that some of the runtimes at this line lack. Testing the global itself is a guard.",
        '-- luau-ls: runtime lune, lute\nwarn("careful")',
    ),
    Rule(
        "missing-global",
        PORTABILITY,
        ERROR,
        "A global is used that belongs to another runtime, and that none of the file's targets has.",
        "-- luau-ls: runtime lune\nprint(workspace)",
    ),
    Rule(
        "unportable-module",
        PORTABILITY,
        WARNING,
        "A built-in module is required on a runtime that does not provide it. Or a module of the project is, "
        "whose `-- luau-ls: runtime` comment or whose own requires leave that runtime out.",
        '-- luau-ls: runtime lune, seal\nreturn require("@lune/fs")',
    ),
    Rule(
        "runtime-name",
        PORTABILITY,
        WARNING,
        "`_RUNTIME.name` is compared with a name that has capitals, which no runtime's may, "
        "or with one that is a slip away from a known runtime's.",
        'print(_RUNTIME.name == "Seal")',
    ),
    Rule(
        "reserved-key",
        PORTABILITY,
        WARNING,
        "A key of `_RUNTIME` or `_LUAU` is read that the specification does not define. "
        "A runtime's own keys are in `_RUNTIME.extra`.",
        "print(_RUNTIME.capabilities)",
    ),
    Rule(
        "unreachable-on-targets",
        PORTABILITY,
        HINT,
        "The guards around some code rule out every target, so editors dim it. It is not checked for portability.",
        '-- luau-ls: runtime seal\nif _RUNTIME.name == "eryx" then\n    print(_DIR)\nend',
        "unnecessary",
    ),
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
