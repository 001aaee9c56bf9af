"""Lowers type aliases, type functions and the `declare` statements of definition files."""

from __future__ import annotations

from luau_ls.syntax import ast, cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import functions
from luau_ls.syntax.lowering.context import Lowering, Use
from luau_ls.syntax.text import decode


def declaration(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.Stat:
    kind, end = cst_node.kind, cst_node.end - cx.shift
    exported = cx.text[cst_node.start] == "e"
    if kind == cst.TYPE_ALIAS:
        generics = types.generics(cx, parts[1], True) if len(parts) > 2 else []
        value = types.annotation(cx, parts[-1])
        return ast.TypeAlias(cx.unit, start, end, exported, cx.identifier(parts[0]), generics, value)
    if kind == cst.TYPE_FUNCTION:
        return _type_function(cx, cst_node, parts, start, exported)
    if not cx.is_definition:
        message = "`declare` is allowed only in a definition file"
        error = cx.report_at(
            cst_node.start, cst_node.start + len("declare"), message, "move it to a file named `*.d.luau`"
        )
        error.subject = "declare"
    if kind == cst.DECLARE_GLOBAL:
        return ast.DeclareGlobal(cx.unit, start, end, cx.identifier(parts[0]), types.annotation(cx, parts[1], True))
    if kind == cst.DECLARE_FUNCTION:
        return _declared_function(cx, cst_node, parts)
    names = [cx.identifier(part) for part in parts if part.kind == cst.IDENTIFIER]
    members = parts[len(names) :]
    methods = [_declared_function(cx, part, cx.children(part)) for part in members if part.kind == cst.DECLARE_METHOD]
    properties, indexer = types.members(cx, [part for part in members if part.kind != cst.DECLARE_METHOD], False)
    parent = names[1] if len(names) > 1 else None
    return ast.DeclareExtern(cx.unit, start, end, names[0], parent, properties, methods, indexer)


def _type_function(
    cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int, exported: bool
) -> ast.TypeFunction:
    kept, scope, errors, writes = cx.keeps_bodies, cx.scope, len(cx.errors), len(cx.writes)
    outer_uses = cx.sandbox_uses
    uses: list[Use] = []
    cx.keeps_bodies, cx.scope, cx.sandbox_uses = True, None, uses
    function = functions.function(cx, cst_node, parts, start, [], False)
    cx.keeps_bodies, cx.scope, cx.sandbox_uses = kept, scope, outer_uses
    cx.free_uses += [Use(use.target, scope) for use in uses if not use.is_local()]
    # A name that a type function does not declare is not one of the module's variables, so drop writes to it.
    cx.writes[writes:] = [write for write in cx.writes[writes:] if write.is_local()]
    is_whole = len(cx.errors) == errors and cst_node.end > parts[-1].end
    text = decode(cx.data[parts[-2].start : cst_node.end]) if is_whole else ""
    return ast.TypeFunction(cx.unit, start, function.end, exported, cx.identifier(parts[0]), function, text)


def _declared_function(cx: Lowering, cst_node: CstNode, parts: list[CstNode]) -> ast.DeclareFunction:
    attributes = functions.leading_attributes(cx, parts)
    errors = len(cx.errors)
    signature = functions.signature(cx, parts[1])
    if len(cx.errors) == errors:
        _check_parameters(cx, cst_node, signature)
    start, end = cst_node.start - cx.shift, cst_node.end - cx.shift
    return ast.DeclareFunction(cx.unit, start, end, attributes, cx.identifier(parts[0]), signature)


def _check_parameters(cx: Lowering, cst_node: CstNode, signature: ast.Signature) -> None:
    parameters = signature.parameters
    if cst_node.kind == cst.DECLARE_METHOD:
        if not parameters or parameters[0].name != "self" or parameters[0].annotation is not None:
            cx.report(cst_node, "the first parameter of a method must be `self`, without a type")
            return
        parameters = parameters[1:]
    unannotated: list[ast.Node] = [parameter for parameter in parameters if parameter.annotation is None]
    if signature.varargs is not None and signature.varargs_annotation is None:
        unannotated.append(signature.varargs)
    if unannotated:
        cx.report_at(
            unannotated[0].start + cx.shift,
            unannotated[0].end + cx.shift,
            "expected a type for this declared parameter",
        )
