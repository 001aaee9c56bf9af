"""Inlay hints: inferred types and the names of parameters, wherever the code does not already say as much."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final, NamedTuple

from luau_ls.ide.find_references import is_definition_file
from luau_ls.ide.render.annotation import LONGEST_ANNOTATION, annotation_for, declaration_of, is_unsolved, shown_terms
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.ide.semantics.type_definition import is_primitive_name
from luau_ls.meter import current_meter
from luau_ls.resources import defs_folder
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import nodes_between, skip_casts, skip_parens
from luau_ls.types.display import show
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import (
    ANY,
    NEVER,
    NIL,
    UNKNOWN,
    AliasType,
    Extern,
    Function,
    Type,
    TypeOrPack,
)

# A longer hint would push the code out of sight. Hover has the whole type.
_LONGEST_TYPE: Final = 40
_TABLE_WRAPPERS: Final = ("setmetatable", "freeze")
# Parameter lists whose order is too well known to need hints.
_COORDINATES: Final = ("xy", "xyz", "rxryrz", "xyzw", "rgb", "redgreenblue", "hsv", "huesaturationvalue")
# What generated definitions call a parameter that has no name.
_PLACEHOLDER: Final = re.compile(r"(arg|argument|param|parameter)\d*")
_WORDS_FOR_TEXT: Final = ("name", "key", "id")
_WORD: Final = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_COMPARISONS: Final = ("==", "~=", "<", "<=", ">", ">=")
_ARITHMETIC: Final = ("+", "-", "*", "/", "//", "%", "^")
_SELF_EVIDENT: Final = (
    ast.Nil,
    ast.Boolean,
    ast.Number,
    ast.String,
    ast.Interpolated,
    ast.TableLiteral,
    ast.Function,
    ast.Cast,
    ast.BrokenExpr,
)


@dataclass(frozen=True)
class HintOptions:
    variable_types: bool = True
    parameter_types: bool = True
    return_types: bool = True
    parameter_names: bool = True


class Hint(NamedTuple):
    offset: int
    label: str
    is_type: bool
    # The hint as an annotation that can be inserted, if the type can be written here.
    annotation: str = ""
    # The aliases and extern types in the label.
    declarations: tuple[ast.Node, ...] = ()


def hints(model: SemanticModel, start: int, end: int, options: HintOptions) -> list[Hint]:
    found: list[Hint] = []
    meter = current_meter()
    for node in nodes_between(model.module.document.top, start, end):
        meter.tick()
        if isinstance(node, (ast.Local, ast.GenericFor, ast.Function, ast.Call)):
            found.extend(_node_hints(model, node, options))
    return sorted([hint for hint in found if start <= hint.offset <= end])


def _node_hints(model: SemanticModel, node: ast.Node, options: HintOptions) -> list[Hint]:
    found: list[Hint] = []
    if isinstance(node, ast.Call):
        return _argument_hints(model, node) if options.parameter_names else []
    if isinstance(node, ast.Function):
        return _signature_hints(model, node, options)
    if isinstance(node, (ast.Local, ast.GenericFor)) and options.variable_types:
        for index, binding in enumerate(node.bindings):
            value = (
                skip_parens(node.values[index]) if isinstance(node, ast.Local) and index < len(node.values) else None
            )
            symbol = model.module.bindings.symbol(binding)
            current_meter().tick()
            if not _shows_its_type(value) and not (symbol is not None and symbol.is_import):
                found.extend(_binding_hint(model, binding, model.type_of(binding), value))
    return found


def _shows_its_type(value: ast.Expr | None) -> bool:
    """Whether a value's type is obvious: a literal, a cast, a comparison, or a number such as `-1` or `1 / 60`."""
    if isinstance(value, ast.Unary) and value.operator == "not":
        return True
    if isinstance(value, ast.Binary) and value.operator in _COMPARISONS:
        return True
    while isinstance(value, ast.Binary) and value.operator in _ARITHMETIC and _is_number(value.right):
        current_meter().tick()
        value = skip_parens(value.left)
    return value is not None and (isinstance(value, _SELF_EVIDENT) or _is_number(value))


def _is_number(value: ast.Expr) -> bool:
    is_negated = isinstance(value, ast.Unary) and value.operator == "-"
    return isinstance(value.operand if isinstance(value, ast.Unary) and is_negated else value, ast.Number)


def _signature_hints(model: SemanticModel, node: ast.Function, options: HintOptions) -> list[Hint]:
    function, signature = model.type_of(node), node.signature
    found: list[Hint] = []
    if not isinstance(function, Function):
        return found
    for index, parameter in enumerate(signature.parameters if options.parameter_types else []):
        current_meter().tick()
        position = index + (1 if node.is_method else 0)
        if position < len(function.parameters.head) and parameter.name != "self":
            found.extend(_binding_hint(model, parameter, function.parameters.head[position], None))
    end = node.unit.absolute(signature.parameters_end)
    is_closed = node.unit.source.data[end - 1 : end] == b")"
    has_results = node in model.module.bindings.of(node.body.unit).functions_with_results
    if options.return_types and signature.returns is None and is_closed and has_results and function.returns.head:
        found.extend(_type_hint(model, end, function.returns))
    return found


def _binding_hint(model: SemanticModel, binding: ast.Binding, known: Type | None, value: ast.Expr | None) -> list[Hint]:
    if known is None or binding.annotation is not None or not binding.name.strip("_"):
        return []
    if isinstance(value, (ast.Name, ast.Field)) and _is_shorthand(value, binding, known):
        return []
    found = _type_hint(model, binding.file_end, known)
    return [hint for hint in found if not _is_said(hint.label[2:], binding.name, value)]


