"""Lowers functions, with their signatures and attributes."""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import ast, cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.incremental import split_functions
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import expressions, statements
from luau_ls.syntax.lowering.context import Lowering, Outermost

ATTRIBUTES: Final = ("checked", "deprecated", "native")
_DEPRECATED_HELP: Final = 'write `@[deprecated { use = "...", reason = "..." }]`'


def function(
    cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int, attributes: list[ast.Attribute], is_method: bool
) -> ast.Function:
    """`parts` ends with the signature and the block."""
    scope, block = cx.scope, parts[-1]
    lowered = signature(cx, parts[-2])
    if is_method:
        cx.declare("self")
    for parameter in lowered.parameters:
        cx.declare(parameter.name)
    may_split = not cx.keeps_bodies and split_functions.may_split(lowered, is_method)
    is_split = may_split and split_functions.has_split_size(cx.data, block.start, block.end)
    if cx.keeps_bodies or is_split:
        was_variadic, was_in_loop = cx.is_variadic, cx.in_loop
        cx.is_variadic, cx.in_loop = lowered.varargs is not None, False
        body = statements.block(cx, block)
        cx.is_variadic, cx.in_loop = was_variadic, was_in_loop
        node = ast.Function(cx.unit, start, cst_node.end - cx.shift, attributes, lowered, is_method, body)
        if is_split:
            node.is_split = True
            cx.split_bodies.append(body)
    else:
        unit = Unit(cx.unit.source, block.start, block.end, False)
        cx.unit.bodies.append(unit)
        cx.unit.body_offsets.append(block.start - cx.shift)
        cx.shift += block.end - block.start - 1
        node = ast.Function(cx.unit, start, cst_node.end - cx.shift, attributes, lowered, is_method, unit)
        cx.outermost.append(Outermost(node, block, cx.scope, may_split))
    cx.scope = scope
    return node


def signature(cx: Lowering, cst_node: CstNode) -> ast.Signature:
    cx.adopt_errors(cst_node)
    parts = cx.children(cst_node)
    generics = types.generics(cx, parts.pop(0), False) if parts[0].kind == cst.GENERICS else []
    parameters: list[ast.Binding] = []
    varargs: ast.Varargs | None = None
    varargs_annotation: ast.PackNode | None = None
    for part in cx.children(parts[0]):
        if part.kind == cst.BINDING:
            parameters.append(binding(cx, part))
            continue
        inner = cx.children(part)
        varargs = ast.Varargs(cx.unit, inner[0].start - cx.shift, inner[0].end - cx.shift)
        if len(inner) > 1 and inner[1].kind == cst.GENERIC_PACK:
            varargs_annotation = types.pack_tail(cx, inner[1])
        elif len(inner) > 1:
            element = types.annotation(cx, inner[1])
            varargs_annotation = ast.VariadicPack(cx.unit, element.start, element.end, element)
    returns = types.returns(cx, parts[1]) if len(parts) > 1 else None
    start, end, parameters_end = cst_node.start - cx.shift, cst_node.end - cx.shift, parts[0].end - cx.shift
    return ast.Signature(
        cx.unit, start, end, generics, parameters, varargs, varargs_annotation, returns, parameters_end
    )


def binding(cx: Lowering, cst_node: CstNode) -> ast.Binding:
    cx.meter.tick()
    # Most bindings are a bare name, and reading a node's children costs more than this test.
    if cx.text[cst_node.start : cst_node.end].isidentifier():
        return ast.Binding(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, cx.name(cst_node), None)
    parts = cx.children(cst_node)
    name = parts[0]
    annotation = types.annotation(cx, parts[1]) if len(parts) > 1 else None
    return ast.Binding(cx.unit, name.start - cx.shift, name.end - cx.shift, cx.name(name), annotation)


def leading_attributes(cx: Lowering, parts: list[CstNode]) -> list[ast.Attribute]:
    """Takes the attributes, if there are any, off the front of `parts`."""
    found: list[ast.Attribute] = []
    if parts[0].kind == cst.ATTRIBUTES:
        kept, cx.keeps_bodies = cx.keeps_bodies, True
        for part in cx.children(parts.pop(0)):
            found.append(_attribute(cx, part, found))
        cx.keeps_bodies = kept
    return found


def _attribute(cx: Lowering, cst_node: CstNode, earlier: list[ast.Attribute]) -> ast.Attribute:
    parts = cx.children(cst_node)
    name = cx.name(parts[0]) if parts else cx.text[cst_node.start + 1 : cst_node.end]
    arguments = expressions.call_arguments(cx, parts[1]) if len(parts) > 1 else []
    if name not in ATTRIBUTES:
        if name:
            known = ", ".join([f"`@{known}`" for known in ATTRIBUTES])
            cx.report(parts[0] if parts else cst_node, f"unknown attribute `@{name}`", f"the attributes are {known}")
    elif name in [attribute.name for attribute in earlier]:
        cx.report(cst_node, f"the attribute `@{name}` is given twice")
    elif not _are_literals(arguments):
        cx.report(parts[1], "the arguments of an attribute must be literals")
    elif name == "deprecated" and arguments:
        _check_deprecated(cx, cst_node, arguments)
    return ast.Attribute(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, name, arguments)


def _are_literals(values: list[ast.Expr]) -> bool:
    pending = list(values)
    while pending:
        value = pending.pop()
        if isinstance(value, ast.TableLiteral):
            for entry in value.entries:
                if isinstance(entry.key, ast.Expr):
                    return False
                pending.append(entry.value)
        elif not isinstance(value, (ast.Nil, ast.Boolean, ast.Number, ast.String, ast.BrokenExpr)):
            return False
    return True


def _check_deprecated(cx: Lowering, cst_node: CstNode, arguments: list[ast.Expr]) -> None:
    table = arguments[0]
    if len(arguments) > 1 or not isinstance(table, ast.TableLiteral):
        cx.report(cst_node, "`@deprecated` takes one table", _DEPRECATED_HELP).subject = "@deprecated"
        return
    for entry in table.entries:
        start, end, key = entry.start + cx.shift, entry.end + cx.shift, entry.key
        if not isinstance(key, ast.Identifier) or key.text not in ("use", "reason"):
            error = cx.report_at(start, end, "`@deprecated` takes only `use` and `reason`", _DEPRECATED_HELP)
            error.subject = "@deprecated"
        elif not isinstance(entry.value, (ast.String, ast.BrokenExpr)):
            cx.report_at(start, end, f"the `{key.text}` of `@deprecated` must be a string", _DEPRECATED_HELP)
