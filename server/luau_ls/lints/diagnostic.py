"""What a lint reports. It is placed in unit offsets, so it stays valid when other units are edited."""

from __future__ import annotations

from typing import Final, final

from luau_ls.diagnostics import Diagnostic, Fix, Related, TextEdit
from luau_ls.syntax.ast import Node

_LONGEST_QUOTE: Final = 40


@final
class Edit:
    def __init__(self, place: Node, text: str) -> None:
        self.place = place
        self.text = text


@final
class LintDiagnostic:
    def __init__(self, code: str, place: Node, message: str, help: str) -> None:
        self.code = code
        self.place = place
        self.message = message
        self.help = help
        self.cited: Node | None = None
        self.note = ""
        self.fixes: list[tuple[str, list[Edit]]] = []

    def cite(self, other: Node, note: str) -> None:
        """Points at a second place. The message goes on with "on line N", which is only known when it is shown."""
        self.cited = other
        self.note = note

    def add_fix(self, title: str, edits: list[Edit]) -> None:
        self.fixes.append((title, edits))

    def diagnostic(self) -> Diagnostic:
        message = self.message
        related: tuple[Related, ...] = ()
        cited = self.cited
        if cited is not None:
            source = cited.unit.source
            message += f" on line {source.lines.line_of(cited.file_start) + 1}"
            related = (Related(source.path, cited.file_start, cited.file_end, self.note),)
        fixes = [
            Fix(title, tuple([TextEdit(edit.place.file_start, edit.place.file_end, edit.text) for edit in edits]))
            for title, edits in self.fixes
        ]
        place = self.place
        return Diagnostic(self.code, place.file_start, place.file_end, message, self.help, related, tuple(fixes))


def across(first: Node, last: Node) -> Node:
    return Node(first.unit, first.start, last.end)


def between(first: Node, last: Node) -> Node:
    return Node(first.unit, first.end, last.start)


def insert_before(node: Node, text: str) -> Edit:
    return Edit(Node(node.unit, node.start, node.start), text)


def insert_after(node: Node, text: str) -> Edit:
    return Edit(Node(node.unit, node.end, node.end), text)


def parenthesise(node: Node) -> list[Edit]:
    return [insert_before(node, "("), insert_after(node, ")")]


def escaped(text: str) -> str:
    """A user's string on one line, with its control characters and stray bytes as escapes."""
    return "".join([letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text])


def quoted(text: str) -> str:
    shown = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."
    return f"`{escaped(shown)}`"
