"""A diagnostic as it leaves the core: worded, and placed by byte offsets in the file's UTF-8 text."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final

ERROR: Final = "error"
WARNING: Final = "warning"
INFORMATION: Final = "information"
HINT: Final = "hint"


@dataclass(frozen=True)
class TextEdit:
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Fix:
    title: str
    edits: tuple[TextEdit, ...]


@dataclass(frozen=True)
class Related:
    """Another place that explains a diagnostic, perhaps in another file."""

    path: str
    start: int
    end: int
    message: str


@dataclass(frozen=True)
class Diagnostic:
    code: str
    start: int
    end: int
    message: str
    # What to try. Front doors with one line to give append it to the message.
    help: str = ""
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    # Empty until the workspace applies the rule's default and the user's settings.
    severity: str = ""
