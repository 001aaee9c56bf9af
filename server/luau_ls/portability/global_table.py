"""Which runtimes have each global, and with what type, for one environment and one choice of targets."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast, final

from luau_ls.checker.extensions import Portability
from luau_ls.checker.flow.per_runtime import ABSENT, Case, covered, of_cases
from luau_ls.checker.globals.environment import DefinitionScope, Environment, environment_of
from luau_ls.meter import OwnBudget
from luau_ls.portability.runtime_union import RuntimeShapes
from luau_ls.runtimes import versions
from luau_ls.runtimes.catalog import Runtime
from luau_ls.runtimes.sets import ALL, NONE, bit, set_of
from luau_ls.runtimes.specification import RUNTIME_GLOBAL
from luau_ls.runtimes.targets import Targets
from luau_ls.types import kinds
from luau_ls.types.equivalence import same_type
from luau_ls.types.kinds import kinds_of
from luau_ls.types.terms import NIL, STRING, Singleton, Type
from luau_ls.types.truthiness import without_nil

if TYPE_CHECKING:
    from luau_ls.checker.context import ModuleState


@final
class Global:
    def __init__(self, name: str, runtimes: int, is_runtime_specific: bool) -> None:
        self.name = name
        # The runtimes on which it exists.
        self.runtimes = runtimes
        # Some runtime adds, changes or removes it, so a use may need a guard.
        self.is_runtime_specific = is_runtime_specific
        # The runtimes that have it, but leave it nil in some scripts.
        self.optional = NONE
        self.type: Type | None = None


@final
class RuntimeGlobals:
    def __init__(self, environment: Environment, targets: Targets) -> None:
        self.environment = environment
        self.targets = targets
        self.runtimes = environment.runtimes
        self.bits = {name: bit(name) for name in sorted(self.runtimes)}
        self.known = set_of(self.runtimes)
        self.chosen = set_of(targets.names)
        # The targets that do not set `_RUNTIME`.
        self.unset = self.chosen & ~set_of([name for name, runtime in self.runtimes.items() if runtime.sets_runtime])
        self._globals: dict[str, Global | None] = {}
        self._names: dict[int, list[str]] = {}

    @property
    def shapes(self) -> RuntimeShapes:
        environment, tables = self.environment, _tables_of(self.environment)
        with OwnBudget():
            shapes = tables.shapes or RuntimeShapes(environment)
        if not environment.resolving:
            tables.shapes = shapes
        return shapes

    def concerned(self, running: int) -> int:
        """The runtimes that the code must work on.

        These are the targets among `running`, or all of `running` if it holds no target.
        """
        return running & self.chosen or running

    def is_foreign(self, found: Global) -> bool:
        """Whether only runtimes that are not targets have the global, so that every use needs a guard."""
        return found.runtimes >= 0 and not found.runtimes & self.chosen

    def find(self, name: str) -> Global | None:
        if name not in self._globals:
            self._globals[name] = self._describe(name)
        return self._globals[name]

    def _describe(self, name: str) -> Global | None:
        environment = self.environment
        if name in environment.specification.index.globals or name == versions.VERSION_GLOBAL:
            return Global(name, ALL, False)
        declaring = NONE
        for runtime in environment.runtimes_declaring(name):
            declaring |= bit(runtime)
        if environment.common_scope(name) is not None:
            lacking = self.chosen & set_of(
                [candidate.name for candidate in self._targets() if name in candidate.removed_globals]
            )
            is_redeclared = any(scope.file.runtimes and name in scope.index.globals for scope in environment.scopes)
            return Global(name, ~lacking, bool(lacking) or is_redeclared)
        if not declaring:
            return None
        found = Global(name, declaring, True)
        found.optional = set_of(
            [candidate.name for candidate in self.runtimes.values() if name in candidate.optional_globals]
        )
        return found

    def _targets(self) -> list[Runtime]:
        return [self.runtimes[name] for name in self.targets.names if name in self.runtimes]

    def type_of(self, found: Global) -> Type:
        """The type of a global. If the global is runtime-specific, the type has a case for each runtime."""
        if found.type is not None:
            return found.type
        with OwnBudget():
            return self._compute_type(found)

    def _compute_type(self, found: Global) -> Type:
        name, environment = found.name, self.environment
        common = environment.common_scope(name)
        shared = None if common is None else common.global_named(name)
        if name in environment.specification.index.globals:
            value: Type = self._specified(name)
        elif name == versions.VERSION_GLOBAL and shared is STRING:
            value = self._versions()
        elif shared is not None and not found.is_runtime_specific:
            value = shared
        else:
            value = self._per_runtime(found, shared)
        if not environment.resolving:
            found.type = value
        return value

    def _per_runtime(self, found: Global, shared: Type | None) -> Type:
        cases: list[Case] = []
        rest = found.runtimes
        for runtime in self.environment.runtimes_declaring(found.name):
            scope = self.environment.scopes_declaring(found.name, runtime)[0]
            declared = scope.global_named(found.name)
            if declared is None or (shared is not None and not self._overrides(scope, runtime, declared)):
                continue
            cases.append(
                Case(next((case.value for case in cases if same_type(case.value, declared)), declared), bit(runtime))
            )
            rest &= ~bit(runtime)
        return of_cases(cases if shared is None else [*cases, Case(shared, rest)])

    def _overrides(self, scope: DefinitionScope, runtime: str, declared: Type) -> bool:
        """Whether a runtime's declaration replaces that of a global which all runtimes have.

        With several targets, a function is not replaced, since one call cannot be written for two signatures.
        """
        if scope not in self.environment.scopes or runtime not in self.targets.names:
            return False
        return len(self.targets.names) == 1 or kinds_of(declared) != kinds.FUNCTION

    def _specified(self, name: str) -> Type:
        cases = [Case(case.value, case.runtimes & ~self.unset) for case in self.shapes.branches(name)]
        cases.append(Case(NIL, self.unset))
        if name == RUNTIME_GLOBAL:
            # Code may allow for a runtime that does not set it, though no target asks for that.
            setting = set_of([runtime.name for runtime in self.runtimes.values() if runtime.sets_runtime])
            cases.append(Case(ABSENT, ~(setting | self.unset)))
        elif self.chosen and not any(
            case.runtimes & self.chosen and kinds_of(case.value) & kinds.NIL for case in cases
        ):
            # Every target has it, and like any global of theirs it then needs no guard.
            optional = covered([case for case in cases if kinds_of(case.value) & kinds.NIL])
            cases = [*[Case(without_nil(case.value), case.runtimes) for case in cases], Case(ABSENT, optional)]
        return of_cases([case for case in cases if case.runtimes])

    def _versions(self) -> Type:
        cases = [Case(Singleton(text, True), ~self.known) for text in versions.examples(None)]
        for name, runtime_bit in self.bits.items():
            cases.extend([Case(Singleton(text, True), runtime_bit) for text in versions.examples(self.runtimes[name])])
        return of_cases(cases)

    def names(self, runtimes: int) -> list[str]:
        """The names of the globals that every runtime has, and of those that any of `runtimes` has."""
        found = self._names.get(runtimes)
        if found is None:
            environment = self.environment
            scopes = [scope for scope in environment.scopes if set_of(scope.file.runtimes) & runtimes]
            scopes += [*environment.common_scopes(), environment.specification]
            names = [name for scope in scopes for name in scope.index.globals]
            names += [
                name
                for runtime, where in self.bits.items()
                if where & runtimes
                for name in environment.built_in(runtime)
            ]
            found = self._names[runtimes] = list(dict.fromkeys(names))
        return found


class RuntimeTables(Portability):
    """The state of the extension. Each Environment has one, shared by all the modules that use it."""

    def __init__(self) -> None:
        self.globals_by_targets: dict[Targets, RuntimeGlobals] = {}
        self.shapes: RuntimeShapes | None = None


def runtime_globals_of(module: ModuleState) -> RuntimeGlobals:
    by_targets, targets = _tables_of(environment_of(module)).globals_by_targets, module.settings.targets
    found = by_targets.get(targets)
    if found is None:
        found = by_targets[targets] = RuntimeGlobals(environment_of(module), targets)
    return found


def _tables_of(environment: Environment) -> RuntimeTables:
    return cast(RuntimeTables, environment.portability)
