"""Generic walks over the AST, and searches for nodes by their place in the text."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import Final

from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.ast import Node
from luau_ls.syntax.incremental.units import Unit

LOOPS: Final = (ast.While, ast.Repeat, ast.NumericFor, ast.GenericFor)


def children(node: Node) -> list[Node]:
    """In the order of the text. A function's body is among them, even where it is another unit's.

    The names in a function type come after its list of parameters, whose span holds them.
    """
    if isinstance(node, ast.Expr):
        parts = _of_expression(node)
    elif isinstance(node, ast.Stat):
        parts = _of_statement(node)
    elif isinstance(node, (ast.TypeNode, ast.PackNode)):
        parts = _of_type(node)
    else:
        parts = _of_part(node)
    return [part for part in parts if part is not None]


def nodes_under(root: Node) -> list[Node]:
    """A node and all its descendants, in whatever unit."""
    return _preorder([root])


def nodes_run_by(root: Node) -> list[Node]:
    """A node and the descendants that run when it does, which leaves out the insides of functions."""
    return _preorder([root], into_functions=False)


def nodes_in_unit(unit: Unit) -> list[Node]:
    """Every node of a unit, which leaves out the bodies that are other units."""
    return _preorder([unit.block], lambda node: node.unit is unit)


def nodes_between(top: Unit, start: int, end: int) -> list[Node]:
    """The nodes that touch a span. The insides of the others are not walked."""
    roots: list[Node] = [*statements_between(top, start, end)]
    return _preorder(roots, lambda node: node.file_start <= end and start <= reach(node))


def _preorder(
    roots: list[Node], accepts: Callable[[Node], bool] | None = None, into_functions: bool = True
) -> list[Node]:
    """Each node before its children, and otherwise in the order of the text. A rejected node is skipped whole."""
    found: list[Node] = []
    pending = roots[::-1]
    meter = current_meter()
    while pending:
        meter.tick()
        node = pending.pop()
        if accepts is None or accepts(node):
            found.append(node)
            if into_functions or not isinstance(node, ast.Function):
                pending.extend(reversed(children(node)))
    return found


def has_effects(value: Node) -> bool:
    return any(isinstance(node, ast.Call) for node in nodes_run_by(value))


def units_of(top: Unit) -> list[Unit]:
    return [top, *top.bodies]


def statements_between(top: Unit, start: int, end: int) -> list[ast.Stat]:
    """The statements of the top level that touch a span."""
    statements = top.block.statements
    return statements[bisect_left(statements, start, key=_file_end) : bisect_right(statements, end, key=file_start)]


def _file_end(node: Node) -> int:
    return node.file_end


def chain_to(top: Unit, start: int, end: int) -> list[Node]:
    """The nodes that hold a whole span, outermost first."""
    chain = path_at(top, min(start + 1, end))
    return [node for node in chain if node.file_start <= start and end <= node.file_end]


def statement_in(chain: list[Node]) -> ast.Stat | None:
    """The innermost statement of a chain of nodes."""
    for node in reversed(chain):
        if isinstance(node, ast.Stat):
            return node
    return None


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
    if isinstance(node, (ast.LocalFunction, ast.FunctionStat, ast.TypeFunction)):
        # The function spans the whole statement, its name included.
        name = children(node)[0]
        return name if name.file_start <= offset <= name.file_end else node.function
    found: Node | None = None
    for child in _statements_at(node, offset) if isinstance(node, ast.Block) else children(node):
        if child.file_start > offset:
            break
        if offset <= reach(child) and (found is None or _takes_over(found, child, offset)):
            found = child
    return found


def _statements_at(block: ast.Block, offset: int) -> list[Node]:
    first = last = bisect_right(block.statements, offset, key=file_start)
    while first > 0 and block.statements[first - 1].file_end >= offset:
        first -= 1
    return [*block.statements[first:last]]


def reach(node: Node) -> int:
    """Where a node ends in the file, with a binding's annotation and a generic's default."""
    if isinstance(node, ast.Binding):
        return (node.annotation or node).file_end
    return (node.default or node).file_end if isinstance(node, ast.GenericParameter) else node.file_end


def _takes_over(first: Node, second: Node, offset: int) -> bool:
    """Of two nodes that both hold an offset, whether the later is the one that a cursor there is in."""
    if isinstance(first, ast.PackList) and isinstance(second, ast.Identifier):
        return True
    before = first.unit.source.data[offset - 1 : offset]
    if isinstance(second, ast.Block):
        # Any other header meets its block only while its `then` or `do` is yet to be typed.
        return isinstance(first, ast.Signature) and before == b")"
    return not (isinstance(first, ast.Block) or before.isalnum() or before in (b"_", b".", b":"))


def same_shape(first: Node, second: Node) -> bool:
    """Whether two trees have the same kinds of node at the same offsets, within one unit."""
    pending = [(first, second)]
    meter = current_meter()
    while pending:
        meter.tick()
        one, other = pending.pop()
        if type(one) is not type(other) or one.start != other.start or one.end != other.end:
            return False
        ones, others = _children_in_unit(one), _children_in_unit(other)
        if len(ones) != len(others):
            return False
        pending += zip(ones, others, strict=True)
    return True


def _children_in_unit(node: Node) -> list[Node]:
    if isinstance(node, ast.Function) and isinstance(node.content, Unit):
        return [*node.attributes, node.signature]
    return children(node)


def _of_expression(node: ast.Expr) -> list[Node | None]:
    if isinstance(node, (ast.Name, ast.String, ast.Number)):
        return []
    if isinstance(node, ast.Field):
        return [node.owner, node.name]
    if isinstance(node, ast.Call):
        return [node.callee, node.method, *(node.type_arguments or []), *node.arguments]
    if isinstance(node, ast.Binary):
        return [node.left, node.right]
    if isinstance(node, ast.Index):
        return [node.owner, node.key]
    if isinstance(node, ast.TableLiteral):
        return [*node.entries]
    if isinstance(node, ast.Function):
        return [*node.attributes, node.signature, node.body]
    if isinstance(node, ast.Unary):
        return [node.operand]
    if isinstance(node, ast.Group):
        return [node.inner]
    if isinstance(node, ast.Cast):
        return [node.value, node.annotation]
    if isinstance(node, ast.Interpolated):
        return [*node.values]
    if isinstance(node, ast.IfElse):
        return [*_interleave([*node.conditions], [*node.values]), node.otherwise]
    if isinstance(node, ast.Instantiation):
        return [node.function, *node.type_arguments]
    return [*node.parts] if isinstance(node, ast.BrokenExpr) else []


def _of_statement(node: ast.Stat) -> list[Node | None]:
    if isinstance(node, ast.ExprStat):
        return [node.value]
    if isinstance(node, ast.Local):
        return [*node.bindings, *node.values]
    if isinstance(node, ast.Assign):
        return [*node.targets, *node.values]
    if isinstance(node, ast.If):
        return [*_interleave([*node.conditions], [*node.blocks]), node.otherwise]
    if isinstance(node, ast.Return):
        return [*node.values]
    if isinstance(node, ast.LocalFunction):
        return [node.binding, node.function]
    if isinstance(node, ast.FunctionStat):
        return [node.target, node.function]
    if isinstance(node, ast.CompoundAssign):
        return [node.target, node.value]
    if isinstance(node, ast.Do):
        return [node.body]
    if isinstance(node, ast.While):
        return [node.condition, node.body]
    if isinstance(node, ast.Repeat):
        return [node.body, node.condition]
    if isinstance(node, ast.NumericFor):
        return [node.binding, node.first, node.last, node.step, node.body]
    if isinstance(node, ast.GenericFor):
        return [*node.bindings, *node.values, node.body]
    return _of_declaration(node)


def _of_declaration(node: ast.Stat) -> list[Node | None]:
    if isinstance(node, ast.TypeAlias):
        return [node.name, *node.generics, node.value]
    if isinstance(node, ast.TypeFunction):
        return [node.name, node.function]
    if isinstance(node, ast.DeclareGlobal):
        return [node.name, node.annotation]
    if isinstance(node, ast.DeclareFunction):
        return [*node.attributes, node.name, node.signature]
    if isinstance(node, ast.DeclareExtern):
        return [node.name, node.parent, *_in_order([*node.properties, *node.methods], node.indexer)]
    return []


def _of_type(node: Node) -> list[Node | None]:
    if isinstance(node, ast.TypeName):
        return [node.module, node.name, *(node.arguments or [])]
    if isinstance(node, ast.PackList):
        return [*node.head, node.tail]
    if isinstance(node, (ast.OptionalType, ast.GroupType)):
        return [node.inner]
    if isinstance(node, (ast.UnionType, ast.IntersectionType)):
        return [*node.members]
    if isinstance(node, ast.TableType):
        return [*_in_order([*node.properties], node.indexer)]
    if isinstance(node, ast.FunctionType):
        return [*node.attributes, *node.generics, node.parameters, *node.names, node.returns]
    if isinstance(node, ast.VariadicPack):
        return [node.element]
    return [node.value] if isinstance(node, ast.TypeOf) else []


def _of_part(node: Node) -> list[Node | None]:
    if isinstance(node, ast.Block):
        return [*node.statements]
    if isinstance(node, ast.Binding):
        return [node.annotation]
    if isinstance(node, (ast.TableEntry, ast.IndexerType)):
        return [node.key, node.value]
    if isinstance(node, ast.Signature):
        return [*node.generics, *node.parameters, node.varargs, node.varargs_annotation, node.returns]
    if isinstance(node, ast.PropertyType):
        return [node.name, node.value]
    if isinstance(node, ast.GenericParameter):
        return [node.default]
    return [*node.arguments] if isinstance(node, ast.Attribute) else []


def _interleave(firsts: list[Node], seconds: list[Node]) -> list[Node]:
    return [node for pair in zip(firsts, seconds, strict=True) for node in pair]


def _in_order(members: list[Node], indexer: Node | None) -> list[Node]:
    return sorted(members if indexer is None else [*members, indexer], key=_start_of)


def _start_of(node: Node) -> int:
    return node.start


def file_start(node: Node) -> int:
    """A key for sorting and bisecting."""
    return node.file_start


def skip_parens(node: ast.Expr) -> ast.Expr:
    while isinstance(node, ast.Group):
        node = node.inner
    return node


def skip_casts(node: ast.Expr) -> ast.Expr:
    while isinstance(node, (ast.Group, ast.Cast)):
        node = node.inner if isinstance(node, ast.Group) else node.value
    return node
