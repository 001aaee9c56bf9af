"""The output format for people: each diagnostic under its line of source, and a summary."""

from __future__ import annotations

from typing import Final
from unicodedata import combining, east_asian_width

from luau_ls.cli.diagnostics import LocatedDiagnostic, Location
from luau_ls.cli.terminal import BLUE, BOLD, CYAN, GREEN, RED, YELLOW, Palette, plural, safe
from luau_ls.diagnostics import ERROR, HINT, INFORMATION, WARNING

_STYLES: Final = {ERROR: RED, WARNING: YELLOW, INFORMATION: CYAN, HINT: CYAN}
_NOUNS: Final = {ERROR: "error", WARNING: "warning", INFORMATION: "note", HINT: "hint"}
_TAB: Final = "    "
# Of a longer line, only the part around the diagnostic is shown.
_LONGEST_EXCERPT: Final = 140
_CHARACTERS_BEFORE: Final = 40
_CUT: Final = "..."


def as_pretty(diagnostics: list[LocatedDiagnostic], files: int, palette: Palette) -> str:
    return "".join([_block(diagnostic, palette) for diagnostic in diagnostics]) + _summary(diagnostics, files, palette)


def _block(diagnostic: LocatedDiagnostic, palette: Palette) -> str:
    place, style = diagnostic.location, _STYLES[diagnostic.severity]
    margin = " " * len(str(place.line))
    first, *more = diagnostic.message.split("\n")
    lines = [
        palette.paint(f"{diagnostic.severity}[{diagnostic.code}]", style) + palette.paint(f": {safe(first)}", BOLD)
    ]
    lines += [f"{margin} {palette.paint('|', BLUE)} {safe(line)}" for line in more]
    lines.append(f"{margin}{palette.paint('-->', BLUE)} {_address(place)}")
    # A diagnostic about a whole file has no span.
    if (place.end_line, place.end_column) != (1, 1):
        before, marked, after = _excerpt(place)
        lines.append(f"{palette.paint(f'{place.line} |', BLUE)} {before}{marked}{after}".rstrip())
        carets = palette.paint("^" * max(_width(marked), 1), style)
        lines.append(f"{margin} {palette.paint('|', BLUE)} {' ' * _width(before)}{carets}")
    notes = [("note", f"{safe(message)} ({_address(other)})") for other, message in diagnostic.related]
    for label, text in notes + ([("help", safe(diagnostic.help))] if diagnostic.help else []):
        lines.append(f"{margin} {palette.paint('=', BLUE)} {palette.paint(label, BOLD)}: {text}")
    return "\n".join(lines) + "\n\n"


def _address(place: Location) -> str:
    return f"{safe(place.path)}:{place.line}:{place.column}"


def _excerpt(place: Location) -> tuple[str, str, str]:
    """The text before the diagnostic, in it, and after it."""
    text = place.first_line()
    start = place.column - 1
    end = place.end_column - 1 if place.line == place.end_line else len(text)
    low = max(start - _CHARACTERS_BEFORE, 0) if len(text) > _LONGEST_EXCERPT else 0
    high = low + _LONGEST_EXCERPT
    end = min(end, high)
    before = (_CUT if low else "") + text[low:start]
    after = text[end:high] + (_CUT if high < len(text) else "")
    return _shown(before), _shown(text[start:end]), _shown(after)


def _shown(text: str) -> str:
    return safe(text.replace("\t", _TAB))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum([0 if combining(each) else 2 if east_asian_width(each) in "WF" else 1 for each in text])


def _summary(diagnostics: list[LocatedDiagnostic], files: int, palette: Palette) -> str:
    counts = {severity: sum([diagnostic.severity == severity for diagnostic in diagnostics]) for severity in _NOUNS}
    parts = [palette.paint(plural(count, _NOUNS[name]), _STYLES[name]) for name, count in counts.items() if count]
    return f"Checked {plural(files, 'file')}: {', '.join(parts) or palette.paint('no problems', GREEN)}\n"
