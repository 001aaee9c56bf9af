"""Classifies each name by what it stands for, so that an editor can colour what a grammar cannot tell."""

from __future__ import annotations

from typing import Final, NamedTuple

from luau_ls.binder.symbols import PARAMETER
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import FIELD, TYPE, NameRef, name_refs_under
from luau_ls.meter import current_meter
from luau_ls.resources import defs_folder
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import statements_between
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import NIL, Function, Table, Type, Union, follow

# Spelled as the protocol spells them.
KINDS: Final = (
    "namespace",
    "type",
    "class",
    "typeParameter",
    "parameter",
    "variable",
    "property",
    "function",
    "method",
)
MODIFIERS: Final = ("declaration", "readonly", "deprecated", "defaultLibrary")


class Token(NamedTuple):
    start: int
    end: int
    kind: str
    modifiers: tuple[str, ...]


def tokens(model: SemanticModel, start: int, end: int) -> list[Token]:
    """The tokens that touch a span, in order. Names that the grammar colours better, such as `self`, have none."""
    found: list[Token] = []
    library, meter = defs_folder(), current_meter()
    for statement in statements_between(model.module.document.top, start, end):
        for name_ref in name_refs_under(statement):
            meter.tick()
            node = name_ref.node
            if node.file_start <= end and start <= node.file_end and not _is_quoted(name_ref):
                token = _token(model, name_ref, library)
                if token is not None:
                    found.append(token)
    return found


def _is_quoted(name_ref: NameRef) -> bool:
    return name_ref.kind == FIELD and name_ref.node.end - name_ref.node.start != len(name_ref.name)


def _token(model: SemanticModel, name_ref: NameRef, library: str) -> Token | None:
    holder = name_ref.holder
    symbol = model.module.bindings.symbol(holder)
    if symbol is not None and name_ref.name == "self":
        return None
    is_global = symbol is not None and symbol.declaration is None
    # Finding a global's first assignment takes a search, and the result would not change its token.
    origins = [] if symbol is not None and is_global and symbol.writes else model.origins(name_ref)
    origin = origins[0] if origins else None
    known = None if name_ref.kind == TYPE else model.value_type(name_ref)
    function = _function_of(known)
    modifiers: list[str] = []
    if origin is holder or (name_ref.is_write and isinstance(name_ref.value, ast.Function)):
        modifiers.append("declaration")
    if symbol is not None and symbol.is_const:
        modifiers.append("readonly")
    if function is not None and function.deprecation is not None:
        modifiers.append("deprecated")
    is_library = isinstance(origin, ast.Node) and origin.unit.source.path.startswith(library)
    if is_library or (is_global and isinstance(origin, (ast.DeclareGlobal, ast.DeclareFunction))):
        modifiers.append("defaultLibrary")
    if name_ref.kind == TYPE:
        if origin is None:
            return None
        is_generic = isinstance(origin, ast.GenericParameter)
        kind = "typeParameter" if is_generic else "class" if isinstance(origin, ast.DeclareExtern) else "type"
    elif name_ref.kind == FIELD:
        is_method = isinstance(holder, ast.Call) or (function is not None and function.takes_self)
        kind = "method" if is_method else "function" if function is not None or name_ref.call else "property"
    elif symbol is not None and symbol.kind == PARAMETER:
        kind = "parameter"
    elif function is not None or (is_global and name_ref.call is not None):
        kind = "function"
    else:
        is_table = known is not None and isinstance(follow(known), Table)
        is_module = symbol is not None and (symbol.is_import or (is_global and is_table and origin is not None))
        kind = "namespace" if is_module else "variable"
    start, end = name_ref.span
    return Token(start, end, kind, tuple(modifiers))


def _function_of(known: Type | None) -> Function | None:
    target = None if known is None else follow(known)
    if isinstance(target, Union):
        current_meter().tick(len(target.members))
        present = [case for case in target.members if follow(case) is not NIL]
        target = present[0] if len(present) == 1 else None
    overloads = [] if target is None else overloads_of(target)
    return overloads[0] if overloads else None
