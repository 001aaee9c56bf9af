"""A Definition is what a name stands for. Hover, completion and signature help all describe one."""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder import symbols
from luau_ls.binder.symbols import Symbol
from luau_ls.checker.globals.environment import DefinitionScope
from luau_ls.checker.infer import variables
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property, metamethod
from luau_ls.types.simplify import union_members, union_of
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NIL,
    AliasType,
    Deferred,
    Extern,
    Function,
    Generic,
    Metatable,
    Property,
    Table,
    Type,
    TypeFunctionCall,
    TypeVariable,
    follow,
)

LOCAL: Final = "local"
CONSTANT: Final = "const"
PARAMETER: Final = "parameter"
GLOBAL: Final = "global"
FIELD: Final = "field"
MODULE: Final = "module"
TYPE: Final = "type"


@final
class Definition:
    def __init__(self, kind: str, name: str, value: Type | None) -> None:
        self.kind = kind
        self.name = name
        self.type = value
        # The declarations whose comments may document it, best first.
        self.origins: list[object] = []
        self.symbol: Symbol | None = None
        # For a field: the expression that has it, and whether it is called with `:`.
        self.owner: ast.Expr | None = None
        self.owner_name = ""
        self.owner_type: Type | None = None
        self.member: Property | None = None
        self.is_method = False
        # For a type: its Alias, TypeFunction or Type.
        self.meaning: object = None


def variable(model: SemanticModel, symbol: Symbol, value: Type | None) -> Definition:
    kind = LOCAL
    if symbol.kind == symbols.PARAMETER:
        kind = PARAMETER
    elif symbol.kind == symbols.GLOBAL or symbol.kind == symbols.SANDBOX_NAME:
        kind = GLOBAL
    elif symbol.is_const:
        kind = CONSTANT
    receivers = model.receivers(symbol) if symbol.name == "self" else []
    definition = Definition(kind, symbol.name, receivers[0] if receivers else value)
    definition.symbol = symbol
    if symbol.declaration is not None and not isinstance(symbol.declaration, ast.Function):
        definition.origins.append(symbol.declaration)
    return definition


def declared_type(model: SemanticModel, symbol: Symbol) -> Type | None:
    """The type of a local at its declaration. If it starts as nil, this includes the types that are assigned later."""
    declaration = symbol.declaration
    if declaration is None:
        return None
    if isinstance(declaration, ast.Function):
        method = model.type_of(declaration)
        return method.parameters.head[0] if isinstance(method, Function) and method.parameters.head else None
    found = model.type_of(declaration)
    if found is not NIL or not symbol.writes:
        return found
    bindings = model.module.bindings.of(declaration.unit)
    current_meter().tick(len(bindings.writes))
    values = [model.type_of(name) or ANY for name in bindings.writes if bindings.symbols[name] is symbol]
    return union_of([*values, NIL]) if len(values) == symbol.writes else ANY


def sandbox_scope(cursor: Cursor, name: str) -> DefinitionScope:
    """The scope that would declare a global that is used inside a type function."""
    environment = cursor.module.environment
    return environment.standard if name in variables.SANDBOX_GLOBALS else environment.sandbox


def sandbox_globals(cursor: Cursor) -> list[str]:
    """The names of the globals that the body of a type function can use."""
    return [*cursor.module.environment.sandbox.index.globals, *sorted(variables.SANDBOX_GLOBALS)]


def sandbox_type(cursor: Cursor, name: str) -> Type | None:
    return sandbox_scope(cursor, name).global_named(name)


def field(model: SemanticModel, owner: ast.Expr, name: str, value: Type | None, is_method: bool) -> Definition:
    """The definition of `owner.name`. `value` is the type that the checker found at one use of it."""
    owners = model.likely_types(owner)
    members = model.members_in(owners, name)
    if members and (is_vague(value) or len(owners) > 1):
        value = members[0].read or members[0].write or value
    definition = Definition(FIELD, name, value)
    definition.owner, definition.owner_name, definition.is_method = (
        owner,
        owner_name(owner, owners, is_method),
        is_method,
    )
    definition.member = members[0] if members else find_property(owners[0], name) if owners else None
    definition.owner_type = owners[0] if owners else None
    definition.origins = [member.origin for member in members]
    return definition


def owner_name(owner: ast.Expr, owners: list[Type], is_method: bool) -> str:
    """The name to show before a member: a method's class if that has a name, or else the table that it is read from."""
    for value in owners if is_method else []:
        cases = non_nil_cases(value)
        target = follow(cases[0]) if len(cases) == 1 else value
        named = cases[0] if len(cases) == 1 else value
        fallback = metamethod(target, "__index") if isinstance(target, Metatable) else target
        if isinstance(named, AliasType):
            return named.alias.name
        if isinstance(fallback, (Table, Extern)) and fallback.name:
            return fallback.name
        if kinds_of(target) == kinds.STRING:
            return "string"
    return owner.name.text if isinstance(owner, ast.Field) else owner.name if isinstance(owner, ast.Name) else ""


def of_value(model: SemanticModel, node: ast.Expr) -> Definition | None:
    """The definition of a variable or a field. None for any other expression."""
    node = skip_parens(node)
    value = model.type_of(node)
    if isinstance(node, ast.Field):
        return field(model, node.owner, node.name.text, value, False)
    if isinstance(node, ast.Index) and isinstance(node.key, ast.String):
        return field(model, node.owner, node.key.value, value, False)
    symbol = model.module.bindings.symbol(node)
    return None if symbol is None else variable(model, symbol, value or declared_type(model, symbol))


def of_callee(model: SemanticModel, call: ast.Call) -> Definition:
    if call.method is not None:
        return field(model, call.callee, call.method.text, model.type_of(call.method), True)
    callee = call.callee
    found = of_value(model, callee.function if isinstance(callee, ast.Instantiation) else callee)
    if found is None:
        return Definition(FIELD, "", model.type_of(callee))
    if isinstance(callee, ast.Instantiation):
        found.type = model.type_of(callee)
    return found


def is_vague(value: Type | None) -> bool:
    """Whether a type tells nothing about a value: it is missing, `any`, an error, or not inferred yet."""
    if value is None or value is ANY or value is ERROR or isinstance(value, TypeVariable):
        return True
    return isinstance(value, Generic) and value.inferred


def non_nil_cases(value: Type) -> list[Type]:
    """The cases of a type, without nil and the error type."""
    cases = union_members(value)
    current_meter().tick(len(cases))
    return [case for case in cases if follow(case) is not NIL and follow(case) is not ERROR]


def is_extern(value: Type | None) -> bool:
    """Whether a type is an extern type, without resolving it.

    Resolving each field would parse most of the definitions.
    """
    if isinstance(value, AliasType):
        return isinstance(value.alias.origin, ast.DeclareExtern)
    # Apart from aliases and type function calls, only extern types are deferred.
    return isinstance(value, (Extern, Deferred)) and not isinstance(value, TypeFunctionCall)
