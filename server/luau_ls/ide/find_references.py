"""Find references: every place that names one variable, field or type, in its file or wherever it can be reached."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.document_links import links
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of, site_of
from luau_ls.ide.semantics.name_refs import FIELD, VARIABLE, NameRef, name_refs_named
from luau_ls.ide.semantics.related_fields import LIBRARY_KEY, ComputedUse, FieldFlows, Key, alias_keys, keys_of
from luau_ls.ide.semantics.relocate import CurrentNodes
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.text import encode
from luau_ls.syntax.visitor import units_of
from luau_ls.workspace.workspace import Workspace

# How far a search reaches. IN_FILE searches only the name's own file, and matches names by their declarations.
IN_FILE: Final = 0
# USES searches every file that contains the name. A function that is re-exported under the same name matches too.
USES: Final = 1
# TO_RENAME also searches the files that only pass values along, since a rename must miss nothing.
TO_RENAME: Final = 2


@final
class Occurrence:
    def __init__(self, model: SemanticModel, name_ref: NameRef) -> None:
        self.model = model
        self.name_ref = name_ref
        self.keys = keys_of(model, name_ref)
        start, end = name_ref.span
        self.site = Site(name_ref.path, start, end)

    @property
    def is_declaration(self) -> bool:
        return Key(self.site) in self.keys


@final
class Search:
    def __init__(
        self, model: SemanticModel, name_ref: NameRef, reach: int, others: list[Workspace] | None = None
    ) -> None:
        """`others` are further workspaces, whose files may require those of this one."""
        self._start = Occurrence(model, name_ref)
        self._name = name_ref.name
        self._reach = reach
        self._workspaces = list(dict.fromkeys([model.workspace, *(others or [])]))
        self._current = {workspace: CurrentNodes(workspace) for workspace in self._workspaces}
        self._read: set[str] = set()
        self._traced: set[str] = set()
        self._neighbours: dict[Key, list[Key]] = {}
        self._named: list[Occurrence] = []
        self._computed: list[ComputedUse] = []
        self._models: list[SemanticModel] = []
        self.keys: set[Key] = set()
        self._read_file(model.workspace, name_ref.path)
        self._spread()
        while reach != IN_FILE and self._read_further():
            self._spread()

    def found(self) -> list[Occurrence]:
        """The occurrences, sorted by file and then by position."""
        matching: list[Occurrence] = []
        for occurrence in self._named:
            current_meter().tick()
            if not self.keys.isdisjoint(occurrence.keys) or occurrence.site == self._start.site:
                matching.append(occurrence)
                if self._reach == USES and occurrence.name_ref.node is occurrence.model.returned():
                    matching.extend(_imported(occurrence))
        return sorted(matching, key=_site_of)

    def unplaced(self) -> list[Occurrence]:
        """The fields of the same name that are linked neither to this one nor to any other declaration."""
        declared = [key for key in self._neighbours if not key.route]
        for named in self._named:
            current_meter().tick()
            if _declares_function(named):
                declared.extend(named.keys)
        placed = self.keys | self._reached_from(declared)
        loose: list[Occurrence] = []
        for occurrence in self._named:
            current_meter().tick()
            is_undeclared = occurrence.name_ref.kind == FIELD and all(key.route for key in occurrence.keys)
            if is_undeclared and placed.isdisjoint(occurrence.keys):
                loose.append(occurrence)
        return sorted(loose, key=_site_of)

    def computed_uses(self) -> list[ComputedUse]:
        return [use for use in self._computed if not self.keys.isdisjoint(use.keys)]

    def models(self) -> list[SemanticModel]:
        """The semantic model of each file that was searched."""
        return list(self._models)

    def _join(self, keys: list[Key]) -> None:
        for key in keys[1:]:
            current_meter().tick()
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
        declaring_files = {
            key.site.path for key in self.keys if key not in private and key != LIBRARY_KEY
        } - self._traced
        self._traced |= declaring_files
        for workspace in self._workspaces:
            for declaring_file in sorted(declaring_files):
                for path in files_reaching(workspace, declaring_file):
                    self._read_file(workspace, path)
        return bool(declaring_files)

    def _private_keys(self) -> set[Key]:
        """The keys that only their own file can refer to, such as those of locals."""
        found: set[Key] = set()
        for occurrence in self._named:
            current_meter().tick()
            holder = occurrence.name_ref.holder
            is_declared_type = isinstance(holder, (ast.TypeAlias, ast.TypeFunction)) and not holder.exported
            if (
                occurrence.name_ref.kind == VARIABLE or is_declared_type
            ) and not occurrence.model.module.document.is_definition:
                found.update([key for key in occurrence.keys if key.site.path == occurrence.site.path])
        return found

    def _read_file(self, workspace: Workspace, path: str) -> None:
        if path in self._read:
            return
        self._read.add(path)
        current_meter().poll()
        source = workspace.source(path)
        is_field = self._start.name_ref.kind == FIELD
        if source is None or not (encode(self._name) in source.data or (is_field and self._reach == TO_RENAME)):
            return
        module = workspace.module(path)
        if module is None:
            return
        model = SemanticModel(workspace, module, self._current[workspace])
        self._models.append(model)
        for name_ref in name_refs_named(module.document, self._name):
            current_meter().poll()
            occurrence = Occurrence(model, name_ref)
            self._named.append(occurrence)
            self._join(occurrence.keys + (alias_keys(model, name_ref) if self._reach == USES else []))
        if is_field and self._reach != IN_FILE and not self._is_external():
            flows = FieldFlows(model, self._name)
            for unit in units_of(module.document.top):
                current_meter().poll()
                flows.read(unit)
            for group in flows.groups:
                self._join(group)
            self._computed += flows.computed

    def _is_external(self) -> bool:
        """Whether the field is from a definition file.

        It cannot be renamed, and many unrelated types may happen to match it.
        """
        keys, model = self._start.keys, self._start.model
        return bool(keys) and all(is_definition_file(model, key.site.path) for key in keys)


def _declares_function(occurrence: Occurrence) -> bool:
    """Whether this is the name in `function Class:name()`, even on a class of unknown type.

    Such a function spans its whole statement, so it starts before the name.
    """
    value = occurrence.name_ref.value
    return isinstance(value, ast.Function) and value.file_start < occurrence.site.start


def _imported(value: Occurrence) -> list[Occurrence]:
    """The occurrences of the locals in which other modules store this module's value, whatever they are named."""
    workspace, found = value.model.workspace, list[Occurrence]()
    for path in workspace.importers(value.site.path):
        current_meter().poll()
        model = semantic_model_of(workspace, path)
        if model is None:
            continue
        bindings = model.module.bindings
        for symbol in [local for unit in bindings.units.values() for local in unit.declared if local.is_import]:
            imported = None if symbol.declaration is None else model.imported(symbol.declaration)
            if imported is not None and imported.interface is not None and imported.interface.path == value.site.path:
                named = name_refs_named(model.module.document, symbol.name)
                found.extend([Occurrence(model, use) for use in named if bindings.symbol(use.holder) is symbol])
    return found


