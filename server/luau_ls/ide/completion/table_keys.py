"""Completes the keys of a table constructor."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.ide.code_actions.edits import key_text
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList
from luau_ls.ide.completion.members import definition_of_member
from luau_ls.ide.completion.render import ValueItems
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.expected_type import shapes_of, strings_in, written_keys
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property
from luau_ls.types.terms import Property, Union

_EQUALS: Final = re.compile(rb"[ \t]*=")


def missing_keys(completions: CompletionList, chain: list[ast.Node]) -> dict[str, Property]:
    """The fields that the constructor at the end of a chain may have, but does not have yet."""
    table, offset = chain[-1], completions.cursor.offset
    if not isinstance(table, ast.TableLiteral):
        return {}
    typed = next(
        (entry for entry in table.entries if entry.file_start <= offset <= (entry.key or entry.value).file_end), None
    )
    found: dict[str, Property] = {}
    shapes = shapes_of(completions.model, chain, typed)
    for shape in shapes:
        for name, member in all_properties(shape, raw=True).items():
            current_meter().tick(len(shapes))
            found.setdefault(name, (len(shapes) > 1 and find_property(Union(shapes), name, raw=True)) or member)
        for indexer in find_indexers(shape):
            for name in strings_in(indexer.key):
                found.setdefault(name, Property(indexer.value, indexer.value))
    written = written_keys(table, typed)
    return {name: member for name, member in found.items() if name not in written}


def offer_keys(completions: CompletionList, chain: list[ast.Node]) -> bool:
    """Adds the missing keys, and returns whether a value without a key may be typed here too."""
    keys, shapes = missing_keys(completions, chain), shapes_of(completions.model, chain, None)
    values = ValueItems(completions, None, False)
    equals = "" if completions.context.is_followed_by(_EQUALS) else " = "
    for name, member in keys.items():
        current_meter().tick(len(shapes))
        is_optional = member.read is None or (not definitions.is_extern(member.read) and accepts_nil(member.read))
        is_needed = not is_optional and all(find_property(shape, name, raw=True) is not None for shape in shapes)
        item = values.add(
            definition_of_member(name, member), items.FIELD, items.EXPECTED if is_needed else items.MATCHES
        )
        item.kind, item.parameters = items.FIELD, ""
        item.text = key_text(name) + equals
    return not keys or any(kinds_of(indexer.key) & kinds.NUMBER for shape in shapes for indexer in find_indexers(shape))
