"""Inlay hints: inferred types and the names of parameters, wherever the code does not already say as much."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final, NamedTuple

from luau_ls.checker.places import bare
from luau_ls.checker.type_names import PRIMITIVES
from luau_ls.ide.annotating import LONGEST_ANNOTATION, annotation_for, declaration_of, is_guess, shown_terms
from luau_ls.ide.mentions import spelling_of
from luau_ls.ide.resolution import Lookup
from luau_ls.ide.walking import nodes_under, statements_between
from luau_ls.resources import defs_folder
from luau_ls.syntax import nodes
from luau_ls.types.members import overloads_of
from luau_ls.types.printing import show
from luau_ls.types.terms import (
    ANY,
    NEVER,
    NIL,
    UNKNOWN,
    Extern,
    Function,
    Named,
    Term,
    Type,
)

# A longer hint would push the code out of sight. Hover has the whole type.
_LONGEST_TYPE: Final = 40
_TABLE_WRAPPERS: Final = ("setmetatable", "freeze")
# Parameters whose order everyone knows.
_COORDINATES: Final = ("xyz", "xyzw", "rgb", "redgreenblue", "hsv", "huesaturationvalue")
_SELF_EVIDENT: Final = (
    nodes.Nil,
    nodes.Boolean,
    nodes.Number,
    nodes.String,
    nodes.Interpolated,
    nodes.TableLiteral,
    nodes.Function,
    nodes.Cast,
    nodes.BrokenExpr,
)


@dataclass(frozen=True)
class Wanted:
    variable_types: bool = True
    parameter_types: bool = True
    return_types: bool = True
    parameter_names: bool = True


class Hint(NamedTuple):
    offset: int
    label: str
    is_type: bool
    # The annotation that says the same, if the type can be written here.
    annotation: str = ""
    # The aliases and extern types in the label.
    declarations: tuple[nodes.Node, ...] = ()


def hints(lookup: Lookup, start: int, end: int, wanted: Wanted) -> list[Hint]:
    found: list[Hint] = []
    for statement in statements_between(lookup.module.document, start, end):
        lookup.workspace.token.poll()
        for node in nodes_under(statement):
            has_hints = isinstance(node, (nodes.Local, nodes.GenericFor, nodes.Function, nodes.Call))
            if has_hints and node.file_start <= end and start <= node.file_end:
                found.extend(_node_hints(lookup, node, wanted))
    return sorted([hint for hint in found if start <= hint.offset <= end])


def _node_hints(lookup: Lookup, node: nodes.Node, wanted: Wanted) -> list[Hint]:
    found: list[Hint] = []
    if isinstance(node, nodes.Call):
        return _argument_hints(lookup, node) if wanted.parameter_names else []
    if isinstance(node, nodes.Function):
        return _signature_hints(lookup, node, wanted)
    if isinstance(node, (nodes.Local, nodes.GenericFor)) and wanted.variable_types:
        for index, binding in enumerate(node.bindings):
            value = bare(node.values[index]) if isinstance(node, nodes.Local) and index < len(node.values) else None
            symbol = lookup.module.bindings.symbol(binding)
            if not isinstance(value, _SELF_EVIDENT) and not (symbol is not None and symbol.is_import):
                found.extend(_binding_hint(lookup, binding, lookup.type_of(binding), value))
    return found


def _signature_hints(lookup: Lookup, node: nodes.Function, wanted: Wanted) -> list[Hint]:
    function, signature = lookup.type_of(node), node.signature
    found: list[Hint] = []
    if not isinstance(function, Function):
        return found
    for index, parameter in enumerate(signature.parameters if wanted.parameter_types else []):
        position = index + (1 if node.is_method else 0)
        if position < len(function.parameters.head) and parameter.name != "self":
            found.extend(_binding_hint(lookup, parameter, function.parameters.head[position], None))
    end = node.unit.absolute(signature.parameters_end)
    is_closed = node.unit.source.data[end - 1 : end] == b")"
    has_results = node in lookup.module.bindings.of(node.body.unit).functions_with_results
    if wanted.return_types and signature.returns is None and is_closed and has_results and function.returns.head:
        found.extend(_type_hint(lookup, end, function.returns))
    return found


def _binding_hint(lookup: Lookup, binding: nodes.Binding, known: Type | None, value: nodes.Expr | None) -> list[Hint]:
    if known is None or binding.annotation is not None or not binding.name.strip("_"):
        return []
    if isinstance(value, (nodes.Name, nodes.Field)) and _is_shorthand(value, binding, known):
        return []
    found = _type_hint(lookup, binding.file_end, known)
    return [hint for hint in found if not _is_said(hint.label[2:], binding.name, value)]


def _is_shorthand(value: nodes.Expr, binding: nodes.Binding, known: Type) -> bool:
    """A local that only stands for a global or a library's function, as in `local insert = table.insert`."""
    return bool(overloads_of(known)) or (isinstance(value, nodes.Name) and value.name == binding.name)


