"""The hooks through which a platform's rules and the runtime analysis extend the checker.

The checker imports neither extension. It calls these methods, and as they are written here they check plain Luau.
platforms/roblox/ and portability/ override them. To type the calls of one function, see infer/call/handlers.py.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from luau_ls.checker.flow.per_runtime import Case, all_cases_of
from luau_ls.checker.resolver import Import, ModuleSettings
from luau_ls.runtimes.sets import ALL
from luau_ls.syntax import ast
from luau_ls.types.terms import ANY, BOOLEAN, Extern, Function, Pack, Property, Type, Union

if TYPE_CHECKING:
    from luau_ls.checker.context import Context, ModuleState
    from luau_ls.checker.global_scope import GlobalScope


class Platform:
    """The rules of a platform that its definition files cannot express, such as Roblox's tree of instances."""

    # Reading definition files

    def global_declared(self, name: str, declared: Type) -> None:
        """Called once for each global, so that the platform can attach call handlers to its functions."""

    def extern_created(self, scope: GlobalScope, extern: Extern) -> None:
        """Called before the members of an extern type are read, so that the platform can change its parent."""

    def members_declared(self, extern: Extern, members: dict[str, Property]) -> None:
        """Called with the members of an extern type, so that the platform can attach call handlers to its methods."""

    def display_name(self, name: str, parent: str | None) -> str:
        """The name that messages show for a declared type. `parent` is the type that it extends, if any."""
        return name

    # Checking a module

    def global_type(self, module: ModuleState, name: str, declared: Type) -> Type:
        """The type that a declared global has in this module."""
        return declared

    def missing_member(self, cx: Context, extern: Extern, name: str) -> Type | None:
        """The type of a member that the extern type does not declare, or None to report it as missing."""
        return None

    def member_advice(self, owner: Type) -> str:
        """The help for a missing member whose name resembles no other."""
        return ""

    def has_namespace(self, cx: Context, prefix: str) -> bool:
        """Whether annotations may write `prefix.Name` although `prefix` is not a required module."""
        return False

    def qualified_type(self, cx: Context, prefix: str, name: ast.Identifier) -> object:
        """The alias that `prefix.name` stands for in such a namespace. If there is none, it reports that."""
        return None

    def resolve_require(self, cx: Context, value: Type) -> Import | None:
        """The module that `require` loads for an argument that is not a string literal, if the platform knows it."""
        return None

    def require_called(self, cx: Context, call: ast.Call) -> None:
        """Called for each `require`, before it is resolved."""


class Portability:
    """Tracks which runtimes can reach each point of a module, and reports uses of what one of them lacks.

    A set of runtimes is a bit mask (runtimes/sets.py). The checker calls the hooks for values only when a type
    differs between runtimes, so that code which mentions no runtime pays next to nothing.
    """

    # Modules and globals

    def initial_runtimes(self, settings: ModuleSettings) -> int:
        """The runtimes that may run a module's first statement."""
        return ALL

    def module_runtimes(self, top: Context) -> int:
        """The runtimes that may require a module whose top level has been checked."""
        return ALL

    def require(self, cx: Context, call: ast.Call, imported: Import) -> None:
        """Checks that a required module exists on the runtimes that may be running."""

    def global_type(self, module: ModuleState, name: str) -> Type | None:
        """The type of a global on the module's target runtimes."""
        return module.environment.global_named(name)

    def global_names(self, module: ModuleState) -> list[str]:
        return module.environment.global_names()

    def unknown_global(self, cx: Context, node: ast.Name) -> Type | None:
        """The type of a read of a global that no target declares, or None to report it as unknown."""
        return None

    # Values that differ between runtimes

    def read(self, cx: Context, node: ast.Expr, value: Union) -> Type:
        """The type of a variable or a field on the runtimes that may be running."""
        return value

    def read_member(self, cx: Context, owner: Union, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
        """The type of a field of such a value."""
        return ANY

    def written_owner(self, cx: Context, target: ast.Expr, owner: Type) -> Type:
        """The type to check an assignment against, when its target is a field of such a value."""
        return owner

    def compare(self, cx: Context, node: ast.Binary, left: Type, right: Type) -> Type:
        """The result of `==` or `~=` on such a value."""
        return BOOLEAN

    def call(self, cx: Context, node: ast.Call, function: Function, arguments: list[Type], results: Pack) -> Pack:
        """The results of a call whose first argument or first result is such a value."""
        return results

    def annotated(self, value: Type, annotation: Type) -> Type:
        """The type of a cast, or of an annotated local that is never assigned again."""
        return annotation

    def cases_at(self, cx: Context, node: ast.Expr, value: Type, runtimes: int) -> list[Case]:
        """The value on each runtime of an expression that only `runtimes` evaluate."""
        return all_cases_of(value, runtimes)

    # Functions that tell runtimes apart

    def may_be_guard(self, signature: ast.Signature, returns: Pack) -> bool:
        """Whether a function with these annotations may be one. If so, its type depends on its body."""
        return False

    def function_results(self, cx: Context, can_end: bool, usual: Pack) -> Pack:
        """The results of the function whose body has just been checked. `usual` is what they are otherwise."""
        return usual

    # Code that only some runtimes reach

    def enter(self, cx: Context, node: ast.Node) -> None:
        """Called for a block or an operand that a condition guards, once `cx.flow` is the state at its start."""

    def note(self, cx: Context, node: ast.Node) -> None:
        """Called for a condition that is evaluated only if earlier ones were false."""

    def after(self, cx: Context, block: ast.Block, statement: ast.Stat) -> None:
        """Called after a statement that only some of the runtimes get past."""
