"""Keeps the graph of modules up to date, and does as little as it can to get there.

A change only marks entries. A query then reads and links what is marked, and checks it from the leaves up. A module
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
from luau_ls.workspace.graph.environments import new_environment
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

    def __init__(self, definitions: Definitions, resolver: Resolver) -> None:
        self.definitions = definitions
        self.hosts: list[WorkspaceResolver] = []
        files: list[DefinitionFile] = []
        for file in definitions.files:
            host = WorkspaceResolver(file.path)
            host.links = resolver.resolve_all(file.path, written_requests(file.data))
            self.hosts.append(host)
            # A Document of its own, which no edit will change under the types made from it.
            files.append(DefinitionFile(Document(file.path, file.data, True), host, file.runtimes))
        self.environment = new_environment(files, definitions.known)
        self.imports = sorted({path for host in self.hosts for path in paths_in(host.links)})
        # No other file bears on it. A require that finds nothing now may find a module later.
        self.is_alone = not any(host.links for host in self.hosts)
        # The imports, and all that they require. Each is checked before the definitions are complete.
        self.sources: set[str] = set()
        self.is_loaded = not self.imports
        self.is_loading = False


@final
class ModuleGraph:
    def __init__(self, project: Project, resolver: Resolver, documents: Documents) -> None:
        self._project = project
        self._resolver = resolver
        self._documents = documents
        self._garbage = documents.garbage
        self.entries: dict[str, ModuleNode] = {}
        self.importers: dict[str, set[str]] = {}
        # The files whose checks may be paused.
        self._large: set[str] = set()
        self._edited: dict[str, None] = {}
        self._worlds: dict[Definitions, _DefinitionSet] = {}
        self._earlier_worlds: dict[tuple[str, ...], _DefinitionSet] = {}

    # Changes

    def text_changed(self, path: str) -> None:
        if path in self.entries:
            self.entries[path].abandon_work()
            self.entries[path].is_read = False
            self._edited[path] = None

    def reset(self) -> None:
        """After the project has been reset."""
        for entry in list(self.entries.values()):
            entry.is_read = entry.is_linked = entry.is_current = False
            if not self._project.files.is_file(entry.path):
                entry.abandon_work()
                self._set_imports(entry, [])
                del self.entries[entry.path]
                self._documents.forget(entry.path)
        self._edited.clear()
        if self._worlds:
            self._earlier_worlds = {each.paths: world for each, world in self._worlds.items() if world.is_alone}
            self._worlds = {}

    def _take_in_edits(self, asked: str) -> None:
        """An edit that stays inside function bodies ends here, and no other module hears of it."""
        for path in list(self._edited):
            entry = self.entries[path]
            if path != asked and not self._is_quick_to_read(path):
                # Whatever needs it will read it, and this query may not.
                self._outdate(entry)
            else:
                self._read(entry)
            if any(path in world.sources for world in self._worlds.values()):
                # A body that names a declaration which waits for this very module settles that declaration as `any`.
                entry.discard_check()
            module = entry.module
            if entry.is_current and entry.is_linked and module is not None and module.settings == entry.settings:
                self._absorb(entry, module)
            if entry.module is None or entry.module.settings != entry.settings or not entry.is_linked:
                self._outdate(entry)
            del self._edited[path]

    def _is_quick_to_read(self, path: str) -> bool:
        """A closed file never is, since a change of branch brings hundreds."""
        buffer = self._project.files.buffers.get(path)
        return buffer is not None and len(buffer) < LARGE_BYTES

    def _outdate(self, entry: ModuleNode) -> None:
        pending = [entry]
        while pending:
            entry = pending.pop()
            if entry.is_current:
                entry.is_current = False
                pending += [self.entries[path] for path in self.importers.get(entry.path, set())]
                for definitions, world in list(self._worlds.items()):
                    if entry.path in world.imports:
                        del self._worlds[definitions]
                        pending += self.entries.values()

    # Queries

    def linked(self, path: str) -> ModuleNode:
        """The entry, with its imports known but nothing checked."""
        self._take_in_edits(path)
        return self._link(path)

    def current(self, path: str) -> ModuleNode:
        entry = self.linked(path)
        self._world(path)
        self._bring_up_to_date(path)
        if entry.module is not None and not entry.module.is_usable:
            entry.renew_check()
        return entry

    def published(self, path: str) -> ModuleNode:
        """The entry, with its interface."""
        entry = self.current(path)
        self._publish(entry)
        return entry

    def retire(self, path: str) -> None:
        """Frees all but the interface of a file that will not change, and whose diagnostics have been taken."""
        entry = self.entries.get(path)
        if entry is None or entry.module is None or not entry.is_current or not entry.module.check.state.is_sealed:
            return
        module, entry.module = self._publish(entry).module, None
        if module is not None:
            module.check.release()
            module.bindings.release()
            module.document.release()
            self._documents.forget(path)

    def definition_imports(self, path: str) -> list[str]:
        return self._world(path).imports

    # Reading and linking

    def _read(self, entry: ModuleNode) -> None:
        if entry.is_read:
            return
        current_meter().poll()
        entry.forget_diagnostics()
        if entry.fault is not None:
            entry.abandon_work()
            entry.fault = entry.outline = None
            self._documents.forget(entry.path)
        try:
            self._read_text(entry)
        except Exception as fault:  # noqa: BLE001
            entry.fault = internal_error("parsing", entry.path, fault)
            entry.outline = None
        if entry.outline is None:
            entry.discard_check()
        entry.is_linked &= entry.linked_requests == entry.requests()
        entry.is_read = True

    def _read_text(self, entry: ModuleNode) -> None:
        project = self._project
        if project.files.read(entry.path).failure:
            entry.outline = None
            return
        place = project.place(entry.path)
        known = sorted(project.definitions(place).known)
        document = self._documents.get(entry.path)
        change = document.sync()
        outline = entry.outline
        if outline is not None and _is_outline_of(outline, document):
            outline.unbound.update(dict.fromkeys(change.bodies))
            entry.edited_bodies.update(dict.fromkeys(change.bodies))
            entry.binding.run(sum([body.end - body.start for body in outline.unbound]), outline.rebind)
        # Work that was paused may have been for a Document that has since been replaced.
        while outline is None or not _is_outline_of(outline, document):
            entry.discard_outline()
            outline = entry.outline = entry.binding.run(len(document.source.data), partial(BoundFile, document))
        entry.directives = Directives(document, known)
        targets = targets_of(project, place, document.source.data, entry.directives.runtimes)
        mode = outline.mode or project.options.mode or place.luau.mode
        entry.settings = ModuleSettings(mode, place.luau.globals, targets, place.config.budget)

    def _link(self, path: str) -> ModuleNode:
        entry = self.entries.get(path)
        if entry is None:
            entry = self.entries[path] = ModuleNode(path, self._garbage)
        self._read(entry)
        if not entry.is_linked:
            entry.links = self._resolver.resolve_all(path, entry.requests())
            self._set_imports(entry, paths_in(entry.links))
            entry.is_linked, entry.linked_requests = True, entry.requests()
        return entry

    def _set_imports(self, entry: ModuleNode, imports: list[str]) -> None:
        for path in entry.imports:
            self.importers[path].remove(entry.path)
            if not self.importers[path]:
                del self.importers[path]
        for path in imports:
            self.importers.setdefault(path, set()).add(entry.path)
        entry.imports = imports

    def _outdated_imports(self, path: str) -> list[str]:
        return [each for each in self._link(path).imports if not self._link(each).is_current]

    # Checking

    def _world(self, path: str) -> _DefinitionSet:
        definitions = self._project.definitions(self._project.place(path))
        world = self._worlds.get(definitions)
        if world is None:
            # Folders with the same definitions share their extern types, which are told apart by identity.
            worlds = [*self._worlds.values(), *self._earlier_worlds.values()]
            world = next((each for each in worlds if each.definitions.files == definitions.files), None)
            world = self._worlds[definitions] = world or _DefinitionSet(definitions, self._resolver)
        if not world.is_loaded and not world.is_loading:
            self._load(world)
        return world

    def _load(self, world: _DefinitionSet) -> None:
        """Checks what definition files require before anything else, so that no result depends on what came first."""
        world.is_loading = True
        try:
            for path in world.imports:
                self._link(path)
                self._bring_up_to_date(path)
                interface = self._publish(self.entries[path]).interface
                for host in world.hosts:
                    if interface is not None:
                        host.interfaces[path] = interface
            for path in world.imports:
                world.sources.update(*components(path, lambda each: self.entries[each].imports))
            world.is_loaded = True
        finally:
            world.is_loading = False

    def _bring_up_to_date(self, path: str) -> None:
        if self.entries[path].is_current:
            return
        for members in components(path, self._outdated_imports):
            # The order within a cycle must not depend on which of its modules was asked for.
            members.sort()
            worlds = [self._world(member) for member in members]
            importers = {
                member: sorted(self.importers.get(member, set()).intersection(members)) for member in metered(members)
            }
            for index, member in enumerate(members):
                current_meter().poll()
                if not self.entries[member].is_current:
                    self._check(self.entries[member], worlds[index].environment, importers)
            # All at once, or a cycle that was cut short would look like a chain.
            for member in members:
                self.entries[member].is_current = True
                self.entries[member].cycle = members if importers[member] else []

    def _check(self, entry: ModuleNode, environment: Environment, cycle: dict[str, list[str]]) -> None:
        outline, settings = entry.outline, entry.settings
        if outline is None or settings is None:
            return
        links = self._break_cycles(entry, cycle) if cycle[entry.path] else entry.links
        imports = [self._publish(self.entries[path]) for path in paths_in(links)]
        interfaces = {each.path: each.interface for each in imports if each.interface is not None}
        sourcemap = self._project.sourcemap(entry.path)
        module = entry.module
        if (
            module is not None
            and module.environment is environment
            and module.settings == settings
            and module.host.sourcemap is sourcemap
            and module.host.links == links
            and module.host.interfaces == interfaces
        ):
            self._absorb(entry, module)
            if entry.module is not None:
                return
        host = WorkspaceResolver(entry.path, sourcemap, settings.targets)
        if len(outline.document.source.data) >= LARGE_BYTES:
            self._large.add(entry.path)
        host.links = links
        host.interfaces = interfaces
        entry.discard_check()
        entry.fault = None
        try:
            entry.module = Module(outline, environment, settings, host)
        except Exception as fault:  # noqa: BLE001
            entry.fault = internal_error("checking", entry.path, fault)

    def _absorb(self, entry: ModuleNode, module: Module) -> None:
        if entry.edited_bodies and entry.is_published:
            self._abandon_importers(entry)
        try:
            is_absorbed = module.absorb(entry.edited_bodies)
        except Exception as fault:  # noqa: BLE001
            # A whole check will meet the fault again if the text is its cause.
            internal_error("checking", entry.path, fault)
            is_absorbed = False
        if not is_absorbed:
            entry.discard_check()

    def _abandon_importers(self, entry: ModuleNode) -> None:
        """A paused check may be in the midst of reading types that are about to be inferred again."""
        for path in self._large:
            module = self.entries[path].module if path in self.entries else None
            if module is not None and module.is_paused and entry.path in self._all_imports(path):
                module.abandon_work()

    def _all_imports(self, path: str) -> list[str]:
        found = components(path, lambda each: self.entries[each].imports if each in self.entries else [])
        return [member for members in found for member in members]

    def _publish(self, entry: ModuleNode) -> ModuleNode:
        if entry.is_published:
            return entry
        try:
            if entry.module is not None and not entry.module.is_usable:
                entry.renew_check()
            interface = entry.module.interface() if entry.module is not None else None
            if interface is None or entry.interface is None or not interface.same_as(entry.interface):
                entry.interface = interface
        except Exception as fault:  # noqa: BLE001
            entry.fault = internal_error("checking", entry.path, fault)
            entry.interface = None
        entry.is_published = True
        if entry.outline is not None:
            entry.outline.is_published = True
        return entry

    def _break_cycles(self, entry: ModuleNode, importers: dict[str, list[str]]) -> dict[str, Resolution]:
        """As in Luau, every require on a cycle is an error and gives `any`."""
        steps = next_steps(entry.path, importers)
        return {
            key: tuple([self._cycle(entry.path, each, steps) if each.path in steps else each for each in choices])
            for key, choices in entry.links.items()
        }

    def _cycle(self, path: str, choice: ResolvedModule, steps: dict[str, str]) -> ResolvedModule:
        way = [path, choice.path]
        while way[-1] != path and len(way) <= _MOST_CYCLE_STEPS_SHOWN:
            way.append(steps[way[-1]])
        root = self._project.place(path).root
        names = [quote(relative(each, root)) for each in way]
        if way[-1] != path:
            names += ["...", names[0]]
        return ResolvedModule("", choice.runtime, "require-cycle", f"cyclic require: {' -> '.join(names)}", _CYCLE_HELP)


def _is_outline_of(outline: BoundFile, document: Document) -> bool:
    return outline.document is document and outline.bindings.top.unit is document.top
