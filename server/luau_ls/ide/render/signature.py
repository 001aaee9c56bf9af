"""Writes a definition as the Luau that would declare it."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.ide.code_actions.edits import key_text
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.type_arguments import type_parameters
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.display import Printer, is_identifier, quote, show
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import (
    ERROR,
    NIL,
    Alias,
    AliasType,
    Extern,
    Function,
    Generic,
    Intersection,
    Table,
    Type,
    TypeFunction,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
    Union,
    follow,
)

# About a screenful.
_ROOM: Final = 1200
_ROOM_OF_SIGNATURE: Final = 500
_WIDEST_LINE: Final = 100
_MOST_OVERLOADS: Final = 12
_WORD: Final = re.compile(r"\w+")
_PREFIXES: Final = {
    definitions.LOCAL: "local ",
    definitions.CONSTANT: "const ",
    definitions.PARAMETER: "(parameter) ",
    definitions.GLOBAL: "(global) ",
    definitions.FIELD: "(field) ",
    definitions.MODULE: "(module) ",
}


def declaration(definition: Definition) -> str:
    if definition.kind == definitions.TYPE:
        return _type_declaration(definition)
    value = _settled(definition.type or ERROR)
    if _is_plain_function(value) and definition.kind != definitions.PARAMETER:
        return _function_declarations(definition, overloads_of(value))
    name = definition.name if definition.name == "..." else key_text(definition.name)
    member = definition.member
    access = "" if member is None else "read " if member.write is None else "write " if member.read is None else ""
    text = f"{_PREFIXES[definition.kind]}{access}{name}: {_in_full(value)}"
    alias = main_alias(value)
    return text if alias is None else f"{text}\n{_opened(alias)}"


def _settled(value: Type) -> Type:
    while isinstance(value, TypeVariable) and value.solution is not None:
        current_meter().tick()
        if isinstance(value.solution, Generic) and value.shape is not None:
            return Intersection([value.solution, value.shape])
        value = value.solution
    return value


def _is_plain_function(value: Type) -> bool:
    if isinstance(value, Intersection):
        current_meter().tick(len(value.members))
        return all(isinstance(follow(member), Function) for member in value.members)
    return isinstance(value, Function)


def _in_full(value: Type) -> str:
    return show(value, expand=isinstance(value, Table), room=_ROOM, multiline=True)


def main_alias(value: Type) -> AliasType | None:
    """The alias that a value's type is, ignoring nil. None if it is not exactly one alias."""
    if isinstance(value, Union):
        current_meter().tick(len(value.members))
        others = [member for member in value.members if member is not NIL and member is not ERROR]
        value = others[0] if len(others) == 1 else value
    if not isinstance(value, AliasType) or isinstance(follow(value), Extern) or follow(value) is ERROR:
        return None
    return value


def _opened(use: AliasType) -> str:
    return f"type {show(use)} ={_body(use)}"


def _body(value: Type) -> str:
    """What follows the `=` of an alias. A long union has a line for each case."""
    text = show(value, expand=True, room=_ROOM, multiline=True)
    target = follow(value)
    if not isinstance(target, Union) or NIL in target.members or (len(text) <= _WIDEST_LINE and "\n" not in text):
        return " " + text
    printer = Printer(_ROOM, False)
    lines: list[str] = []
    for index, member in enumerate(target.members):
        current_meter().tick()
        if printer.room < 0:
            lines.append(f"... {len(target.members) - index} more")
            break
        shown = printer.type(member)
        lines.append(f"({shown})" if isinstance(member, (Function, Intersection)) else shown)
    return "".join(["\n    | " + line for line in lines])


# Functions


def qualified_name(definition: Definition) -> str:
    if not definition.owner_name:
        return definition.name
    if not is_identifier(definition.name):
        return f"{definition.owner_name}[{quote(definition.name)}]"
    return definition.owner_name + (":" if definition.is_method else ".") + definition.name


def signature_parts(function: Function, hidden: int) -> tuple[str, list[str], str]:
    """The generics, each parameter but the first `hidden`, and the results with their colon."""
    printer = Printer(_ROOM_OF_SIGNATURE, False)
    printer.active.append(function)
    parameters = printer.parameters(function, hidden, declared=True)
    printer.room = _ROOM_OF_SIGNATURE
    results = printer.results(function.returns)
    generics = function.generics
    if hidden:
        # Leave out an inferred generic that only the hidden `self` uses, since it would confuse the reader.
        words = set(_WORD.findall(" ".join([*parameters, results])))
        generics = [generic for generic in generics if not generic.inferred or generic.name in words]
    return printer.generics(generics), parameters, "" if results == "()" else ": " + results


def _function_declarations(definition: Definition, overloads: list[Function]) -> str:
    prefix = (
        _PREFIXES[definition.kind]
        if definition.kind == definitions.LOCAL or definition.kind == definitions.CONSTANT
        else ""
    )
    lines: list[str] = []
    for function in overloads[:_MOST_OVERLOADS]:
        generics, parameters, results = signature_parts(function, int(definition.is_method))
        head = f"{prefix}function {qualified_name(definition)}".rstrip() + generics
        line = f"{head}({', '.join(parameters)}){results}"
        if len(line) > _WIDEST_LINE and len(parameters) > 1:
            line = f"{head}(\n    " + ",\n    ".join(parameters) + f"\n){results}"
        lines.append(line)
    if len(overloads) > _MOST_OVERLOADS:
        lines.append(f"-- and {len(overloads) - _MOST_OVERLOADS} more overloads")
    return "\n".join(lines)


# Types


def _type_declaration(definition: Definition) -> str:
    """`definition.type` is one use of the type, where there is one."""
    meaning, use = definition.meaning, definition.type
    if isinstance(meaning, TypeFunction):
        head = _type_function(meaning)
        if not isinstance(use, TypeFunctionCall) or follow(use) is use or follow(use) is ERROR:
            return head
        arguments = ", ".join([show(argument) for argument in use.arguments])
        return f"{head}\ntype {definition.name}<{arguments}> ={_body(use)}"
    if isinstance(meaning, Generic):
        return f"(generic) {meaning.name}{'...' if meaning.is_pack else ''}"
    if not isinstance(meaning, Alias):
        return f"type {definition.name}"
    arguments_as_declared: list[TypeOrPack] = [generic.as_argument() for generic in meaning.parameters]
    use = use if isinstance(use, AliasType) else meaning.apply(arguments_as_declared)
    target = follow(use)
    if isinstance(target, Extern) and isinstance(meaning.origin, ast.DeclareExtern):
        return f"extern type {target.name}" + ("" if target.parent is None else f" extends {target.parent.name}")
    head = show(use)
    if meaning.parameters and use is meaning.apply(arguments_as_declared):
        head = f"{meaning.name}<{', '.join([parameter.text for parameter in type_parameters(meaning)])}>"
    return f"type {definition.name.removesuffix(meaning.name)}{head} ={_body(use)}"


def _type_function(function: TypeFunction) -> str:
    names = [parameter.text for parameter in type_parameters(function)]
    return f"type function {function.name}({', '.join(names)})"
