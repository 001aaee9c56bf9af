"""Documentation databases in luau-lsp's JSON format, such as the one for Roblox's API."""

from __future__ import annotations

import html
import json
import os
import re
from typing import Final, NamedTuple, final

from luau_ls.file_guard import MEGABYTE, Unreadable, read_file
from luau_ls.meter import current_meter
from luau_ls.platforms.roblox.documentation_keys import enum_key, normalized_key
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import path_at
from luau_ls.workspace.config.reader import quote
from luau_ls.workspace.vfs.disk import Stamp, stamp_of

_MOST_DATABASES_KEPT: Final = 8
# Parsed JSON takes about ten times its size in memory.
LARGEST_DATABASE: Final = 64 * MEGABYTE
# The databases are HTML in part. Any other text in angle brackets is left as text.
_CODE: Final = re.compile(r"<code>((?:(?!<code>).)*?)</code>|(`[^`]*`)", re.DOTALL)
_TAG: Final = re.compile(r"</?(br|p|ul|ol|li|strong|b|em|i|a)(?:\s[^<>]*|/)?>")
_MARKDOWN: Final = {"br": "\n\n", "p": "\n\n", "ul": "\n", "ol": "\n", "strong": "**", "b": "**", "em": "*", "i": "*"}
_WEB_ADDRESS: Final = re.compile(r"https?://[^\s<>()]+")

_Entries = dict[str, dict[str, object]]


class Documentation(NamedTuple):
    """The documentation of one declaration, in Markdown."""

    text: str
    # By the parameter's name.
    parameters: dict[str, str]


@final
class ApiDocs:
    """The databases that one workspace has read."""

    def __init__(self) -> None:
        # By path, the most recently used last. The stamp shows when a file must be read again.
        self._databases: dict[str, tuple[Stamp, _Entries | str]] = {}

    def documentation_of(self, paths: list[str], declaration: object) -> Documentation | None:
        """`declaration` is the origin of a global, a type or a member in a definition file.

        If it may be in a database that cannot be read, the text says so.
        """
        symbol = _symbol(declaration) if paths and isinstance(declaration, ast.Node) else ""
        failure = ""
        for path in reversed(paths) if symbol else []:
            entries = self._entries(path)
            if isinstance(entries, str):
                failure = f"The documentation file {quote(os.path.basename(path))} was not loaded: {entries}."
            elif symbol in entries:
                return _described(entries, entries[symbol])
        return Documentation(failure, {}) if failure else None

    def _entries(self, path: str) -> _Entries | str:
        stamp, database = stamp_of(path), self._databases.pop(path, None)
        if database is None or database[0] != stamp:
            database = stamp, _read(path)
        self._databases[path] = database
        if len(self._databases) > _MOST_DATABASES_KEPT:
            del self._databases[next(iter(self._databases))]
        return database[1]


def _symbol(node: ast.Node) -> str:
    """A key without its package, such as `globaltype/Part.Shape`."""
    # Each declaration of a definition file is a unit of its own.
    if not node.unit.is_top or len(node.unit.block.statements) != 1:
        return ""
    chain = path_at(node.unit, node.file_start)
    statements = (ast.DeclareGlobal, ast.DeclareFunction, ast.DeclareExtern, ast.TypeAlias)
    top = next((each for each in chain if isinstance(each, statements)), None)
    if not isinstance(top, statements):
        return ""
    members = [
        each.name.text
        for each in chain
        if isinstance(each, (ast.PropertyType, ast.DeclareFunction)) and each is not top
    ]
    names = [top.name.text, *members]
    if isinstance(top, (ast.DeclareGlobal, ast.DeclareFunction)):
        return "global/" + ".".join(names)
    parent = top.parent.text if isinstance(top, ast.DeclareExtern) and top.parent is not None else ""
    is_method = any(isinstance(each, ast.DeclareFunction) for each in chain)
    return enum_key(names[0], parent, members, is_method) or "globaltype/" + ".".join(names)


def _read(path: str) -> _Entries | str:
    """The entries of a database, or a phrase that says why it could not be read."""
    try:
        found = json.loads(read_file(path, LARGEST_DATABASE), object_hook=_counted)
    except Unreadable as refusal:
        return f"it {refusal}"
    except (ValueError, RecursionError):
        return "it is not valid JSON"
    if not isinstance(found, dict):
        return "it is not a JSON object"
    return {_without_package(key): _counted(entry) for key, entry in found.items() if isinstance(entry, dict)}


def _counted(entry: dict[str, object]) -> dict[str, object]:
    """Lets a long parse be cancelled."""
    current_meter().tick()
    return entry


def _without_package(key: str) -> str:
    return normalized_key(key.partition("/")[2] if key.startswith("@") else key)


def _described(entries: _Entries, entry: dict[str, object]) -> Documentation:
    overloads = entry.get("overloads")
    if isinstance(overloads, dict) and overloads and not _text(entry, "documentation"):
        entry = _linked(entries, next(iter(overloads.values())))
    sample, link = _text(entry, "code_sample"), _text(entry, "learn_more_link")
    paragraphs = [
        _markdown(_text(entry, "documentation")),
        _fenced(sample, "luau\n", "\n", 3) if sample else "",
        f"[Learn more]({link})" if _WEB_ADDRESS.fullmatch(link) else "",
    ]
    listed = entry.get("params")
    parameters = {
        _text(each, "name"): _markdown(_text(_linked(entries, each.get("documentation")), "documentation"))
        for each in (listed if isinstance(listed, list) else [])
        if isinstance(each, dict)
    }
    text = "\n\n".join([each for each in paragraphs if each])
    return Documentation(text, {name: description for name, description in parameters.items() if description})


def _linked(entries: _Entries, key: object) -> dict[str, object]:
    return entries.get(_without_package(key), {}) if isinstance(key, str) else {}


def _text(entry: dict[str, object], key: str) -> str:
    value = entry.get(key)
    return value.strip() if isinstance(value, str) else ""


def _markdown(text: str) -> str:
    parts: list[str] = []
    at = 0
    for match in _CODE.finditer(text):
        current_meter().tick()
        code = html.unescape(match[1] or "")
        pad = " " * ("`" in code)
        parts += [_prose(text[at : match.start()]), match[2] or (code and _fenced(code, pad, pad, 1))]
        at = match.end()
    return "".join([*parts, _prose(text[at:])]).strip()


def _prose(text: str) -> str:
    return _TAG.sub(_replace_tag, text).replace("<", "&lt;")


def _replace_tag(match: re.Match[str]) -> str:
    return "\n- " if match[0].startswith("<li") else _MARKDOWN.get(match[1], "")


def _fenced(code: str, before: str, after: str, least: int) -> str:
    fence = "`" * max([least, *[len(run) + 1 for run in re.findall(r"`+", code)]])
    return fence + before + code + after + fence
