"""Lowers functions, with their signatures and attributes."""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import ast as nodes
from luau_ls.syntax import cst as pieces
from luau_ls.syntax.cst import Piece
from luau_ls.syntax.incremental import split_functions as hosts
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import expressions, statements
from luau_ls.syntax.lowering.context import Lowering, Outermost

ATTRIBUTES: Final = ("checked", "deprecated", "native")
_DEPRECATED_HELP: Final = 'write `@[deprecated { use = "...", reason = "..." }]`'


def function(
    cx: Lowering, piece: Piece, parts: list[Piece], start: int, attributes: list[nodes.Attribute], is_method: bool
) -> nodes.Function:
    """`parts` ends with the signature and the block."""
    scope, block = cx.scope, parts[-1]
    lowered = signature(cx, parts[-2])
    if is_method:
        cx.declare("self")
    for parameter in lowered.parameters:
        cx.declare(parameter.name)
    may_host = not cx.keeps_bodies and hosts.may_host(lowered, is_method)
    is_host = may_host and hosts.has_host_size(cx.data, block.start, block.end)
    if cx.keeps_bodies or is_host:
        was_variadic, was_in_loop = cx.is_variadic, cx.in_loop
        cx.is_variadic, cx.in_loop = lowered.varargs is not None, False
        body = statements.block(cx, block)
        cx.is_variadic, cx.in_loop = was_variadic, was_in_loop
        node = nodes.Function(cx.unit, start, piece.end - cx.shift, attributes, lowered, is_method, body)
        if is_host:
            node.is_host = True
            cx.hosts.append(body)
    else:
        unit = Unit(cx.unit.source, block.start, block.end, False)
        cx.unit.bodies.append(unit)
        cx.unit.body_offsets.append(block.start - cx.shift)
        cx.shift += block.end - block.start - 1
        node = nodes.Function(cx.unit, start, piece.end - cx.shift, attributes, lowered, is_method, unit)
        cx.outermost.append(Outermost(node, block, cx.scope, may_host))
    cx.scope = scope
    return node


def signature(cx: Lowering, piece: Piece) -> nodes.Signature:
    cx.adopt_faults(piece)
    parts = cx.children(piece)
    generics = types.generics(cx, parts.pop(0), False) if parts[0].kind == pieces.GENERICS else []
    parameters: list[nodes.Binding] = []
    varargs: nodes.Varargs | None = None
    varargs_annotation: nodes.PackNode | None = None
    for part in cx.children(parts[0]):
        if part.kind == pieces.BINDING:
            parameters.append(binding(cx, part))
            continue
        inner = cx.children(part)
        varargs = nodes.Varargs(cx.unit, inner[0].start - cx.shift, inner[0].end - cx.shift)
        if len(inner) > 1 and inner[1].kind == pieces.GENERIC_PACK:
            varargs_annotation = types.pack_tail(cx, inner[1])
        elif len(inner) > 1:
            element = types.annotation(cx, inner[1])
            varargs_annotation = nodes.VariadicPack(cx.unit, element.start, element.end, element)
    returns = types.returns(cx, parts[1]) if len(parts) > 1 else None
    start, end, parameters_end = piece.start - cx.shift, piece.end - cx.shift, parts[0].end - cx.shift
    return nodes.Signature(
        cx.unit, start, end, generics, parameters, varargs, varargs_annotation, returns, parameters_end
    )


def binding(cx: Lowering, piece: Piece) -> nodes.Binding:
    cx.meter.tick()
    # Most bindings are a bare name, and reading a piece's children costs more than this test.
    if cx.text[piece.start : piece.end].isidentifier():
        return nodes.Binding(cx.unit, piece.start - cx.shift, piece.end - cx.shift, cx.name(piece), None)
    parts = cx.children(piece)
    name = parts[0]
    annotation = types.annotation(cx, parts[1]) if len(parts) > 1 else None
    return nodes.Binding(cx.unit, name.start - cx.shift, name.end - cx.shift, cx.name(name), annotation)


def leading_attributes(cx: Lowering, parts: list[Piece]) -> list[nodes.Attribute]:
    """Takes the attributes, if there are any, off the front of `parts`."""
    found: list[nodes.Attribute] = []
    if parts[0].kind == pieces.ATTRIBUTES:
        kept, cx.keeps_bodies = cx.keeps_bodies, True
        for part in cx.children(parts.pop(0)):
            found.append(_attribute(cx, part, found))
        cx.keeps_bodies = kept
    return found


def _attribute(cx: Lowering, piece: Piece, earlier: list[nodes.Attribute]) -> nodes.Attribute:
    parts = cx.children(piece)
    name = cx.name(parts[0]) if parts else cx.text[piece.start + 1 : piece.end]
    arguments = expressions.call_arguments(cx, parts[1]) if len(parts) > 1 else []
    if name not in ATTRIBUTES:
        if name:
            known = ", ".join([f"`@{known}`" for known in ATTRIBUTES])
            cx.report(parts[0] if parts else piece, f"unknown attribute `@{name}`", f"the attributes are {known}")
    elif name in [attribute.name for attribute in earlier]:
        cx.report(piece, f"the attribute `@{name}` is given twice")
    elif not _are_literals(arguments):
        cx.report(parts[1], "the arguments of an attribute must be literals")
    elif name == "deprecated" and arguments:
        _check_deprecated(cx, piece, arguments)
    return nodes.Attribute(cx.unit, piece.start - cx.shift, piece.end - cx.shift, name, arguments)


def _are_literals(values: list[nodes.Expr]) -> bool:
    pending = list(values)
    while pending:
        value = pending.pop()
        if isinstance(value, nodes.TableLiteral):
            for entry in value.entries:
                if isinstance(entry.key, nodes.Expr):
                    return False
                pending.append(entry.value)
        elif not isinstance(value, (nodes.Nil, nodes.Boolean, nodes.Number, nodes.String, nodes.BrokenExpr)):
            return False
    return True


def _check_deprecated(cx: Lowering, piece: Piece, arguments: list[nodes.Expr]) -> None:
    table = arguments[0]
    if len(arguments) > 1 or not isinstance(table, nodes.TableLiteral):
        cx.report(piece, "`@deprecated` takes one table", _DEPRECATED_HELP)
        return
    for entry in table.entries:
        start, end, key = entry.start + cx.shift, entry.end + cx.shift, entry.key
        if not isinstance(key, nodes.Identifier) or key.text not in ("use", "reason"):
            cx.report_at(start, end, "`@deprecated` takes only `use` and `reason`", _DEPRECATED_HELP)
        elif not isinstance(entry.value, (nodes.String, nodes.BrokenExpr)):
            cx.report_at(start, end, f"the `{key.text}` of `@deprecated` must be a string", _DEPRECATED_HELP)
