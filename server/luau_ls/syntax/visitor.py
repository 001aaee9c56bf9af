"""Generic walks over our nodes."""

from __future__ import annotations

from bisect import bisect_right

from luau_ls.meter import current_meter
from luau_ls.syntax import ast as nodes
from luau_ls.syntax.ast import Node
from luau_ls.syntax.incremental.units import Unit


def children(node: Node) -> list[Node]:
    """In the order of the text. A function's body is among them, even where it is another unit's.

    The names in a function type come after its list of parameters, whose span holds them.
    """
    if isinstance(node, nodes.Expr):
        parts = _of_expression(node)
    elif isinstance(node, nodes.Stat):
        parts = _of_statement(node)
    elif isinstance(node, (nodes.TypeNode, nodes.PackNode)):
        parts = _of_type(node)
    else:
        parts = _of_part(node)
    return [part for part in parts if part is not None]


def path_at(top: Unit, offset: int) -> list[Node]:
    """The nodes that hold a file offset, outermost first.

    A node holds the offset just after it too, as a cursor at the end of a word is still in that word. Where two
    nodes meet, the one that starts there wins, unless the first is being typed. A binding holds its annotation,
    and a generic its default, although their spans are the name alone.
    """
    path: list[Node] = [top.block]
    while True:
        found = _child_at(path[-1], offset)
        if found is None:
            return path
        path.append(found)


def _child_at(node: Node, offset: int) -> Node | None:
    if isinstance(node, (nodes.LocalFunction, nodes.FunctionStat, nodes.TypeFunction)):
        # The function spans the whole statement, its name included.
        name = children(node)[0]
        return name if name.file_start <= offset <= name.file_end else node.function
    found: Node | None = None
    for child in _statements_at(node, offset) if isinstance(node, nodes.Block) else children(node):
        if child.file_start > offset:
            break
        if offset <= reach(child) and (found is None or _takes_over(found, child, offset)):
            found = child
    return found


def _statements_at(block: nodes.Block, offset: int) -> list[Node]:
    first = last = bisect_right(block.statements, offset, key=file_start)
    while first > 0 and block.statements[first - 1].file_end >= offset:
        first -= 1
    return [*block.statements[first:last]]


def reach(node: Node) -> int:
    """Where a node ends in the file, with a binding's annotation and a generic's default."""
    if isinstance(node, nodes.Binding):
        return (node.annotation or node).file_end
    return (node.default or node).file_end if isinstance(node, nodes.GenericParameter) else node.file_end


def _takes_over(first: Node, second: Node, offset: int) -> bool:
    """Of two nodes that both hold an offset, whether the later is the one that a cursor there is in."""
    if isinstance(first, nodes.PackList) and isinstance(second, nodes.Identifier):
        return True
    before = first.unit.source.data[offset - 1 : offset]
    if isinstance(second, nodes.Block):
        # Any other header meets its block only while its `then` or `do` is yet to be typed.
        return isinstance(first, nodes.Signature) and before == b")"
    return not (isinstance(first, nodes.Block) or before.isalnum() or before in (b"_", b".", b":"))


def same_shape(first: Node, second: Node) -> bool:
    """Whether two trees have the same kinds of node at the same offsets, within one unit."""
    pending = [(first, second)]
    meter = current_meter()
    while pending:
        meter.tick()
        one, other = pending.pop()
        if type(one) is not type(other) or one.start != other.start or one.end != other.end:
            return False
        ones, others = _own_children(one), _own_children(other)
        if len(ones) != len(others):
            return False
        pending += zip(ones, others, strict=True)
    return True


def _own_children(node: Node) -> list[Node]:
    if isinstance(node, nodes.Function) and isinstance(node.content, Unit):
        return [*node.attributes, node.signature]
    return children(node)


def _of_expression(node: nodes.Expr) -> list[Node | None]:
    if isinstance(node, (nodes.Name, nodes.String, nodes.Number)):
        return []
    if isinstance(node, nodes.Field):
        return [node.owner, node.name]
    if isinstance(node, nodes.Call):
        return [node.callee, node.method, *(node.type_arguments or []), *node.arguments]
    if isinstance(node, nodes.Binary):
        return [node.left, node.right]
    if isinstance(node, nodes.Index):
        return [node.owner, node.key]
    if isinstance(node, nodes.TableLiteral):
        return [*node.entries]
    if isinstance(node, nodes.Function):
        return [*node.attributes, node.signature, node.body]
    if isinstance(node, nodes.Unary):
        return [node.operand]
    if isinstance(node, nodes.Group):
        return [node.inner]
    if isinstance(node, nodes.Cast):
        return [node.value, node.annotation]
    if isinstance(node, nodes.Interpolated):
        return [*node.values]
    if isinstance(node, nodes.IfElse):
        return [*_interleave([*node.conditions], [*node.values]), node.otherwise]
    if isinstance(node, nodes.Instantiation):
        return [node.function, *node.type_arguments]
    return [*node.parts] if isinstance(node, nodes.BrokenExpr) else []


