"""An index of a definition file's declarations by name, made without parsing the file."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.errors import TooDeep
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.lowering import statements
from luau_ls.syntax.lowering.context import Lowering
from luau_ls.syntax.parser import entry
from luau_ls.syntax.text import Source
from luau_ls.syntax.tree_sitter import Reader

_NAME: Final = r"[A-Za-z_][A-Za-z0-9_]*+"
# Each pattern begins with a literal, which `re` finds many times faster than a choice of words.
_HEADS: Final = (
    re.compile(
        rf"declare\s+(?:function\s+(?P<function>{_NAME})|(?:extern\s+type|class)\s+(?P<type>{_NAME})|(?P<global>{_NAME})\s*:)"
    ),
    re.compile(rf"type\s+(?:function\s+(?P<type_function>{_NAME})|(?P<type>{_NAME})\s*[=<])"),
    re.compile(rf"local\s+(?P<local>{_NAME})"),
    re.compile(rf"const\s+(?P<local>{_NAME})"),
)
_NOT_CODE: Final = re.compile(
    r"""--\[(=*)\[.*?(?:\]\1\]|\Z)|--[^\r\n]*(?:\s*--(?!\[)[^\r\n]*)*+|"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'"""
    r"""|`(?:[^`\\\n]++|\\.)*+`|\[(=*)\[.*?\]\2\]""",
    re.DOTALL,
)
_ATTRIBUTES: Final = re.compile(r"(?:@\w+\s*|@\[[^\]]*\]\s*)+\Z")
_EXPORT: Final = re.compile(r"\bexport\s+\Z")
_PARENT: Final = rf"declare\s+(?:extern\s+type|class)\s+{_NAME}\s+extends\s+({_NAME})"
# luau-lsp's files begin with this, and one line of JSON.
_METADATA: Final = b"--#METADATA#"
# How far before a declaration its `export` or attributes are sought.
_EXPORT_REACH: Final = 40
_ATTRIBUTE_REACH: Final = 1000


@final
class Declared:
    def __init__(self, source: Source, text: str, keyword: int) -> None:
        self._source = source
        self._text = text
        # The file offset of its `declare`, `type` or `local`.
        self.keyword = keyword
        self._statement: ast.Stat | None = None
        self._is_read = False

    def statement(self) -> ast.Stat | None:
        """Parses this declaration alone, on first use. What is broken in it lowers as it does in the whole file."""
        if not self._is_read:
            try:
                self._statement = self._read()
            except TooDeep:
                self._statement = None
            self._is_read = True
        return self._statement

    @property
    def is_extern(self) -> bool:
        """For the declaration of a type."""
        return self._text.startswith("declare", self.keyword)

    def parent_name(self) -> str:
        """The name after an extern type's `extends`, found without parsing."""
        match = re.compile(_PARENT).match(self._text, self.keyword)
        return "" if match is None else match[1]

    def _read(self) -> ast.Stat | None:
        cst_node = entry.read_statement(self._text, self._start())
        if cst_node is None:
            return None
        unit = Unit(self._source, cst_node.start, cst_node.end, True)
        cx = Lowering(unit, Reader(0, []), self._text, True, True)
        cx.keeps_bodies = True
        statement = statements.statement(cx, cst_node)
        unit.block = ast.Block(unit, 0, cst_node.end - cst_node.start, [statement])
        return statement

    def _start(self) -> int:
        text, keyword = self._text, self.keyword
        is_type = text[keyword] == "t"
        prefix = _EXPORT if is_type else _ATTRIBUTES
        low = max(keyword - (_EXPORT_REACH if is_type else _ATTRIBUTE_REACH), 0)
        while (match := prefix.search(text, low, keyword)) is not None:
            line = text[text.rfind("\n", 0, match.start()) + 1 : match.start()].rpartition("\r")[2]
            if "--" not in line:
                return match.start()
            low = match.start() + 1
        return keyword


@final
class DeclarationIndex:
    """Of two types with one name the first counts, and of two values the last."""

    def __init__(self, path: str, data: bytes) -> None:
        self.globals: dict[str, Declared] = {}
        self.types: dict[str, Declared] = {}
        self.locals: dict[str, Declared] = {}
        self._data = data
        self._metadata: dict[str, list[str]] | None = None
        # A source of its own, so that its nodes stay true to their text while the document is edited.
        source, text = Source(path, data), data.decode("latin-1")
        covered = 0
        for match in metered(_heads(text)):
            if match.start() < covered:
                continue
            declared, group = Declared(source, text, match.start()), match.lastgroup or ""
            if group == "function" or group == "global":
                self.globals[match[group]] = declared
            elif group != "local":
                self.types.setdefault(match[group], declared)
            if group == "local" or group == "type_function":
                # These hold code, whose own locals and types are not the file's.
                statement = declared.statement()
                covered = covered if statement is None else statement.file_end
                for name in _local_names(statement):
                    self.locals[name] = declared

    def metadata(self, key: str) -> list[str]:
        """One of the lists of names in the file's metadata line."""
        if self._metadata is None:
            self._metadata = _read_metadata(self._data)
        return self._metadata.get(key, [])


def _read_metadata(data: bytes) -> dict[str, list[str]]:
    import json

    start = data.find(_METADATA)
    if start < 0:
        return {}
    try:
        fields = json.loads(data[start + len(_METADATA) :].partition(b"\n")[0].partition(b"\r")[0])
    except (ValueError, RecursionError):
        return {}
    lists = (
        [(key, value) for key, value in fields.items() if isinstance(value, list)] if isinstance(fields, dict) else []
    )
    return {key: [name for name in names if isinstance(name, str)] for key, names in lists}


def _heads(text: str) -> list[re.Match[str]]:
    borders: list[int] = []
    meter = current_meter()
    for match in _NOT_CODE.finditer(text):
        meter.tick()
        borders += match.span()
    found: dict[int, re.Match[str]] = {}
    for pattern in _HEADS:
        at = 0
        while (head := pattern.search(text, at)) is not None:
            meter.tick()
            start = head.start()
            before = text[start - 1 : start]
            if bisect_right(borders, start) % 2 == 0 and not before.isalnum() and before != "_" and before != ".":
                found[start] = head
            at = start + 1
    return [found[start] for start in sorted(found)]


def _local_names(statement: ast.Stat | None) -> list[str]:
    if isinstance(statement, ast.Local):
        return [binding.name for binding in statement.bindings]
    return [statement.binding.name] if isinstance(statement, ast.LocalFunction) else []
