"""Renames a variable, a field or a type, or says why that would change what the program means."""

from __future__ import annotations

import os
from typing import Final, NamedTuple

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.code_actions.trial import EditedCopy
from luau_ls.ide.find_references import TO_RENAME, Occurrence, Search, is_definition_file
from luau_ls.ide.imports.require_path import module_place
from luau_ls.ide.semantics import roblox
from luau_ls.ide.semantics.model import SemanticModel, Site, members_named, owner_of, semantic_model_of
from luau_ls.ide.semantics.name_refs import (
    FIELD,
    TYPE,
    VARIABLE,
    NameRef,
    name_ref_at,
    name_refs_named,
    name_refs_under,
    spelling_of,
)
from luau_ls.ide.semantics.related_fields import LIBRARY_KEY, Key, is_dictionary, keys_of
from luau_ls.ide.semantics.type_definition import is_primitive_name
from luau_ls.ide.stray_uses import strays_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import encode
from luau_ls.syntax.visitor import skip_casts
from luau_ls.types.display import is_identifier, quote
from luau_ls.workspace.graph.module import BoundFile
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES
from luau_ls.workspace.workspace import Workspace

_METAMETHODS: Final = frozenset(
    "__index __newindex __call __concat __unm __add __sub __mul __div __idiv __mod __pow __tostring __metatable "  # noqa: SIM905
    "__eq __lt __le __mode __iter __len __type".split()
)


class RenameError(Exception):
    """Says why a rename is refused. Its text is shown to the user."""


class RenameResult(NamedTuple):
    edits: dict[str, list[TextEdit]]
    # Possible uses of the old name, in strings or on values of unknown type. They are not edited.
    strays: list[Site]


def renameable(model: SemanticModel, offset: int) -> NameRef:
    """The name at an offset. Raises RenameError if it is clear without a search that no new name would work."""
    name_ref = name_ref_at(model.module.document, offset)
    if name_ref is None:
        raise RenameError("there is no variable, field or type here to rename")
    name = _shown(name_ref.name)
    declarations = model.declarations(name_ref)
    if any(isinstance(node, ast.Function) for node in declarations):
        raise RenameError("`self` is declared by the `:` of its method, so it cannot have another name")
    if name_ref.kind == FIELD:
        if name_ref.name in _METAMETHODS:
            raise RenameError(f"{name} is a metamethod, which Luau finds by that name")
        if roblox.names_an_instance(model, name_ref):
            raise RenameError(f"{name} is an instance. Rename its file, and the requires will follow")
        _check_is_field(Occurrence(model, name_ref))
    elif not declarations:
        raise RenameError(f"{name} is not declared in this project")
    for declaration in declarations:
        _check_declaring_file(model, name_ref, declaration.unit.source.path)
    return name_ref


def rename(model: SemanticModel, offset: int, new: str, others: list[Workspace]) -> RenameResult:
    name_ref = renameable(model, offset)
    _check_spelling(name_ref, new)
    if new == name_ref.name:
        return RenameResult({}, [])
    search = Search(model, name_ref, TO_RENAME, others)
    found = search.found()
    if LIBRARY_KEY in search.keys:
        raise RenameError(
            f"{_shown(name_ref.name)} is also a field that the standard library sets, as `table.pack` does"
        )
    for use in search.computed_uses():
        source = None if use.certain is None else model.workspace.source(use.certain.path)
        if use.certain is not None and source is not None:
            where = f"{os.path.basename(source.path)}:{source.lines.line_of(use.certain.start) + 1}"
            raise RenameError(f"at {where}, the field is found by a key that would keep the old name")
    for declaring_file in sorted({key.site.path for key in search.keys if not key.route}):
        _check_declaring_file(model, name_ref, declaring_file, others)
    edits: dict[str, list[TextEdit]] = {}
    for occurrence in found:
        current_meter().tick()
        edits.setdefault(occurrence.site.path, []).append(_edit(occurrence, new))
    if name_ref.kind == FIELD:
        _check_fields(found, new)
    else:
        for path, file_model in {occurrence.site.path: occurrence.model for occurrence in found}.items():
            _check_bindings(file_model, edits[path], new)
    strays = strays_of(search, found) if name_ref.kind == FIELD else []
    if name_ref.kind != VARIABLE:
        strays += _behind_unknown_requires(model.workspace, name_ref, {key.site.path for key in search.keys})
    return RenameResult(edits, sorted(set(strays)))


def _behind_unknown_requires(workspace: Workspace, name_ref: NameRef, declaring_files: set[str]) -> list[Site]:
    """Finds uses through a `require` that names the right module but cannot be resolved, as without a sourcemap."""
    stems = {os.path.basename(module_place(declaring_file)) for declaring_file in declaring_files}
    found: list[Site] = []
    for path in workspace.source_files():
        current_meter().poll()
        source = workspace.source(path)
        data = b"" if source is None else source.data
        is_likely = encode(name_ref.name) in data and any(encode(stem) in data for stem in stems)
        model = semantic_model_of(workspace, path) if is_likely else None
        for other in [] if model is None else name_refs_named(model.module.document, name_ref.name):
            holder = other.holder
            owner = holder.module if isinstance(holder, ast.TypeName) else owner_of(other)
            if model and owner and other.kind == name_ref.kind and _unknown_module(model, owner) in stems:
                start, end = other.span
                found.append(Site(path, start, end))
    return found


