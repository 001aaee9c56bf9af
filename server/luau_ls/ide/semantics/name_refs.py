"""Lists the places where a file names something: a variable, a field or a type. It needs only the syntax."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import encode
from luau_ls.syntax.visitor import nodes_under, path_at

VARIABLE: Final = "variable"
FIELD: Final = "field"
TYPE: Final = "type"

_RAW_ACCESSORS: Final = ("rawget", "rawset")


@final
class NameRef:
    def __init__(self, kind: str, name: str, node: ast.Node, holder: ast.Node) -> None:
        self.kind = kind
        self.name = name
        # The name, or the string that spells it.
        self.node = node
        # The node that gives the name its meaning, such as a Field, a TypeName or a declaration. For a variable, this
        # is `node` itself.
        self.holder = holder
        # For the key of a TableEntry, the constructor. For a member of a type, that type.
        self.container: ast.Node | None = None
        # Whether the name is declared or assigned here, and the expression that it is given, if there is one.
        self.is_write = False
        self.value: ast.Expr | None = None
        # The call in which this name is the function.
        self.call: ast.Call | None = None

    @property
    def path(self) -> str:
        return self.node.unit.source.path

    @property
    def span(self) -> tuple[int, int]:
        return name_span(self.node, self.name)


def name_span(node: ast.Node, name: str) -> tuple[int, int]:
    """The span of the name alone, without quotes or a pack's dots. A string with escapes is taken whole."""
    start, end = node.file_start, node.file_end
    spelling = encode(name)
    inner = start if isinstance(node, ast.GenericPack) else start + (end - start - len(spelling)) // 2
    return (inner, inner + len(spelling)) if node.unit.source.data.startswith(spelling, inner) else (start, end)


def name_refs_under(root: ast.Node) -> list[NameRef]:
    """The references in a subtree, in the order of the text. Names that have not been typed yet are left out."""
    return _held_by(nodes_under(root))


def _held_by(holders: list[ast.Node]) -> list[NameRef]:
    found: dict[ast.Node, NameRef] = {}
    meter = current_meter()
    for node in holders:
        meter.tick()
        _collect(node, found)
    for node in holders:
        meter.tick()
        _mark_uses(node, found)
    return sorted([name_ref for name_ref in found.values() if name_ref.name], key=_start_of)


def name_refs_named(document: Document, name: str) -> list[NameRef]:
    data, spelling = document.source.data, encode(name)
    found: list[NameRef] = []
    for statement in document.top.block.statements:
        current_meter().tick()
        if data.find(spelling, statement.file_start, statement.file_end) >= 0:
            found.extend([name_ref for name_ref in name_refs_under(statement) if name_ref.name == name])
    return found


def name_ref_at(document: Document, offset: int) -> NameRef | None:
    """The reference at an offset. A cursor at the end of a name is still in it."""
    for name_ref in reversed(_held_by(path_at(document.top, offset))):
        if name_ref.node.file_start <= offset <= name_ref.node.file_end:
            return name_ref
    return None


def name_node(node: ast.Node) -> ast.Node:
    """The part of a declaration or a place that names it, or else the node itself."""
    if isinstance(node, ast.TableEntry):
        return node.key or node
    if isinstance(node, ast.Index):
        return node.key
    if isinstance(node, (ast.Field, ast.PropertyType, ast.TypeName, ast.TypeAlias, ast.TypeFunction)):
        return node.name
    if isinstance(node, (ast.DeclareGlobal, ast.DeclareFunction, ast.DeclareExtern)):
        return node.name
    return node


def spelling_of(node: ast.Node) -> str:
    """The name that a declaration or a place has, if any."""
    name = name_node(node)
    if isinstance(name, ast.Identifier):
        return name.text
    if isinstance(name, ast.String):
        return name.value
    if isinstance(name, (ast.Name, ast.Binding, ast.GenericParameter, ast.GenericPack)):
        return name.name
    return ""


