"""Helpers for making edits that respect a file's layout, its comments and the names that it already uses."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable
from typing import Final

from luau_ls.binder.module import ModuleBindings
from luau_ls.binder.symbols import Symbol
from luau_ls.diagnostics import TextEdit
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.lints.layout import line_start, removal
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Comment, Document
from luau_ls.syntax.text import encode, printable
from luau_ls.syntax.visitor import chain_to, children, file_start, nodes_under, path_at, reach
from luau_ls.types.display import is_identifier, quote

_FIRST_INDENT: Final = re.compile(rb"(?m)^(\t| {2,8})[A-Za-z_]")
_TEXTS: Final = (ast.String, ast.Interpolated, ast.SingletonType)
_TWO_WORDS: Final = re.compile(rb"\w\w")
_OF_THE_FILE: Final = re.compile(r"--!|--#|--+[ \t]*luau-ls:[ \t]*runtime")


def newline_of(data: bytes) -> str:
    return "\r\n" if b"\r\n" in data else "\n"


def indent_step(data: bytes) -> str:
    match = _FIRST_INDENT.search(data)
    return "\t" if match is None else match[1].decode()


def indent_at(data: bytes, offset: int) -> str:
    """The indentation of the line that contains an offset."""
    before = data[line_start(data, offset) : offset]
    return before[: len(before) - len(before.lstrip(b" \t"))].decode()


def text_of(node: ast.Node) -> str:
    return printable(node.unit.source.data[node.file_start : node.file_end])


def key_text(name: str) -> str:
    """A field name as it is written as a key in a constructor or a table type."""
    return name if is_identifier(name) else f"[{quote(name)}]"


def deletion(node: ast.Node) -> TextEdit:
    """Deletes a node, and its lines too if nothing else is on them."""
    gone = removal(node).place
    return TextEdit(gone.file_start, gone.file_end, "")


def replacement(data: bytes, start: int, end: int, text: str) -> TextEdit:
    """Replaces a span, adding a space wherever the new text would join a word, as for `(a)` in `return(a)`."""
    new = encode(text)
    space_before = " " if _TWO_WORDS.match(data[max(start - 1, 0) : start] + new[:1]) else ""
    space_after = " " if _TWO_WORDS.match(new[-1:] + data[end : end + 1]) else ""
    return TextEdit(start, end, space_before + text + space_after)


def applied(data: bytes, edits: Iterable[TextEdit]) -> bytes:
    parts: list[bytes] = []
    done = 0
    for edit in sorted(edits, key=_span_of):
        current_meter().tick()
        parts += [data[done : edit.start], encode(edit.text)]
        done = edit.end
    return b"".join([*parts, data[done:]])


def _span_of(edit: TextEdit) -> tuple[int, int]:
    return edit.start, edit.end


def trimmed(data: bytes, start: int, end: int) -> tuple[int, int]:
    text = data[start:end]
    return (end - len(text.lstrip()), start + len(text.rstrip())) if text.strip() else (start, start)


def fresh_name(model: SemanticModel, stem: str) -> str:
    """A name based on `stem` that no variable of the file has, so that it shadows nothing."""
    bindings = model.module.bindings
    taken = set(bindings.globals)
    for unit in bindings.units.values():
        current_meter().tick(1 + len(unit.declared))
        taken.update([symbol.name for symbol in unit.declared], *unit.sandbox_names.values())
    name, count = stem, 1
    while name in taken:
        count += 1
        name = f"{stem}{count}"
    return name


def names_of(bindings: ModuleBindings, symbol: Symbol) -> list[ast.Name]:
    """Where a variable is read or assigned, in the order of the text."""
    found: list[ast.Name] = []
    for unit in bindings.units.values():
        if symbol.writes or symbol in unit.reads:
            current_meter().tick(1 + len(unit.symbols))
            found += [node for node, named in unit.symbols.items() if named is symbol and isinstance(node, ast.Name)]
    return sorted(found, key=file_start)


def chains_to(document: Document, targets: Iterable[ast.Node]) -> list[list[ast.Node]]:
    """The ancestors of each target and the target, outermost first. One walk finds them all, even in a wide table."""
    target_set, meter = set(targets), current_meter()
    starts = sorted([target.file_start for target in target_set])
    found: list[list[ast.Node]] = []
    chain: list[ast.Node] = []
    pending: list[tuple[ast.Node, int]] = [(document.top.block, 0)]
    while pending:
        meter.tick()
        node, depth = pending.pop()
        if bisect_left(starts, node.file_start) < bisect_left(starts, reach(node)):
            del chain[depth:]
            chain.append(node)
            if node in target_set:
                found.append(list(chain))
            pending.extend([(child, depth + 1) for child in reversed(children(node))])
    return found


def comments_between(document: Document, start: int, end: int) -> list[Comment]:
    """The comments that start in a span."""
    comments = document.comments()
    return comments[bisect_left(comments, start, key=_start_of) : bisect_left(comments, end, key=_start_of)]


def _start_of(comment: Comment) -> int:
    return comment.start


def is_about_file(comment: Comment) -> bool:
    """Whether a comment sets a mode, a region or the file's runtimes, and so belongs to no statement."""
    return _OF_THE_FILE.match(comment.text) is not None