def _is_said(text: str, name: str, value: nodes.Expr | None) -> bool:
    """As in `local player = find()` for a Player, `Vector3.new()` and `Instance.new("Part")`."""
    if _folded(text) == _folded(name) or text == f"typeof({name})":
        return True
    if not isinstance(value, nodes.Call):
        return False
    is_wrapper = spelling_of(value.callee) in _TABLE_WRAPPERS and bool(value.arguments)
    if is_wrapper and isinstance(value.arguments[0], (nodes.TableLiteral, nodes.Cast)):
        return True
    words = [value.callee, *value.arguments[:1]]
    if isinstance(value.callee, nodes.Field):
        words.append(value.callee.owner)
    return text not in PRIMITIVES and any(spelling_of(word) == text for word in words)


def _folded(name: str) -> str:
    return name.replace("_", "").lower()


def _type_hint(lookup: Lookup, offset: int, known: Term) -> list[Hint]:
    terms = shown_terms(known)
    if any(is_guess(term) for term in terms):
        return []
    whole = show(known, room=LONGEST_ANNOTATION)
    if whole in (ANY.name, UNKNOWN.name, NIL.name, NEVER.name, "{}"):
        return []
    short = whole if len(whole) <= _LONGEST_TYPE else whole[: _LONGEST_TYPE - 1].rstrip() + "…"
    origins = [declaration_of(term)[1] for term in terms if isinstance(term, (Named, Extern))]
    declarations = tuple([own for own in [lookup.current.of(origin) for origin in origins] if own is not None])
    return [Hint(offset, ": " + short, True, annotation_for(lookup, offset, known), declarations)]


def _argument_hints(lookup: Lookup, call: nodes.Call) -> list[Hint]:
    function = lookup.module.check.facts(call.unit).calls.get(call)
    if function is None or not call.unit.source.data.startswith(b"(", call.unit.absolute(call.arguments_start)):
        return []
    origin = function.origin
    is_standard = isinstance(origin, nodes.Node) and origin.unit.source.path.startswith(defs_folder())
    names = function.names[0 if call.method is None else 1 :]
    if "".join([_folded(name) for name in names]) in _COORDINATES:
        return []
    callee = _folded(spelling_of(call.method or call.callee))
    found: list[Hint] = []
    for index, (argument, name) in enumerate(zip(call.arguments, names, strict=False)):
        value, word = bare(argument), _folded(name)
        if not word or name == "self" or isinstance(value, (nodes.Function, nodes.BrokenExpr)):
            continue
        is_literal = isinstance(value, (nodes.Nil, nodes.Boolean, nodes.Number, nodes.String))
        if is_standard and (index == 0 or not is_literal or isinstance(value, nodes.String)):
            continue
        if len(call.arguments) == 1 and (not is_literal or callee.endswith(word) or len(word) == 1):
            continue
        if not _names_itself(value, word):
            found.append(Hint(argument.file_start, name + ":", False))
    return found


def _names_itself(value: nodes.Expr, word: str) -> bool:
    named: nodes.Node = value.method or value.callee if isinstance(value, nodes.Call) else value
    own = _folded(spelling_of(named))
    return own == word or (len(word) > 2 and word in own) or (len(own) > 2 and own in word)
