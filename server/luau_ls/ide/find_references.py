"""Finds every mention of one thing: in its file, or wherever it can be reached."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.document_links import links
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of, site_of
from luau_ls.ide.semantics.name_refs import FIELD, VARIABLE, NameRef, mentions_named
from luau_ls.ide.semantics.related_fields import LIBRARY_KEY, ComputedUse, Flows, Key, alias_keys, keys_of
from luau_ls.ide.semantics.relocate import CurrentNodes
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.node_search import units_of
from luau_ls.syntax.text import encode
from luau_ls.workspace.workspace import Workspace

# Only the mention's own file, by the declarations that each name has there.
IN_FILE: Final = 0
# Every file that has the name. A function that is passed on under its own name is the same thing.
USES: Final = 1
# Also the files that only pass values along, since a rename must miss nothing.
TO_RENAME: Final = 2


@final
class Occurrence:
    def __init__(self, lookup: SemanticModel, mention: NameRef) -> None:
        self.lookup = lookup
        self.mention = mention
        self.keys = keys_of(lookup, mention)
        start, end = mention.span
        self.site = Site(mention.path, start, end)

    @property
    def is_declaration(self) -> bool:
        return Key(self.site) in self.keys


@final
class Search:
    def __init__(
        self, lookup: SemanticModel, mention: NameRef, reach: int, others: list[Workspace] | None = None
    ) -> None:
        """`others` are further workspaces, whose files may require those of this one."""
        self._start = Occurrence(lookup, mention)
        self._name = mention.name
        self._reach = reach
        self._workspaces = list(dict.fromkeys([lookup.workspace, *(others or [])]))
        self._current = {workspace: CurrentNodes(workspace) for workspace in self._workspaces}
        self._read: set[str] = set()
        self._traced: set[str] = set()
        self._neighbours: dict[Key, list[Key]] = {}
        self._named: list[Occurrence] = []
        self._computed: list[ComputedUse] = []
        self._lookups: list[SemanticModel] = []
        self.keys: set[Key] = set()
        self._read_file(lookup.workspace, mention.path)
        self._spread()
        while reach != IN_FILE and self._read_further():
            self._spread()

    def found(self) -> list[Occurrence]:
        """By file, and then in the order of the text."""
        own = [each for each in self._named if not self.keys.isdisjoint(each.keys) or each.site == self._start.site]
        if self._reach == USES:
            own += [other for each in own if each.mention.node is each.lookup.returned() for other in _imported(each)]
        return sorted(own, key=_site_of)

    def unplaced(self) -> list[Occurrence]:
        """Fields of the same name that nothing ties to this one, or to any other declaration."""
        declared = [key for key in self._neighbours if not key.route]
        methods = [key for each in self._named if _declares_function(each) for key in each.keys]
        placed = self.keys | self._reached_from(declared + methods)
        loose = [each for each in self._named if each.mention.kind == FIELD and all(key.route for key in each.keys)]
        return sorted([each for each in loose if placed.isdisjoint(each.keys)], key=_site_of)

    def computed_uses(self) -> list[ComputedUse]:
        return [use for use in self._computed if not self.keys.isdisjoint(use.keys)]

    def lookups(self) -> list[SemanticModel]:
        """One for each file that was searched."""
        return list(self._lookups)

    def _join(self, keys: list[Key]) -> None:
        for key in keys[1:]:
            self._neighbours.setdefault(keys[0], []).append(key)
            self._neighbours.setdefault(key, []).append(keys[0])

    def _spread(self) -> None:
        self.keys = self._reached_from(self._start.keys)

    def _reached_from(self, keys: list[Key]) -> set[Key]:
        reached, pending, meter = set(keys), list(keys), current_meter()
        while pending:
            meter.tick()
            for key in self._neighbours.get(pending.pop(), []):
                if key not in reached:
                    reached.add(key)
                    pending.append(key)
        return reached

    def _read_further(self) -> bool:
        private = self._private_keys()
        homes = {key.site.path for key in self.keys if key not in private and key != LIBRARY_KEY} - self._traced
        self._traced |= homes
        for workspace in self._workspaces:
            for home in sorted(homes):
                for path in files_reaching(workspace, home):
                    self._read_file(workspace, path)
        return bool(homes)

    def _private_keys(self) -> set[Key]:
        """Those that only their own file can name, as with a local."""
        found: set[Key] = set()
        for each in self._named:
            current_meter().tick()
            holder = each.mention.holder
            is_declared_type = isinstance(holder, (ast.TypeAlias, ast.TypeFunction)) and not holder.exported
            if (each.mention.kind == VARIABLE or is_declared_type) and not each.lookup.module.document.is_definition:
                found.update([key for key in each.keys if key.site.path == each.site.path])
        return found

    def _read_file(self, workspace: Workspace, path: str) -> None:
        if path in self._read:
            return
        self._read.add(path)
        current_meter().poll()
        source = workspace.source(path)
        is_field = self._start.mention.kind == FIELD
        if source is None or not (encode(self._name) in source.data or (is_field and self._reach == TO_RENAME)):
            return
        module = workspace.module(path)
        if module is None:
            return
        lookup = SemanticModel(workspace, module, self._current[workspace])
        self._lookups.append(lookup)
        for mention in mentions_named(module.document, self._name):
            current_meter().poll()
            occurrence = Occurrence(lookup, mention)
            self._named.append(occurrence)
            self._join(occurrence.keys + (alias_keys(lookup, mention) if self._reach == USES else []))
        if is_field and self._reach != IN_FILE and not self._is_external():
            flows = Flows(lookup, self._name)
            for unit in units_of(module.document):
                current_meter().poll()
                flows.read(unit)
            for group in flows.groups:
                self._join(group)
            self._computed += flows.computed

    def _is_external(self) -> bool:
        """A field of a definition file cannot be renamed, and many unrelated types may happen to match it."""
        keys, lookup = self._start.keys, self._start.lookup
        return bool(keys) and all(is_definition_file(lookup, key.site.path) for key in keys)


def _declares_function(occurrence: Occurrence) -> bool:
    """As `function Class:name()` does, even on a class of unknown type. That function spans its whole statement."""
    value = occurrence.mention.value
    return isinstance(value, ast.Function) and value.file_start < occurrence.site.start


def _imported(value: Occurrence) -> list[Occurrence]:
    """The mentions of the locals that other modules give a module's value, whatever they name them."""
    workspace, found = value.lookup.workspace, list[Occurrence]()
    for path in workspace.importers(value.site.path):
        current_meter().poll()
        lookup = semantic_model_of(workspace, path)
        if lookup is None:
            continue
        bindings = lookup.module.bindings
        for symbol in [local for unit in bindings.units.values() for local in unit.declared if local.is_import]:
            imported = None if symbol.declaration is None else lookup.imported(symbol.declaration)
            if imported is not None and imported.interface is not None and imported.interface.path == value.site.path:
                named = mentions_named(lookup.module.document, symbol.name)
                found.extend([Occurrence(lookup, use) for use in named if bindings.symbol(use.holder) is symbol])
    return found


