"""Writes an inferred type as an annotation, where it can be written."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.type_definition import is_primitive_name
from luau_ls.types.display import show
from luau_ls.types.equivalence import inside
from luau_ls.types.terms import (
    ERROR,
    AliasType,
    Extern,
    Generic,
    Negation,
    Primitive,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
)

# An annotation is offered for insertion only up to this many characters, and this many terms of a type are read.
LONGEST_ANNOTATION: Final = 200
_MOST_TERMS: Final = 60
# What the printer writes in place of a part that it leaves out.
_CUT_SHORT: Final = re.compile(r"typeof\(|(?<!\w)\.\.\.(?![\w({])")


def annotation_for(model: SemanticModel, offset: int, known: TypeOrPack) -> str:
    """The annotation for a type, with its colon. Empty if the type cannot be written at the offset."""
    terms, whole = shown_terms(known), show(known, room=LONGEST_ANNOTATION)
    is_whole = len(terms) < _MOST_TERMS and _CUT_SHORT.search(whole) is None
    return ": " + whole if is_whole and all(_can_write(model, offset, term) for term in terms) else ""


def shown_terms(known: TypeOrPack) -> list[TypeOrPack]:
    """A type and the parts of it that the printer shows."""
    terms = [known]
    for term in terms:
        if len(terms) < _MOST_TERMS:
            terms.extend([part for part in inside(term, False)[:_MOST_TERMS] if part not in terms])
    return terms


def is_unsolved(term: TypeOrPack) -> bool:
    """Whether a term only stands for an unannotated parameter about which nothing was inferred."""
    return (isinstance(term, Generic) and term.inferred) or (isinstance(term, TypeVariable) and term.solution is None)


def declaration_of(term: AliasType | Extern) -> tuple[str, object]:
    return (term.alias.name, term.alias.origin) if isinstance(term, AliasType) else (term.name, term.origin)


def _can_write(model: SemanticModel, offset: int, term: TypeOrPack) -> bool:
    if isinstance(term, (AliasType, Extern)):
        name, origin = declaration_of(term)
        visible = model.module.bindings.visible_types(offset).get(name)
        return visible is origin if visible is not None else model.module.environment.type_named(name) is not None
    if isinstance(term, Primitive):
        return is_primitive_name(term.name) and term is not ERROR
    if isinstance(term, Generic):
        return model.module.bindings.visible_types(offset).get(term.name) is term.origin and not term.inferred
    return not isinstance(term, (Negation, TypeFunctionCall)) and not is_unsolved(term)
