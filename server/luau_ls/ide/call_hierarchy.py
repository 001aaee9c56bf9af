"""Call hierarchy: the callers of a function, and the functions that it calls."""

from __future__ import annotations

import os
from bisect import bisect_right
from typing import NamedTuple, final

from luau_ls.ide.document_symbols import FUNCTION, MODULE, OutlineEntry, flattened, outline
from luau_ls.ide.find_references import USES, Search, is_definition_file
from luau_ls.ide.goto_definition import definitions_of
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of
from luau_ls.ide.semantics.name_refs import NameRef, name_ref_at, name_refs_under
from luau_ls.meter import current_meter
from luau_ls.syntax.visitor import statements_between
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


@final
class _Callables:
    """The named functions of one file, indexed by offset."""

    def __init__(self, entries: list[OutlineEntry]) -> None:
        self._entries = sorted([entry for entry in entries if entry.is_callable], key=_name_start)
        # For each entry, the index of the nearest earlier entry that ends later, or -1.
        self._outer: list[int] = []
        meter = current_meter()
        for index, entry in enumerate(self._entries):
            meter.tick()
            self._outer.append(self._reaching(index - 1, entry.end))

    def around(self, offset: int) -> OutlineEntry | None:
        """The innermost function that contains an offset. A function counts from the start of its name."""
        index = self._reaching(bisect_right(self._entries, offset, key=_name_start) - 1, offset)
        return None if index < 0 else self._entries[index]

    def _reaching(self, index: int, offset: int) -> int:
        while index >= 0 and self._entries[index].end <= offset:
            index = self._outer[index]
        return index


def _name_start(entry: OutlineEntry) -> int:
    return entry.name_start


def items_at(model: SemanticModel, offset: int) -> list[Item]:
    name_ref = name_ref_at(model.module.document, offset)
    return [] if name_ref is None else _functions(model, name_ref, {})


def callers(workspace: Workspace, site: Site, others: list[Workspace]) -> list[Calls]:
    model = semantic_model_of(workspace, site.path)
    name_ref = None if model is None or site.start == site.end else name_ref_at(model.module.document, site.start)
    if model is None or name_ref is None:
        return []
    found: dict[Item, list[tuple[int, int]]] = {}
    outlines: dict[str, _Callables] = {}
    for occurrence in Search(model, name_ref, USES, others).found():
        current_meter().tick()
        if occurrence.name_ref.call is not None:
            found.setdefault(_around(occurrence.model, occurrence.site.start, outlines), []).append(
                occurrence.name_ref.span
            )
    return [Calls(item, spans) for item, spans in found.items()]


def callees(workspace: Workspace, site: Site) -> list[Calls]:
    """The functions that a function calls. Calls in its anonymous functions count, but not those in its named ones."""
    model = semantic_model_of(workspace, site.path)
    if model is None:
        return []
    outlines: dict[str, _Callables] = {}
    caller = _module_item(model) if site.start == site.end else _around(model, site.start, outlines)
    found: dict[Item, list[tuple[int, int]]] = {}
    for statement in (
        statements_between(model.module.document.top, caller.start, caller.end) if caller.site == site else []
    ):
        for name_ref in name_refs_under(statement):
            current_meter().tick()
            if name_ref.call is not None and _around(model, name_ref.span[0], outlines) == caller:
                for item in _functions(model, name_ref, outlines):
                    found.setdefault(item, []).append(name_ref.span)
    return [Calls(item, spans) for item, spans in found.items()]


def _functions(model: SemanticModel, name_ref: NameRef, outlines: dict[str, _Callables]) -> list[Item]:
    known = model.value_type(name_ref)
    if name_ref.call is None and (known is None or not overloads_of(known)):
        return []
    found: list[Item] = []
    for site in definitions_of(model, name_ref):
        current_meter().tick()
        entry = None if site.start == site.end else _callables(model, site.path, outlines).around(site.start)
        if entry is not None and site.start < entry.name_end:
            found.append(_item(site.path, entry))
        elif site.start < site.end:
            found.append(Item(name_ref.name, FUNCTION, os.path.basename(site.path), site, site.start, site.end))
    return found


def _callables(model: SemanticModel, path: str, outlines: dict[str, _Callables]) -> _Callables:
    """Empty for a definition file other than the current one, since it may be too large to parse in passing."""
    if path not in outlines:
        is_skipped = path != model.module.path and is_definition_file(model, path)
        source = None if is_skipped else model.workspace.bound_file(path)
        outlines[path] = _Callables([] if source is None else flattened(outline(source.document, with_rows=True)))
    return outlines[path]


def _around(model: SemanticModel, offset: int, outlines: dict[str, _Callables]) -> Item:
    path = model.module.path
    entry = _callables(model, path, outlines).around(offset)
    return _module_item(model) if entry is None else _item(path, entry)


def _item(path: str, entry: OutlineEntry) -> Item:
    site = Site(path, entry.name_start, entry.name_end)
    return Item(entry.name, entry.kind, os.path.basename(path), site, entry.start, entry.end)


def _module_item(model: SemanticModel) -> Item:
    source = model.module.document.source
    return Item(os.path.basename(source.path), MODULE, "top level", Site(source.path, 0, 0), 0, len(source.data))
