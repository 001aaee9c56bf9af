"""The script that looks at a real runtime's globals, and the reader of its answer."""

from __future__ import annotations

import json
import os
import re
from typing import Any, Final

from luau_ls.resources import read_bundled
from luau_ls.runtimes.shapes import DEEPEST, STRING, Member, Shape
from luau_ls.runtimes.specification import specified_globals
from luau_ls.runtimes.versions import VERSION_GLOBAL
from luau_ls.text_format import quoted

_LINE: Final = rb"luau-ls-probe:([0-9a-f]+)"
_END: Final = b"luau-ls-probe-end"


def probe_script() -> bytes:
    specified = specified_globals()
    readers = ", ".join([f"{name} = function() return {name} end" for name in [*specified, VERSION_GLOBAL]])
    fields: set[str] = set()
    pending = list(specified.values())
    while pending:
        members = pending.pop().present.members
        fields.update([quoted(member.name) for member in members])
        pending.extend(members)
    settings = f"local GLOBALS, FIELDS, DEEPEST = {{ {readers} }}, {{ {', '.join(sorted(fields))} }}, {DEEPEST}\n"
    return (
        b"--!nocheck\n"
        + settings.encode()
        + read_bundled(os.path.join(os.path.dirname(os.path.abspath(__file__)), "probe.luau"))
    )


def read_answer(output: bytes) -> dict[str, Shape] | None:
    """The globals by name, or None if the output holds no whole answer. The runtime's own output is skipped."""
    answer, end, _ = output.partition(_END)
    if not end:
        return None
    try:
        described = json.loads(bytes.fromhex(b"".join(re.findall(_LINE, answer)).decode()))
        return {name: _shape(value, 0) for name, value in described.items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


def _shape(value: Any, depth: int) -> Shape:
    if depth > DEEPEST + 1:
        raise ValueError("deeper than the script goes")
    kind: str = value["kind"]
    if kind == STRING:
        return Shape(kind, literal=bytes.fromhex(value["text"]).decode(errors="surrogateescape"))
    members: list[Member] = []
    indexed: dict[str, list[Shape]] = {}
    for described_key, described_item in value.get("entries", []):
        key, item = _shape(described_key, depth + 1), _shape(described_item, depth + 1)
        if key.literal is None:
            indexed.setdefault(key.kind, []).append(item)
        else:
            members.append(Member(key.literal, (item,)))
    return Shape(
        kind,
        members=tuple(sorted(members, key=lambda member: member.name)),
        indexed=tuple([Member(key_kind, tuple(indexed[key_kind])) for key_kind in sorted(indexed)]),
        is_frozen=value.get("frozen", True),
    )
