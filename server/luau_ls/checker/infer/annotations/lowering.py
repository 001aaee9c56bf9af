"""Turns annotations into types."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages as problems
from luau_ls.checker.infer import expressions
from luau_ls.checker.infer.annotations import type_names
from luau_ls.syntax import ast as nodes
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
    Term,
    Type,
    Union,
)

_READ: Final = "read"
_WRITE: Final = "write"


def resolve(cx: Context, node: nodes.TypeNode) -> Type:
    """Opens no alias, so that aliases may use each other in any order."""
    cx.meter.tick()
    if isinstance(node, nodes.TypeName):
        found = cx.facts.types[node] = type_names.resolve(cx, node)
        return found
    if isinstance(node, nodes.OptionalType):
        inner = resolve(cx, node.inner)
        return inner if inner is ANY else Union([inner, NIL])
    if isinstance(node, nodes.TableType):
        mentioned = len(cx.mentions)
        table = Table(properties(cx, node.properties), indexer(cx, node.indexer))
        table.closed, table.origin = len(cx.mentions) == mentioned, node
        cx.facts.types[node] = table
        return table
    if isinstance(node, nodes.FunctionType):
        return _function(cx, node)
    if isinstance(node, nodes.SingletonType):
        return Singleton(node.value) if isinstance(node.value, str) else TRUE if node.value else FALSE
    if isinstance(node, nodes.UnionType):
        return _union(cx, node)
    if isinstance(node, nodes.IntersectionType):
        return Intersection([resolve(cx, member) for member in node.members])
    if isinstance(node, nodes.GroupType):
        return resolve(cx, node.inner)
    if isinstance(node, nodes.TypeOf):
        flow, mentions = cx.flow, cx.mentions
        cx.mentions = []
        value = expressions.value_of(cx, node.value, None)
        is_open = cx.frame.is_open or bool(cx.mentions)
        cx.flow, cx.mentions = flow, mentions
        if is_open:
            mentions.append(None)
        return value
    return ERROR


def _union(cx: Context, node: nodes.UnionType) -> Type:
    """`A? | B` has three members, which a type function can tell."""
    members: list[Type] = []
    for member in node.members:
        own = resolve(cx, member)
        members.extend(own.members if isinstance(member, nodes.OptionalType) and isinstance(own, Union) else [own])
    return Union(members)


def properties(cx: Context, members: list[nodes.PropertyType]) -> dict[str, Property]:
    found: dict[str, Property] = {}
    for member in members:
        value = resolve(cx, member.value)
        earlier = found.get(member.name.text)
        read: Type | None = value if member.access != _WRITE else None if earlier is None else earlier.read
        write: Type | None = value if member.access != _READ else None if earlier is None else earlier.write
        found[member.name.text] = Property(read, write, member)
    return found


def indexer(cx: Context, node: nodes.IndexerType | None) -> Indexer | None:
    if node is None:
        return None
    key = NUMBER if node.key is None else resolve(cx, node.key)
    return Indexer(key, resolve(cx, node.value), read_only=node.access == _READ)


def _function(cx: Context, node: nodes.FunctionType) -> Function:
    mentioned = len(cx.mentions)
    generics = declare_generics(cx, node.generics)
    names = ["" if name is None else name.text for name in node.names]
    function = Function(generics, resolve_pack(cx, node.parameters), resolve_pack(cx, node.returns), names)
    finish_function(cx, function, node, node.attributes, mentioned)
    return function


def finish_function(
    cx: Context, function: Function, origin: nodes.Node, attributes: list[nodes.Attribute], mentioned: int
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


def declare_generics(cx: Context, parameters: list[nodes.GenericParameter]) -> list[Generic]:
    generics: list[Generic] = []
    for parameter in parameters:
        cx.meter.tick(len(generics))
        if any(earlier.name == parameter.name for earlier in generics):
            cx.report(problems.DUPLICATE_GENERIC, parameter, parameter.name)
        generic = Generic(parameter.name, parameter.is_pack)
        generic.origin = parameter
        cx.declared[parameter] = cx.facts.types[parameter] = generic
        generics.append(generic)
    return generics


def resolve_pack(cx: Context, node: nodes.PackNode) -> Pack:
    if isinstance(node, nodes.PackList):
        head = [resolve(cx, member) for member in node.head]
        if node.tail is None:
            return Pack(head)
        tail = resolve_pack(cx, node.tail)
        return Pack(head + tail.head, tail.rest, tail.generic)
    if isinstance(node, nodes.VariadicPack):
        return Pack([], resolve(cx, node.element))
    if not isinstance(node, nodes.GenericPack):
        return ERROR_PACK
    declaration = cx.bindings.type_declarations.get(node)
    generic = None if declaration is None else cx.declaration(declaration)
    if not isinstance(generic, Generic):
        cx.report(problems.UNKNOWN_TYPE, node, node.name + "...", "")
    elif not generic.is_pack:
        cx.report(problems.TYPE_AS_PACK, node, node.name)
    else:
        cx.mentions.append(generic)
        return Pack([], None, generic)
    return ERROR_PACK


def resolve_argument(cx: Context, node: nodes.TypeNode | nodes.PackNode) -> Term:
    return resolve(cx, node) if isinstance(node, nodes.TypeNode) else resolve_pack(cx, node)
