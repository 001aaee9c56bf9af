"""The search for symbols by name."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.document_symbols import ALIAS, MODULE, Entry, flattened, outline
from luau_ls.meter import current_meter
from luau_ls.syntax.document import Document

# An editor shows a screenful, and asks again after each key.
MOST_MATCHES: Final = 300


@final
class SymbolIndex:
    """The symbols of each file, kept until its text changes."""

    def __init__(self) -> None:
        self._files: dict[str, tuple[bytes, list[Entry]]] = {}

    def of(self, document: Document) -> list[Entry]:
        source = document.source
        known = self._files.get(source.path)
        if known is None or known[0] != source.data:
            entries = [own for own in flattened(outline(document)) if _is_worth_finding(own)]
            known = self._files[source.path] = source.data, entries
        return known[1]

    def keep_only(self, paths: set[str]) -> None:
        self._files = {path: known for path, known in self._files.items() if path in paths}


def _is_worth_finding(entry: Entry) -> bool:
    return entry.kind != MODULE and (not entry.is_inner or entry.is_callable or entry.kind == ALIAS)


def match_rank(query: str, name: str) -> int:
    """Lower is better, and -1 is no match. The query's characters must be in the name in order, in any case."""
    current_meter().tick()
    wanted, folded = query.lower().replace(":", "."), name.lower().replace(":", ".")
    at = 0
    for character in wanted:
        at = folded.find(character, at) + 1
        if at == 0:
            return -1
    last = folded.rpartition(".")[2]
    if wanted in (folded, last):
        return 0
    return 1 if folded.startswith(wanted) or last.startswith(wanted) else 2 if wanted in folded else 3
