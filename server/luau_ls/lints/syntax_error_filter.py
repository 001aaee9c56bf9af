"""Holds back the diagnostics that a syntax error may have caused."""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from luau_ls.diagnostics import Diagnostic
from luau_ls.lints.diagnostic import LintDiagnostic
from luau_ls.lints.layout import line_end, line_start, text_of
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document

# These depend on where blocks end and which names are local. One stray `end` changes that for the rest of the file.
_STRUCTURAL: Final = frozenset(
    [
        "DuplicateFunction",
        "GlobalUsedAsLocal",
        "ImplicitReturn",
        "LocalShadow",
        "MultiLineStatement",
        "SameLineStatement",
        "UnbalancedAssignment",
        "UnreachableCode",
    ]
)
# These report that a name is never used or set, and the broken text may be what uses or sets it.
_ABSENCES: Final = frozenset(["FunctionUnused", "ImportUnused", "LocalUnused", "UninitializedLocal", "UnknownGlobal"])
_WORD: Final = re.compile(rb"\w+")
_NOT_WORD: Final = re.compile(rb"\W")
_SLICE_BYTES: Final = 8192


def trustworthy(
    diagnostics: list[LintDiagnostic], errors: list[Diagnostic], document: Document
) -> list[LintDiagnostic]:
    data = document.source.data
    lines = {(line_start(data, error.start), line_end(data, error.end)) for error in errors}
    kept = [
        diagnostic
        for diagnostic in metered(diagnostics)
        if diagnostic.code not in _STRUCTURAL
        and not _touches(diagnostic.place, lines)
        and not _touches(diagnostic.cited, lines)
    ]
    if not any(diagnostic.code in _ABSENCES for diagnostic in kept):
        return kept
    unreliable = _unreliable_spans(errors, document)
    words = _count_words(data, unreliable)
    # The diagnostic's own name does not count as a mention.
    return [
        diagnostic
        for diagnostic in metered(kept)
        if diagnostic.code not in _ABSENCES
        or words[text_of(diagnostic.place)] <= int(_touches(diagnostic.place, unreliable))
    ]


def _count_words(data: bytes, spans: set[tuple[int, int]]) -> Counter[bytes]:
    words: Counter[bytes] = Counter()
    for start, end in spans:
        while start < end:
            gap = _NOT_WORD.search(data, start + _SLICE_BYTES, end)
            stop = end if gap is None else gap.start()
            found = _WORD.findall(data, start, stop)
            words.update(found)
            current_meter().tick(len(found))
            start = stop
    return words


def _unreliable_spans(errors: list[Diagnostic], document: Document) -> set[tuple[int, int]]:
    """From the line of each error to the end of its unit: the parser may have skipped any of that."""
    data = document.source.data
    spans: set[tuple[int, int]] = set()
    covered = 0
    for error in errors:
        unit = document.unit_at(error.start)
        start = max(line_start(data, error.start), covered)
        covered = max(covered, len(data) if unit.is_top else unit.end)
        if start < covered:
            spans.add((start, covered))
    return spans


def _touches(node: ast.Node | None, spans: set[tuple[int, int]]) -> bool:
    if node is None:
        return False
    first, last = node.file_start, node.file_end
    return any(start <= last and first <= end for start, end in spans)
