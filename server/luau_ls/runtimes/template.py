"""Writes a definition file in the form that the specification recommends."""

from __future__ import annotations

from typing import Final

from luau_ls.runtimes.shapes import NIL, TABLE, Member, Shape, member_named
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL, specified_globals
from luau_ls.runtimes.versions import VERSION_GLOBAL
from luau_ls.text_format import printable, quoted
from luau_ls.types.display import is_identifier

_INDENT: Final = "    "
_TYPES: Final = {"function": "(...any) -> ...any", "userdata": "unknown", "opaque": "unknown"}


def definition_text(name: str, values: dict[str, Shape]) -> str:
    """`values` is what a probe saw, if anything. The result conforms even where they do not."""
    parts: list[str] = []
    version = values.get(VERSION_GLOBAL)
    if version is not None and version.literal:
        parts.append(f"--#version {printable(version.literal)}")
    parts.append(f"type function negate(ty)\n{_INDENT}return types.negationof(ty)\nend")
    for global_name, specified in specified_globals().items():
        value = values.get(global_name, Shape(NIL))
        if global_name == RUNTIME_GLOBAL:
            others = _named(specified.present, f"negate<{quoted(name)}>")
            branch = _named(_conforming(value, specified.present), quoted(name))
            parts.append(
                f"-- The first branch is every other runtime. In the second, what {name} does not provide is `nil`.\n"
                f"declare {global_name}: {_table_text(others, '')} | {_table_text(branch, '')}"
            )
        elif value.kind == TABLE:
            parts.append(f"declare {global_name}: {_table_text(_conforming(value, specified.present), '')}")
    return "\n\n".join(parts) + "\n"


def _named(table: Shape, text: str) -> Shape:
    """The table with `text` as the type of its `name`. The text is stored as a kind, which is printed as it is."""
    members = [Member(NAME_FIELD, (Shape(text),)) if old.name == NAME_FIELD else old for old in table.members]
    return Shape(TABLE, members=tuple(members))


def _conforming(value: Shape, specified: Shape) -> Shape:
    if specified.kind != TABLE:
        return specified
    if specified.indexed:
        return Shape(TABLE, members=value.members)
    members: list[Member] = []
    for field in specified.members:
        member = member_named(value, field.name)
        actual = Shape(NIL) if member is None else member.present
        is_omitted = field.is_optional and actual.kind != field.present.kind
        members.append(Member(field.name, (Shape(NIL) if is_omitted else _conforming(actual, field.present),)))
    return Shape(TABLE, members=tuple(members))


def _table_text(table: Shape, indent: str) -> str:
    inner = indent + _INDENT
    lines = [f"{inner}read {_key_text(member.name)}: {_union_text(member.options, inner)}," for member in table.members]
    if table.indexed:
        keys = _union_text(tuple([Shape(entry.name) for entry in table.indexed]), inner)
        items = _union_text(tuple([option for entry in table.indexed for option in entry.options]), inner)
        lines.append(f"{inner}[{keys}]: {items},")
    return "{\n" + "\n".join(lines) + f"\n{indent}}}" if lines else "{}"


def _union_text(options: tuple[Shape, ...], indent: str) -> str:
    texts = [
        _table_text(shape, indent) if shape.kind == TABLE else _TYPES.get(shape.kind, shape.kind) for shape in options
    ]
    texts = list(dict.fromkeys(texts))
    if len(texts) == 1:
        return texts[0]
    present = [f"({text})" if text == _TYPES["function"] else text for text in texts if text != NIL]
    return " | ".join(present) + ("?" if NIL in texts else "")


def _key_text(name: str) -> str:
    return name if is_identifier(name) else f"[{quoted(name)}]"
