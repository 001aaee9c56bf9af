"""DeprecatedApi: a use of a function that has the `@deprecated` attribute."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, LintDiagnostic, across, escaped
from luau_ls.lints.expressions import is_always
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.types.terms import NUMBER

# Given a function, these two have no replacement. So only their use with a stack level is reported.
_ENVIRONMENT_FUNCTIONS: Final = {
    "getfenv": "it turns off optimisations for the whole file. To learn about a caller, use `debug.info`",
    "setfenv": "it turns off optimisations for the whole file",
}
_DOTTED_NAME: Final = r"(?a)[A-Za-z_]\w*(\.[A-Za-z_]\w*)*"


def check(unit_index: UnitIndex, context: Context) -> None:
    for call in metered(unit_index.calls):
        callee = call.callee
        if (
            isinstance(callee, ast.Name)
            and _is_environment_function(callee, context)
            and _is_given_level(call, context)
        ):
            context.report(call, f"`{callee.name}` is deprecated", _ENVIRONMENT_FUNCTIONS[callee.name])
    for use, attribute in metered(dict.fromkeys(context.deprecations(unit_index.unit))):
        if isinstance(use, ast.Name) and _is_environment_function(use, context):
            continue
        if not _is_recursive(use, attribute, unit_index):
            _report(use, attribute, unit_index, context)


def _is_environment_function(node: ast.Name, context: Context) -> bool:
    return node.name in _ENVIRONMENT_FUNCTIONS and context.is_global(node, node.name)


def _is_given_level(call: ast.Call, context: Context) -> bool:
    if call.method is not None or not call.arguments:
        return False
    level = call.arguments[0]
    return isinstance(level, ast.Number) or is_always(context.type_of(level), NUMBER)


def _is_recursive(use: ast.Node, attribute: ast.Attribute, unit_index: UnitIndex) -> bool:
    for routine in metered(unit_index.routines):
        if routine.function is not None and attribute in routine.function.attributes:
            return routine.body.start <= use.start <= routine.body.end
    return False


def _report(use: ast.Node, attribute: ast.Attribute, unit_index: UnitIndex, context: Context) -> None:
    place, member = use, None
    if isinstance(use, ast.Call) and use.method is not None:
        place, member = across(use, use.method), use.method
        name = _member_name(use.callee, ":", use.method)
    elif isinstance(use, ast.Field):
        name, member = _member_name(use.owner, ".", use.name), use.name
    elif isinstance(use, ast.Name):
        name = use.name
    else:
        return
    instead, reason = deprecation_option(attribute, "use"), deprecation_option(attribute, "reason")
    message = f"`{name}` is deprecated" + (f": {reason}" if reason else "")
    diagnostic = context.report(place, message, f"use `{instead}`" if instead else "")
    if instead == "#":
        _add_length_fix(diagnostic, use, unit_index)
    elif member is not None:
        # Any other member may take different arguments, or belong to something else.
        if instead != member.text and instead.lower() == member.text.lower():
            diagnostic.add_fix(f"Change to `{instead}`", [Edit(member, instead)])
    elif re.fullmatch(_DOTTED_NAME, instead) and context.is_builtin(instead.partition(".")[0]):
        diagnostic.add_fix(f"Change to `{instead}`", [Edit(use, instead)])


def _member_name(owner: ast.Expr, separator: str, member: ast.Identifier) -> str:
    return owner.name + separator + member.text if isinstance(owner, ast.Name) else member.text


def deprecation_option(attribute: ast.Attribute, name: str) -> str:
    for argument in attribute.arguments:
        if isinstance(argument, ast.TableLiteral):
            for entry in argument.entries:
                key, value = entry.key, entry.value
                if isinstance(key, ast.Identifier) and key.text == name and isinstance(value, ast.String):
                    return escaped(value.value)
    return ""


def _add_length_fix(diagnostic: LintDiagnostic, use: ast.Node, unit_index: UnitIndex) -> None:
    for call in metered(unit_index.calls):
        if call.callee is not use or len(call.arguments) != 1:
            continue
        table = call.arguments[0]
        # `^` binds tighter than `#`, and a length is not a statement.
        if any(binary.left is call and binary.operator == "^" for binary in metered(unit_index.binaries)):
            return
        if any(statement.start == call.start for block in unit_index.blocks for statement in metered(block.statements)):
            return
        if isinstance(table, (ast.Name, ast.Field, ast.Index, ast.Call, ast.Group, ast.TableLiteral)):
            before, after = ast.Node(use.unit, call.start, table.start), ast.Node(use.unit, table.end, call.end)
            diagnostic.add_fix("Change to `#`", [Edit(before, "#"), Edit(after, "")])