def _is_shorthand(value: ast.Expr, binding: ast.Binding, known: Type) -> bool:
    """Whether a local is only short for a global or a library's function, as in `local insert = table.insert`."""
    return bool(overloads_of(known)) or (isinstance(value, ast.Name) and value.name == binding.name)


def _is_said(text: str, name: str, value: ast.Expr | None) -> bool:
    """Whether the variable's name or value already spells the type.

    Examples are `local otherPlayer = find()` for a Player, `Vector3.new()`, `Instance.new("Part")` and `tostring(x)`.
    """
    if _folded(text) == _folded(name) or text == f"typeof({name})":
        return True
    if text.isidentifier() and not is_primitive_name(text) and _words(name)[-len(_words(text)) :] == _words(text):
        return True
    if isinstance(value, ast.Field):
        return not is_primitive_name(text) and (text == value.name.text or text in _owner_spellings(value))
    if not isinstance(value, ast.Call):
        return False
    if isinstance(value.callee, ast.Name) and value.callee.name == f"to{text}":
        return True
    is_wrapper = spelling_of(value.callee) in _TABLE_WRAPPERS and bool(value.arguments)
    if is_wrapper and isinstance(value.arguments[0], (ast.TableLiteral, ast.Cast)):
        return True
    words = [value.callee, *value.arguments[:1]]
    if isinstance(value.callee, ast.Field):
        words.append(value.callee.owner)
    return not is_primitive_name(text) and any(spelling_of(word) == text for word in words)


def _owner_spellings(value: ast.Field) -> list[str]:
    """The ways in which the type of `Vector3.zero` or of `Enum.Material.Wood` may be shown."""
    owner = value.owner
    if not isinstance(owner, ast.Field):
        return [spelling_of(owner)]
    outer, inner = spelling_of(owner.owner), owner.name.text
    return [inner, outer + inner, f"{outer}.{inner}"]


def _words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]


def _folded(name: str) -> str:
    return name.replace("_", "").lower()


def _type_hint(model: SemanticModel, offset: int, known: TypeOrPack) -> list[Hint]:
    terms = shown_terms(known)
    current_meter().tick(len(terms))
    if any(is_unsolved(term) for term in terms):
        return []
    whole = show(known, room=LONGEST_ANNOTATION)
    if whole in (ANY.name, UNKNOWN.name, NIL.name, NEVER.name, "{}"):
        return []
    short = whole if len(whole) <= _LONGEST_TYPE else whole[: _LONGEST_TYPE - 1].rstrip() + "…"
    origins = [declaration_of(term)[1] for term in terms if isinstance(term, (AliasType, Extern))]
    declarations = tuple([node for node in [model.current.of(origin) for origin in origins] if node is not None])
    return [Hint(offset, ": " + short, True, annotation_for(model, offset, known), declarations)]


def _argument_hints(model: SemanticModel, call: ast.Call) -> list[Hint]:
    function = model.called_function(call)
    if function is None or not call.unit.source.data.startswith(b"(", call.unit.absolute(call.arguments_start)):
        return []
    home = function.origin.unit.source.path if isinstance(function.origin, ast.Node) else ""
    is_standard, is_declared = home.startswith(defs_folder()), is_definition_file(model, home)
    names = function.names[0 if call.method is None else 1 :]
    current_meter().tick(len(names))
    if "".join([_folded(name) for name in names]) in _COORDINATES:
        return []
    callee = spelling_of(call.method or call.callee)
    found: list[Hint] = []
    for index, (argument, name) in enumerate(zip(call.arguments, names, strict=False)):
        value, word = skip_casts(argument), _folded(name)
        if not word or name == "self" or isinstance(value, (ast.Function, ast.BrokenExpr)):
            continue
        is_text = isinstance(value, ast.String)
        is_literal = is_text or isinstance(value, (ast.Nil, ast.Boolean, ast.Number))
        if is_standard and (index == 0 or not is_literal or is_text):
            continue
        # The first string passed to a declared function is a name that needs no hint, as in `GetService("Players")`.
        if is_declared and index == 0 and is_text:
            continue
        if len(call.arguments) == 1 and (not is_literal or len(word) == 1 or _is_named_by_callee(callee, name, value)):
            continue
        if not _names_itself(value, word) and _PLACEHOLDER.fullmatch(word) is None:
            found.append(Hint(argument.file_start, name + ":", False))
    return found


def _is_named_by_callee(callee: str, parameter: str, value: ast.Expr) -> bool:
    """Whether the function's name already names the parameter.

    Examples are `setName("Ann")`, `setSpeedTo(3)` and, for a parameter `playerName`, `findPlayer("Ann")`.
    """
    said, words = _words(callee), _words(parameter)
    if isinstance(value, ast.String) and len(words) > 1 and words[-1] in _WORDS_FOR_TEXT:
        words.pop()
    return _folded(callee).endswith(_folded(parameter)) or all(word in said for word in words)


def _names_itself(value: ast.Expr, word: str) -> bool:
    """Whether an argument spells the parameter's name in one of its last two names, as in `Enum.EasingStyle.Quad`."""
    named: ast.Node = value.method or value.callee if isinstance(value, ast.Call) else value
    last = _folded(spelling_of(named))
    if last == word or (len(word) > 2 and word in last) or (len(last) > 2 and last in word):
        return True
    return isinstance(named, ast.Field) and len(word) > 2 and word in _folded(spelling_of(named.owner))
