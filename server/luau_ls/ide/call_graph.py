"""Who calls a function, and what it calls."""

from __future__ import annotations

import os
from typing import NamedTuple

from luau_ls.ide.jumps import definitions_of
from luau_ls.ide.mentions import Mention, mention_at, mentions_under
from luau_ls.ide.references import USES, Search, is_definition_file
from luau_ls.ide.resolution import Lookup, Site, lookup_in
from luau_ls.ide.symbols import FUNCTION, MODULE, Entry, flattened, outline
from luau_ls.ide.walking import statements_between
from luau_ls.types.members import overloads_of
from luau_ls.workspace.workspace import Workspace


class Item(NamedTuple):
    """A function, or a module's top level."""

    name: str
    kind: str
    detail: str
    site: Site
    start: int
    end: int


class Calls(NamedTuple):
    other: Item
    # Where the calls are, in the caller's file.
    spans: list[tuple[int, int]]


def items_at(lookup: Lookup, offset: int) -> list[Item]:
    mention = mention_at(lookup.module.document, offset)
    return [] if mention is None else _functions(lookup, mention, {})


def callers(workspace: Workspace, site: Site, others: list[Workspace]) -> list[Calls]:
    lookup = lookup_in(workspace, site.path)
    mention = None if lookup is None or site.start == site.end else mention_at(lookup.module.document, site.start)
    if lookup is None or mention is None:
        return []
    found: dict[Item, list[tuple[int, int]]] = {}
    outlines: dict[str, list[Entry]] = {}
    for each in Search(lookup, mention, USES, others).found():
        if each.mention.call is not None:
            found.setdefault(_around(each.lookup, each.site.start, outlines), []).append(each.mention.span)
    return [Calls(item, spans) for item, spans in found.items()]


def callees(workspace: Workspace, site: Site) -> list[Calls]:
    """The calls in a function's anonymous functions are its own, and those in its named ones are not."""
    lookup = lookup_in(workspace, site.path)
    if lookup is None:
        return []
    outlines: dict[str, list[Entry]] = {}
    caller = _module_item(lookup) if site.start == site.end else _around(lookup, site.start, outlines)
    found: dict[Item, list[tuple[int, int]]] = {}
    for statement in (
        statements_between(lookup.module.document, caller.start, caller.end) if caller.site == site else []
    ):
        workspace.token.poll()
        for mention in mentions_under(statement):
            if mention.call is not None and _around(lookup, mention.span[0], outlines) == caller:
                for item in _functions(lookup, mention, outlines):
                    found.setdefault(item, []).append(mention.span)
    return [Calls(item, spans) for item, spans in found.items()]


def _functions(lookup: Lookup, mention: Mention, outlines: dict[str, list[Entry]]) -> list[Item]:
    known = lookup.value_type(mention)
    if mention.call is None and (known is None or not overloads_of(known)):
        return []
    found: list[Item] = []
    for site in definitions_of(lookup, mention):
        entries = [] if site.start == site.end else _callables(lookup, site.path, outlines)
        entry = next((own for own in entries if own.name_start <= site.start < own.name_end), None)
        if entry is not None:
            found.append(_item(site.path, entry))
        elif site.start < site.end:
            found.append(Item(mention.name, FUNCTION, os.path.basename(site.path), site, site.start, site.end))
    return found


def _callables(lookup: Lookup, path: str, outlines: dict[str, list[Entry]]) -> list[Entry]:
    """None for a definition file other than the one being read, since it may be too large to parse in passing."""
    if path not in outlines:
        is_skipped = path != lookup.module.path and is_definition_file(lookup, path)
        source = None if is_skipped else lookup.workspace.outline(path)
        outlines[path] = (
            []
            if source is None
            else [own for own in flattened(outline(source.document, lookup.workspace.token)) if own.is_callable]
        )
    return outlines[path]


def _around(lookup: Lookup, offset: int, outlines: dict[str, list[Entry]]) -> Item:
    path = lookup.module.path
    for entry in reversed(_callables(lookup, path, outlines)):
        if entry.name_start <= offset < entry.end:
            return _item(path, entry)
    return _module_item(lookup)


def _item(path: str, entry: Entry) -> Item:
    site = Site(path, entry.name_start, entry.name_end)
    return Item(entry.name, entry.kind, os.path.basename(path), site, entry.start, entry.end)


def _module_item(lookup: Lookup) -> Item:
    source = lookup.module.document.source
    return Item(os.path.basename(source.path), MODULE, "top level", Site(source.path, 0, 0), 0, len(source.data))
