"""Lowers types and type packs. They hold no body that is a unit, so `cx.shift` does not change inside them."""

from luau_ls.syntax import ast, cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.lowering import expressions, functions
from luau_ls.syntax.lowering.context import Lowering


def annotation(cx: Lowering, cst_node: CstNode, is_declared: bool = False) -> ast.TypeNode:
    """`is_declared`: it is the type of a `declare`, or of a property in that, and so may have attributes."""
    kind = cst_node.kind
    cx.meter.tick()
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    if kind == cst.NIL or (kind == cst.TYPE_NAME and cx.text[cst_node.start : cst_node.end].isidentifier()):
        return ast.TypeName(cx.unit, start, end, None, cx.identifier(cst_node), None)
    if kind == cst.STRING or kind == cst.OPEN_STRING:
        return ast.SingletonType(cx.unit, start, end, expressions.string_value(cx, cst_node))
    if kind == cst.TRUE or kind == cst.FALSE:
        return ast.SingletonType(cx.unit, start, end, kind == cst.TRUE)
    cx.descend(cst_node)
    parts = cx.children(cst_node)
    node: ast.TypeNode
    if kind == cst.TYPE_NAME:
        listed = parts.pop() if parts[-1].kind == cst.TYPE_ARGUMENTS else None
        module = cx.variable(parts[0]) if len(parts) > 1 else None
        found = None if listed is None else arguments(cx, listed)
        node = ast.TypeName(cx.unit, start, end, module, cx.identifier(parts[-1]), found)
    elif kind == cst.COMPOSITE_TYPE:
        node = _composite(cx, cst_node, parts, is_declared)
    elif kind == cst.TABLE_TYPE:
        properties, indexer = members(cx, parts, is_declared)
        node = ast.TableType(cx.unit, start, end, properties, indexer)
    elif kind == cst.FUNCTION_TYPE:
        node = _function_type(cx, cst_node, parts, is_declared)
    elif kind == cst.GROUP_TYPE:
        node = ast.GroupType(cx.unit, start, end, annotation(cx, parts[0]))
    elif kind == cst.TYPEOF_TYPE:
        kept, cx.keeps_bodies = cx.keeps_bodies, True
        node = ast.TypeOf(cx.unit, start, end, expressions.expression(cx, parts[0]))
        cx.keeps_bodies = kept
    else:
        node = ast.BrokenType(cx.unit, start, end)
    cx.depth -= 1
    return node


def _composite(cx: Lowering, cst_node: CstNode, parts: list[CstNode], is_declared: bool) -> ast.TypeNode:
    found: list[ast.TypeNode] = []
    operators: set[str] = set()
    for part in parts:
        if part.kind != cst.TOKEN:
            found.append(annotation(cx, part, is_declared and not operators))
            continue
        operators.add(part.text)
        if part.text == "?":
            last = found[-1]
            inner = last.inner if isinstance(last, ast.OptionalType) else last
            found[-1] = ast.OptionalType(cx.unit, last.start, part.end - cx.shift, inner)
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    if "&" in operators and len(operators) > 1:
        other, example = ("|", "(A & B) | C") if "|" in operators else ("?", "(A & B)?")
        error = cx.report(
            cst_node, f"`&` and `{other}` cannot be mixed without parentheses", f"group them, as in `{example}`"
        )
        error.subject = "&"
        return ast.BrokenType(cx.unit, start, end)
    if len(found) == 1:
        return found[0]
    if "&" in operators:
        return ast.IntersectionType(cx.unit, start, end, found)
    return ast.UnionType(cx.unit, start, end, found)


def members(
    cx: Lowering, parts: list[CstNode], is_declared: bool
) -> tuple[list[ast.PropertyType], ast.IndexerType | None]:
    properties: list[ast.PropertyType] = []
    indexer: ast.IndexerType | None = None
    for part in parts:
        member = _member(cx, part, is_declared)
        if isinstance(member, ast.PropertyType):
            properties.append(member)
        elif indexer is None:
            indexer = member
        else:
            cx.report(part, "a type can have only one indexer", "join the keys in a union, as in `[K1 | K2]: V`")
    return properties, indexer


def _member(cx: Lowering, cst_node: CstNode, is_declared: bool) -> ast.PropertyType | ast.IndexerType:
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    parts = cx.children(cst_node)
    access = cx.name(parts.pop(0)) if parts[0].kind == cst.ACCESS else ""
    key = parts[0]
    if cst_node.kind == cst.PROPERTY_TYPE:
        return ast.PropertyType(cx.unit, start, end, access, cx.identifier(key), annotation(cx, parts[1], is_declared))
    if cst_node.kind == cst.ELEMENT_TYPE:
        return ast.IndexerType(cx.unit, start, end, access, None, annotation(cx, key))
    if key.kind != cst.STRING:
        return ast.IndexerType(cx.unit, start, end, access, annotation(cx, key), annotation(cx, parts[1]))
    name = ast.Identifier(cx.unit, key.start - cx.shift, key.end - cx.shift, expressions.string_value(cx, key))
    if "\0" in name.text:
        cx.report(key, "the name of a property cannot hold `\\0`")
    return ast.PropertyType(cx.unit, start, end, access, name, annotation(cx, parts[1]))


