"""Turns a documentation comment, with Moonwave's tags, into Markdown."""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.ide.render.markup import code_span
from luau_ls.meter import current_meter

_TAG: Final = re.compile(r"@(\w+)[ \t]*(.*)")
_FENCE: Final = re.compile(r"`{3,}|~{3,}")
_ASIDE: Final = re.compile(r":::+[ \t]*(\w*)[ \t]*(.*)")
_DOTTED_FIELD: Final = re.compile(r"\.([A-Za-z_]\w*[ \t].*)")
# Outside code, a renderer would take `Array<T>` for HTML and drop a part of it.
_BARE_TAG: Final = re.compile(r"(?<!\\)(<)(?=[A-Za-z/!?])")
_CODE_OR_TAG: Final = re.compile(rf"(`+).*?\1|<https?:[^>]*>|{_BARE_TAG.pattern}")
# The search for code spans is quadratic and cannot be cancelled, so a longer line is taken to have none.
_LONGEST_SEARCHED_LINE: Final = 2000
_SECTIONS: Final = {
    "param": "Parameters",
    "field": "Fields",
    "return": "Returns",
    "returns": "Returns",
    "error": "Throws",
    "throws": "Throws",
}
_BADGES: Final = {
    "yields": "Yields",
    "private": "Private",
    "unreleased": "Unreleased",
    "readonly": "Read only",
    "server": "Server",
    "client": "Client",
    "plugin": "Plugin",
}
# These tags only tell a documentation generator where to put the entry, so they are not shown.
_PLACING: Final = frozenset(
    ["class", "within", "function", "method", "prop", "type", "interface", "tag", "ignore", "external", "__index"]
)


@final
class Documentation:
    def __init__(self, text: str, comment: str = "") -> None:
        self.text = text
        self._comment = comment
        # The description of each parameter, by name.
        self.parameters: dict[str, str] = {}
        self.is_deprecated = False

    def text_without(self, parameters: set[str]) -> str:
        """The text without these parameters, for signature help, which shows their descriptions separately."""
        return read_comment(self._comment, parameters).text if "@param" in self._comment else self.text


def read_comment(comment: str, omitted: set[str] | None = None) -> Documentation:
    """Renders a comment. The text leaves out the `omitted` parameters."""
    meter = current_meter()
    found = Documentation("", comment)
    has_dotted_fields = "@interface" in comment
    badges: list[str] = []
    prose: list[str] = []
    sections: dict[str, list[str]] = {title: [] for title in _SECTIONS.values()}
    fence = ""
    # The list whose last entry an indented line continues.
    open_list: list[str] | None = None
    described = 0
    for line in comment.splitlines():
        meter.tick()
        text = line.strip()
        mark = _FENCE.match(text)
        if fence or mark is not None:
            prose.append(line)
            fence = mark[0] if mark is not None and not fence else "" if text.startswith(fence) else fence
            continue
        field = _DOTTED_FIELD.fullmatch(text) if has_dotted_fields else None
        tag = _TAG.fullmatch(text if field is None else "@field " + field[1])
        if tag is None and text and open_list is not None and line[0].isspace():
            open_list[-1] += " " + _prose(text)
            if len(found.parameters) > described:
                found.parameters[next(reversed(found.parameters))] += " " + _prose(text)
            continue
        open_list, described = None, len(found.parameters)
        if tag is None:
            prose.append(_aside(text) if text.startswith(":::") else _prose(line))
        elif tag[1] in _SECTIONS:
            is_omitted = omitted is not None and tag[1] == "param" and _parameter_name(tag[2]) in omitted
            open_list = [] if is_omitted else sections[_SECTIONS[tag[1]]]
            open_list.append(_entry(tag[1], tag[2], found))
        elif tag[1] in _BADGES:
            badges.append(f"**{_BADGES[tag[1]]}**")
        elif tag[1] == "deprecated" or tag[1] == "since":
            found.is_deprecated = found.is_deprecated or tag[1] == "deprecated"
            badges.append(
                f"**{tag[1].capitalize()}** {_prose(tag[2].replace(' -- ', ': ').removeprefix('-- '))}".strip()
            )
        elif tag[1] not in _PLACING:
            prose += ["", f"*@{tag[1]}* {_prose(tag[2])}".rstrip()]
    blocks = [" · ".join(badges), "\n".join([*prose, fence]).strip()]
    for title, entries in sections.items():
        if entries:
            blocks.append(f"**{title}**\n\n" + "\n".join(["- " + entry for entry in entries]))
    found.text = "\n\n".join([block for block in blocks if block])
    return found


def _prose(line: str) -> str:
    if "<" not in line or line.startswith(("    ", "\t")):
        return line
    if len(line) > _LONGEST_SEARCHED_LINE:
        return _BARE_TAG.sub(r"\\<", line)
    current_meter().tick(len(line))
    return _CODE_OR_TAG.sub(_escape_tag, line)


def _escape_tag(match: re.Match[str]) -> str:
    return "\\<" if match[2] else match[0]


def _aside(text: str) -> str:
    """Renders the title of an admonition. `:::caution Title` opens one, and `:::` closes it."""
    aside = _ASIDE.match(text)
    title = "" if aside is None else aside[2] or aside[1].capitalize()
    return f"\n**{_prose(title)}**\n" if title else ""


def _parameter_name(rest: str) -> str:
    name = rest.replace("\t", " ").partition(" ")[0].rstrip(":").rstrip("?")
    # A generic pack may be written with its dots.
    return name.removesuffix("...") or name


def _entry(tag: str, rest: str, found: Documentation) -> str:
    """Renders one tag as a list entry.

    Moonwave writes `name type -- words`, but many authors omit the type and dashes.
    """
    head, dashes, words = f" {rest} ".partition(" -- ")
    head, words = head.strip(), _prose(words.strip())
    if tag != "param" and tag != "field":
        if not dashes and " " in head:
            return _prose(head)
        return ": ".join([part for part in (code_span(head) if head else "", words) if part])
    name, _, written = head.replace("\t", " ").partition(" ")
    name, written = name.rstrip(":"), written.strip()
    if not dashes and " " in written:
        written, words = "", _prose(written.removeprefix("- "))
    if tag == "param" and words:
        found.parameters[_parameter_name(rest)] = words
    label = code_span(f"{name}: {written}" if written else name)
    return f"{label}: {words}" if words else label