def above_comments(document: Document, offset: int) -> int:
    """Where the comments directly above a statement start. With no such comments, where the statement starts."""
    data = document.source.data
    for comment in reversed(comments_between(document, 0, offset)):
        current_meter().tick()
        gap = data[comment.end : offset]
        is_alone = not data[line_start(data, comment.start) : comment.start].strip()
        if gap.strip() or gap.count(b"\n") > 1 or not is_alone or is_about_file(comment):
            break
        offset = comment.start
    return offset


def is_inside_token(document: Document, offset: int) -> bool:
    """Whether an offset is inside a string or a comment, where an inserted line would become part of that token."""
    if any(offset < comment.end for comment in comments_between(document, 0, offset)[-1:]):
        return True
    return any(
        isinstance(node, _TEXTS) and node.file_start < offset < node.file_end for node in path_at(document.top, offset)
    )


def reindented(document: Document, start: int, end: int, indent: str, edits: Iterable[TextEdit] = ()) -> str:
    """A span's text with the edits applied, shifted so that its first line has `indent`. Long strings are unchanged."""
    data = document.source.data
    changes = sorted(edits, key=_span_of)
    if data.find(b"\n", start, end) >= 0:
        old = indent_at(data, start).encode()
        kept = [*_texts_between(document, start, end), *[_span_of(edit) for edit in changes]]
        changes = [TextEdit(at, at + len(old), indent) for at in _line_starts(data, start, end, old, kept)] + changes
    shifted = [TextEdit(edit.start - start, edit.end - start, edit.text) for edit in changes]
    return printable(applied(data[start:end], shifted))


def _line_starts(data: bytes, start: int, end: int, indent: bytes, kept: list[tuple[int, int]]) -> list[int]:
    """The starts of the lines after the first that have the indent, are not blank, and are in no `kept` span."""
    spans = sorted(kept, reverse=True)
    found: list[int] = []
    at = start
    for line in data[start:end].splitlines(True):
        current_meter().tick()
        while spans and spans[-1][1] <= at:
            spans.pop()
        if at > start and line.strip() and line.startswith(indent) and not (spans and spans[-1][0] < at):
            found.append(at)
        at += len(line)
    return found


def _texts_between(document: Document, start: int, end: int) -> list[tuple[int, int]]:
    """The spans of the strings and comments between two offsets."""
    found = [(comment.start, comment.end) for comment in comments_between(document, start, end)]
    around = chain_to(document.top, start, end)[-1]
    for part in children(around) or [around]:
        if part.file_start < end and start < reach(part):
            found += [(node.file_start, node.file_end) for node in nodes_under(part) if isinstance(node, _TEXTS)]
    return [*found, (around.file_start, around.file_end)] if isinstance(around, _TEXTS) else found