def _of_statement(node: nodes.Stat) -> list[Node | None]:
    if isinstance(node, nodes.ExprStat):
        return [node.value]
    if isinstance(node, nodes.Local):
        return [*node.bindings, *node.values]
    if isinstance(node, nodes.Assign):
        return [*node.targets, *node.values]
    if isinstance(node, nodes.If):
        return [*_interleave([*node.conditions], [*node.blocks]), node.otherwise]
    if isinstance(node, nodes.Return):
        return [*node.values]
    if isinstance(node, nodes.LocalFunction):
        return [node.binding, node.function]
    if isinstance(node, nodes.FunctionStat):
        return [node.target, node.function]
    if isinstance(node, nodes.CompoundAssign):
        return [node.target, node.value]
    if isinstance(node, nodes.Do):
        return [node.body]
    if isinstance(node, nodes.While):
        return [node.condition, node.body]
    if isinstance(node, nodes.Repeat):
        return [node.body, node.condition]
    if isinstance(node, nodes.NumericFor):
        return [node.binding, node.first, node.last, node.step, node.body]
    if isinstance(node, nodes.GenericFor):
        return [*node.bindings, *node.values, node.body]
    return _of_declaration(node)


def _of_declaration(node: nodes.Stat) -> list[Node | None]:
    if isinstance(node, nodes.TypeAlias):
        return [node.name, *node.generics, node.value]
    if isinstance(node, nodes.TypeFunction):
        return [node.name, node.function]
    if isinstance(node, nodes.DeclareGlobal):
        return [node.name, node.annotation]
    if isinstance(node, nodes.DeclareFunction):
        return [*node.attributes, node.name, node.signature]
    if isinstance(node, nodes.DeclareExtern):
        return [node.name, node.parent, *_in_order([*node.properties, *node.methods], node.indexer)]
    return []


def _of_type(node: Node) -> list[Node | None]:
    if isinstance(node, nodes.TypeName):
        return [node.module, node.name, *(node.arguments or [])]
    if isinstance(node, nodes.PackList):
        return [*node.head, node.tail]
    if isinstance(node, (nodes.OptionalType, nodes.GroupType)):
        return [node.inner]
    if isinstance(node, (nodes.UnionType, nodes.IntersectionType)):
        return [*node.members]
    if isinstance(node, nodes.TableType):
        return [*_in_order([*node.properties], node.indexer)]
    if isinstance(node, nodes.FunctionType):
        return [*node.attributes, *node.generics, node.parameters, *node.names, node.returns]
    if isinstance(node, nodes.VariadicPack):
        return [node.element]
    return [node.value] if isinstance(node, nodes.TypeOf) else []


def _of_part(node: Node) -> list[Node | None]:
    if isinstance(node, nodes.Block):
        return [*node.statements]
    if isinstance(node, nodes.Binding):
        return [node.annotation]
    if isinstance(node, (nodes.Entry, nodes.IndexerType)):
        return [node.key, node.value]
    if isinstance(node, nodes.Signature):
        return [*node.generics, *node.parameters, node.varargs, node.varargs_annotation, node.returns]
    if isinstance(node, nodes.PropertyType):
        return [node.name, node.value]
    if isinstance(node, nodes.GenericParameter):
        return [node.default]
    return [*node.arguments] if isinstance(node, nodes.Attribute) else []


def _interleave(firsts: list[Node], seconds: list[Node]) -> list[Node]:
    return [node for pair in zip(firsts, seconds, strict=True) for node in pair]


def _in_order(members: list[Node], indexer: Node | None) -> list[Node]:
    return sorted(members if indexer is None else [*members, indexer], key=_start_of)


def _start_of(node: Node) -> int:
    return node.start


def file_start(node: Node) -> int:
    """A key for sorting and bisecting."""
    return node.file_start
