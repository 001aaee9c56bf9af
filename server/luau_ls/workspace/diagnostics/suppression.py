"""The comments by which a file sets its own mode and runtimes, or silences a line."""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.metered import metered
from luau_ls.rules.catalog import codes_and_kinds
from luau_ls.rules.rule import Rule
from luau_ls.syntax.document import Document
from luau_ls.workspace.config.luaurc import MODES
from luau_ls.workspace.config.reader import quote, suggest
from luau_ls.workspace.project import unknown_runtime

_DIRECTIVE: Final = r"--+[ \t]*luau-ls:[ \t]*([\w-]*)[ \t]*(\[[^\]]*\]?)?(.*)"
_VERBS: Final = ("ignore", "runtime")


def commented_mode(document: Document) -> str:
    """The first mode among the `--!` comments before the first token, or the empty string."""
    modes = [comment.text for comment in document.hot_comments() if comment.is_header]
    return next((mode for mode in modes if mode in MODES), "")


@final
class Directives:
    """Our own `-- luau-ls:` comments, which may stand anywhere."""

    def __init__(self, document: Document, known_runtimes: list[str]) -> None:
        self.runtimes: list[str] = []
        self.diagnostics: list[Diagnostic] = []
        self._document = document
        # The rule codes and kinds that are ignored on each line. The empty string stands for every rule.
        self._ignored: dict[int, list[str]] = {}
        for comment in metered(document.directives()):
            self._read(comment.start, comment.end, known_runtimes)

    def silences(self, diagnostic: Diagnostic, rule: Rule) -> bool:
        if not self._ignored:
            return False
        names = self._ignored.get(self._document.source.lines.line_of(diagnostic.start), [])
        return "" in names or rule.code in names or rule.kind in names

    def _read(self, start: int, end: int, known_runtimes: list[str]) -> None:
        source = self._document.source
        # A directive may follow other words on its line, as in `-- see the manual -- luau-ls: ignore`.
        is_block = re.match(rb"--\[=*\[", source.data[start:end]) is not None
        match = None if is_block else re.search(_DIRECTIVE, source.data[start:end].decode(errors="replace"))
        if match is None:
            return
        if match[1] == "ignore":
            line = source.lines.line_of(start)
            stands_alone = not source.data[source.lines.line_start(line) : start].strip()
            self._ignored.setdefault(line + stands_alone, []).extend(self._rules(start, end, match[2]))
        elif match[1] == "runtime":
            # A reason may follow, after `--`.
            names = _names(((match[2] or "") + match[3]).partition("--")[0])
            self.runtimes += names
            if not names:
                self._report(start, end, "this comment names no runtime", suggest("", known_runtimes))
            for name in names:
                if name not in known_runtimes and not self._document.is_definition:
                    self._report(start, end, *unknown_runtime(name, known_runtimes))
        else:
            self._report(start, end, f"there is no directive {quote(match[1])}", suggest(match[1], _VERBS))

    def _rules(self, start: int, end: int, brackets: str | None) -> list[str]:
        if brackets is None:
            return [""]
        names = _names(brackets)
        known = codes_and_kinds()
        if not names:
            self._report(start, end, "this comment names no rule", "drop the brackets to silence every rule")
        for name in names:
            if name not in known:
                self._report(start, end, f"there is no rule {quote(name)}", suggest(name, known))
        return names

    def _report(self, start: int, end: int, message: str, help: str) -> None:
        self.diagnostics.append(Diagnostic("invalid-directive", start, end, message, help))


def _names(text: str) -> list[str]:
    return re.findall(r"[^\s,\[\]]+", text)
