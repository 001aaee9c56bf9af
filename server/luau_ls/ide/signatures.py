"""Signature help: the ways to call the function whose parentheses hold the cursor."""

from __future__ import annotations

from typing import final

from luau_ls.ide import subjects
from luau_ls.ide.cursor import Cursor
from luau_ls.ide.declaring import qualified_name, signature_parts
from luau_ls.ide.describing import comment_of, documentation
from luau_ls.ide.doc_comments import Documentation, read_comment
from luau_ls.ide.expectation import accepts_earlier, signatures
from luau_ls.ide.lead import Lead, argument_index
from luau_ls.ide.resolution import Lookup
from luau_ls.syntax import nodes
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
    def __init__(self, signatures: list[Signature], active: int) -> None:
        self.signatures = signatures
        self.active = active


def signature_help(cursor: Cursor) -> SignatureHelp | None:
    lead = Lead(cursor)
    call = _open_call(lead)
    if call is None:
        return None
    lookup = Lookup(cursor.workspace, cursor.module)
    subject = subjects.of_callee(lookup, call)
    options = signatures(subject.type, call.method is not None)
    if not options:
        return None
    index, shared = argument_index(call, lead), documentation(cursor, lookup, subject)
    shown: list[Signature] = []
    for function, hidden in options:
        own = comment_of(lookup, [function.origin]) if len(options) > 1 else ""
        shown.append(_signature(qualified_name(subject), function, hidden, index, read_comment(own) if own else shared))
    fitting = [function for function, hidden in options if accepts_earlier(lookup, call, function, hidden, index)]
    chosen = cursor.facts(call).calls.get(call)
    best = fitting[0] if fitting and chosen not in fitting else chosen
    return SignatureHelp(shown, next((at for at, option in enumerate(options) if option[0] is best), 0))


def _open_call(lead: Lead) -> nodes.Call | None:
    """The innermost, unless the body of a function comes between."""
    data = lead.cursor.data
    for node in reversed(lead.chain):
        if isinstance(node, nodes.Function) and node.signature.file_end <= lead.end and not _closes(lead, node, "end"):
            return None
        if isinstance(node, nodes.Call) and not _closes(lead, node, ")"):
            opening = node.unit.absolute(node.arguments_start)
            if opening <= lead.start and data.startswith(b"(", opening):
                return node
    return None


def _closes(lead: Lead, node: nodes.Node, closer: str) -> bool:
    return lead.holder is node and lead.kind == closer


def _signature(name: str, function: Function, hidden: int, index: int, documented: Documentation) -> Signature:
    generics, written, results = signature_parts(function, hidden)
    label = f"{name or 'function'}{generics}("
    parameters: list[Parameter] = []
    for position, text in enumerate(written):
        label += ", " if position else ""
        about = documented.parameters.get(text.partition(":")[0], "")
        parameters.append(Parameter(len(label), len(label) + len(text), about))
        label += text
    active = min(index, len(written) - (0 if function.parameters.is_finite else 1))
    return Signature(f"{label}){results}", parameters, active, documented.text)