def _unknown_module(model: SemanticModel, name: ast.Expr) -> str:
    """The last segment of the path, if a local holds a `require` that cannot be resolved. Otherwise empty."""
    imported, symbol = model.imported(name), model.module.bindings.symbol(name)
    value = None if symbol is None else model.initial_value(symbol)
    call = None if value is None else skip_casts(value)
    if imported is None or imported.interface is not None or not isinstance(call, ast.Call) or not call.arguments:
        return ""
    path = skip_casts(call.arguments[0])
    last_step = path.arguments[0] if isinstance(path, ast.Call) and path.arguments else path
    return spelling_of(last_step).rpartition("/")[2]


def _edit(occurrence: Occurrence, new: str) -> TextEdit:
    _, start, end = occurrence.site
    is_escaped = occurrence.model.module.document.source.data[start:end] != encode(occurrence.name_ref.name)
    return TextEdit(start, end, quote(new) if is_escaped else new)


def _shown(name: str) -> str:
    return f"`{name if name.isidentifier() else quote(name)}`"


def _place(document: Document, offset: int) -> str:
    return f"{os.path.basename(document.source.path)}:{document.source.lines.line_of(offset) + 1}"


def _check_spelling(name_ref: NameRef, new: str) -> None:
    if not is_identifier(new):
        reason = "a keyword" if new.isascii() and new.isidentifier() else "not a valid name"
        raise RenameError(f"{_shown(new)} is {reason}")
    if name_ref.kind == TYPE and (is_primitive_name(new) or new == "typeof"):
        raise RenameError(f"`{new}` is a built-in type")
    if name_ref.kind == FIELD and new in _METAMETHODS:
        raise RenameError(f"`{new}` is a metamethod, so Luau would give the field a meaning of its own")


def _check_declaring_file(
    model: SemanticModel, name_ref: NameRef, path: str, others: list[Workspace] | None = None
) -> None:
    name, file = _shown(name_ref.name), os.path.basename(path)
    workspaces = [model.workspace, *(others or [])]
    is_in_project = any(path in workspace.source_files() for workspace in workspaces)
    if is_definition_file(model, path):
        symbol = model.module.bindings.symbol(name_ref.holder)
        is_local = symbol is not None and symbol.declaration is not None
        if not (is_in_project and (name_ref.kind == TYPE or is_local)):
            raise RenameError(f"{name} is declared in the definition file {file}, and its host would keep the old name")
    elif not path.endswith(SOURCE_SUFFIXES):
        raise RenameError(f"{name} comes from the data file {file}")
    elif not is_in_project and path != model.module.path and model.workspace.root is not None:
        raise RenameError(f"{name} is declared in {file}, which is not one of this project's own files")


def _check_is_field(occurrence: Occurrence) -> None:
    name_ref, model = occurrence.name_ref, occurrence.model
    if not model.members(name_ref) and any(is_dictionary(owner, name_ref.name) for owner in model.owners(name_ref)):
        where = _place(model.module.document, occurrence.site.start)
        raise RenameError(f"at {where}, {_shown(name_ref.name)} is a key of a dictionary, which is data")


def _check_fields(found: list[Occurrence], new: str) -> None:
    if not any(occurrence.name_ref.is_write for occurrence in found):
        raise RenameError(
            f"nothing here declares or sets {_shown(found[0].name_ref.name)}, so its other uses are unknown"
        )
    # The undeclared fields that already have the new name, with the keys that they would have under the old name.
    old = found[0].name_ref.name
    loose: set[Key] = set()
    for model in dict.fromkeys([occurrence.model for occurrence in found]):
        for other in name_refs_named(model.module.document, new):
            if other.kind == FIELD and other.container is None and not model.members(other):
                loose.update(keys_of(model, NameRef(FIELD, old, other.node, other.holder)))
    for occurrence in found:
        current_meter().tick()
        _check_is_field(occurrence)
        model, name_ref = occurrence.model, occurrence.name_ref
        owners = model.owners(name_ref)
        container = None if name_ref.container is None else model.type_of(name_ref.container)
        is_taken = any(members_named(owner, new) for owner in (owners if container is None else [container, *owners]))
        if is_taken or not loose.isdisjoint(occurrence.keys):
            where = _place(model.module.document, occurrence.site.start)
            raise RenameError(f"the table at {where} already has a field `{new}`")


def _check_bindings(model: SemanticModel, edits: list[TextEdit], new: str) -> None:
    """Binds the edited text, and raises RenameError unless each name still refers to what it did."""
    document = model.module.document
    with EditedCopy(model, edits) as copy:
        before, after, errors = _meanings(document), _meanings(copy.document), len(copy.document.errors())
    if len(before) != len(after) or errors > len(document.errors()):
        raise RenameError(
            f"with `{new}` in its place, {os.path.basename(document.source.path)} would be read differently"
        )
    for (offset, old), (_, now) in zip(before, after, strict=True):
        if old != now:
            where, other = _place(document, offset), _place(document, before[now][0])
            raise RenameError(f"`{new}` at {where} would become the same as `{new}` at {other}")


def _meanings(document: Document) -> list[tuple[int, int]]:
    """For each reference to a variable or a type: its offset, and the index of the first reference to the same one."""
    bindings = BoundFile(document).bindings
    name_refs = [name_ref for name_ref in name_refs_under(document.top.block) if name_ref.kind != FIELD]
    meanings: list[object] = []
    for name_ref in name_refs:
        current_meter().tick()
        holder = name_ref.holder
        meaning: object = bindings.symbol(holder)
        if name_ref.kind == TYPE:
            is_imported = isinstance(holder, ast.TypeName) and holder.module is not None
            declared = bindings.visible_types(holder.file_end).get(name_ref.name) if name_ref.is_write else None
            meaning = holder if is_imported else declared or bindings.type_declaration(holder) or name_ref.name
        meanings.append(meaning or holder)
    first: dict[object, int] = {}
    return [(name.node.file_start, first.setdefault(meanings[index], index)) for index, name in enumerate(name_refs)]
