"""One source file and all that is known about it. `module_graph` decides when each step here is due."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from luau_ls.binder.module import ModuleBindings
from luau_ls.checker.globals.environment import Environment
from luau_ls.checker.module import ModuleCheck
from luau_ls.checker.resolver import ModuleSettings
from luau_ls.diagnostics import Diagnostic
from luau_ls.lints.runner import ModuleLints
from luau_ls.metered import metered
from luau_ls.resumable import HUGE_BYTES, Resumable
from luau_ls.syntax.document import Document
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.incremental.units import Unit
from luau_ls.workspace.diagnostics.suppression import Directives, commented_mode
from luau_ls.workspace.resolver.checker_adapter import WorkspaceResolver
from luau_ls.workspace.resolver.require_tracer import RequireTracer
from luau_ls.workspace.resolver.resolve import Resolution

if TYPE_CHECKING:
    from luau_ls.checker.interface import ModuleInterface


@final
class Module:
    """A file that is ready to be asked about. It stays the same object for as long as its check does."""

    def __init__(
        self,
        bound_file: BoundFile,
        environment: Environment,
        settings: ModuleSettings,
        resolver: WorkspaceResolver,
        was_cancelled: bool = False,
    ) -> None:
        self.path = bound_file.document.source.path
        self.document = bound_file.document
        self.bindings = bound_file.bindings
        self.environment = environment
        self.settings = settings
        self.resolver = resolver
        self.check = ModuleCheck(self.document, self.bindings, environment, settings, resolver)
        self.lints = ModuleLints(self.document, self.bindings)
        self._inferring: Resumable[ModuleInterface] = Resumable(was_cancelled)
        self._reporting: Resumable[list[Diagnostic]] = Resumable()

    @property
    def is_usable(self) -> bool:
        return self.check.is_usable or self._inferring.is_paused

    @property
    def is_paused(self) -> bool:
        return self._inferring.is_paused or self._reporting.is_paused

    def interface(self) -> ModuleInterface:
        size = 0 if self.check.state.is_sealed else len(self.document.source.data)
        return self._inferring.run(size, self.check.interface, self.check.can_pause)

    def make_ready(self) -> None:
        """Finishes a paused first phase. Call it before querying `check`, which cannot answer until then."""
        if self._inferring.is_paused:
            self.interface()
        self.check.activate()

    def type_diagnostics(self) -> list[Diagnostic]:
        if self.check.state.is_checked:
            self.interface()
        return self._reporting.run(len(self.document.source.data), self.check.diagnostics, self.check.can_pause)

    def absorb(self, bodies: dict[Unit, None]) -> bool:
        """Checks edited bodies again, and removes each from `bodies`.

        Returns False if the whole module must be checked again.
        """
        for body in list(bodies):
            self.lints.forget(body)
            if not self.check.is_usable or not self.check.absorb(body):
                return False
            del bodies[body]
        return self.is_usable

    def abandon_work(self) -> None:
        self._inferring.abandon()
        self._reporting.abandon()
        self.lints.abandon_work()

    def defer_freeing(self, garbage: Garbage) -> None:
        """Hands the bulk of a large check to `garbage`, which frees it in small steps.

        Call it before the check is released.
        """
        if self.bindings.top.unit.end >= HUGE_BYTES:
            top, state = self.check.top, self.check.state
            runs = [body.context for body in self.check.bodies.values()]
            garbage.add([self.lints, top.facts, top.kept_facts, runs, list(state.undo_log.changes)])


@final
class BoundFile:
    """What a file's own text says, with no types. It lasts as long as the file's top level."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.mode = commented_mode(document)
        self.bindings = ModuleBindings(document.top)
        self._tracer = RequireTracer(self.bindings)
        self._traced: dict[Unit, list[str]] = {}
        # Edited bodies that have yet to be bound again.
        self.unbound: dict[Unit, None] = {}
        self.requests: list[str] = []
        # Whether the types of other modules may point at its nodes.
        self.is_published = False
        self._trace([unit for unit, bindings in self.bindings.units.items() if bindings.requires])

    def rebind(self) -> BoundFile:
        bodies = list(self.unbound)
        for body in bodies:
            self.bindings.rebind(body)
        self._trace([body for body in bodies if body in self._traced or self.bindings.of(body).requires])
        self.unbound.clear()
        return self

    def release(self, garbage: Garbage) -> None:
        """Breaks its reference cycles once it is replaced. Python's collector would take far longer to free them."""
        top = self.bindings.top
        if top.unit.end >= HUGE_BYTES:
            garbage.add(
                [top.unit.block.statements, list(self.bindings.units.values()), dict(top.symbols), self._tracer]
            )
        self.bindings.release()
        if not self.is_published:
            self.bindings.top.unit.block.statements = []

    def _trace(self, units: list[Unit]) -> None:
        for unit in metered(units):
            self._traced[unit] = self._tracer.requests(unit)
        if units:
            self.requests = sorted({request for requests in self._traced.values() for request in requests})


@final
class ModuleNode:
    """A file's place in the graph of modules."""

    def __init__(self, path: str, garbage: Garbage) -> None:
        self.path = path
        self._garbage = garbage
        # From the file's text. There is no bound file if the file is unreadable, or after an internal error.
        self.is_read = False
        self.bound_file: BoundFile | None = None
        self.binding: Resumable[BoundFile] = Resumable()
        self.directives: Directives | None = None
        self.settings: ModuleSettings | None = None
        self.internal_error: Diagnostic | None = None
        # From the files around it.
        self.is_linked = False
        self.linked_requests: list[str] = []
        self.links: dict[str, Resolution] = {}
        self.imports: list[str] = []
        # From the modules that it requires. If this node is not current, no node that requires it is current either.
        self.is_current = False
        self.cycle: list[str] = []
        self.module: Module | None = None
        self.edited_bodies: dict[Unit, None] = {}
        # What importers see. It stays the same object until they must be checked again.
        self.is_published = False
        self.interface: ModuleInterface | None = None
        self.finishing: Resumable[list[Diagnostic]] = Resumable()
        self.diagnostics: list[Diagnostic] | None = None

    def requests(self) -> list[str]:
        return self.bound_file.requests if self.bound_file is not None else []

    def abandon_work(self) -> None:
        """Ends whatever a cancellation has paused."""
        self.finishing.abandon()
        if self.binding.is_paused:
            self._garbage.add(self.binding.abandon())
        if self.module is not None:
            self.module.abandon_work()

    def discard_bound_file(self) -> None:
        self.discard_check()
        if self.bound_file is not None:
            self.bound_file.release(self._garbage)
        self.bound_file = None

    def discard_check(self) -> None:
        if self.module is not None:
            self.module.abandon_work()
            self.module.defer_freeing(self._garbage)
        if self.module is not None and self.is_published:
            self.module.check.release()
        elif self.module is not None:
            self.module.check.dismantle()
        self.module = None
        self.edited_bodies.clear()
        self.is_published = False
        self.forget_diagnostics()

    def forget_diagnostics(self) -> None:
        self.finishing.abandon()
        self.diagnostics = None

    def renew_check(self) -> None:
        """Replaces a cancelled check with a new one that has the same inputs."""
        module = self.module
        if module is not None and self.bound_file is not None:
            module.abandon_work()
            module.defer_freeing(self._garbage)
            module.check.release()
            self.module = Module(
                self.bound_file, module.environment, module.settings, module.resolver, was_cancelled=True
            )
