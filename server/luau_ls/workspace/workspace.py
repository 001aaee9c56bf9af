"""The object through which the command line and the server reach a project. One thread uses it at a time."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.meter import Meter, Metering, current_meter
from luau_ls.metered import metered
from luau_ls.runtimes.catalog import bundled_runtimes
from luau_ls.runtimes.sets import ALL
from luau_ls.runtimes.targets import NO_TARGETS, Targets
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.text import Source
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.diagnostics.internal_error import internal_error
from luau_ls.workspace.diagnostics.severity import finish
from luau_ls.workspace.diagnostics.suppression import Directives
from luau_ls.workspace.graph.documents import Documents
from luau_ls.workspace.project import Project
from luau_ls.workspace.resolver.checker_adapter import likely_candidates
from luau_ls.workspace.resolver.resolve import Resolver
from luau_ls.workspace.vfs.overlay import Files, file_diagnostics
from luau_ls.workspace.vfs.paths import locate

if TYPE_CHECKING:
    from luau_ls.workspace.definitions.api_docs import ApiDocs
    from luau_ls.workspace.graph.module import BoundFile, Module
    from luau_ls.workspace.graph.module_graph import ModuleGraph


@final
class Workspace:
    """A change is only recorded, and queries do the work.

    Any query may raise Cancelled, and the next one resumes from there.
    """

    def __init__(self, root: str | None, options: Options, project: Project | None = None) -> None:
        """With no root, each file belongs to the project around it. `project` is one already read for this root."""
        self.root = root
        self.options = options
        self._project = project or Project(root, options, Files())
        self._files = self._project.files
        self._resolver = Resolver(self._project)
        self._documents = Documents(self._project)
        self._modules: ModuleGraph | None = None
        self._api_docs: ApiDocs | None = None
        self._must_reset = False
        # The project's sources whose requires have yet to be read, or None before they are listed.
        self._unlinked: dict[str, None] | None = None

    # Changes

    def open(self, path: str, data: bytes) -> None:
        is_new = not self._files.is_file(path)
        old = None if is_new else self._files.read(path).data
        self._files.set_buffer(path, data)
        self._must_reset |= is_new
        if old != self._files.buffers[path]:
            self._text_changed(path)

    def edit(self, path: str, start: int, end: int, new: bytes) -> None:
        """Replaces a range of an open file's bytes."""
        self._documents.edit(path, start, end, new)
        self._text_changed(path)

    def close(self, path: str) -> None:
        buffer = self._files.drop_buffer(path)
        # The file has most likely been saved, and the file watcher may not have said so yet.
        self.changed_on_disk([path])
        self._must_reset |= not self._files.is_file(path)
        if self._files.read(path).data != buffer:
            self._text_changed(path)

    def changed_on_disk(self, paths: list[str]) -> None:
        """Takes files and folders that were created, changed, moved or deleted. It does no harm to name others."""
        # A refresh that was cancelled halfway would lose changes, so this runs on a meter that never cancels.
        with Metering(Meter()):
            has_moved, changed = self._files.disk.refresh(paths)
        self._must_reset |= has_moved
        for path in changed:
            self._text_changed(path)

    def discard(self) -> None:
        """Ends the work that cancellations have paused, whose threads would keep the workspace alive."""
        self._documents.forget_all()
        self._project.abandon_work()
        for node in self._modules.nodes.values() if self._modules is not None else []:
            node.abandon_work()

    @property
    def garbage(self) -> Garbage:
        """The large trees and checks that changes have replaced."""
        return self._documents.garbage

    def outdated_paths(self) -> list[str]:
        """The paths that have changed on disk without a notification. Pass them to `changed_on_disk`."""
        return self._files.disk.outdated()

    def _text_changed(self, path: str) -> None:
        self._must_reset |= self._project.depends_on(path)
        if self._modules is not None:
            self._modules.text_changed(path)
            if self._unlinked is not None and path in self._modules.nodes:
                self._unlinked[path] = None

    def project(self) -> Project:
        """The configs, definitions and files as they now stand."""
        if self._must_reset:
            self._must_reset = False
            self._unlinked = None
            with Metering(Meter()):
                self._project.reset()
                self._resolver.reset()
                if self._modules is not None:
                    self._modules.reset()
        return self._project

    def modules(self) -> ModuleGraph:
        """The graph of modules. The checker is imported only now, so a run that checks syntax alone starts sooner."""
        project = self.project()
        if self._modules is None:
            from luau_ls.workspace.graph.module_graph import ModuleGraph

            self._modules = ModuleGraph(project, self._resolver, self._documents)
        return self._modules

    def api_docs(self) -> ApiDocs:
        """The reader of documentation databases. It is imported only now, since `check` never needs it."""
        if self._api_docs is None:
            from luau_ls.workspace.definitions.api_docs import ApiDocs

            self._api_docs = ApiDocs()
        return self._api_docs

    # One file

    def source(self, path: str) -> Source | None:
        """The text of any file, which for an open one has exactly the offsets and lines of its buffer."""
        project = self.project()
        if not self._files.is_file(path):
            return None
        if path in self._files.buffers and self._files.read(path).failure:
            return Source(path, self._files.buffers[path])
        if project.is_config(path):
            return Source(path, self._files.buffers.get(path) or project.text_of(path))
        return self._documents.get(path).source

    def module(self, path: str) -> Module | None:
        """None for a file that is missing, unreadable or a config."""
        if not self._is_source(path):
            return None
        module = self.modules().current(path).module
        if module is not None:
            module.make_ready()
        return module

    def bound_file(self, path: str) -> BoundFile | None:
        """A source's syntax and bindings, with nothing checked."""
        return self.modules().linked(path).bound_file if self._is_source(path) else None

    def diagnostics(self, path: str) -> list[Diagnostic]:
        project = self.project()
        try:
            if not self._files.is_file(path):
                diagnostics = self._files.disk.folder_diagnostics(path)
                return finish(diagnostics, project.place(path), None) if diagnostics else []
            if project.is_config(path):
                return finish(project.config_diagnostics(path), project.place(path), None)
            return self._syntax_diagnostics(path) if self.options.syntax_only else self._all_diagnostics(path)
        except Exception as error:  # noqa: BLE001
            return [internal_error("reading", path, error)]

    def _syntax_diagnostics(self, path: str) -> list[Diagnostic]:
        document = self._documents.get(path)
        document.sync()
        found = self._file_diagnostics(path) + document.errors()
        return finish(found, self._project.place(path), Directives(document, []))

    def _all_diagnostics(self, path: str) -> list[Diagnostic]:
        from luau_ls.workspace.diagnostics.collect import analyse

        node = self.modules().current(path)
        if node.diagnostics is not None:
            return list(node.diagnostics)
        place = self._project.place(path)
        found: list[Diagnostic] = []
        if not node.finishing.is_paused:
            found = self._file_diagnostics(path) + analyse(node, place, self._project.definitions(place))
        # These are not cached, since a related location in another file moves when that file is edited.
        if any(related.path != path for diagnostic in found for related in diagnostic.related):
            return finish(found, place, node.directives)
        size = len(self._files.read(path).data)
        node.diagnostics = node.finishing.run(size, partial(finish, found, place, node.directives))
        return list(node.diagnostics)

    def _file_diagnostics(self, path: str) -> list[Diagnostic]:
        """The diagnostics about how a file is saved.

        Luau itself never reads a definition file, so its encoding is not reported.
        """
        text = self._files.read(path)
        return file_diagnostics(text, bool(text.encoding_warning) and not self._project.is_definition(path, text.data))

    def _is_source(self, path: str) -> bool:
        return self._files.is_file(path) and not self.project().is_config(path)

    def targets(self, path: str) -> Targets:
        settings = self.modules().linked(path).settings if self._is_source(path) else None
        return NO_TARGETS if settings is None else settings.targets

    def resolve_require(self, path: str, text: str) -> str | None:
        """The file that `require(text)` means in the file at `path`."""
        self.project()
        candidates = likely_candidates(self._resolver.resolve(path, text), ALL, self.targets(path))
        return next((candidate.path for candidate in candidates if candidate.path), None)

    def aliases(self, path: str) -> dict[str, str]:
        """The require aliases, by name as written but without the `@`.

        Each value is an absolute path, unless the alias leads to another: then it is the text as written, with its `@`.
        """
        return {
            alias.name: alias.value if alias.value.startswith("@") else locate(alias.value, alias.owner.folder)
            for alias in self.project().place(path).luau.aliases.values()
        }

    def documentation(self, path: str) -> list[str]:
        """The documentation databases that apply to a file."""
        project = self.project()
        return project.documentation(project.place(path))

    # The whole project

    def source_files(self) -> list[str]:
        """The sources that are reported on."""
        project = self.project()
        return [path for path in metered(self._listed()) if not project.is_config(path)]

    def config_files(self) -> list[str]:
        """The configs in the project, and those that apply to its sources or to open files."""
        project = self.project()
        found = {path for path in metered(self._listed()) if project.is_config(path)}
        for path in [*self._listed(), *self._files.buffers]:
            current_meter().poll()
            found.update(project.place(path).config_files)
        return sorted(found)

    def _listed(self) -> list[str]:
        return [] if self.root is None else self._project.files_under(self.root)

    def importers(self, path: str) -> list[str]:
        """The modules that require a file directly. The first call reads every source in the project."""
        modules = self.modules()
        if self._unlinked is None:
            self._unlinked = dict.fromkeys([*self.source_files(), *modules.nodes])
        for other in list(self._unlinked):
            modules.linked(other)
            del self._unlinked[other]
        return sorted(modules.importers.get(path, set()))

    def known_runtimes(self) -> list[str]:
        """The names of the bundled runtimes, and of those that the project's definition files add."""
        if self.root is None:
            return sorted([runtime.name for runtime in bundled_runtimes()])
        project = self.project()
        return sorted(project.definitions(project.place(os.path.join(self.root, ""))).known)
