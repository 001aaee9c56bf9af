"""Lowers type aliases, type functions and the `declare` statements of definition files."""

from __future__ import annotations

from luau_ls.syntax import ast, cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import functions
from luau_ls.syntax.lowering.context import Lowering, Use
from luau_ls.syntax.text import decode


def declaration(cx: Lowering, piece: CstNode, parts: list[CstNode], start: int) -> ast.Stat:
    kind, end = piece.kind, piece.end - cx.shift
    exported = cx.text[piece.start] == "e"
    if kind == cst.TYPE_ALIAS:
        generics = types.generics(cx, parts[1], True) if len(parts) > 2 else []
        value = types.annotation(cx, parts[-1])
        return ast.TypeAlias(cx.unit, start, end, exported, cx.identifier(parts[0]), generics, value)
    if kind == cst.TYPE_FUNCTION:
        return _type_function(cx, piece, parts, start, exported)
    if not cx.is_definition:
        message = "`declare` is allowed only in a definition file"
        cx.report_at(piece.start, piece.start + len("declare"), message, "move it to a file named `*.d.luau`")
    if kind == cst.DECLARE_GLOBAL:
        return ast.DeclareGlobal(cx.unit, start, end, cx.identifier(parts[0]), types.annotation(cx, parts[1], True))
    if kind == cst.DECLARE_FUNCTION:
        return _declared_function(cx, piece, parts)
    names = [cx.identifier(part) for part in parts if part.kind == cst.IDENTIFIER]
    members = parts[len(names) :]
    methods = [_declared_function(cx, part, cx.children(part)) for part in members if part.kind == cst.DECLARE_METHOD]
    properties, indexer = types.members(cx, [part for part in members if part.kind != cst.DECLARE_METHOD], False)
    parent = names[1] if len(names) > 1 else None
    return ast.DeclareExtern(cx.unit, start, end, names[0], parent, properties, methods, indexer)


def _type_function(cx: Lowering, piece: CstNode, parts: list[CstNode], start: int, exported: bool) -> ast.TypeFunction:
    kept, scope, faults, writes = cx.keeps_bodies, cx.scope, len(cx.faults), len(cx.writes)
    outer_uses = cx.sandbox_uses
    uses: list[Use] = []
    cx.keeps_bodies, cx.scope, cx.sandbox_uses = True, None, uses
    function = functions.function(cx, piece, parts, start, [], False)
    cx.keeps_bodies, cx.scope, cx.sandbox_uses = kept, scope, outer_uses
    cx.free_uses += [Use(use.target, scope) for use in uses if not use.is_local()]
    # What it does not declare itself is no variable of the module.
    cx.writes[writes:] = [write for write in cx.writes[writes:] if write.is_local()]
    is_whole = len(cx.faults) == faults and piece.end > parts[-1].end
    text = decode(cx.data[parts[-2].start : piece.end]) if is_whole else ""
    return ast.TypeFunction(cx.unit, start, function.end, exported, cx.identifier(parts[0]), function, text)


def _declared_function(cx: Lowering, piece: CstNode, parts: list[CstNode]) -> ast.DeclareFunction:
    attributes = functions.leading_attributes(cx, parts)
    faults = len(cx.faults)
    signature = functions.signature(cx, parts[1])
    if len(cx.faults) == faults:
        _check_parameters(cx, piece, signature)
    start, end = piece.start - cx.shift, piece.end - cx.shift
    return ast.DeclareFunction(cx.unit, start, end, attributes, cx.identifier(parts[0]), signature)


def _check_parameters(cx: Lowering, piece: CstNode, signature: ast.Signature) -> None:
    parameters = signature.parameters
    if piece.kind == cst.DECLARE_METHOD:
        if not parameters or parameters[0].name != "self" or parameters[0].annotation is not None:
            cx.report(piece, "the first parameter of a method must be `self`, without a type")
            return
        parameters = parameters[1:]
    bare: list[ast.Node] = [parameter for parameter in parameters if parameter.annotation is None]
    if signature.varargs is not None and signature.varargs_annotation is None:
        bare.append(signature.varargs)
    if bare:
        cx.report_at(bare[0].start + cx.shift, bare[0].end + cx.shift, "expected a type for this declared parameter")
