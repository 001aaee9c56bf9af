"""Keeps the graph of modules up to date, and does as little as it can to get there.

A change only marks nodes. A query then reads and links what is marked, and checks it from the leaves up. A module
keeps its check if its settings, its links and the interfaces of its imports are as before. Every step can be cut
short by Cancelled and taken again.
"""

from __future__ import annotations

from functools import partial
from typing import Final, final

from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.checker.resolver import ModuleSettings
from luau_ls.graphs import components
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.resumable import LARGE_BYTES
from luau_ls.syntax.document import Document
from luau_ls.workspace.config.reader import quote
from luau_ls.workspace.config.targets import targets_of
from luau_ls.workspace.definitions.loader import Definitions
from luau_ls.workspace.diagnostics.internal_error import internal_error
from luau_ls.workspace.diagnostics.suppression import Directives
from luau_ls.workspace.graph.algorithms import next_steps
from luau_ls.workspace.graph.documents import Documents
from luau_ls.workspace.graph.environments import bundled_environment, new_environment
from luau_ls.workspace.graph.module import BoundFile, Module, ModuleNode
from luau_ls.workspace.project import Project
from luau_ls.workspace.resolver.checker_adapter import WorkspaceResolver
from luau_ls.workspace.resolver.resolve import Resolution, ResolvedModule, Resolver, paths_in, written_requests
from luau_ls.workspace.vfs.paths import relative

_MOST_CYCLE_STEPS_SHOWN: Final = 6
_CYCLE_HELP: Final = "move what they share into another module, or cast a `require` that runs later with `:: any`"


@final
class _DefinitionSet:
    """An Environment, and the modules that its definition files require."""

    def __init__(self, definitions: Definitions, resolver: Resolver, bundled: Environment) -> None:
        self.definitions = definitions
        self.resolvers: list[WorkspaceResolver] = []
        files: list[DefinitionFile] = []
        for file in definitions.files:
            adapter = WorkspaceResolver(file.path)
            adapter.links = resolver.resolve_all(file.path, written_requests(file.data))
            self.resolvers.append(adapter)
            # A separate Document, so that no edit changes the syntax that its types were made from.
            files.append(DefinitionFile(Document(file.path, file.data, True), adapter, file.runtimes))
        self.environment = new_environment(files, definitions.known, bundled)
        self.imports = sorted({path for adapter in self.resolvers for path in paths_in(adapter.links)})
        # Whether it depends on no other file. Even a require that finds nothing counts, since it may find a module
        # later.
        self.is_alone = not any(adapter.links for adapter in self.resolvers)
        # The imports, and all that they require. Each is checked before the definitions are complete.
        self.sources: set[str] = set()
        self.is_loaded = not self.imports
        self.is_loading = False


