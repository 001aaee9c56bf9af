"""Signature help for the call, or the list of type arguments, around the cursor."""

from __future__ import annotations

from typing import final

from luau_ls.ide.render.description import comment_of, documentation
from luau_ls.ide.render.doc_comments import Documentation, read_comment
from luau_ls.ide.render.signature import qualified_name, signature_parts
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.expected_type import accepts_earlier, signatures
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.token_context import TokenContext, argument_index
from luau_ls.ide.semantics.type_arguments import (
    TypeParameter,
    active_parameter,
    generic_parameter,
    open_arguments,
    type_parameters,
)
from luau_ls.ide.semantics.type_definition import type_use
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.terms import Function


@final
class Parameter:
    def __init__(self, start: int, end: int, documentation: str) -> None:
        # Indices into the signature's label.
        self.start = start
        self.end = end
        self.documentation = documentation


@final
class Signature:
    def __init__(self, label: str, parameters: list[Parameter], active: int, documentation: str) -> None:
        self.label = label
        self.parameters = parameters
        # The index of the active parameter. It is past the last one if the argument has no parameter.
        self.active = active
        self.documentation = documentation


@final
class SignatureHelp:
    def __init__(self, signatures: list[Signature], active: int, is_of_types: bool = False) -> None:
        self.is_of_types = is_of_types
        self.signatures = signatures
        self.active = active


def signature_help(cursor: Cursor) -> SignatureHelp | None:
    """Help for the innermost argument list around the cursor. None if a function's body is nearer than any list."""
    context, model = TokenContext(cursor), SemanticModel(cursor.workspace, cursor.module)
    for node in reversed(context.chain):
        current_meter().tick()
        if (
            isinstance(node, ast.Function)
            and node.signature.file_end <= context.end
            and not _closes(context, node, "end")
        ):
            return None
        arguments = open_arguments(node, context)
        if arguments is not None:
            return _of_type_arguments(model, context, node, arguments)
        if isinstance(node, ast.Call) and not _closes(context, node, ")"):
            opening = node.unit.absolute(node.arguments_start)
            if opening <= context.start and cursor.data.startswith(b"(", opening):
                return _of_call(model, context, node)
    return None


def _closes(context: TokenContext, node: ast.Node, closer: str) -> bool:
    return context.holder is node and context.kind == closer


def _of_call(model: SemanticModel, context: TokenContext, call: ast.Call) -> SignatureHelp | None:
    definition = definitions.of_callee(model, call)
    options = signatures(definition.type, call.method is not None)
    if not options:
        return None
    index, shared = argument_index(call, context), documentation(context.cursor, model, definition)
    shown: list[Signature] = []
    matching: list[Function] = []
    for function, hidden in options:
        current_meter().poll()
        comment = comment_of(model, [function.origin]) if len(options) > 1 else ""
        generics, written, results = signature_parts(function, hidden)
        active = min(index, len(written) - (0 if function.parameters.is_finite else 1))
        parameters = [(text.partition(":")[0], text) for text in written]
        opening = f"{qualified_name(definition) or 'function'}{generics}("
        shown.append(
            _signature(opening, parameters, f"){results}", active, read_comment(comment) if comment else shared)
        )
        if accepts_earlier(model, call, function, hidden, index):
            matching.append(function)
    chosen = model.called_function(call)
    best = matching[0] if matching and chosen not in matching else chosen
    return SignatureHelp(shown, next((at for at, option in enumerate(options) if option[0] is best), 0))


def _of_type_arguments(
    model: SemanticModel, context: TokenContext, node: ast.Node, arguments: list[ast.Node]
) -> SignatureHelp | None:
    definition = _instantiated(model, context.cursor, node)
    if definition is None:
        return None
    documented, is_at_next = documentation(context.cursor, model, definition), _closes(context, node, ",")
    shown: list[Signature] = []
    for opening, parameters, closing in _type_lists(definition):
        if parameters:
            active = active_parameter(parameters, arguments, is_at_next, context.end)
            named = [(parameter.name, parameter.text) for parameter in parameters]
            shown.append(_signature(opening, named, closing, active, documented))
    return SignatureHelp(shown, 0, is_of_types=True) if shown else None


def _instantiated(model: SemanticModel, cursor: Cursor, node: ast.Node) -> Definition | None:
    """The type or the function that a node passes type arguments to."""
    if isinstance(node, ast.TypeName):
        return type_use(cursor, model, node)
    if isinstance(node, ast.Call) and node.method is not None:
        return definitions.field(model, node.callee, node.method.text, None, True)
    if isinstance(node, (ast.Call, ast.Instantiation)):
        return definitions.of_value(model, node.callee if isinstance(node, ast.Call) else node.function)
    return None


def _type_lists(definition: Definition) -> list[tuple[str, list[TypeParameter], str]]:
    """Each list of type parameters, with the text before and after it."""
    if definition.kind == definitions.TYPE:
        return [(f"{definition.name}<", type_parameters(definition.meaning), ">")]
    found: list[tuple[str, list[TypeParameter], str]] = []
    for function, hidden in signatures(definition.type, definition.is_method):
        current_meter().poll()
        _, written, results = signature_parts(function, hidden)
        parameters = [generic_parameter(generic) for generic in function.generics if not generic.inferred]
        found.append((f"{qualified_name(definition)}<<", parameters, f">>({', '.join(written)}){results}"))
    return found


def _signature(
    opening: str, named: list[tuple[str, str]], closing: str, active: int, documented: Documentation
) -> Signature:
    """`named` has the name and the text of each parameter."""
    parameters: list[Parameter] = []
    start = len(opening)
    for name, text in named:
        current_meter().tick()
        parameters.append(Parameter(start, start + len(text), documented.parameters.get(name, "")))
        start += len(text) + len(", ")
    label = opening + ", ".join([text for _, text in named]) + closing
    # An editor shows the active parameter's description above the signature's, so the latter leaves parameters out.
    return Signature(label, parameters, active, documented.text_without({name for name, _ in named}))
