"""Holds back the findings that a syntax error may have caused."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import Diagnostic
from luau_ls.lints.findings import Finding
from luau_ls.lints.layout import line_end, line_start, text_of
from luau_ls.syntax.document import Document

# These rest on where statements and blocks end, which the parser has to guess around an error.
_STRUCTURAL: Final = frozenset(
    [
        "DuplicateFunction",
        "ImplicitReturn",
        "MultiLineStatement",
        "SameLineStatement",
        "UnbalancedAssignment",
        "UnreachableCode",
    ]
)
# These rest on which names are globals, and one broken `local` changes that in every unit.
_SCOPED: Final = frozenset(["GlobalUsedAsLocal", "LocalShadow"])
# These say that something is never done to a name, and the broken text may be about to do it.
_ABSENCES: Final = frozenset(["FunctionUnused", "ImportUnused", "LocalUnused", "UninitializedLocal", "UnknownGlobal"])
_WORD: Final = re.compile(rb"\w+")


def trustworthy(findings: list[Finding], errors: list[Diagnostic], document: Document) -> list[Finding]:
    data = document.source.data
    lines = {(line_start(data, _last_text_before(data, error.start)), line_end(data, error.end)) for error in errors}
    units = {document.unit_at(error.start) for error in errors}
    words = {word for start, end in lines for word in _WORD.findall(data, start, end)}
    kept: list[Finding] = []
    for finding in findings:
        place = finding.place
        if finding.code in _SCOPED or (finding.code in _STRUCTURAL and place.unit in units):
            continue
        if finding.code in _ABSENCES and text_of(place) in words:
            continue
        first, last = place.file_start, place.file_end
        if not any(start <= last and first <= end for start, end in lines):
            kept.append(finding)
    return kept


def _last_text_before(data: bytes, offset: int) -> int:
    """An unfinished line is often noticed only at the first word of the next."""
    while offset > 0 and data[offset - 1 : offset].isspace():
        offset -= 1
    return offset
