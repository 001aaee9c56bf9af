"""The type parameters of an alias or a type function, and which of them a cursor is at."""

from __future__ import annotations

from typing import Final, NamedTuple

from luau_ls.ide.semantics.token_context import TokenContext
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.text import printable
from luau_ls.typefunctions.builtin import BuiltinFunction
from luau_ls.types.terms import Alias, Generic, TypeFunction

_LONGEST_DEFAULT: Final = 60
# The other built-in type functions take one or two operands, with default names.
_BUILTIN_PARAMETERS: Final = {"index": ("T", "K"), "rawget": ("T", "K"), "setmetatable": ("T", "Metatable")}


class TypeParameter(NamedTuple):
    name: str
    # The parameter as it is declared, with its dots and its default.
    text: str
    # It takes any number of types.
    is_pack: bool = False


def type_parameters(meaning: object) -> list[TypeParameter]:
    """The parameters of an alias or a type function. Anything else has none."""
    if isinstance(meaning, Alias):
        declared = meaning.origin.generics if isinstance(meaning.origin, ast.TypeAlias) else []
        defaults = {parameter.name: parameter.default for parameter in declared}
        return [generic_parameter(generic, defaults.get(generic.name)) for generic in meaning.parameters]
    if isinstance(meaning, BuiltinFunction):
        names = _BUILTIN_PARAMETERS.get(meaning.name) or (("A", "B") if meaning.arity == 2 else ("T",))
        return [TypeParameter(name, name) for name in names]
    if isinstance(meaning, TypeFunction) and isinstance(meaning.origin, ast.TypeFunction):
        signature = meaning.origin.function.signature
        current_meter().tick(len(signature.parameters))
        found = [TypeParameter(parameter.name, parameter.name) for parameter in signature.parameters]
        return found if signature.varargs is None else [*found, TypeParameter("...", "...", True)]
    return []


def generic_parameter(generic: Generic, default: ast.Node | None = None) -> TypeParameter:
    current_meter().tick()
    text = generic.name + ("..." if generic.is_pack else "")
    if default is not None:
        written = " ".join(printable(default.unit.source.data[default.file_start : default.file_end]).split())
        text += " = " + (written if len(written) <= _LONGEST_DEFAULT else written[:_LONGEST_DEFAULT] + "…")
    return TypeParameter(generic.name, text, generic.is_pack)


def open_arguments(node: ast.Node, context: TokenContext) -> list[ast.Node] | None:
    """The type arguments of a node, if their brackets hold the cursor."""
    if isinstance(node, ast.TypeName):
        before, arguments = node.name.file_end, node.arguments
    elif isinstance(node, ast.Instantiation):
        before, arguments = node.function.file_end, node.type_arguments
    elif isinstance(node, ast.Call) and context.start < node.unit.absolute(node.arguments_start):
        before, arguments = (node.method or node.callee).file_end, node.type_arguments
    else:
        return None
    if arguments is None or context.start < before or (context.holder is node and context.kind.startswith(">")):
        return None
    return [*arguments]


def active_parameter(parameters: list[TypeParameter], arguments: list[ast.Node], is_at_next: bool, end: int) -> int:
    """The index of the parameter that the cursor is at.

    `end` is where the token before the cursor ends, and `is_at_next` says that this token is one of the list's commas.
    """
    current_meter().tick(len(arguments))
    begun = [argument for argument in arguments if argument.file_start < end]
    active = 0
    for argument in begun if is_at_next else begun[:-1]:
        # Types that are left over all go to the first pack.
        if not (active < len(parameters) and parameters[active].is_pack and isinstance(argument, ast.TypeNode)):
            active += 1
    return active
