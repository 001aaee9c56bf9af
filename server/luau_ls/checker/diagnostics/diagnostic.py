"""A type diagnostic as data. It is turned into text only when someone asks for it."""

from __future__ import annotations

from typing import final

from luau_ls.diagnostics import Diagnostic, Fix, Related, TextEdit
from luau_ls.meter import OwnBudget
from luau_ls.syntax import ast
from luau_ls.types.display import show, show_value
from luau_ls.types.terms import TypeOrPack


@final
class Message:
    """A message template for a rule. `{0}` in the message or the help stands for a diagnostic's first detail.

    With `keeps_negation`, the first detail is a type that is shown in full, since what it excludes may be the cause.
    """

    def __init__(
        self, code: str, message: str, help: str = "", in_nonstrict: bool = False, keeps_negation: bool = False
    ) -> None:
        self.keeps_negation = keeps_negation
        self.code = code
        self.message = message
        self.help = help
        self.in_nonstrict = in_nonstrict


class Phrase:
    """A detail whose text is expensive, and so is computed only if the diagnostic is shown."""

    def text(self) -> str:
        raise NotImplementedError


class DeferredCheck:
    """A test, run once the module is checked, of whether a diagnostic still applies. Later code may add a field."""

    def remains(self) -> bool:
        raise NotImplementedError


class FixBuilder:
    """Makes a diagnostic's quick fixes, in the offsets of the file as it is now."""

    def fixes(self, node: ast.Node) -> tuple[Fix, ...]:
        raise NotImplementedError


@final
class Replacement(FixBuilder):
    """Replaces the whole node."""

    def __init__(self, text: str) -> None:
        self.text = text

    def fixes(self, node: ast.Node) -> tuple[Fix, ...]:
        return (Fix(f"Change to `{self.text}`", (TextEdit(node.file_start, node.file_end, self.text),)),)


@final
class RelatedInfo:
    """Another place that explains a diagnostic: a node, or one line of it, counted from 0."""

    def __init__(self, node: ast.Node, message: str, line: int | None = None) -> None:
        self.node = node
        self.message = message
        self.line = line

    def related(self) -> Related:
        source = self.node.unit.source
        start, end = self.node.file_start, self.node.file_end
        if self.line is not None:
            rows = source.data[start:end].split(b"\n")
            row = rows[min(self.line, len(rows) - 1)]
            start += sum([len(earlier) + 1 for earlier in rows[: min(self.line, len(rows) - 1)]])
            start, end = start + len(row) - len(row.lstrip()), start + len(row.rstrip())
        return Related(source.path, start, max(start, end), self.message)


@final
class TypeDiagnostic:
    def __init__(self, message: Message, node: ast.Node, details: tuple[object, ...]) -> None:
        self.message = message
        self.node = node
        self.details = details
        self.deferred_check: DeferredCheck | None = None
        self.fix_builder: FixBuilder | None = None
        self.related_info: list[RelatedInfo] = []
        # Empty for the rule's default severity.
        self.severity = ""
        self.suggestion = ""
        self.subject = ""
        self.words: tuple[str, str] | None = None

    def diagnostic(self) -> Diagnostic:
        if self.words is None:
            with OwnBudget():
                details = [
                    _format_detail(detail, index == 0 and self.message.keeps_negation)
                    for index, detail in enumerate(self.details)
                ]
            self.words = (self.message.message.format(*details), self.message.help.format(*details))
        return Diagnostic(
            self.message.code,
            self.node.file_start,
            self.node.file_end,
            self.words[0],
            self.words[1],
            tuple([info.related() for info in self.related_info]),
            () if self.fix_builder is None else self.fix_builder.fixes(self.node),
            self.severity,
            self.suggestion,
            self.subject,
        )


def _format_detail(detail: object, keeps_negation: bool) -> str:
    if isinstance(detail, TypeOrPack):
        return show(detail) if keeps_negation else show_value(detail)
    return detail.text() if isinstance(detail, Phrase) else str(detail)
