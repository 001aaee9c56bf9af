"""Small pieces of messages."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from luau_ls.checker.diagnostics.diagnostic import Replacement, TypeDiagnostic
from luau_ls.spelling import nearest
from luau_ls.syntax import ast
from luau_ls.types.display import is_identifier, quote

# The `limit` of the lists in type errors.
MOST_LISTED: Final = 4


def field_name(name: str) -> str:
    return name if is_identifier(name) else quote(name)


def path_of(node: ast.Node) -> str:
    """`a.b.c` for a chain of names, and otherwise nothing."""
    if isinstance(node, ast.Name):
        return node.name
    if isinstance(node, ast.Field):
        owner = path_of(node.owner)
        return f"{owner}.{node.name.text}" if owner else ""
    return ""


def subject(node: ast.Node) -> str:
    path = node.text if isinstance(node, ast.Identifier) else path_of(node)
    return f"`{path}`" if path else "this value"


def callee_name(call: ast.Call) -> str:
    path = path_of(call.callee) if call.method is None else call.method.text
    return f"`{path}`" if path else "this function"


def counted_with_verb(count: int) -> str:
    return "1 is" if count == 1 else f"{count or 'none'} are"


def suggest(
    diagnostic: TypeDiagnostic | None, word: str, candidates: Iterable[str], otherwise: str = "", known: str = ""
) -> None:
    """Appends the help to a diagnostic's details: `known` if given, else the nearest spelling, else `otherwise`.

    A nearest spelling is also offered as a quick fix.
    """
    if diagnostic is None:
        return
    meant = None if known else nearest(word, candidates)
    diagnostic.details = (
        *diagnostic.details,
        (known or otherwise) if meant is None else f"did you mean `{field_name(meant)}`?",
    )
    if meant is not None and isinstance(diagnostic.node, ast.String):
        diagnostic.fix_builder = Replacement(quote(meant))
    elif meant is not None and is_identifier(meant) and isinstance(diagnostic.node, (ast.Name, ast.Identifier)):
        diagnostic.fix_builder = Replacement(meant)
