"""The parsed form of each file that has been asked for, kept in step with its text."""

from __future__ import annotations

import os
from functools import partial
from typing import final

from luau_ls.resumable import Resumable
from luau_ls.syntax.document import Document
from luau_ls.syntax.garbage import Garbage
from luau_ls.workspace.project import Project
from luau_ls.workspace.rojo.data_modules import module_text
from luau_ls.workspace.rojo.sourcemap import DATA_SUFFIXES
from luau_ls.workspace.vfs.encoding import has_lone_returns


@final
class _DataModule:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.writing: Resumable[bytes] = Resumable(expects_cancellation=True)
        # Empty until it has been written.
        self.text = b""


@final
class Documents:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._documents: dict[str, Document] = {}
        self._data_modules: dict[str, _DataModule] = {}
        self.garbage = Garbage()

    def get(self, path: str) -> Document:
        """A file that starts or stops being a definition file gets a new Document."""
        project = self._project
        data = project.files.read(path).data
        if os.path.splitext(path)[1] in DATA_SUFFIXES and path not in project.files.buffers:
            data = self._module_text(path, data)
        is_definition = project.is_definition(path, data)
        document = self._documents.get(path)
        if document is None or document.is_definition != is_definition:
            if document is not None:
                document.abandon_work()
            document = self._documents[path] = Document(path, data, is_definition, self.garbage)
        elif document.source.data != data:
            document.replace(data)
        return document

    def _module_text(self, path: str, data: bytes) -> bytes:
        module = self._data_modules.get(path)
        if module is None or module.data != data:
            if module is not None:
                module.writing.abandon()
            module = self._data_modules[path] = _DataModule(data)
        if not module.text:
            module.text = module.writing.run(len(data), partial(module_text, path, data))
        return module.text

    def edit(self, path: str, start: int, end: int, new: bytes) -> None:
        """Changes an open file's buffer. Telling the parser where saves it from comparing the two texts."""
        files = self._project.files
        old = files.originals.get(path) or files.buffers[path]
        document = self._documents.get(path)
        # The edit can make a lone carriage return only in the new text or just before it.
        is_plain = not has_lone_returns(old[max(start - 1, 0) : start] + new)
        if is_plain and document is not None and document.source.data == old:
            document.edit(start, end, new)
            files.buffers[path] = document.source.data
        else:
            files.set_buffer(path, old[:start] + new + old[end:])

    def forget(self, path: str) -> None:
        if path in self._documents:
            self._documents.pop(path).abandon_work()
        if path in self._data_modules:
            self._data_modules.pop(path).writing.abandon()

    def forget_all(self) -> None:
        for path in [*self._documents, *self._data_modules]:
            self.forget(path)
