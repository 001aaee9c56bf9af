"""Completes the literals that an expected type suggests: strings, booleans, enum items and function expressions."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, in_snippet
from luau_ls.ide.completion.members import fields_of
from luau_ls.ide.completion.render import parameter_names
from luau_ls.ide.completion.table_keys import missing_keys
from luau_ls.ide.semantics import definitions, roblox
from luau_ls.ide.semantics.expected_type import is_informative, strings_in
from luau_ls.ide.semantics.narrowing import type_test_results
from luau_ls.ide.semantics.type_definition import definition_of_type
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types import kinds
from luau_ls.types.display import quote, show
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import overloads_of
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Function, Type, follow


def offer_literals(completions: CompletionList, expected: Type | None, taken: set[str]) -> None:
    """Adds the literals that suit an expected type.

    A string is filtered by its text without the quotes, unless a variable has that name. Otherwise typing the variable
    and pressing Enter would put it in quotes.
    """
    for text in named_strings(completions, expected):
        completions.add(quote(text), items.LITERAL, items.EXPECTED).filter = "" if text in taken else text
    expected_kinds = kinds_of(expected) if expected is not None and is_informative(expected) else 0
    completions.keywords("true", items.MATCHES if expected_kinds & kinds.TRUE else items.WORD)
    completions.keywords("false", items.MATCHES if expected_kinds & kinds.FALSE else items.WORD)
    completions.keywords("nil", items.YIELDS_MATCH if expected_kinds & kinds.NIL else items.WORD)
    for case in union_members(expected) if expected is not None and expected_kinds & kinds.EXTERN else []:
        for enum_item in roblox.enum_items(completions.cursor.module, follow(case)):
            completions.add(enum_item, items.LITERAL, items.EXPECTED)
    if expected is not None and expected_kinds & kinds.FUNCTION:
        functions = [function for case in union_members(expected) for function in overloads_of(case)]
        for head, function in {", ".join(parameter_names(overload)): overload for overload in functions}.items():
            _offer_function(completions, head, function)


def _offer_function(completions: CompletionList, head: str, function: Function) -> None:
    """Adds a function expression. It needs no annotations, since its parameters get their types from the context."""
    item = completions.add(f"function({head})", items.SNIPPET, items.EXPECTED)
    item.detail, item.text = show(function), f"function({head}) end"
    # Filtering by the label would keep the list open while the parameters are typed, and Enter would add a second body.
    item.filter = "function"
    names = parameter_names(function)
    stops = [name if name == "..." else f"${{{index + 1}:{in_snippet(name)}}}" for index, name in enumerate(names)]
    item.snippet = f"function({', '.join(stops)})\n\t$0\nend"


def named_strings(completions: CompletionList, expected: Type | None) -> list[str]:
    found = [] if expected is None else strings_in(expected) + completions.runtimes.possible_names(expected)
    return list(dict.fromkeys(found + _compared_tags(completions)))


def _compared_tags(completions: CompletionList) -> list[str]:
    """What `type(x)` or `typeof(x)` can give, or the tags that a type function's `is` takes."""
    holder, model = completions.context.holder, completions.model
    if isinstance(holder, ast.Call) and holder.method is not None and holder.method.text == "is":
        is_type = completions.cursor.type_function() is not None
        tag = definitions.field(model, holder.callee, "tag", None, False).type if is_type else None
        return [] if tag is None else strings_in(tag)
    call = skip_parens(holder.left) if isinstance(holder, ast.Binary) and holder.operator in ("==", "~=") else None
    return type_test_results(model, call) if isinstance(call, ast.Call) else []


def offer_strings(completions: CompletionList, expected: Type | None, span: tuple[int, int]) -> None:
    """Completes inside a string. `span` is the text between its quotes."""
    holder, chain = completions.context.holder, completions.context.chain
    found = dict.fromkeys(named_strings(completions, expected), items.LITERAL)
    if isinstance(holder, ast.Index):
        owners = completions.model.likely_types(holder.owner)
        fields = {name: member for owner in owners for name, member in fields_of(completions, owner).items()}
        found.update({name: items.FIELD for name, member in fields.items() if member.origin is not holder})
    elif isinstance(holder, ast.TableEntry) and completions.context.kind == "[":
        found = dict.fromkeys(missing_keys(completions, chain[:-1]), items.FIELD)
    elif isinstance(holder, ast.Call) and completions.context.kind != ",":
        found.update(dict.fromkeys(roblox.accepted_names(completions.model, holder), items.CLASS))
    delimiter = chr(completions.cursor.data[span[0] - 1])
    for text, kind in found.items():
        written = quote(text)[1:-1]
        if delimiter != '"':
            written = written.replace('\\"', '"').replace(delimiter, "\\" + delimiter)
        if written:
            definition = definition_of_type(text, None, None) if kind == items.CLASS else None
            completions.add(
                written.replace("{", "\\{") if delimiter == "`" else written, kind, items.NEAR, definition
            ).span = span
