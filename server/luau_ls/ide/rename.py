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
    mention_at,
    mentions_named,
    mentions_under,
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


class Refusal(Exception):
    """Its text is for the user."""


class Renaming(NamedTuple):
    edits: dict[str, list[TextEdit]]
    # What may be uses of the old name, in strings or on values of unknown type. They are left as they are.
    strays: list[Site]


def renameable(lookup: SemanticModel, offset: int) -> NameRef:
    """Refuses what no new name could put right, as far as that shows without a search."""
    mention = mention_at(lookup.module.document, offset)
    if mention is None:
        raise Refusal("there is no variable, field or type here to rename")
    name = _shown(mention.name)
    declarations = lookup.declarations(mention)
    if any(isinstance(node, ast.Function) for node in declarations):
        raise Refusal("`self` is declared by the `:` of its method, so it cannot have another name")
    if mention.kind == FIELD:
        if mention.name in _METAMETHODS:
            raise Refusal(f"{name} is a metamethod, which Luau finds by that name")
        if roblox.names_an_instance(lookup, mention):
            raise Refusal(f"{name} is an instance. Rename its file, and the requires will follow")
        _check_is_field(Occurrence(lookup, mention))
    elif not declarations:
        raise Refusal(f"{name} is not declared in this project")
    for declaration in declarations:
        _check_home(lookup, mention, declaration.unit.source.path)
    return mention


def rename(lookup: SemanticModel, offset: int, new: str, others: list[Workspace]) -> Renaming:
    mention = renameable(lookup, offset)
    _check_spelling(mention, new)
    if new == mention.name:
        return Renaming({}, [])
    search = Search(lookup, mention, TO_RENAME, others)
    found = search.found()
    if LIBRARY_KEY in search.keys:
        raise Refusal(f"{_shown(mention.name)} is also a field that the standard library sets, as `table.pack` does")
    for use in search.computed_uses():
        source = None if use.certain is None else lookup.workspace.source(use.certain.path)
        if use.certain is not None and source is not None:
            where = f"{os.path.basename(source.path)}:{source.lines.line_of(use.certain.start) + 1}"
            raise Refusal(f"at {where}, the field is found by a key that would keep the old name")
    for home in sorted({key.site.path for key in search.keys if not key.route}):
        _check_home(lookup, mention, home, others)
    edits: dict[str, list[TextEdit]] = {}
    for each in found:
        edits.setdefault(each.site.path, []).append(_edit(each, new))
    if mention.kind == FIELD:
        _check_fields(found, new)
    else:
        for path, file in {each.site.path: each.lookup for each in found}.items():
            _check_bindings(file, edits[path], new)
    strays = strays_of(search, found) if mention.kind == FIELD else []
    if mention.kind != VARIABLE:
        strays += _behind_unknown_requires(lookup.workspace, mention, {key.site.path for key in search.keys})
    return Renaming(edits, sorted(set(strays)))


def _behind_unknown_requires(workspace: Workspace, mention: NameRef, homes: set[str]) -> list[Site]:
    """Uses through a `require` that cannot be followed, as for want of a sourcemap, but that names the right module."""
    stems = {os.path.basename(module_place(home)) for home in homes}
    found: list[Site] = []
    for path in workspace.source_files():
        current_meter().poll()
        source = workspace.source(path)
        data = b"" if source is None else source.data
        is_likely = encode(mention.name) in data and any(encode(stem) in data for stem in stems)
        lookup = semantic_model_of(workspace, path) if is_likely else None
        for other in [] if lookup is None else mentions_named(lookup.module.document, mention.name):
            holder = other.holder
            owner = holder.module if isinstance(holder, ast.TypeName) else owner_of(other)
            if lookup and owner and other.kind == mention.kind and _unknown_module(lookup, owner) in stems:
                start, end = other.span
                found.append(Site(path, start, end))
    return found


def _unknown_module(lookup: SemanticModel, name: ast.Expr) -> str:
    """The last word of the path that a local requires in vain."""
    imported, symbol = lookup.imported(name), lookup.module.bindings.symbol(name)
    value = None if symbol is None else lookup.initial_value(symbol)
    call = None if value is None else skip_casts(value)
    if imported is None or imported.interface is not None or not isinstance(call, ast.Call) or not call.arguments:
        return ""
    path = skip_casts(call.arguments[0])
    last_step = path.arguments[0] if isinstance(path, ast.Call) and path.arguments else path
    return spelling_of(last_step).rpartition("/")[2]


def _edit(occurrence: Occurrence, new: str) -> TextEdit:
    _, start, end = occurrence.site
    is_escaped = occurrence.lookup.module.document.source.data[start:end] != encode(occurrence.mention.name)
    return TextEdit(start, end, quote(new) if is_escaped else new)


def _shown(name: str) -> str:
    return f"`{name if name.isidentifier() else quote(name)}`"