def is_definition_file(model: SemanticModel, path: str) -> bool:
    environment = model.module.environment
    scopes = [*environment.scopes, *environment.base.bundled.values()]
    return any(scope.file.document.source.path == path for scope in scopes)


def files_reaching(workspace: Workspace, declaring_file: str) -> list[str]:
    """The files that can use what one file declares. A definition file reaches them all."""
    modules = workspace.modules()
    module_node = modules.nodes.get(declaring_file)
    bound_file = None if module_node is None else module_node.bound_file
    sources = workspace.source_files()
    is_global = (
        declaring_file.endswith((".d.luau", ".d.lua")) if bound_file is None else bound_file.document.is_definition
    )
    found = {declaring_file: None} if bound_file is not None or declaring_file in sources else {}
    pending = [declaring_file]
    while pending and not is_global:
        current_meter().tick()
        path = pending.pop()
        is_global = bool(sources) and path in modules.definition_imports(sources[0])
        importers = [importer for importer in workspace.importers(path) if importer not in found]
        found.update(dict.fromkeys(importers))
        pending.extend(importers)
    return list(dict.fromkeys([*found, *sources, *modules.nodes])) if is_global else list(found)


def references(model: SemanticModel, name_ref: NameRef, with_declarations: bool, others: list[Workspace]) -> list[Site]:
    found = Search(model, name_ref, USES, others).found()
    if not with_declarations:
        return [occurrence.site for occurrence in found if not occurrence.is_declaration]
    declared = [site_of(node) for node in model.declarations(name_ref) if not isinstance(node, ast.Function)]
    return list(dict.fromkeys(declared + [occurrence.site for occurrence in found]))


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