def is_definition_file(lookup: SemanticModel, path: str) -> bool:
    environment = lookup.module.environment
    scopes = [*environment.scopes, *environment.base.bundled.values()]
    return any(scope.file.document.source.path == path for scope in scopes)


def files_reaching(workspace: Workspace, home: str) -> list[str]:
    """The files that may be given what one file declares. A definition file reaches them all."""
    modules = workspace.modules()
    entry = modules.entries.get(home)
    outline = None if entry is None else entry.outline
    sources = workspace.source_files()
    is_global = home.endswith((".d.luau", ".d.lua")) if outline is None else outline.document.is_definition
    found = {home: None} if outline is not None or home in sources else {}
    pending = [home]
    while pending and not is_global:
        current_meter().tick()
        path = pending.pop()
        is_global = bool(sources) and path in modules.definition_imports(sources[0])
        importers = [each for each in workspace.importers(path) if each not in found]
        found.update(dict.fromkeys(importers))
        pending.extend(importers)
    return list(dict.fromkeys([*found, *sources, *modules.entries])) if is_global else list(found)


def references(lookup: SemanticModel, mention: NameRef, with_declarations: bool, others: list[Workspace]) -> list[Site]:
    found = Search(lookup, mention, USES, others).found()
    if not with_declarations:
        return [each.site for each in found if not each.is_declaration]
    declared = [site_of(node) for node in lookup.declarations(mention) if not isinstance(node, ast.Function)]
    return list(dict.fromkeys(declared + [each.site for each in found]))


def requires_of(workspace: Workspace, target: str) -> list[Site]:
    """Each `require` of a module."""
    found: list[Site] = []
    for path in workspace.importers(target):
        current_meter().poll()
        module = workspace.module(path)
        for link in [] if module is None else links(workspace, module):
            if link.target == target:
                found.append(Site(path, link.start, link.end))
    return found


def _site_of(occurrence: Occurrence) -> Site:
    return occurrence.site