@final
class ModuleGraph:
    def __init__(self, project: Project, resolver: Resolver, documents: Documents) -> None:
        self._project = project
        self._bundled = bundled_environment()
        self._resolver = resolver
        self._documents = documents
        self._garbage = documents.garbage
        self.nodes: dict[str, ModuleNode] = {}
        self.importers: dict[str, set[str]] = {}
        # The files whose checks may be paused.
        self._large: set[str] = set()
        self._edited: dict[str, None] = {}
        self._definition_sets: dict[Definitions, _DefinitionSet] = {}
        self._earlier_definition_sets: dict[tuple[str, ...], _DefinitionSet] = {}

    # Changes

    def text_changed(self, path: str) -> None:
        if path in self.nodes:
            self.nodes[path].abandon_work()
            self.nodes[path].is_read = False
            self._edited[path] = None

    def reset(self) -> None:
        """Marks every node as outdated, after the project has been reset."""
        for node in list(self.nodes.values()):
            node.is_read = node.is_linked = node.is_current = False
            if not self._project.files.is_file(node.path):
                node.abandon_work()
                self._set_imports(node, [])
                del self.nodes[node.path]
                self._documents.forget(node.path)
        self._edited.clear()
        if self._definition_sets:
            self._earlier_definition_sets = {
                each.paths: definition_set
                for each, definition_set in self._definition_sets.items()
                if definition_set.is_alone
            }
            self._definition_sets = {}

    def _apply_edits(self, asked: str) -> None:
        """Reads the edited files. An edit that stays inside function bodies does not invalidate any other module."""
        for path in list(self._edited):
            node = self.nodes[path]
            if path != asked and not self._is_quick_to_read(path):
                # This query may not need the file, so leave the reading to one that does.
                self._outdate(node)
            else:
                self._read(node)
            if any(path in definition_set.sources for definition_set in self._definition_sets.values()):
                # The definitions depend on this module. If an edited body alone were checked and it used one of those
                # declarations, that declaration would be left as `any`.
                node.discard_check()
            module = node.module
            if node.is_current and node.is_linked and module is not None and module.settings == node.settings:
                self._absorb(node, module)
            if node.module is None or node.module.settings != node.settings or not node.is_linked:
                self._outdate(node)
            del self._edited[path]

    def _is_quick_to_read(self, path: str) -> bool:
        """Whether the file is open and small. Closed files never count, since switching branches changes hundreds."""
        buffer = self._project.files.buffers.get(path)
        return buffer is not None and len(buffer) < LARGE_BYTES

    def _outdate(self, node: ModuleNode) -> None:
        pending = [node]
        while pending:
            node = pending.pop()
            if node.is_current:
                node.is_current = False
                pending += [self.nodes[path] for path in self.importers.get(node.path, set())]
                for definitions, definition_set in list(self._definition_sets.items()):
                    if node.path in definition_set.imports:
                        del self._definition_sets[definitions]
                        pending += self.nodes.values()

    # Queries

    def linked(self, path: str) -> ModuleNode:
        """The file's node, with its imports known but nothing checked."""
        self._apply_edits(path)
        return self._link(path)

    def current(self, path: str) -> ModuleNode:
        node = self.linked(path)
        self._definition_set(path)
        self._bring_up_to_date(path)
        if node.module is not None and not node.module.is_usable:
            node.renew_check()
        return node

    def published(self, path: str) -> ModuleNode:
        """The file's node, with its interface."""
        node = self.current(path)
        self._publish(node)
        return node

    def retire(self, path: str) -> None:
        """Frees all but the interface of a file that will not change, and whose diagnostics have been taken."""
        node = self.nodes.get(path)
        if node is None or node.module is None or not node.is_current or not node.module.check.state.is_sealed:
            return
        module, node.module = self._publish(node).module, None
        if module is not None:
            module.check.release()
            module.bindings.release()
            module.document.release()
            self._documents.forget(path)

    def definition_imports(self, path: str) -> list[str]:
        return self._definition_set(path).imports

    # Reading and linking

    def _read(self, node: ModuleNode) -> None:
        if node.is_read:
            return
        current_meter().poll()
        node.forget_diagnostics()
        if node.internal_error is not None:
            node.abandon_work()
            node.internal_error = node.bound_file = None
            self._documents.forget(node.path)
        try:
            self._read_text(node)
        except Exception as error:  # noqa: BLE001
            node.internal_error = internal_error("parsing", node.path, error)
            node.bound_file = None
        if node.bound_file is None:
            node.discard_check()
        node.is_linked &= node.linked_requests == node.requests()
        node.is_read = True

    def _read_text(self, node: ModuleNode) -> None:
        project = self._project
        if project.files.read(node.path).failure:
            node.bound_file = None
            return
        place = project.place(node.path)
        known = sorted(project.definitions(place).known)
        document = self._documents.get(node.path)
        change = document.sync()
        bound_file = node.bound_file
        if bound_file is not None and _is_bound_from(bound_file, document):
            bound_file.unbound.update(dict.fromkeys(change.bodies))
            node.edited_bodies.update(dict.fromkeys(change.bodies))
            node.binding.run(sum([body.end - body.start for body in bound_file.unbound]), bound_file.rebind)
        # Work that was paused may have been for a Document that has since been replaced.
        while bound_file is None or not _is_bound_from(bound_file, document):
            node.discard_bound_file()
            bound_file = node.bound_file = node.binding.run(len(document.source.data), partial(BoundFile, document))
        node.directives = Directives(document, known)
        targets = targets_of(project, place, document.source.data, node.directives.runtimes)
        mode = bound_file.mode or project.options.mode or place.luau.mode
        node.settings = ModuleSettings(mode, place.luau.globals, targets, place.config.budget)

    def _link(self, path: str) -> ModuleNode:
        node = self.nodes.get(path)
        if node is None:
            node = self.nodes[path] = ModuleNode(path, self._garbage)
        self._read(node)
        if not node.is_linked:
            node.links = self._resolver.resolve_all(path, node.requests())
            self._set_imports(node, paths_in(node.links))
            node.is_linked, node.linked_requests = True, node.requests()
        return node

    def _set_imports(self, node: ModuleNode, imports: list[str]) -> None:
        for path in node.imports:
            self.importers[path].remove(node.path)
            if not self.importers[path]:
                del self.importers[path]
        for path in imports:
            self.importers.setdefault(path, set()).add(node.path)
        node.imports = imports

    def _outdated_imports(self, path: str) -> list[str]:
        return [each for each in self._link(path).imports if not self._link(each).is_current]

    # Checking

    def _definition_set(self, path: str) -> _DefinitionSet:
        definitions = self._project.definitions(self._project.place(path))
        definition_set = self._definition_sets.get(definitions)
        if definition_set is None:
            # Folders with the same definitions share their extern types, which are told apart by identity.
            definition_sets = [*self._definition_sets.values(), *self._earlier_definition_sets.values()]
            definition_set = next(
                (each for each in definition_sets if each.definitions.files == definitions.files), None
            )
            definition_set = self._definition_sets[definitions] = definition_set or _DefinitionSet(
                definitions, self._resolver, self._bundled
            )
        if not definition_set.is_loaded and not definition_set.is_loading:
            self._load(definition_set)
        return definition_set

    def _load(self, definition_set: _DefinitionSet) -> None:
        """Checks what definition files require before anything else, so that no result depends on what came first."""
        definition_set.is_loading = True
        try:
            for path in definition_set.imports:
                self._link(path)
                self._bring_up_to_date(path)
                interface = self._publish(self.nodes[path]).interface
                for adapter in definition_set.resolvers:
                    if interface is not None:
                        adapter.interfaces[path] = interface
            for path in definition_set.imports:
                definition_set.sources.update(*components(path, lambda each: self.nodes[each].imports))
            definition_set.is_loaded = True
        finally:
            definition_set.is_loading = False

    def _bring_up_to_date(self, path: str) -> None:
        if self.nodes[path].is_current:
            return
        for members in components(path, self._outdated_imports):
            # The order within a cycle must not depend on which of its modules was asked for.
            members.sort()
            definition_sets = [self._definition_set(member) for member in members]
            importers = {
                member: sorted(self.importers.get(member, set()).intersection(members)) for member in metered(members)
            }
            for index, member in enumerate(members):
                current_meter().poll()
                if not self.nodes[member].is_current:
                    self._check(self.nodes[member], definition_sets[index].environment, importers)
            # Mark them all at once. Otherwise, after a cancellation, the rest of a cycle would look like a chain.
            for member in members:
                self.nodes[member].is_current = True
                self.nodes[member].cycle = members if importers[member] else []

    def _check(self, node: ModuleNode, environment: Environment, cycle: dict[str, list[str]]) -> None:
        bound_file, settings = node.bound_file, node.settings
        if bound_file is None or settings is None:
            return
        links = self._break_cycles(node, cycle) if cycle[node.path] else node.links
        imports = [self._publish(self.nodes[path]) for path in paths_in(links)]
        interfaces = {each.path: each.interface for each in imports if each.interface is not None}
        sourcemap = self._project.sourcemap(node.path)
        module = node.module
        if (
            module is not None
            and module.environment is environment
            and module.settings == settings
            and module.resolver.sourcemap is sourcemap
            and module.resolver.links == links
            and module.resolver.interfaces == interfaces
        ):
            self._absorb(node, module)
            if node.module is not None:
                return
        adapter = WorkspaceResolver(node.path, sourcemap, settings.targets)
        if len(bound_file.document.source.data) >= LARGE_BYTES:
            self._large.add(node.path)
        adapter.links = links
        adapter.interfaces = interfaces
        node.discard_check()
        node.internal_error = None
        try:
            node.module = Module(bound_file, environment, settings, adapter)
        except Exception as error:  # noqa: BLE001
            node.internal_error = internal_error("checking", node.path, error)

    def _absorb(self, node: ModuleNode, module: Module) -> None:
        if node.edited_bodies and node.is_published:
            self._abandon_importers(node)
        try:
            is_absorbed = module.absorb(node.edited_bodies)
        except Exception as error:  # noqa: BLE001
            # If the text caused the error, the check of the whole module will meet it again and report it.
            internal_error("checking", node.path, error)
            is_absorbed = False
        if not is_absorbed:
            node.discard_check()

    def _abandon_importers(self, node: ModuleNode) -> None:
        """Abandons the paused checks of importers, which may be reading types that are about to be inferred again."""
        for path in self._large:
            module = self.nodes[path].module if path in self.nodes else None
            if module is not None and module.is_paused and node.path in self._all_imports(path):
                module.abandon_work()

    def _all_imports(self, path: str) -> list[str]:
        found = components(path, lambda each: self.nodes[each].imports if each in self.nodes else [])
        return [member for members in found for member in members]

    def _publish(self, node: ModuleNode) -> ModuleNode:
        if node.is_published:
            return node
        try:
            if node.module is not None and not node.module.is_usable:
                node.renew_check()
            interface = node.module.interface() if node.module is not None else None
            if interface is None or node.interface is None or not interface.same_as(node.interface):
                node.interface = interface
        except Exception as error:  # noqa: BLE001
            node.internal_error = internal_error("checking", node.path, error)
            node.interface = None
        node.is_published = True
        if node.bound_file is not None:
            node.bound_file.is_published = True
        return node

    def _break_cycles(self, node: ModuleNode, importers: dict[str, list[str]]) -> dict[str, Resolution]:
        """As in Luau, every require on a cycle is an error and gives `any`."""
        steps = next_steps(node.path, importers)
        return {
            key: tuple([self._cycle(node.path, each, steps) if each.path in steps else each for each in candidates])
            for key, candidates in node.links.items()
        }

    def _cycle(self, path: str, candidate: ResolvedModule, steps: dict[str, str]) -> ResolvedModule:
        way = [path, candidate.path]
        while way[-1] != path and len(way) <= _MOST_CYCLE_STEPS_SHOWN:
            way.append(steps[way[-1]])
        root = self._project.place(path).root
        names = [quote(relative(each, root)) for each in way]
        if way[-1] != path:
            names += ["...", names[0]]
        return ResolvedModule(
            "", candidate.runtime, "require-cycle", f"cyclic require: {' -> '.join(names)}", _CYCLE_HELP
        )


def _is_bound_from(bound_file: BoundFile, document: Document) -> bool:
    return bound_file.document is document and bound_file.bindings.top.unit is document.top
