"""Finds what a name in an annotation stands for, and applies it to its arguments."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages, suggestions
from luau_ls.checker.diagnostics.formatting import suggest
from luau_ls.checker.infer import requires
from luau_ls.checker.infer.annotations import declarations, lazy_externs, lowering
from luau_ls.syntax import ast
from luau_ls.text_format import counted
from luau_ls.typefunctions.application import Application
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS, BuiltinFunction
from luau_ls.types import terms
from luau_ls.types.aliases import LazyAlias
from luau_ls.types.terms import ERROR, Generic, Pack, Type, TypeFunction, TypeOrPack

PRIMITIVES: Final[dict[str, Type]] = {
    primitive.name: primitive
    for primitive in [
        terms.NIL,
        terms.BOOLEAN,
        terms.NUMBER,
        terms.STRING,
        terms.THREAD,
        terms.BUFFER,
        terms.UNKNOWN,
        terms.NEVER,
        terms.ANY,
    ]
}


def resolve(cx: Context, node: ast.TypeName) -> Type:
    if node.arguments is None and node.module is None:
        primitive = PRIMITIVES.get(node.name.text)
        if primitive is not None and not isinstance(cx.bindings.type_declarations.get(node), ast.GenericParameter):
            return primitive
        unread = lazy_externs.mention(cx, node)
        if unread is not None:
            return unread
    arguments = [lowering.resolve_argument(cx, argument) for argument in node.arguments or []]
    if not node.name.text:
        return ERROR
    meaning = lookup(cx, node, node.name) if node.module is None else _imported(cx, node.module, node.name)
    if isinstance(meaning, LazyAlias):
        return _use_alias(cx, node, meaning, arguments)
    if isinstance(meaning, TypeFunction):
        return _apply(cx, node, meaning, arguments)
    if not isinstance(meaning, Type):
        return ERROR
    if arguments:
        cx.report(messages.TYPE_ARGUMENTS, node, node.name.text, "no type arguments")
    if isinstance(meaning, Generic):
        if meaning.is_pack:
            cx.report(messages.PACK_AS_TYPE, node, meaning.name)
            return ERROR
        cx.mentions.append(meaning)
    return meaning


def lookup(cx: Context, node: ast.Node, name: ast.Identifier) -> object:
    """An alias, a type function or a type. None, once reported, for an unknown name."""
    declaration = cx.bindings.type_declarations.get(node)
    if declaration is not None:
        return cx.declaration(declaration) or ERROR
    module = cx.module
    found = None if module.definitions is None else module.definitions.type_named(name.text)
    if found is None and cx.frame.type_function is not None:
        found = module.environment.sandbox.type_named(name.text)
    found = found or module.environment.type_named(name.text) or BUILTIN_FUNCTIONS.get(name.text)
    found = found or PRIMITIVES.get(name.text)
    if found is None and not module.environment.lacks_types(module.settings):
        diagnostic = cx.report(messages.UNKNOWN_TYPE, name, name.text)
        if diagnostic is not None:
            suggest(diagnostic, name.text, _known_names(cx), known=suggestions.for_type(name.text))
    return found


def _known_names(cx: Context) -> list[str]:
    names = [*PRIMITIVES, *BUILTIN_FUNCTIONS, *cx.module.environment.type_names()]
    for context in (cx, cx.parent):
        if context is not None:
            for scope in context.bindings.type_scopes:
                names.extend([name for name, node in scope.names.items() if not isinstance(node, ast.GenericParameter)])
    return names


def _imported(cx: Context, prefix: ast.Name, name: ast.Identifier) -> object:
    imported = requires.module_named(cx, prefix)
    if imported is None and cx.module.platform.has_namespace(cx, prefix.name):
        return cx.module.platform.qualified_type(cx, prefix.name, name)
    if imported is None:
        cx.report(
            messages.UNKNOWN_TYPE, name, f"{prefix.name}.{name.text}", f"`{prefix.name}` is not a required module"
        )
        return None
    if imported.interface is None:
        return None
    found = imported.interface.types.get(name.text)
    if found is None:
        diagnostic = cx.report(messages.UNKNOWN_TYPE, name, f"{prefix.name}.{name.text}")
        suggest(diagnostic, name.text, imported.interface.types, "the module exports no type of that name")
    return found


def _use_alias(cx: Context, node: ast.TypeName, alias: LazyAlias, given: list[TypeOrPack]) -> Type:
    if not alias.closed:
        cx.mentions.append(None)
    if not alias.parameters and not given:
        return alias.apply(given)
    arguments = alias.arrange(given)
    if arguments is None or (node.arguments is None and not declarations.has_defaults(alias)):
        cx.report(messages.TYPE_ARGUMENTS, node, alias.name, _describe(alias.parameters))
        return ERROR
    use = alias.apply(arguments)
    if not cx.is_trial:
        cx.applications.append((node, use))
    return use


def _describe(parameters: list[Generic]) -> str:
    if not parameters:
        return "no type arguments"
    names = ", ".join([parameter.name + ("..." if parameter.is_pack else "") for parameter in parameters])
    return f"the type arguments `<{names}>`"


def _apply(cx: Context, node: ast.TypeName, function: TypeFunction, given: list[TypeOrPack]) -> Type:
    if node.arguments is None:
        cx.report(messages.UNAPPLIED, node, function.name)
        return ERROR
    arguments: list[TypeOrPack] = []
    for argument in given:
        arguments.append(argument.head[0] if isinstance(argument, Pack) and len(argument.head) == 1 else argument)
    least, most = declarations.arity(function)
    if isinstance(function, BuiltinFunction) and function.repeats_argument and len(arguments) == 1:
        arguments.append(arguments[0])
    if not least <= len(arguments) <= most or any(isinstance(argument, Pack) for argument in arguments):
        cx.report(messages.TYPE_ARGUMENTS, node, function.name, counted(least, "type argument"))
        return ERROR
    application = Application(function, arguments)
    if not cx.is_trial:
        cx.applications.append((node, application))
    return application
