"""Selection ranges: the steps by which a selection grows."""

from __future__ import annotations

from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.visitor import path_at


def selections(document: Document, offset: int) -> list[tuple[int, int]]:
    """Spans that hold the offset, each inside the one before."""
    data = document.source.data
    spans = [(0, len(data))]
    for node in path_at(document.top, offset):
        current_meter().tick()
        start, end = node.file_start, node.file_end
        if isinstance(node, ast.Block):
            text = data[start:end]
            spans.append((end - len(text.lstrip()), start + len(text.rstrip())))
            continue
        if isinstance(node, ast.Binding) and node.annotation is not None:
            spans.append((start, node.annotation.file_end))
        spans.append((start, end))
        if isinstance(node, ast.Call) and node.arguments:
            spans.append((node.arguments[0].file_start, node.arguments[-1].file_end))
        elif isinstance(node, ast.String) and data[start : start + 1] != b"[":
            spans.append((start + 1, end - 1))
    spans.extend([(comment.start, comment.end) for comment in document.comments()])
    nested = spans[:1]
    meter = current_meter()
    for start, end in spans:
        meter.tick()
        if nested[-1][0] <= start <= offset <= end <= nested[-1][1] and start < end and (start, end) != nested[-1]:
            nested.append((start, end))
    return nested
