"""Completion items, their order, and the list that collects them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final, final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.runtimes import RuntimeScope
from luau_ls.ide.semantics.token_context import TokenContext
from luau_ls.meter import current_meter

# Kinds.
VARIABLE: Final = "variable"
CONSTANT: Final = "constant"
FUNCTION: Final = "function"
METHOD: Final = "method"
FIELD: Final = "field"
EVENT: Final = "event"
MODULE: Final = "module"
CLASS: Final = "class"
TYPE: Final = "type"
GENERIC: Final = "generic"
KEYWORD: Final = "keyword"
LITERAL: Final = "literal"
SNIPPET: Final = "snippet"
FILE: Final = "file"
FOLDER: Final = "folder"

# Ranks, best first. EXPECTED is for what the place calls for by name, such as a required key or a literal of its type.
# MATCHES is for a value of the expected type, and YIELDS_MATCH for one that leads to such a value.
EXPECTED: Final = 0
MATCHES: Final = 1
YIELDS_MATCH: Final = 2
NEAR: Final = 3
FAR: Final = 4
WORD: Final = 5
UNLIKELY: Final = 6
NOT_IMPORTED: Final = 7
UNUSABLE: Final = 8

_LONG_LIST: Final = 300
_SNIPPET_MARKS: Final = re.compile(r"[$}\\]")


@final
class Item:
    def __init__(self, label: str, kind: str, rank: int, definition: Definition | None = None) -> None:
        self.label = label
        self.kind = kind
        self.rank = rank
        # What to describe once the item is chosen.
        self.definition = definition
        # `detail` is the item's type or source, in brief. `parameters` is a function's parameter list. `remark` says
        # where the item is from, or where it is unavailable.
        self.detail = ""
        self.parameters = ""
        self.remark = ""
        self.is_deprecated = False
        # What is inserted, if not the label: as plain text, and as a snippet for editors that support them.
        self.text = ""
        self.snippet = ""
        self.opens_call = False
        # The function's name is a complete value here, so the call in its snippet may be unwanted.
        self.may_stand_alone = False
        # The label is exactly the word that has been typed.
        self.is_typed = False
        # What typing is matched against, if not the label, and the range that it replaces, if not the word.
        self.filter = ""
        self.span: tuple[int, int] | None = None
        self.edits: list[TextEdit] = []

    def order(self) -> str:
        """The sort key: the typed word first, and then by rank. Each rank is alphabetical, with private names last."""
        if self.is_typed:
            return "0"
        return f"{self.rank}{'~' if self.label.startswith('_') else ''}{self.label.lower()}"


@dataclass(frozen=True)
class Preferences:
    imports: bool = True
    # Whether a function is inserted with parentheses, and whether those are filled with its parameters' names.
    parentheses: bool = True
    arguments: bool = True


@final
class CompletionList:
    """The items of one completion request, and the context that they are gathered in."""

    def __init__(self, cursor: Cursor, preferences: Preferences) -> None:
        self.cursor = cursor
        self.preferences = preferences
        self.context = TokenContext(cursor)
        self.model = SemanticModel(cursor.workspace, cursor.module)
        self.runtimes = RuntimeScope(cursor)
        self.items: list[Item] = []
        # More typing would bring items that were left out. The editor then asks again after each key, and until it
        # has the answer, Enter accepts from the old list. So this is set only where it must be.
        self.is_incomplete = False
        self._meter = current_meter()

    def add(self, label: str, kind: str, rank: int, definition: Definition | None = None) -> Item:
        self._meter.tick()
        item = Item(label, kind, rank, definition)
        self.items.append(item)
        return item

    def keywords(self, words: str, rank: int = WORD) -> None:
        for word in words.split():
            self.add(word, KEYWORD, rank)

    def narrowed(self, labels: list[str]) -> list[str]:
        """Filters a long list to the labels that the typed word may abbreviate.

        More typing cannot bring the rest back.
        """
        if len(labels) <= _LONG_LIST or not self.context.word:
            return labels
        pattern = abbreviation(self.context.word)
        self._meter.tick(len(labels))
        return [label for label in labels if pattern.match(label)]


def in_snippet(text: str) -> str:
    return _SNIPPET_MARKS.sub(r"\\\g<0>", text)


def mark_unavailable(item: Item, lacking: str) -> None:
    if lacking:
        item.rank, item.remark = UNUSABLE, lacking


def abbreviation(typed: str) -> re.Pattern[str]:
    """A pattern that finds the typed letters in order, ignoring case. An editor's own filter is at least as strict."""
    return re.compile("".join([f"[^{letter}]*+{letter}" for letter in map(re.escape, typed)]), re.IGNORECASE)
