"""CommentDirective: a `--!` comment that Luau ignores."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from luau_ls.checker.resolver import NOCHECK, NONSTRICT, STRICT
from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.lints.diagnostic import quoted
from luau_ls.lints.directives import split_directive
from luau_ls.metered import metered
from luau_ls.rules.lints import DEFAULT_ENABLED
from luau_ls.spelling import nearest
from luau_ls.syntax.document import HotComment

CODE: Final = "CommentDirective"
_MODES: Final = (STRICT, NONSTRICT, NOCHECK)
DIRECTIVES: Final = (STRICT, NONSTRICT, NOCHECK, "native", "nolint", "optimize")


def check(comments: list[HotComment], data: bytes) -> list[Diagnostic]:
    """Comments belong to no unit, so this lint works in file offsets and is not cached."""
    found: list[Diagnostic] = []
    mode = ""
    for comment in metered(comments):
        word, rest = split_directive(comment.text)
        if not word:
            continue
        if not comment.is_header:
            found.append(
                _diagnostic(comment, "a directive has no effect after the first line of code", "move it to the top")
            )
        elif word not in DIRECTIVES:
            found.append(_misspelt(comment, "directive", word, DIRECTIVES, data))
        elif word == "nolint":
            if rest and rest not in DEFAULT_ENABLED:
                found.append(_misspelt(comment, "lint", rest, DEFAULT_ENABLED, data))
        elif word == "optimize":
            if rest not in ("0", "1", "2"):
                found.append(_diagnostic(comment, "`--!optimize` needs a level of 0, 1 or 2", "write `--!optimize 2`"))
        elif rest:
            found.append(
                _diagnostic(comment, f"`--!{word}` has more text after it", "move that text to its own comment")
            )
        elif word in _MODES:
            if mode:
                found.append(_diagnostic(comment, f"the mode is already set by `--!{mode}`", "remove one of them"))
            mode = mode or word
    return found


def _diagnostic(comment: HotComment, message: str, help: str) -> Diagnostic:
    return Diagnostic(CODE, comment.start, comment.end, message, help)


def _misspelt(comment: HotComment, noun: str, word: str, names: Iterable[str], data: bytes) -> Diagnostic:
    message = f"unknown {noun} {quoted(word)}"
    meant = nearest(word, names)
    if meant is None:
        several = noun == "lint" and len(word.replace(",", " ").split()) > 1
        return _diagnostic(comment, message, "give each lint a `--!nolint` line of its own" if several else "")
    written = word.encode("utf-8", "replace")
    at = (data.rfind if noun == "lint" else data.find)(written, comment.start, comment.end)
    fixes = (Fix(f"Change to `{meant}`", (TextEdit(at, at + len(written), meant),)),) if at >= 0 else ()
    return Diagnostic(CODE, comment.start, comment.end, message, f"did you mean `{meant}`?", (), fixes)
