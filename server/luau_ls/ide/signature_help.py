"""Signature help: the ways to fill the call's parentheses, or the type arguments' brackets, around the cursor."""

from __future__ import annotations

from typing import final

from luau_ls.ide.render.description import comment_of, documentation
from luau_ls.ide.render.doc_comments import Documentation, read_comment
from luau_ls.ide.render.signature import qualified_name, signature_parts
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.definition import Definition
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
        # Past the last parameter where there is none for the argument.
        self.active = active
        self.documentation = documentation


@final
class SignatureHelp:
    def __init__(self, signatures: list[Signature], active: int, is_of_types: bool = False) -> None:
        self.is_of_types = is_of_types
        self.signatures = signatures
        self.active = active


def signature_help(cursor: Cursor) -> SignatureHelp | None:
    """For the innermost list that has any, unless the body of a function comes between."""
    lead, lookup = TokenContext(cursor), SemanticModel(cursor.workspace, cursor.module)
    for node in reversed(lead.chain):
        current_meter().tick()
        if isinstance(node, ast.Function) and node.signature.file_end <= lead.end and not _closes(lead, node, "end"):
            return None
        arguments = open_arguments(node, lead)
        if arguments is not None:
            return _of_type_arguments(lookup, lead, node, arguments)
        if isinstance(node, ast.Call) and not _closes(lead, node, ")"):
            opening = node.unit.absolute(node.arguments_start)
            if opening <= lead.start and cursor.data.startswith(b"(", opening):
                return _of_call(lookup, lead, node)
    return None


def _closes(lead: TokenContext, node: ast.Node, closer: str) -> bool:
    return lead.holder is node and lead.kind == closer


def _of_call(lookup: SemanticModel, lead: TokenContext, call: ast.Call) -> SignatureHelp | None:
    subject = definition.of_callee(lookup, call)
    options = signatures(subject.type, call.method is not None)
    if not options:
        return None
    index, shared = argument_index(call, lead), documentation(lead.cursor, lookup, subject)
    shown: list[Signature] = []
    fitting: list[Function] = []
    for function, hidden in options:
        current_meter().poll()
        comment = comment_of(lookup, [function.origin]) if len(options) > 1 else ""
        generics, written, results = signature_parts(function, hidden)
        active = min(index, len(written) - (0 if function.parameters.is_finite else 1))
        parameters = [(text.partition(":")[0], text) for text in written]
        opening = f"{qualified_name(subject) or 'function'}{generics}("
        shown.append(
            _signature(opening, parameters, f"){results}", active, read_comment(comment) if comment else shared)
        )
        if accepts_earlier(lookup, call, function, hidden, index):
            fitting.append(function)
    chosen = lookup.called_function(call)
    best = fitting[0] if fitting and chosen not in fitting else chosen
    return SignatureHelp(shown, next((at for at, option in enumerate(options) if option[0] is best), 0))


def _of_type_arguments(
    lookup: SemanticModel, lead: TokenContext, node: ast.Node, arguments: list[ast.Node]
) -> SignatureHelp | None:
    subject = _given_types(lookup, lead.cursor, node)
    if subject is None:
        return None
    documented, is_at_next = documentation(lead.cursor, lookup, subject), _closes(lead, node, ",")
    shown: list[Signature] = []
    for opening, parameters, closing in _type_lists(subject):
        if parameters:
            active = active_parameter(parameters, arguments, is_at_next, lead.end)
            named = [(parameter.name, parameter.text) for parameter in parameters]
            shown.append(_signature(opening, named, closing, active, documented))
    return SignatureHelp(shown, 0, is_of_types=True) if shown else None


def _given_types(lookup: SemanticModel, cursor: Cursor, node: ast.Node) -> Definition | None:
    """The type or the function that a node gives its type arguments to."""
    if isinstance(node, ast.TypeName):
        return type_use(cursor, lookup, node)
    if isinstance(node, ast.Call) and node.method is not None:
        return definition.field(lookup, node.callee, node.method.text, None, True)
    if isinstance(node, (ast.Call, ast.Instantiation)):
        return definition.of_value(lookup, node.callee if isinstance(node, ast.Call) else node.function)
    return None


def _type_lists(subject: Definition) -> list[tuple[str, list[TypeParameter], str]]:
    """Each list of type parameters, with the text before and after it."""
    if subject.role == definition.TYPE:
        return [(f"{subject.name}<", type_parameters(subject.meaning), ">")]
    found: list[tuple[str, list[TypeParameter], str]] = []
    for function, hidden in signatures(subject.type, subject.is_method):
        current_meter().poll()
        _, written, results = signature_parts(function, hidden)
        parameters = [generic_parameter(generic) for generic in function.generics if not generic.inferred]
        found.append((f"{qualified_name(subject)}<<", parameters, f">>({', '.join(written)}){results}"))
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
    # An editor shows the active parameter's words above those of the whole signature.
    return Signature(label, parameters, active, documented.text_without({name for name, _ in named}))