def _place(document: Document, offset: int) -> str:
    return f"{os.path.basename(document.source.path)}:{document.source.lines.line_of(offset) + 1}"


def _check_spelling(mention: NameRef, new: str) -> None:
    if not is_identifier(new):
        reason = "a keyword" if new.isascii() and new.isidentifier() else "not a valid name"
        raise Refusal(f"{_shown(new)} is {reason}")
    if mention.kind == TYPE and (is_primitive_name(new) or new == "typeof"):
        raise Refusal(f"`{new}` is a built-in type")
    if mention.kind == FIELD and new in _METAMETHODS:
        raise Refusal(f"`{new}` is a metamethod, so Luau would give the field a meaning of its own")


def _check_home(lookup: SemanticModel, mention: NameRef, path: str, others: list[Workspace] | None = None) -> None:
    name, file = _shown(mention.name), os.path.basename(path)
    workspaces = [lookup.workspace, *(others or [])]
    is_own = any(path in workspace.source_files() for workspace in workspaces)
    if is_definition_file(lookup, path):
        symbol = lookup.module.bindings.symbol(mention.holder)
        is_local = symbol is not None and symbol.declaration is not None
        if not (is_own and (mention.kind == TYPE or is_local)):
            raise Refusal(f"{name} is declared in the definition file {file}, and its host would keep the old name")
    elif not path.endswith(SOURCE_SUFFIXES):
        raise Refusal(f"{name} comes from the data file {file}")
    elif not is_own and path != lookup.module.path and lookup.workspace.root is not None:
        raise Refusal(f"{name} is declared in {file}, which is not one of this project's own files")


def _check_is_field(occurrence: Occurrence) -> None:
    mention, lookup = occurrence.mention, occurrence.lookup
    if not lookup.members(mention) and any(is_dictionary(owner, mention.name) for owner in lookup.owners(mention)):
        where = _place(lookup.module.document, occurrence.site.start)
        raise Refusal(f"at {where}, {_shown(mention.name)} is a key of a dictionary, which is data")


def _check_fields(found: list[Occurrence], new: str) -> None:
    if not any(each.mention.is_write for each in found):
        raise Refusal(f"nothing here declares or sets {_shown(found[0].mention.name)}, so its other uses are unknown")
    # The fields of the new name that nothing declares, as they would be keyed with the old one.
    old = found[0].mention.name
    loose: set[Key] = set()
    for lookup in dict.fromkeys([each.lookup for each in found]):
        for other in mentions_named(lookup.module.document, new):
            if other.kind == FIELD and other.container is None and not lookup.members(other):
                loose.update(keys_of(lookup, NameRef(FIELD, old, other.node, other.holder)))
    for each in found:
        current_meter().tick()
        _check_is_field(each)
        lookup, mention = each.lookup, each.mention
        owners = lookup.owners(mention)
        own = None if mention.container is None else lookup.type_of(mention.container)
        is_taken = any(members_named(owner, new) for owner in (owners if own is None else [own, *owners]))
        if is_taken or not loose.isdisjoint(each.keys):
            where = _place(lookup.module.document, each.site.start)
            raise Refusal(f"the table at {where} already has a field `{new}`")


def _check_bindings(lookup: SemanticModel, edits: list[TextEdit], new: str) -> None:
    """Binds the edited text, and requires each name to stand for what it did."""
    document = lookup.module.document
    with EditedCopy(lookup, edits) as copy:
        before, after, errors = _meanings(document), _meanings(copy.document), len(copy.document.errors())
    if len(before) != len(after) or errors > len(document.errors()):
        raise Refusal(f"with `{new}` in its place, {os.path.basename(document.source.path)} would be read differently")
    for (offset, old), (_, now) in zip(before, after, strict=True):
        if old != now:
            where, other = _place(document, offset), _place(document, before[now][0])
            raise Refusal(f"`{new}` at {where} would become the same as `{new}` at {other}")


def _meanings(document: Document) -> list[tuple[int, int]]:
    """For each variable and type that is named: its offset, and the position of the first mention of the same one."""
    bindings = BoundFile(document).bindings
    mentions = [mention for mention in mentions_under(document.top.block) if mention.kind != FIELD]
    meanings: list[object] = []
    for mention in mentions:
        current_meter().tick()
        holder = mention.holder
        meaning: object = bindings.symbol(holder)
        if mention.kind == TYPE:
            is_imported = isinstance(holder, ast.TypeName) and holder.module is not None
            declared = bindings.visible_types(holder.file_end).get(mention.name) if mention.is_write else None
            meaning = holder if is_imported else declared or bindings.type_declaration(holder) or mention.name
        meanings.append(meaning or holder)
    first: dict[object, int] = {}
    return [(name.node.file_start, first.setdefault(meanings[index], index)) for index, name in enumerate(mentions)]
