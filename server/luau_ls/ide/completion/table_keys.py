"""The keys of a table constructor."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.ide.code_actions.edits import key_text
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList
from luau_ls.ide.completion.members import field_subject
from luau_ls.ide.completion.render import Values
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.expected_type import shapes_of, strings_in, written_keys
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property
from luau_ls.types.terms import Property, Union

_EQUALS: Final = re.compile(rb"[ \t]*=")


def missing_keys(offer: CompletionList, chain: list[ast.Node]) -> dict[str, Property]:
    """Those that the constructor at the end of a chain may have and has not."""
    table, offset = chain[-1], offer.cursor.offset
    if not isinstance(table, ast.TableLiteral):
        return {}
    typed = next((own for own in table.entries if own.file_start <= offset <= (own.key or own.value).file_end), None)
    found: dict[str, Property] = {}
    shapes = shapes_of(offer.lookup, chain, typed)
    for shape in shapes:
        for name, member in all_properties(shape, raw=True).items():
            current_meter().tick(len(shapes))
            found.setdefault(name, (len(shapes) > 1 and find_property(Union(shapes), name, raw=True)) or member)
        for indexer in find_indexers(shape):
            for name in strings_in(indexer.key):
                found.setdefault(name, Property(indexer.value, indexer.value))
    written = written_keys(table, typed)
    return {name: member for name, member in found.items() if name not in written}


def offer_keys(offer: CompletionList, chain: list[ast.Node]) -> bool:
    """Whether a value without a key may stand here too."""
    keys, shapes = missing_keys(offer, chain), shapes_of(offer.lookup, chain, None)
    values = Values(offer, None, False)
    equals = "" if offer.lead.is_followed_by(_EQUALS) else " = "
    for name, member in keys.items():
        current_meter().tick(len(shapes))
        is_optional = member.read is None or (not definition.is_extern(member.read) and accepts_nil(member.read))
        is_needed = not is_optional and all(find_property(shape, name, raw=True) is not None for shape in shapes)
        item = values.add(field_subject(name, member), items.FIELD, items.ASKED_FOR if is_needed else items.FITS)
        item.kind, item.parameters = items.FIELD, ""
        item.text = key_text(name) + equals
    return not keys or any(kinds_of(own.key) & kinds.NUMBER for shape in shapes for own in find_indexers(shape))
