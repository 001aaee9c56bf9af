"""The quick fix that silences a diagnostic with a comment above its line."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.ide.code_actions.edits import indent_at, is_inside_token, newline_of
from luau_ls.rules.catalog import CONFIG_ERROR, INTERNAL_ERROR, SYNTAX_ERROR, rule
from luau_ls.syntax.document import Document

# These kinds cannot be ignored, since the code or the configuration would stay broken.
_KINDS_TO_REPAIR: Final = (SYNTAX_ERROR, CONFIG_ERROR, INTERNAL_ERROR)
_OPEN_LIST: Final = rb"[ \t]*--+[ \t]*luau-ls:[ \t]*ignore[ \t]*\[[^\]\r\n]+(?=\])"


def ignore_fix(document: Document, diagnostic: Diagnostic) -> Fix | None:
    data, lines = document.source.data, document.source.lines
    line = lines.line_of(diagnostic.start)
    start = lines.line_start(line)
    if rule(diagnostic.code).kind in _KINDS_TO_REPAIR or is_inside_token(document, start):
        return None
    title = f"ignore `{diagnostic.code}` on this line"
    # An ignore comment applies only to the next line, so an existing one is extended and not pushed further up.
    above = lines.line_start(line - 1)
    earlier = re.match(_OPEN_LIST, data[above:start])
    if earlier is not None and not is_inside_token(document, above):
        return Fix(title, (TextEdit(above + earlier.end(), above + earlier.end(), f", {diagnostic.code}"),))
    indent, newline = indent_at(data, lines.line_end(line)), newline_of(data)
    return Fix(title, (TextEdit(start, start, f"{indent}-- luau-ls: ignore[{diagnostic.code}]{newline}"),))
