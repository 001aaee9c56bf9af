"""DeprecatedGlobal: a global whose `declare` is documented as deprecated."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import escaped
from luau_ls.lints.variables import Variable
from luau_ls.meter import OwnBudget
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.doc_comments import doc_comment

_TAG: Final = r"(?m)^\s*@deprecated\b(?P<advice>.*)"


def check(variable: Variable, context: Context) -> None:
    for scope in context.check.environment.scopes:
        with OwnBudget():
            declaration = scope.origin(variable.name)
        tag = None if declaration is None or _has_attribute(declaration) else re.search(_TAG, doc_comment(declaration))
        if tag is not None:
            for use in metered(variable.reads() + variable.writes()):
                context.report(use, f"the global `{variable.name}` is deprecated", escaped(tag["advice"].strip()))
            return


def _has_attribute(declaration: ast.Stat) -> bool:
    """Whether it has the `@deprecated` attribute, in which case DeprecatedApi reports it."""
    return isinstance(declaration, ast.DeclareFunction) and any(
        attribute.name == "deprecated" for attribute in declaration.attributes
    )
