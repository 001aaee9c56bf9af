"""Go to implementation: from a field of a type to the functions that fill it."""

from __future__ import annotations

from typing import final

from luau_ls.ide.find_references import IN_FILE, Occurrence, Search, files_reaching
from luau_ls.ide.goto_definition import Navigation, definitions_of, navigation_to, written_at
from luau_ls.ide.semantics.definitions import is_vague, non_nil_cases
from luau_ls.ide.semantics.model import SemanticModel, Site, site_of
from luau_ls.ide.semantics.name_refs import FIELD, TYPE, NameRef, name_ref_at, name_refs_named
from luau_ls.ide.semantics.related_fields import FieldFlows, Key, keys_of
from luau_ls.ide.semantics.relocate import CurrentNodes
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts, units_of
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import Type
from luau_ls.workspace.workspace import Workspace


def implementation(model: SemanticModel, offset: int, others: list[Workspace]) -> Navigation | None:
    """`others` are further workspaces, whose files may require those of this one."""
    name_ref = name_ref_at(model.module.document, offset)
    if name_ref is None or name_ref.kind == TYPE:
        return None
    known = model.value_type(name_ref)
    is_function = name_ref.call is not None or _may_be_function(known)
    if not is_function and not is_vague(known):
        return None
    if name_ref.kind == FIELD:
        writes = _FieldWrites(model, name_ref, others).found()
    else:
        writes = Search(model, name_ref, IN_FILE).found()
    sites: list[Site] = []
    for write in writes:
        current_meter().tick()
        sites.extend(_functions_given(write, is_function))
    if not sites and is_function and name_ref.kind != FIELD:
        sites = definitions_of(model, name_ref)
    return navigation_to(name_ref, sorted(sites))


def _may_be_function(known: Type | None) -> bool:
    cases = [] if known is None else non_nil_cases(known)
    return any(overloads_of(case) for case in cases)


def _functions_given(write: Occurrence, is_function: bool) -> list[Site]:
    """The source of the function that a write assigns, or the assignment itself if the source is unknown."""
    if write.name_ref.value is None:
        return []
    value = skip_casts(write.name_ref.value)
    known = write.model.type_of(value)
    if isinstance(value, ast.Function):
        return [write.site]
    if not _may_be_function(known) and not (is_function and is_vague(known)):
        return []
    return written_at(write.model, write.name_ref.value) or [write.site]


@final
class _FieldWrites:
    """Finds the writes to a field, and to that field of each table that is used as its owner.

    Unlike references, this follows values one way only. Two types that one table serves do not share their functions.
    """

    def __init__(self, model: SemanticModel, name_ref: NameRef, others: list[Workspace]) -> None:
        self._name = name_ref.name
        self._current = {workspace: CurrentNodes(workspace) for workspace in [model.workspace, *others]}
        self._read: set[str] = set()
        self._writes: list[Occurrence] = []
        # For each field, the fields whose values flow into it.
        self._sources: dict[Key, list[Key]] = {}
        self._start = [Key(site_of(node)) for node in model.declarations(name_ref)] or keys_of(model, name_ref)
        self._read_file(model.workspace, name_ref.path)

    def found(self) -> list[Occurrence]:
        traced: set[str] = set()
        keys = self._reached()
        while declaring_files := {key.site.path for key in keys} - traced:
            traced |= declaring_files
            for workspace in self._current:
                for declaring_file in sorted(declaring_files):
                    for path in files_reaching(workspace, declaring_file):
                        self._read_file(workspace, path)
            keys = self._reached()
        return [write for write in self._writes if not keys.isdisjoint(write.keys)]

    def _reached(self) -> set[Key]:
        meter = current_meter()
        keys, pending = set(self._start), list(self._start)
        while pending:
            for key in self._sources.get(pending.pop(), []):
                meter.tick()
                if key not in keys:
                    keys.add(key)
                    pending.append(key)
        return keys

    def _read_file(self, workspace: Workspace, path: str) -> None:
        """Reads a file even if it never spells the name, since it may pass a table from one module to another."""
        meter = current_meter()
        meter.tick()
        module = None if path in self._read else workspace.module(path)
        self._read.add(path)
        if module is None:
            return
        model = SemanticModel(workspace, module, self._current[workspace])
        for name_ref in name_refs_named(module.document, self._name):
            meter.tick()
            if name_ref.kind == FIELD and name_ref.value is not None:
                self._writes.append(Occurrence(model, name_ref))
        flows = FieldFlows(model, self._name)
        for unit in units_of(module.document.top):
            meter.poll()
            flows.read(unit)
        for group in flows.groups:
            meter.tick()
            # The first key of a group is the destination of the value.
            self._sources.setdefault(group[0], []).extend(group[1:])
