"""The values that an expected type spells out: strings, booleans, and a function with its parameters."""

from __future__ import annotations

from luau_ls.checker.flow.per_runtime import cases_of, covered
from luau_ls.checker.flow.predicates import TYPE_NAMES
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, in_snippet
from luau_ls.ide.completion.members import fields_of
from luau_ls.ide.completion.render import parameter_names
from luau_ls.ide.completion.table_keys import missing_keys
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.expected_type import is_telling, signatures, strings_in
from luau_ls.ide.semantics.type_definition import type_subject
from luau_ls.meter import current_meter
from luau_ls.platforms.roblox import methods
from luau_ls.platforms.roblox.classes import ENUM, ENUM_ITEM, INSTANCE, is_a
from luau_ls.portability import availability
from luau_ls.runtimes.sets import bit, set_of
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types import kinds
from luau_ls.types.display import is_identifier, quote, show
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_property, overloads_of
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import NIL, Extern, Function, Type, follow


def offer_literals(offer: CompletionList, expected: Type | None, taken: set[str]) -> None:
    """A string is found by its text, unless that is the name of a variable, which Enter would then put in quotes."""
    for text in named_strings(offer, expected):
        offer.add(quote(text), items.LITERAL, items.ASKED_FOR).filter = "" if text in taken else text
    wanted = kinds_of(expected) if expected is not None and is_telling(expected) else 0
    offer.keywords("true", items.FITS if wanted & kinds.TRUE else items.WORD)
    offer.keywords("false", items.FITS if wanted & kinds.FALSE else items.WORD)
    offer.keywords("nil", items.GIVES_A_FIT if wanted & kinds.NIL else items.WORD)
    for case in union_members(expected) if expected is not None and wanted & kinds.EXTERN else []:
        _offer_enum_items(offer, follow(case))
    if expected is not None and wanted & kinds.FUNCTION:
        functions = [function for case in union_members(expected) for function in overloads_of(case)]
        for head, function in {", ".join(parameter_names(own)): own for own in functions}.items():
            _offer_function(offer, head, function)


def _offer_enum_items(offer: CompletionList, wanted: Type) -> None:
    if not isinstance(wanted, Extern) or wanted.parent is None or wanted.parent.name != ENUM_ITEM:
        return
    enums, name = offer.cursor.module.check.global_type(ENUM), show(wanted)
    enum = None if enums is None else find_property(enums, name.removeprefix(ENUM + "."))
    for item, member in ({} if enum is None or enum.read is None else all_properties(enum.read)).items():
        current_meter().tick()
        if definition.is_extern(member.read) and follow(member.read or NIL) is wanted and is_identifier(item):
            offer.add(f"{name}.{item}", items.LITERAL, items.ASKED_FOR)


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
    found = [] if expected is None else strings_in(expected)
    if expected is not None and availability.is_runtime_name(expected):
        found += _runtime_names(offer, expected)
    return list(dict.fromkeys(found + _compared_tags(offer)))


def _runtime_names(offer: CompletionList, name_type: Type) -> list[str]:
    """Those that may be running. One that does not set `_RUNTIME` yet has no case in the type, and is kept."""
    module, running = offer.cursor.module, offer.cursor.runtimes()
    named = covered([case for case in cases_of(name_type) if union_members(case.value)])
    unset = set_of([name for name, runtime in module.environment.runtimes.items() if not runtime.sets_runtime])
    return [name for name in availability.runtime_names(module.check) if bit(name) & running & (named | unset)]


def _compared_tags(offer: CompletionList) -> list[str]:
    """What `type(x)` or `typeof(x)` can give, or the tags that a type function's `is` takes."""
    holder, lookup = offer.lead.holder, offer.lookup
    if isinstance(holder, ast.Call) and holder.method is not None and holder.method.text == "is":
        is_type = offer.cursor.type_function() is not None
        tag = definition.field(lookup, holder.callee, "tag", None, False).type if is_type else None
        return [] if tag is None else strings_in(tag)
    call = skip_parens(holder.left) if isinstance(holder, ast.Binary) and holder.operator in ("==", "~=") else None
    if not isinstance(call, ast.Call) or len(call.arguments) != 1 or call.method is not None:
        return []
    function = lookup.type_of(call.callee)
    if not isinstance(function, Function) or function.intrinsic not in ("type", "typeof"):
        return []
    found = [*TYPE_NAMES, "userdata", "vector"]
    value = lookup.type_of(call.arguments[0])
    for case in union_members(value) if value is not None and function.intrinsic == "typeof" else []:
        extern = follow(case)
        if isinstance(extern, Extern):
            found.append(INSTANCE if is_a(extern, INSTANCE) else extern.name)
    if function.intrinsic == "typeof" and offer.cursor.module.environment.type_named(INSTANCE) is not None:
        found += [INSTANCE, *_constructed_externs(offer)]
    return found


def _constructed_externs(offer: CompletionList) -> list[str]:
    """A host's data types each have a global of their name that makes them."""
    scopes = offer.cursor.module.environment.scopes
    return [name for scope in scopes for name in scope.index.globals if name in scope.index.types]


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
        found.update(dict.fromkeys(_host_names(offer, holder), items.CLASS))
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


def _host_names(offer: CompletionList, call: ast.Call) -> list[str]:
    """The classes, services, properties or children that a function of Roblox takes by name."""
    module = offer.cursor.module
    options = signatures(definition.of_callee(offer.lookup, call).type, call.method is not None)
    owner = None if call.method is None else offer.lookup.type_of(call.callee)
    cases = [] if owner is None else definition.present(owner)
    if not options:
        return []
    return methods.accepted_strings(module.environment, module.host, options[0][0], cases[0] if cases else None)
