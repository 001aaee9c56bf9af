"""The project's files as the user sees them: an editor's buffer where there is one, and else the disk."""

from __future__ import annotations

from typing import final

from luau_ls.diagnostics import Diagnostic
from luau_ls.syntax.errors import MAX_FILE_BYTES
from luau_ls.workspace.vfs.disk import FILE, FOLDER, Disk, too_large
from luau_ls.workspace.vfs.encoding import LONE_RETURNS, Text, has_lone_returns, with_line_feeds


@final
class Files:
    def __init__(self) -> None:
        self.disk = Disk()
        self.buffers: dict[str, bytes] = {}
        # The editor's exact text, for each buffer that has lone carriage returns. A later edit may turn one into a
        # CRLF.
        self.originals: dict[str, bytes] = {}

    def set_buffer(self, path: str, data: bytes) -> None:
        if has_lone_returns(data):
            self.originals[path], self.buffers[path] = data, with_line_feeds(data)
        else:
            self.originals.pop(path, None)
            self.buffers[path] = data

    def drop_buffer(self, path: str) -> bytes | None:
        self.originals.pop(path, None)
        return self.buffers.pop(path, None)

    def is_file(self, path: str) -> bool:
        return path in self.buffers or self.disk.kind(path) == FILE

    def is_folder(self, path: str) -> bool:
        return self.disk.kind(path) == FOLDER

    def read(self, path: str, limit: int = MAX_FILE_BYTES) -> Text:
        buffer = self.buffers.get(path)
        if buffer is None:
            return self.disk.read(path, limit)
        if len(buffer) > limit:
            return too_large(limit)
        # An editor hides how a file is saved, but Luau will still read what is on the disk.
        return Text(buffer, self.disk.read(path, limit).encoding_warning)


def file_diagnostics(text: Text, is_read_by_luau: bool) -> list[Diagnostic]:
    """The diagnostics about a file as a whole: that it is unreadable, or that Luau would refuse its encoding."""
    if text.failure:
        return [Diagnostic("unreadable-file", 0, 0, f"this file {text.failure}")]
    if text.encoding_warning == LONE_RETURNS and is_read_by_luau:
        message = f"this file {text.encoding_warning}, which Luau itself does not take for a line break"
        return [Diagnostic("refused-by-luau", 0, 0, message, "save it with LF or CRLF line endings")]
    if text.encoding_warning and is_read_by_luau:
        message = f"this file {text.encoding_warning}, so Luau itself would refuse it"
        return [Diagnostic("refused-by-luau", 0, 0, message, "save it as plain UTF-8")]
    return []
