"""Checks a copy of a file with an edit applied, so that no edit which adds an error is offered."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import final

from luau_ls import _native
from luau_ls.diagnostics import ERROR, WARNING, Diagnostic, Fix, TextEdit
from luau_ls.ide.code_actions.edits import applied
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.syntax.document import Document
from luau_ls.workspace.diagnostics.severity import finish
from luau_ls.workspace.diagnostics.suppression import Directives
from luau_ls.workspace.graph.module import BoundFile, Module, ModuleNode


@final
class EditedCopy:
    """A file as some edits would leave it. The workspace never sees it, and it lasts for one `with` block."""

    def __init__(self, model: SemanticModel, edits: Iterable[TextEdit]) -> None:
        self._original = model.module
        document, garbage = model.module.document, model.workspace.garbage
        data = applied(document.source.data, edits)
        self.document = Document(document.source.path, data, document.is_definition, garbage)
        self._entry = ModuleNode(document.source.path, garbage)

    def module(self) -> Module:
        original = self._original
        bound_file = self._entry.bound_file = BoundFile(self.document)
        module = self._entry.module = Module(bound_file, original.environment, original.settings, original.resolver)
        return module

    def __enter__(self) -> EditedCopy:
        return self

    def __exit__(self, _kind: object, _error: object, _traceback: object) -> None:
        # A parse that was paused by a cancellation will never be resumed, so it is dropped.
        self.document.abandon_work()
        self._entry.discard_bound_file()
        self.document.release()


def first_harmless(model: SemanticModel, candidates: list[Fix]) -> Fix | None:
    for fix in dict.fromkeys(candidates):
        if is_harmless(model, fix):
            return fix
    return None


def is_harmless(model: SemanticModel, fix: Fix) -> bool:
    """Whether the file still compiles and exports what it did, with no more errors or warnings from the checker."""
    module = model.module
    with EditedCopy(model, fix.edits) as copy:
        if len(copy.document.errors()) > len(module.document.errors()):
            return False
        # Only the compiler knows some limits, such as the number of registers.
        old, new = module.document.source.data, copy.document.source.data
        if _native.compile_error(new) is not None and _native.compile_error(old) is None:
            return False
        # Read the original's results first, since checking the copy takes over the budget of type functions.
        codes, exports = _codes(model), model.exported_names()
        edited = SemanticModel(model.workspace, copy.module())
        return not _codes(edited) - codes and exports <= edited.exported_names()


def _codes(model: SemanticModel) -> Counter[str]:
    module = model.module
    place = model.workspace.project().place(module.path)
    found: list[Diagnostic] = finish(model.type_diagnostics(), place, Directives(module.document, []))
    return Counter([diagnostic.code for diagnostic in found if diagnostic.severity in (ERROR, WARNING)])
