"""Lists the places where a file names something: a variable, a field or a type. It needs only the syntax."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.syntax import ast as nodes
from luau_ls.syntax.document import Document
from luau_ls.syntax.node_search import nodes_under
from luau_ls.syntax.text import encode
from luau_ls.syntax.visitor import path_at

VARIABLE: Final = "variable"
FIELD: Final = "field"
TYPE: Final = "type"

_RAW_ACCESSORS: Final = ("rawget", "rawset")


@final
class Mention:
    def __init__(self, kind: str, name: str, node: nodes.Node, holder: nodes.Node) -> None:
        self.kind = kind
        self.name = name
        # The name, or the string that spells it.
        self.node = node
        # What gives it its meaning, such as a Field, a TypeName or a declaration. A variable is its own.
        self.holder = holder
        # For the key of an Entry, the constructor. For a member of a type, that type.
        self.container: nodes.Node | None = None
        # It is declared or assigned here, and the expression that it is given, if that is plain.
        self.is_write = False
        self.value: nodes.Expr | None = None
        # The call whose function it names.
        self.call: nodes.Call | None = None

    @property
    def path(self) -> str:
        return self.node.unit.source.path

    @property
    def span(self) -> tuple[int, int]:
        return name_span(self.node, self.name)


def name_span(node: nodes.Node, name: str) -> tuple[int, int]:
    """The name alone, without quotes or a pack's dots. A string with escapes is taken whole."""
    start, end = node.file_start, node.file_end
    spelling = encode(name)
    inner = start if isinstance(node, nodes.GenericPack) else start + (end - start - len(spelling)) // 2
    return (inner, inner + len(spelling)) if node.unit.source.data.startswith(spelling, inner) else (start, end)


def mentions_under(root: nodes.Node) -> list[Mention]:
    """In the order of the text. Names that are yet to be typed are left out."""
    return _held_by(nodes_under(root))


def _held_by(holders: list[nodes.Node]) -> list[Mention]:
    found: dict[nodes.Node, Mention] = {}
    meter = current_meter()
    for node in holders:
        meter.tick()
        _collect(node, found)
    for node in holders:
        meter.tick()
        _mark_uses(node, found)
    return sorted([mention for mention in found.values() if mention.name], key=_start_of)


def mentions_named(document: Document, name: str) -> list[Mention]:
    data, spelling = document.source.data, encode(name)
    found: list[Mention] = []
    for statement in document.top.block.statements:
        current_meter().tick()
        if data.find(spelling, statement.file_start, statement.file_end) >= 0:
            found.extend([mention for mention in mentions_under(statement) if mention.name == name])
    return found


def mention_at(document: Document, offset: int) -> Mention | None:
    """A cursor at the end of a name is still in it."""
    for mention in reversed(_held_by(path_at(document.top, offset))):
        if mention.node.file_start <= offset <= mention.node.file_end:
            return mention
    return None


def name_node(node: nodes.Node) -> nodes.Node:
    """The part of a declaration or a place that names it, or else the node itself."""
    if isinstance(node, nodes.Entry):
        return node.key or node
    if isinstance(node, nodes.Index):
        return node.key
    if isinstance(node, (nodes.Field, nodes.PropertyType, nodes.TypeName, nodes.TypeAlias, nodes.TypeFunction)):
        return node.name
    if isinstance(node, (nodes.DeclareGlobal, nodes.DeclareFunction, nodes.DeclareExtern)):
        return node.name
    return node


def spelling_of(node: nodes.Node) -> str:
    """The name that a declaration or a place has, if any."""
    name = name_node(node)
    if isinstance(name, nodes.Identifier):
        return name.text
    if isinstance(name, nodes.String):
        return name.value
    if isinstance(name, (nodes.Name, nodes.Binding, nodes.GenericParameter, nodes.GenericPack)):
        return name.name
    return ""


def raw_access(call: nodes.Call) -> nodes.Index | None:
    """For `rawget(t, key)` or `rawset(t, key, value)`, a node that stands for `t[key]`. It is not in the tree."""
    if not isinstance(call.callee, nodes.Name) or call.method is not None or len(call.arguments) < 2:
        return None
    owner, key = call.arguments[:2]
    return nodes.Index(call.unit, owner.start, key.end, owner, key) if call.callee.name in _RAW_ACCESSORS else None


def _add(found: dict[nodes.Node, Mention], kind: str, holder: nodes.Node, is_write: bool = False) -> Mention:
    mention = found[holder] = Mention(kind, spelling_of(holder), name_node(holder), holder)
    mention.is_write = is_write
    return mention


def _collect(node: nodes.Node, found: dict[nodes.Node, Mention]) -> None:
    """Keeps each mention under its holder."""
    if isinstance(node, nodes.Name):
        _add(found, VARIABLE, node)
    elif isinstance(node, nodes.Field) or (isinstance(node, nodes.Index) and isinstance(node.key, nodes.String)):
        _add(found, FIELD, node)
    elif isinstance(node, nodes.Call):
        if node.method is not None:
            method = found[node.method] = Mention(FIELD, node.method.text, node.method, node)
            method.call = node
        elif (access := raw_access(node)) is not None and isinstance(access.key, nodes.String):
            _add(found, FIELD, access, spelling_of(node.callee) == "rawset")
    elif isinstance(node, (nodes.Binding, nodes.DeclareGlobal)):
        _add(found, VARIABLE, node, True)
    elif isinstance(node, (nodes.TypeName, nodes.GenericPack)):
        _add(found, TYPE, node)
    elif isinstance(node, nodes.TableLiteral):
        for entry in node.entries:
            if isinstance(entry.key, (nodes.Identifier, nodes.String)):
                key = _add(found, FIELD, entry, True)
                key.container, key.value = node, entry.value
    elif isinstance(node, nodes.TableType):
        for member in node.properties:
            _add(found, FIELD, member, True).container = node
    elif isinstance(node, (nodes.TypeAlias, nodes.TypeFunction, nodes.GenericParameter)):
        _add(found, TYPE, node, True)
    elif isinstance(node, nodes.DeclareFunction) and node not in found:
        _add(found, VARIABLE, node, True)
    elif isinstance(node, nodes.DeclareExtern):
        _add(found, TYPE, node, True)
        if node.parent is not None:
            _add(found, TYPE, node.parent)
        members: list[nodes.Node] = [*node.properties, *node.methods]
        for declared in members:
            _add(found, FIELD, declared, True).container = node


def _mark_uses(node: nodes.Node, found: dict[nodes.Node, Mention]) -> None:
    if isinstance(node, nodes.Call):
        callee = None if node.method is not None else found.get(node.callee)
        if callee is not None:
            callee.call = node
    elif isinstance(node, nodes.Local):
        _mark_writes([*node.bindings], node.values, found)
    elif isinstance(node, nodes.Assign):
        _mark_writes([*node.targets], node.values, found)
    elif isinstance(node, nodes.CompoundAssign):
        _mark_writes([node.target], [], found)
    elif isinstance(node, nodes.FunctionStat):
        _mark_writes([node.target], [node.function], found)
    elif isinstance(node, nodes.LocalFunction):
        _mark_writes([node.binding], [node.function], found)


def _mark_writes(targets: list[nodes.Node], values: list[nodes.Expr], found: dict[nodes.Node, Mention]) -> None:
    for index, target in enumerate(targets):
        mention = found.get(target)
        if mention is not None:
            mention.is_write, mention.value = True, values[index] if index < len(values) else None


def _start_of(mention: Mention) -> int:
    return mention.node.file_start