def raw_access(call: ast.Call) -> ast.Index | None:
    """For `rawget(t, key)` or `rawset(t, key, value)`, a node that stands for `t[key]`. It is not in the tree."""
    if not isinstance(call.callee, ast.Name) or call.method is not None or len(call.arguments) < 2:
        return None
    owner, key = call.arguments[:2]
    return ast.Index(call.unit, owner.start, key.end, owner, key) if call.callee.name in _RAW_ACCESSORS else None


def _add(found: dict[ast.Node, NameRef], kind: str, holder: ast.Node, is_write: bool = False) -> NameRef:
    # One node, such as a constructor, can hold any number of references.
    current_meter().tick()
    name_ref = found[holder] = NameRef(kind, spelling_of(holder), name_node(holder), holder)
    name_ref.is_write = is_write
    return name_ref


def _collect(node: ast.Node, found: dict[ast.Node, NameRef]) -> None:
    """Adds the references that a node makes, keyed by their holders."""
    if isinstance(node, ast.Name):
        _add(found, VARIABLE, node)
    elif isinstance(node, ast.Field) or (isinstance(node, ast.Index) and isinstance(node.key, ast.String)):
        _add(found, FIELD, node)
    elif isinstance(node, ast.Call):
        if node.method is not None:
            method = found[node.method] = NameRef(FIELD, node.method.text, node.method, node)
            method.call = node
        elif (access := raw_access(node)) is not None and isinstance(access.key, ast.String):
            _add(found, FIELD, access, spelling_of(node.callee) == "rawset")
    elif isinstance(node, (ast.Binding, ast.DeclareGlobal)):
        _add(found, VARIABLE, node, True)
    elif isinstance(node, (ast.TypeName, ast.GenericPack)):
        _add(found, TYPE, node)
    elif isinstance(node, ast.TableLiteral):
        current_meter().tick(len(node.entries))
        for entry in node.entries:
            if isinstance(entry.key, (ast.Identifier, ast.String)):
                key = _add(found, FIELD, entry, True)
                key.container, key.value = node, entry.value
    elif isinstance(node, ast.TableType):
        for member in node.properties:
            _add(found, FIELD, member, True).container = node
    elif isinstance(node, (ast.TypeAlias, ast.TypeFunction, ast.GenericParameter)):
        _add(found, TYPE, node, True)
    elif isinstance(node, ast.DeclareFunction) and node not in found:
        _add(found, VARIABLE, node, True)
    elif isinstance(node, ast.DeclareExtern):
        _add(found, TYPE, node, True)
        if node.parent is not None:
            _add(found, TYPE, node.parent)
        members: list[ast.Node] = [*node.properties, *node.methods]
        for declared in members:
            _add(found, FIELD, declared, True).container = node


def _mark_uses(node: ast.Node, found: dict[ast.Node, NameRef]) -> None:
    if isinstance(node, ast.Call):
        callee = None if node.method is not None else found.get(node.callee)
        if callee is not None:
            callee.call = node
    elif isinstance(node, ast.Local):
        _mark_writes([*node.bindings], node.values, found)
    elif isinstance(node, ast.Assign):
        _mark_writes([*node.targets], node.values, found)
    elif isinstance(node, ast.CompoundAssign):
        _mark_writes([node.target], [], found)
    elif isinstance(node, ast.FunctionStat):
        _mark_writes([node.target], [node.function], found)
    elif isinstance(node, ast.LocalFunction):
        _mark_writes([node.binding], [node.function], found)


def _mark_writes(targets: list[ast.Node], values: list[ast.Expr], found: dict[ast.Node, NameRef]) -> None:
    for index, target in enumerate(targets):
        current_meter().tick()
        name_ref = found.get(target)
        if name_ref is not None:
            name_ref.is_write, name_ref.value = True, values[index] if index < len(values) else None


def _start_of(name_ref: NameRef) -> int:
    """A sort key. It ticks because computing the keys is most of the work of the sort."""
    current_meter().tick()
    return name_ref.node.file_start
