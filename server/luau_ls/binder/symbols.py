"""Symbols, and the tables that tie one unit's names to them."""

from __future__ import annotations

from typing import Final, final

from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit

LOCAL: Final = "local"
PARAMETER: Final = "parameter"
LOOP_VARIABLE: Final = "loop variable"
LOCAL_FUNCTION: Final = "local function"
GLOBAL: Final = "global"
# A name that a type function's body does not declare: a sandbox global, an alias or another type function.
SANDBOX_NAME: Final = "sandbox name"


@final
class Symbol:
    """A variable. Each global that a module names has one too."""

    def __init__(self, name: str, kind: str, declaration: ast.Node | None, function: ast.Function | None) -> None:
        self.name = name
        self.kind = kind
        # A Binding, the method for `self`, or the type declaration that a sandbox name stands for.
        self.declaration = declaration
        # None at the top level.
        self.function = function
        self.is_const = False
        # Declared with a call of `require` for its value, so it also names that module's types.
        self.is_import = False
        # For an import: the path that it requires, if that is a string literal.
        self.import_path: str | None = None
        # The local of the same name that this one hides, or that a type function cannot reach.
        self.shadows: Symbol | None = None
        # The local declared before this one that is still in scope.
        self.previous: Symbol | None = None
        # Where it is in scope, in the offsets of its declaration's unit.
        self.scope_start = 0
        self.scope_end = 0
        # Assignments after the declaration, in every unit, and how many of them are in closures.
        self.writes = 0
        self.captured_writes = 0
        # Where its own function last assigns it, in the offsets of that function's body.
        self.last_write = -1


@final
class TypeScope:
    """The aliases of a block, or the generics of a declaration, each by its declaring node."""

    def __init__(self, parent: TypeScope | None, node: ast.Node, names: dict[str, ast.Node]) -> None:
        self.parent = parent
        self.node = node
        self.names = names

    def find(self, name: str, is_pack: bool = False) -> ast.Node | None:
        """Types and packs have separate namespaces. A match in the wrong one is returned only if there is no other."""
        wrong: ast.Node | None = None
        scope: TypeScope | None = self
        while scope is not None:
            found = scope.names.get(name)
            if found is not None and is_pack == (isinstance(found, ast.GenericParameter) and found.is_pack):
                return found
            wrong = wrong or found
            scope = scope.parent
        return wrong


@final
class UnitBindings:
    """What the names of one unit mean. An outermost function's parameters belong to the top level."""

    def __init__(self, unit: Unit, function: ast.Function | None) -> None:
        self.unit = unit
        self.function = function
        # For each Name and Binding, and for a method, its `self`.
        self.symbols: dict[ast.Node, Symbol] = {}
        self.declared: list[Symbol] = []
        self.reads: dict[Symbol, int] = {}
        self.writes: list[ast.Name] = []
        self.captured_writes: list[Symbol] = []
        # The Field and Index targets of assignments.
        self.field_writes: list[ast.Expr] = []
        self.loop_writes: dict[ast.Stat, list[Symbol]] = {}
        self.functions_with_results: set[ast.Function] = set()
        # For each TypeName and GenericPack that the module itself declares.
        self.type_declarations: dict[ast.Node, ast.Node] = {}
        self.type_scopes: list[TypeScope] = []
        # Aliases whose bodies could name the generics of a function around them.
        self.open_aliases: set[ast.TypeAlias] = set()
        self.typeof_aliases: set[ast.TypeAlias] = set()
        # The uses of `typeof` whose expression names a generic.
        self.generic_typeofs: set[ast.TypeOf] = set()
        self.sandbox_names: dict[ast.TypeFunction, dict[str, Symbol]] = {}
        self.requires: list[ast.Call] = []
        # What is in scope at the start of a body.
        self.last_outer_symbol: Symbol | None = None
        self.outer_types: TypeScope | None = None
        self.outer_imports: dict[str, Symbol] = {}
