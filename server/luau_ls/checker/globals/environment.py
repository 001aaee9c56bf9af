"""The globals and types of definition files, indexed by name and resolved on first use."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Final, NamedTuple, cast, final

from luau_ls.binder.module import bind_alone
from luau_ls.checker.builtins import intrinsics
from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.extensions import Platform, Portability
from luau_ls.checker.flow.state import FlowState
from luau_ls.checker.global_scope import Declarations, GlobalScope
from luau_ls.checker.infer import expressions, requires
from luau_ls.checker.infer.annotations import declarations
from luau_ls.checker.resolver import NOCHECK, Import, ModuleResolver, ModuleSettings
from luau_ls.meter import OwnBudget
from luau_ls.resources import defs_folder, read_bundled
from luau_ls.runtimes.catalog import Runtime, bundled_runtimes
from luau_ls.runtimes.sets import ALL
from luau_ls.runtimes.targets import NO_TARGETS
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.typefunctions.budget import Budget
from luau_ls.types.terms import ANY, ERROR, Type

if TYPE_CHECKING:
    from luau_ls.syntax.declaration_index import DeclarationIndex

_SILENT: Final = ModuleSettings(NOCHECK, (), NO_TARGETS, Budget())


class DefinitionFile(NamedTuple):
    document: Document
    resolver: ModuleResolver
    # The runtimes that the file names. Its globals exist only on those, or on every runtime if it names none.
    runtimes: tuple[str, ...]


@final
class DefinitionScope(Declarations):
    """One definition file.

    Each declaration is parsed, bound and resolved on its own, so an error in one does not affect the others.
    """

    def __init__(self, file: DefinitionFile, environment: Environment) -> None:
        self.file = file
        self.environment = environment
        self.globals: dict[str, Type] = {}
        self.types: dict[str, object] = {}
        self.locals: dict[str, tuple[Type, Import | None]] = {}

    @property
    def index(self) -> DeclarationIndex:
        return self.file.document.declarations()

    def _context(self, statement: ast.Stat) -> Context:
        module = ModuleState(bind_alone(statement), self.environment, _SILENT, self.file.resolver)
        module.definitions, module.is_definition = self, True
        return Context(module, module.units[statement.unit], None, FlowState({}, ALL))

    def origin(self, name: str) -> ast.Stat | None:
        """The statement that declares a global."""
        declared = self.index.globals.get(name)
        return None if declared is None else declared.statement()

    def global_named(self, name: str) -> Type | None:
        found = self.globals.get(name)
        if found is not None or name not in self.index.globals:
            return found
        statement = self.origin(name)
        # This placeholder ends the recursion if the declaration uses `typeof` on itself.
        self.globals[name] = ERROR
        if statement is not None:
            self.environment.resolving += 1
            try:
                with OwnBudget():
                    found = declarations.declared_global(self._context(statement), statement)
                    intrinsics.mark(name, found)
                    self.environment.platform.global_declared(name, found)
            finally:
                self.environment.resolving -= 1
                del self.globals[name]
            self.globals[name] = found
        return self.globals[name]

    def type_named(self, name: str) -> object:
        found = self.types.get(name)
        if found is None and name in self.index.types:
            statement = self.index.types[name].statement()
            found = None if statement is None else declarations.declare(self._context(statement), statement)
            found = self.types[name] = found or ERROR
        return found

    def declares_extern(self, name: str) -> bool:
        declared = self.index.types.get(name)
        return declared is not None and declared.is_extern

    def local_named(self, name: str) -> tuple[Type, Import | None] | None:
        """The type of a top-level local, and the module that it requires, if any."""
        if name not in self.locals and name in self.index.locals:
            statement = self.index.locals[name].statement()
            found: tuple[Type, Import | None] = (ANY, None)
            self.locals[name] = found
            try:
                if isinstance(statement, ast.Local):
                    for binding, value in zip(statement.bindings, statement.values, strict=False):
                        if binding.name == name:
                            cx = self._context(statement)
                            with OwnBudget():
                                found = (expressions.value_of(cx, value, None), requires.module_of(cx, value))
            finally:
                del self.locals[name]
            self.locals[name] = found
        return self.locals.get(name)


@final
class Environment(GlobalScope):
    """A set of definition files. All the modules that load the same set share one Environment."""

    def __init__(
        self,
        files: list[DefinitionFile],
        runtimes: dict[str, Runtime],
        base: Environment | None,
        platform: Platform,
        portability: Portability,
    ) -> None:
        """`base` holds the bundled definition files. An environment with none holds them itself."""
        super().__init__(platform, portability)
        self.runtimes = runtimes
        # In a fixed order, so that the order of loading cannot matter.
        self.scopes = [DefinitionScope(file, self) for file in sorted(files, key=_path_of)]
        self.base: Environment = self if base is None else base
        self.bundled: dict[str, DefinitionScope] = {}
        self.type_cache: dict[str, object] = {}
        # How many globals are being resolved. While any is, a type may hold its placeholder and must not be cached.
        self.resolving = 0

    def bundled_file(self, path: str, runtimes: tuple[str, ...] = ()) -> DefinitionScope:
        """A file under defs/. It is loaded once for the whole workspace."""
        base = self.base
        found = base.bundled.get(path)
        if found is None:
            full = os.path.join(defs_folder(), path)
            document = Document(full, read_bundled(full), True)
            found = base.bundled[path] = DefinitionScope(DefinitionFile(document, ModuleResolver(), runtimes), base)
        return found

    @property
    def standard(self) -> DefinitionScope:
        return self.bundled_file("standard.d.luau")

    @property
    def sandbox(self) -> DefinitionScope:
        """What type functions have beside the standard library."""
        return self.bundled_file("types.d.luau")

    @property
    def specification(self) -> DefinitionScope:
        return self.bundled_file("specification.d.luau")

    def common_scopes(self) -> list[DefinitionScope]:
        """The definition files whose globals exist on every runtime."""
        return [*[scope for scope in self.scopes if not scope.file.runtimes], self.standard]

    def common_scope(self, name: str) -> DefinitionScope | None:
        return next((scope for scope in self.common_scopes() if name in scope.index.globals), None)

    def global_named(self, name: str) -> Type | None:
        scope = self.common_scope(name)
        return None if scope is None else scope.global_named(name)

    def global_names(self) -> list[str]:
        return list(dict.fromkeys([name for scope in self.common_scopes() for name in scope.index.globals]))

    def built_in(self, runtime: str) -> tuple[str, ...]:
        """The names of the globals in a runtime's bundled file.

        They come from the catalog, so the file is not loaded.
        """
        return next((bundled.globals for bundled in bundled_runtimes() if bundled.name == runtime), ())

    def runtimes_declaring(self, name: str) -> list[str]:
        """The runtimes that have a definition file, bundled or not, which declares this global."""
        found = {runtime for scope in self.scopes if name in scope.index.globals for runtime in scope.file.runtimes}
        return sorted(found.union([runtime.name for runtime in bundled_runtimes() if name in runtime.globals]))

    def scopes_declaring(self, name: str, runtime: str) -> list[DefinitionScope]:
        """The definition files of one runtime that declare a global. The bundled one comes last."""
        found = [scope for scope in self.scopes if runtime in scope.file.runtimes and name in scope.index.globals]
        bundled = [
            described for described in bundled_runtimes() if described.name == runtime and name in described.globals
        ]
        return found + [self.bundled_file(described.path, (runtime,)) for described in bundled]

    def type_named(self, name: str) -> object:
        """An alias, a type function, or None."""
        if name not in self.type_cache:
            found: object = None
            for scope in [*self.scopes, self.standard]:
                found = found or scope.type_named(name)
            self.type_cache[name] = found
        return self.type_cache[name]

    def type_names(self) -> list[str]:
        return [name for scope in [*self.scopes, self.standard] for name in scope.index.types]

    def lacks_types(self, settings: ModuleSettings) -> bool:
        """Whether a target's own definitions are missing, so that an unknown type may well be one of them."""
        for name in settings.targets.names:
            runtime = self.runtimes.get(name)
            if (
                runtime is not None
                and runtime.signature
                and not any(name in scope.file.runtimes for scope in self.scopes)
            ):
                return True
        return False


def _path_of(file: DefinitionFile) -> str:
    return file.document.source.path


def environment_of(module: ModuleState) -> Environment:
    """For the extensions, which need more of the definition files than the checker's core does."""
    return cast(Environment, module.environment)
