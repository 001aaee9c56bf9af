"""What a lint may ask about the module, and where it reports."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from luau_ls.binder.module import ModuleBindings
from luau_ls.binder.symbols import GLOBAL, SANDBOX_NAME
from luau_ls.lints.diagnostic import LintDiagnostic
from luau_ls.lints.variables import Variables
from luau_ls.meter import OwnBudget, current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.types.terms import Type, TypeVariable, follow

if TYPE_CHECKING:
    from luau_ls.checker.module import ModuleCheck
    from luau_ls.checker.results import InferenceResult


@final
class Context:
    """Each query to the checker runs under a budget of its own, which also keeps the lints from pausing in it."""

    def __init__(self, bindings: ModuleBindings, check: ModuleCheck, enabled: frozenset[str]) -> None:
        self.bindings = bindings
        self.check = check
        self.enabled = enabled
        self.variables = Variables()
        # The lint that is running, and what has been found since the runner last collected.
        self.code = ""
        self.diagnostics: list[LintDiagnostic] = []
        self._builtins: dict[str, bool] = {}

    def report(self, place: ast.Node, message: str, help: str = "") -> LintDiagnostic:
        diagnostic = LintDiagnostic(self.code, place, message, help)
        self.diagnostics.append(diagnostic)
        return diagnostic

    def is_global(self, node: ast.Expr, name: str) -> bool:
        """Whether the expression is that name, with no local hiding it."""
        if not isinstance(node, ast.Name) or node.name != name:
            return False
        symbol = self.bindings.symbol(node)
        return symbol is not None and symbol.kind in (GLOBAL, SANDBOX_NAME)

    def library_function(self, call: ast.Call, library: str) -> str:
        """The `name` of a call `library.name(...)`, or else the empty string."""
        current_meter().tick()
        callee = call.callee
        if call.method is None and isinstance(callee, ast.Field) and self.is_global(callee.owner, library):
            return callee.name.text
        return ""

    def is_builtin(self, name: str) -> bool:
        known = self._builtins.get(name)
        if known is None:
            with OwnBudget():
                known = self._builtins[name] = self.check.knows_global(name)
        return known

    def builtins(self) -> list[str]:
        with OwnBudget():
            return [*self.check.settings.globals, *self.check.environment.portability.global_names(self.check.state)]

    def knows_type(self, name: str) -> bool:
        with OwnBudget():
            return self.check.knows_type(name)

    def deprecations(self, unit: Unit) -> list[tuple[ast.Node, ast.Attribute]]:
        with OwnBudget():
            return self.check.deprecations(unit)

    def facts(self, unit: Unit) -> InferenceResult:
        with OwnBudget():
            return self.check.facts(unit)

    def type_of(self, node: ast.Node) -> Type | None:
        """This can be costly, so a lint asks only once the syntax shows a candidate."""
        found = self.facts(node.unit).types.get(node)
        return None if found is None else follow(found)

    def is_inferred_from_uses(self, node: ast.Node) -> bool:
        """Whether its type was inferred only from how the function uses an unannotated parameter."""
        return isinstance(self.facts(node.unit).types.get(node), TypeVariable)
