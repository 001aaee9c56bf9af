"""How a language feature is declared, and what its handler is given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from luau_ls.lsp.client import Client
from luau_ls.lsp.convert import Converter
from luau_ls.lsp.json_values import Json, required
from luau_ls.lsp.settings import Settings
from luau_ls.lsp.workspace_folders import Folder, Folders
from luau_ls.syntax.document import Document
from luau_ls.workspace.workspace import Workspace


class Request:
    """One request. Each property reads its part of the parameters, and refuses the request if that is malformed."""

    def __init__(self, params: Json, client: Client, folders: Folders) -> None:
        self.params = params
        self.client = client
        self.convert = Converter(client, folders)
        self._folders = folders

    @cached_property
    def path(self) -> str:
        return self.convert.path(required(self.params, "textDocument.uri", str))

    @cached_property
    def offset(self) -> int:
        return self.convert.offset(self.path, required(self.params, "position", dict))

    @cached_property
    def span(self) -> tuple[int, int]:
        return self.convert.span(self.path, required(self.params, "range", dict))

    @property
    def workspace(self) -> Workspace:
        return self._folders.owner(self.path).workspace

    @property
    def document(self) -> Document | None:
        """The file's syntax, with nothing checked."""
        bound_file = self.workspace.bound_file(self.path)
        return None if bound_file is None else bound_file.document

    @property
    def settings(self) -> Settings:
        return self._folders.owner(self.path).settings

    @property
    def folders(self) -> list[Folder]:
        return list(self._folders.active())

    @property
    def workspaces(self) -> list[Workspace]:
        return [folder.workspace for folder in self.folders]

    def about(self, uri: str) -> Request:
        """The same request, for methods that name their file somewhere other than in `textDocument`."""
        return Request({**self.params, "textDocument": {"uri": uri}}, self.client, self._folders)


@dataclass(frozen=True)
class Feature:
    method: str
    # Runs on the analysis thread, after every earlier edit, and returns the result as JSON.
    handle: Callable[[Request], object]
    # What it adds to the server's capabilities, for this client.
    capabilities: Callable[[Client], Json] | None = None
    # Whether editors send it by themselves after each edit. Such a request gives way to the next edit at once.
    is_automatic: bool = False
    # Fills the feature's cache. It is called for every file at each pause, so it must be quick for an unchanged one.
    index: Callable[[Folder, str], object] | None = None
