"""The editor's folders and open buffers, and the workspace that analyses each folder."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from pygls.exceptions import JsonRpcInvalidParams

from luau_ls.ide.workspace_symbols import SymbolIndex
from luau_ls.lsp.json_values import Json
from luau_ls.lsp.settings import Settings
from luau_ls.lsp.uris import path_of, stand_in_path, uri_of
from luau_ls.syntax.text import LineIndex, Source
from luau_ls.workspace.vfs.paths import is_within
from luau_ls.workspace.workspace import Workspace

_logger: Final = logging.getLogger(__name__)


@dataclass
class Buffer:
    """An open document. Its text is kept here too, so that a workspace can be made anew at any time."""

    uri: str
    path: str
    version: int
    source: Source


class Folder:
    """A workspace folder. One without a root stands for the files that lie outside all the others."""

    def __init__(self, uri: str | None, settings: Settings, buffers: dict[str, Buffer]) -> None:
        self.uri = uri
        self.root = file_path(uri) if uri else None
        self.settings = settings
        self.symbols = SymbolIndex()
        self._buffers = buffers
        self._workspace: Workspace | None = None

    @property
    def is_in_use(self) -> bool:
        return self._workspace is not None

    @property
    def workspace(self) -> Workspace:
        """Made on first use. It holds every open buffer, since a file may require one from another folder."""
        if self._workspace is None:
            workspace = Workspace(self.root, self.settings.options)
            for buffer in self._buffers.values():
                workspace.open(buffer.path, buffer.source.data)
            self._workspace = workspace
        return self._workspace

    def contains(self, path: str) -> bool:
        return self.root is None or is_within(os.path.normcase(path), os.path.normcase(self.root))

    def configure(self, settings: Settings) -> None:
        if settings.options != self.settings.options:
            self.drop_workspace()
        self.settings = settings

    def tell(self, change: Callable[[Workspace], object]) -> None:
        """Passes a change on. A workspace that fails to take it would stay stale, so it is dropped."""
        if self._workspace is not None:
            try:
                change(self._workspace)
            except Exception:
                _logger.exception("internal error while recording a change, so the folder will be analysed afresh")
                self.drop_workspace()

    def drop_workspace(self) -> None:
        workspace, self._workspace = self._workspace, None
        if workspace is not None:
            workspace.discard()


class Folders:
    def __init__(self, settings: Settings) -> None:
        self.buffers: dict[str, Buffer] = {}
        self.rooted: list[Folder] = []
        self._outside = Folder(None, settings, self.buffers)
        self._open_paths: dict[str, str] = {}

    def all(self) -> list[Folder]:
        return [*self.rooted, self._outside]

    def active(self) -> list[Folder]:
        """Every workspace folder, and the one for lone files once it has any."""
        return self.all() if self._outside.is_in_use else self.rooted

    def add(self, uri: str, settings: Settings) -> None:
        folder = Folder(uri, settings, self.buffers)
        if folder.root is not None and all(folder.root != other.root for other in self.rooted):
            self.rooted.append(folder)

    def remove(self, uri: str) -> None:
        for folder in self.rooted:
            if folder.root == file_path(uri):
                folder.drop_workspace()
        self.rooted = [folder for folder in self.rooted if folder.root != file_path(uri)]

    def owner(self, path: str) -> Folder:
        """The innermost folder that holds a file."""
        holders = [folder for folder in self.all() if folder.contains(path)]
        return max(holders, key=lambda folder: len(folder.root or ""))

    def path(self, uri: str) -> str:
        return self._open_paths.get(uri) or file_path(uri) or stand_in_path(uri, self.all()[0].root or os.getcwd())

    def uri(self, path: str) -> str:
        """Spelled as the client spells it, as far as it has shown how."""
        buffer = self.buffers.get(path)
        if buffer is not None:
            return buffer.uri
        uri, folder = uri_of(path), self.owner(path)
        if folder.root is not None and folder.uri is not None:
            ours = uri_of(folder.root).rstrip("/")
            if uri.startswith(ours):
                return folder.uri.rstrip("/") + uri[len(ours) :]
        return uri

    def versioned(self, path: str) -> Json:
        """The URI, and the version of the text, which a closed file does not have."""
        buffer = self.buffers.get(path)
        return {"uri": self.uri(path), "version": None if buffer is None else buffer.version}

    def lines(self, path: str) -> LineIndex:
        """The line index of a file. If the file cannot be read, it is that of an empty text."""
        buffer = self.buffers.get(path)
        source = self.owner(path).workspace.source(path) if buffer is None else buffer.source
        return LineIndex(b"") if source is None else source.lines

    def open(self, uri: str, version: int, data: bytes) -> Buffer:
        path = self._open_paths[uri] = self.path(uri)
        buffer = self.buffers[path] = Buffer(uri, path, version, Source(path, data))
        self._tell_all(lambda workspace: workspace.open(path, data))
        return buffer

    def edit(self, buffer: Buffer, start: int, end: int, new: bytes) -> None:
        buffer.source.splice(start, end, new)
        self._tell_all(lambda workspace: workspace.edit(buffer.path, start, end, new))

    def replace(self, buffer: Buffer, data: bytes) -> None:
        self.edit(buffer, 0, len(buffer.source.data), data)

    def close(self, buffer: Buffer) -> None:
        del self.buffers[buffer.path], self._open_paths[buffer.uri]
        self._tell_all(lambda workspace: workspace.close(buffer.path))

    def changed_on_disk(self, paths: list[str]) -> None:
        self._tell_all(lambda workspace: workspace.changed_on_disk(paths))

    def _tell_all(self, change: Callable[[Workspace], object]) -> None:
        for folder in self.all():
            folder.tell(change)


def file_path(uri: str) -> str | None:
    """In the one spelling that folders and files are compared by. None unless the URI names a file."""
    try:
        path = path_of(uri)
    except ValueError as error:
        raise JsonRpcInvalidParams(f"`{uri}` is not a URI") from error
    return None if path is None else os.path.abspath(path)
