"""The values that an expected type spells out: strings, booleans, and a function with its parameters."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, in_snippet
from luau_ls.ide.completion.members import fields_of
from luau_ls.ide.completion.render import parameter_names
from luau_ls.ide.completion.table_keys import missing_keys
from luau_ls.ide.semantics import definition, roblox
from luau_ls.ide.semantics.expected_type import is_telling, strings_in
from luau_ls.ide.semantics.narrowing import type_test_results
from luau_ls.ide.semantics.type_definition import type_subject
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types import kinds
from luau_ls.types.display import quote, show
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import overloads_of
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Function, Type, follow


def offer_literals(offer: CompletionList, expected: Type | None, taken: set[str]) -> None:
    """A string is found by its text, unless that is the name of a variable, which Enter would then put in quotes."""
    for text in named_strings(offer, expected):
        offer.add(quote(text), items.LITERAL, items.ASKED_FOR).filter = "" if text in taken else text
    wanted = kinds_of(expected) if expected is not None and is_telling(expected) else 0
    offer.keywords("true", items.FITS if wanted & kinds.TRUE else items.WORD)
    offer.keywords("false", items.FITS if wanted & kinds.FALSE else items.WORD)
    offer.keywords("nil", items.GIVES_A_FIT if wanted & kinds.NIL else items.WORD)
    for case in union_members(expected) if expected is not None and wanted & kinds.EXTERN else []:
        for enum_item in roblox.enum_items(offer.cursor.module, follow(case)):
            offer.add(enum_item, items.LITERAL, items.ASKED_FOR)
    if expected is not None and wanted & kinds.FUNCTION:
        functions = [function for case in union_members(expected) for function in overloads_of(case)]
        for head, function in {", ".join(parameter_names(own)): own for own in functions}.items():
            _offer_function(offer, head, function)


def _offer_function(offer: CompletionList, head: str, function: Function) -> None:
    """With no annotations: the parameters take their types from the place."""
    item = offer.add(f"function({head})", items.SNIPPET, items.ASKED_FOR)
    item.detail, item.text = show(function), f"function({head}) end"
    # Or else the list would stay open while the parameters are typed, and Enter would add a second body.
    item.filter = "function"
    names = parameter_names(function)
    stops = [name if name == "..." else f"${{{index + 1}:{in_snippet(name)}}}" for index, name in enumerate(names)]
    item.snippet = f"function({', '.join(stops)})\n\t$0\nend"


def named_strings(offer: CompletionList, expected: Type | None) -> list[str]:
    found = [] if expected is None else strings_in(expected) + offer.runtimes.possible_names(expected)
    return list(dict.fromkeys(found + _compared_tags(offer)))


def _compared_tags(offer: CompletionList) -> list[str]:
    """What `type(x)` or `typeof(x)` can give, or the tags that a type function's `is` takes."""
    holder, lookup = offer.lead.holder, offer.lookup
    if isinstance(holder, ast.Call) and holder.method is not None and holder.method.text == "is":
        is_type = offer.cursor.type_function() is not None
        tag = definition.field(lookup, holder.callee, "tag", None, False).type if is_type else None
        return [] if tag is None else strings_in(tag)
    call = skip_parens(holder.left) if isinstance(holder, ast.Binary) and holder.operator in ("==", "~=") else None
    return type_test_results(lookup, call) if isinstance(call, ast.Call) else []


def offer_strings(offer: CompletionList, expected: Type | None, span: tuple[int, int]) -> None:
    """Inside quotes. `span` is the string's content."""
    holder, chain = offer.lead.holder, offer.lead.chain
    found = dict.fromkeys(named_strings(offer, expected), items.LITERAL)
    if isinstance(holder, ast.Index):
        owners = offer.lookup.likely_types(holder.owner)
        fields = {name: member for owner in owners for name, member in fields_of(offer, owner).items()}
        found.update({name: items.FIELD for name, member in fields.items() if member.origin is not holder})
    elif isinstance(holder, ast.TableEntry) and offer.lead.kind == "[":
        found = dict.fromkeys(missing_keys(offer, chain[:-1]), items.FIELD)
    elif isinstance(holder, ast.Call) and offer.lead.kind != ",":
        found.update(dict.fromkeys(roblox.accepted_names(offer.lookup, holder), items.CLASS))
    delimiter = chr(offer.cursor.data[span[0] - 1])
    for text, kind in found.items():
        written = quote(text)[1:-1]
        if delimiter != '"':
            written = written.replace('\\"', '"').replace(delimiter, "\\" + delimiter)
        if written:
            subject = type_subject(text, None, None) if kind == items.CLASS else None
            offer.add(
                written.replace("{", "\\{") if delimiter == "`" else written, kind, items.NEAR, subject
            ).span = span
