"""A diagnostic as the core hands it out: with its final text, and byte offsets in the file's UTF-8 text."""

from __future__ import annotations

from typing import Final, NamedTuple

ERROR: Final = "error"
WARNING: Final = "warning"
INFORMATION: Final = "information"
HINT: Final = "hint"


class TextEdit(NamedTuple):
    start: int
    end: int
    text: str


class Fix(NamedTuple):
    title: str
    edits: tuple[TextEdit, ...]


class Related(NamedTuple):
    """Another place that explains a diagnostic, perhaps in another file."""

    path: str
    start: int
    end: int
    message: str


class Diagnostic(NamedTuple):
    code: str
    start: int
    end: int
    message: str
    # What to try. Output formats that have only one line append it to the message.
    help: str = ""
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    # Empty until the workspace applies the rule's default and the user's settings.
    severity: str = ""
    # For a faulty `require`: the whole path that was probably meant, without quotes. A quick fix is made from it.
    suggestion: str = ""
    # For a syntax or portability error whose message opens with some code: that code. The runtime report shows it.
    subject: str = ""
