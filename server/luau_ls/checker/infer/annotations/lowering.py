"""Turns annotations into types."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import expressions
from luau_ls.checker.infer.annotations import type_names
from luau_ls.syntax import ast
from luau_ls.types.terms import (
    ANY,
    ERROR,
    ERROR_PACK,
    FALSE,
    NIL,
    NUMBER,
    TRUE,
    Function,
    Generic,
    Indexer,
    Intersection,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeOrPack,
    Union,
)

_READ: Final = "read"
_WRITE: Final = "write"


def resolve(cx: Context, node: ast.TypeNode) -> Type:
    """It expands no alias, so that aliases may refer to each other in any order."""
    cx.meter.tick()
    if isinstance(node, ast.TypeName):
        found = cx.facts.types[node] = type_names.resolve(cx, node)
        return found
    if isinstance(node, ast.OptionalType):
        inner = resolve(cx, node.inner)
        return inner if inner is ANY else Union([inner, NIL])
    if isinstance(node, ast.TableType):
        mentioned = len(cx.mentions)
        table = Table(properties(cx, node.properties), indexer(cx, node.indexer))
        table.closed, table.origin = len(cx.mentions) == mentioned, node
        cx.facts.types[node] = table
        return table
    if isinstance(node, ast.FunctionType):
        return _function(cx, node)
    if isinstance(node, ast.SingletonType):
        return Singleton(node.value) if isinstance(node.value, str) else TRUE if node.value else FALSE
    if isinstance(node, ast.UnionType):
        return _union(cx, node)
    if isinstance(node, ast.IntersectionType):
        return Intersection([resolve(cx, member) for member in node.members])
    if isinstance(node, ast.GroupType):
        return resolve(cx, node.inner)
    if isinstance(node, ast.TypeOf):
        return _type_of(cx, node)
    return ERROR


def _type_of(cx: Context, node: ast.TypeOf) -> Type:
    flow, mentions, frame = cx.flow, cx.mentions, cx.frame
    was_open = frame.is_open
    # If the expression names a generic, substitution must look inside the functions and tables that it makes.
    frame.is_open = was_open or node in cx.bindings.generic_typeofs
    cx.mentions = []
    try:
        value = expressions.value_of(cx, node.value, None)
        if frame.is_open or cx.mentions:
            mentions.append(None)
    finally:
        cx.flow, cx.mentions, frame.is_open = flow, mentions, was_open
    return value


def _union(cx: Context, node: ast.UnionType) -> Type:
    """Flattens `A? | B` to three members, since a type function can observe the difference."""
    members: list[Type] = []
    for member in node.members:
        resolved = resolve(cx, member)
        members.extend(
            resolved.members if isinstance(member, ast.OptionalType) and isinstance(resolved, Union) else [resolved]
        )
    return Union(members)


def properties(cx: Context, members: list[ast.PropertyType]) -> dict[str, Property]:
    found: dict[str, Property] = {}
    for member in members:
        value = resolve(cx, member.value)
        earlier = found.get(member.name.text)
        read: Type | None = value if member.access != _WRITE else None if earlier is None else earlier.read
        write: Type | None = value if member.access != _READ else None if earlier is None else earlier.write
        found[member.name.text] = Property(read, write, member)
    return found


def indexer(cx: Context, node: ast.IndexerType | None) -> Indexer | None:
    if node is None:
        return None
    key = NUMBER if node.key is None else resolve(cx, node.key)
    return Indexer(key, resolve(cx, node.value), read_only=node.access == _READ)


def _function(cx: Context, node: ast.FunctionType) -> Function:
    mentioned = len(cx.mentions)
    generics = declare_generics(cx, node.generics)
    names = ["" if name is None else name.text for name in node.names]
    function = Function(generics, resolve_pack(cx, node.parameters), resolve_pack(cx, node.returns), names)
    finish_function(cx, function, node, node.attributes, mentioned)
    return function


def finish_function(
    cx: Context, function: Function, origin: ast.Node, attributes: list[ast.Attribute], mentioned: int
) -> None:
    """`mentioned` is how many generics had been mentioned before the signature."""
    if function.generics and len(cx.mentions) > mentioned:
        cx.mentions[mentioned:] = [generic for generic in cx.mentions[mentioned:] if generic not in function.generics]
    function.closed, function.origin = len(cx.mentions) == mentioned, origin
    for attribute in attributes:
        if attribute.name == "checked":
            function.checked = True
        elif attribute.name == "deprecated":
            function.deprecation = attribute


def declare_generics(cx: Context, parameters: list[ast.GenericParameter]) -> list[Generic]:
    generics: list[Generic] = []
    for parameter in parameters:
        cx.meter.tick(len(generics))
        if any(earlier.name == parameter.name for earlier in generics):
            cx.report(messages.DUPLICATE_GENERIC, parameter, parameter.name)
        generic = Generic(parameter.name, parameter.is_pack)
        generic.origin = parameter
        cx.declared[parameter] = cx.facts.types[parameter] = generic
        generics.append(generic)
    return generics


def resolve_pack(cx: Context, node: ast.PackNode) -> Pack:
    if isinstance(node, ast.PackList):
        head = [resolve(cx, member) for member in node.head]
        if node.tail is None:
            return Pack(head)
        tail = resolve_pack(cx, node.tail)
        return Pack(head + tail.head, tail.rest, tail.generic)
    if isinstance(node, ast.VariadicPack):
        return Pack([], resolve(cx, node.element))
    if not isinstance(node, ast.GenericPack):
        return ERROR_PACK
    declaration = cx.bindings.type_declarations.get(node)
    generic = None if declaration is None else cx.declaration(declaration)
    if not isinstance(generic, Generic):
        cx.report(messages.UNKNOWN_TYPE, node, node.name + "...", "")
    elif not generic.is_pack:
        cx.report(messages.TYPE_AS_PACK, node, node.name)
    else:
        cx.mentions.append(generic)
        return Pack([], None, generic)
    return ERROR_PACK


def resolve_argument(cx: Context, node: ast.TypeNode | ast.PackNode) -> TypeOrPack:
    return resolve(cx, node) if isinstance(node, ast.TypeNode) else resolve_pack(cx, node)
