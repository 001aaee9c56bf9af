"""Inside a type function, reports comparisons of a type's tag with a string that is not a tag."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import Replacement
from luau_ls.spelling import nearest
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types.display import quote
from luau_ls.types.members import find_property
from luau_ls.types.simplify import is_suppressed, union_members
from luau_ls.types.terms import ANY, Alias, Singleton, Type, TypeVariable, follow

# Luau has this tag behind a flag, so code may well test for it.
_PREVIEW_TAG: Final = "integer"
_RENAMED_TAGS: Final = {"class": "extern", "userdata": "extern"}


def check_call(cx: Context, call: ast.Call, receiver: Type) -> None:
    """`t:is("tag")`."""
    if call.method is not None and call.method.text == "is" and len(call.arguments) == 1:
        _check(cx, receiver, skip_parens(call.arguments[0]))


def check_comparison(cx: Context, node: ast.Binary) -> None:
    """`t.tag == "tag"`, either way round."""
    left, right = skip_parens(node.left), skip_parens(node.right)
    for field, written in ((left, right), (right, left)):
        if isinstance(field, ast.Field) and field.name.text == "tag":
            _check(cx, cx.facts.types.get(field.owner, ANY), written)


def _check(cx: Context, tested: Type, written: ast.Expr) -> None:
    alias = cx.module.environment.sandbox.type_named("type")
    if not isinstance(written, ast.String) or not isinstance(alias, Alias):
        return
    type_of_types = follow(alias.apply([]))
    tags = _tags(type_of_types)
    if written.value in tags or written.value == _PREVIEW_TAG:
        return
    meant = _RENAMED_TAGS.get(written.value) or nearest(written.value, tags)
    cases = [follow(case) for case in union_members(tested)]
    # A value of unknown type may be an ordinary table with a `tag`, so for it only a likely misspelling is reported.
    is_likely = meant is not None and written.value not in _RENAMED_TAGS
    if type_of_types in cases or (
        is_likely and (is_suppressed(tested) or any(isinstance(case, TypeVariable) for case in cases))
    ):
        advice = f"the tags are {', '.join(tags)}" if meant is None else f"did you mean `{quote(meant)}`?"
        diagnostic = cx.report(messages.UNKNOWN_TAG, written, quote(written.value), advice)
        if diagnostic is not None and meant is not None:
            diagnostic.fix_builder = Replacement(quote(meant))


def _tags(type_of_types: Type) -> list[str]:
    field = find_property(type_of_types, "tag")
    cases = [] if field is None or field.read is None else [follow(case) for case in union_members(field.read)]
    return [case.value for case in cases if isinstance(case, Singleton) and isinstance(case.value, str)]