def _function_type(cx: Lowering, cst_node: CstNode, parts: list[CstNode], is_declared: bool) -> ast.FunctionType:
    if parts[0].kind == cst.ATTRIBUTES and not is_declared:
        cx.report(parts[0], "a function type can have attributes only in a `declare`")
    attributes = functions.leading_attributes(cx, parts)
    generic = generics(cx, parts[0], False) if parts[0].kind == cst.GENERICS else []
    names: list[ast.Identifier | None] = []
    parameters = _pack_list(cx, parts[-2], names)
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    return ast.FunctionType(cx.unit, start, end, attributes, generic, names, parameters, returns(cx, parts[-1]))


def _pack_list(cx: Lowering, cst_node: CstNode, names: list[ast.Identifier | None] | None) -> ast.PackList:
    """Adds to `names`, which is None where the list is not a function's parameters."""
    head: list[ast.TypeNode] = []
    tail: ast.PackNode | None = None
    has_stray_name = False
    for part in cx.children(cst_node):
        if _is_tail(part):
            tail = pack_tail(cx, part)
            continue
        name: ast.Identifier | None = None
        if part.kind == cst.NAMED_TYPE:
            label, part = cx.children(part)
            name = cx.identifier(label)
        head.append(annotation(cx, part))
        if names is not None:
            names.append(name)
        elif name is not None:
            has_stray_name = True
    if has_stray_name:
        help = "only a function's parameters have names: remove them, or add `-> ()`"
        cx.report_at(cst_node.end - 1, cst_node.end, "expected `->` after these named types", help)
    return ast.PackList(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, head, tail)


def _is_tail(cst_node: CstNode) -> bool:
    return cst_node.kind == cst.VARIADIC_PACK or cst_node.kind == cst.GENERIC_PACK


def pack_tail(cx: Lowering, cst_node: CstNode) -> ast.PackNode:
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    inner = cx.children(cst_node)[0]
    if cst_node.kind == cst.GENERIC_PACK:
        return ast.GenericPack(cx.unit, start, end, cx.name(inner))
    return ast.VariadicPack(cx.unit, start, end, annotation(cx, inner))


def _type_or_pack(cx: Lowering, cst_node: CstNode) -> ast.TypeNode | ast.PackNode:
    if cst_node.kind == cst.GROUP_TYPE or cst_node.kind == cst.TYPE_LIST:
        return _pack_list(cx, cst_node, None)
    return pack_tail(cx, cst_node) if _is_tail(cst_node) else annotation(cx, cst_node)


def returns(cx: Lowering, cst_node: CstNode) -> ast.PackList:
    node = _type_or_pack(cx, cst_node)
    if isinstance(node, ast.PackList):
        return node
    if isinstance(node, ast.PackNode):
        return ast.PackList(cx.unit, node.start, node.end, [], node)
    return ast.PackList(cx.unit, node.start, node.end, [node], None)


def arguments(cx: Lowering, cst_node: CstNode) -> list[ast.TypeNode | ast.PackNode]:
    _check_closer(cx, cst_node)
    return [_type_or_pack(cx, part) for part in cx.children(cst_node)]


def _check_closer(cx: Lowering, cst_node: CstNode) -> None:
    if cx.text[cst_node.end - 1 : cst_node.end + 1] == ">=":
        cx.report_at(
            cst_node.end - 1, cst_node.end + 1, "Luau reads `>=` as one operator", "put a space before the `=`"
        )


def generics(cx: Lowering, cst_node: CstNode, allows_defaults: bool) -> list[ast.GenericParameter]:
    _check_closer(cx, cst_node)
    found: list[ast.GenericParameter] = []
    for part in cx.children(cst_node):
        parts = cx.children(part)
        is_pack = parts[0].kind == cst.GENERIC_PACK
        name = cx.children(parts[0])[0] if is_pack else parts[0]
        default = _default(cx, parts[1], is_pack) if len(parts) > 1 else None
        previous = found[-1] if found and name.end > name.start else None
        if default is not None and not allows_defaults:
            cx.report(parts[1], "only the generics of a type alias can have defaults")
        elif previous is not None and previous.is_pack and not is_pack:
            cx.report(name, "generic types must come before generic packs")
        elif previous is not None and previous.default is not None and default is None and allows_defaults:
            cx.report(part, f"expected a default for `{cx.name(name)}`, since the generic before it has one")
        start, end = name.start - cx.shift, name.end - cx.shift
        found.append(ast.GenericParameter(cx.unit, start, end, cx.name(name), is_pack, default))
    return found


def _default(cx: Lowering, cst_node: CstNode, is_pack: bool) -> ast.TypeNode | ast.PackNode:
    if not is_pack and cst_node.kind != cst.TYPE_LIST and not _is_tail(cst_node):
        return annotation(cx, cst_node)
    node = _type_or_pack(cx, cst_node)
    if not is_pack:
        cx.report(cst_node, "expected a type as the default, found a type pack")
        return ast.BrokenType(cx.unit, node.start, node.end)
    if isinstance(node, ast.PackNode):
        return node
    if not isinstance(node, ast.BrokenType):
        cx.report(cst_node, "expected a type pack as the default, found a type", "write `(T)` or `...T`")
    return ast.PackList(cx.unit, node.start, node.end, [node], None)
