"""Workspace symbols: the search for symbols by name."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.document_symbols import ALIAS, MODULE, OutlineEntry, flattened, outline
from luau_ls.meter import current_meter
from luau_ls.syntax.document import Document

# An editor shows a screenful, and asks again after each key.
MOST_MATCHES: Final = 300


@final
class SymbolIndex:
    """The symbols of each file, kept until its text changes."""

    def __init__(self) -> None:
        self._files: dict[str, tuple[bytes, list[OutlineEntry]]] = {}

    def of(self, document: Document) -> list[OutlineEntry]:
        source = document.source
        known = self._files.get(source.path)
        if known is None or known[0] != source.data:
            entries = [entry for entry in flattened(outline(document)) if _is_worth_finding(entry)]
            known = self._files[source.path] = source.data, entries
        return known[1]

    def keep_only(self, paths: set[str]) -> None:
        self._files = {path: known for path, known in self._files.items() if path in paths}


def _is_worth_finding(entry: OutlineEntry) -> bool:
    return entry.kind != MODULE and (not entry.is_inner or entry.is_callable or entry.kind == ALIAS)


def match_rank(query: str, name: str) -> int:
    """How well a name matches: lower is better, and -1 is no match.

    The query's characters must appear in the name in order, ignoring case.
    """
    current_meter().tick()
    folded_query, folded = query.lower().replace(":", "."), name.lower().replace(":", ".")
    at = 0
    for character in folded_query:
        at = folded.find(character, at) + 1
        if at == 0:
            return -1
    last = folded.rpartition(".")[2]
    if folded_query in (folded, last):
        return 0
    return 1 if folded.startswith(folded_query) or last.startswith(folded_query) else 2 if folded_query in folded else 3
