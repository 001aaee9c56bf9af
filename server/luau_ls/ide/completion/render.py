"""Makes the item for a variable or a field, ranked by how well it matches the expected type."""

from __future__ import annotations

import re
from string import ascii_lowercase
from typing import Final, final

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, Item, in_snippet
from luau_ls.ide.render.description import comment_of
from luau_ls.ide.render.doc_comments import read_comment
from luau_ls.ide.semantics import definitions, roblox
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.expected_type import is_informative, required_argument_count
from luau_ls.ide.semantics.runtimes import displayed_type
from luau_ls.syntax import ast
from luau_ls.syntax.text import Source
from luau_ls.types import kinds
from luau_ls.types.display import is_identifier, show
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import overloads_of
from luau_ls.types.simplify import is_suppressed, union_members
from luau_ls.types.subtyping.relation import Relation
from luau_ls.types.terms import AliasType, Extern, Function, Type, follow

# About the width of an editor's list.
_BRIEF: Final = 50
# Comparisons have a budget, because two large recursive types take seconds to compare in full.
_STEPS_FOR_ONE: Final = 120
_STEPS_FOR_ALL: Final = 4000
_ARGUMENTS: Final = re.compile(rb"""[ \t]*(?:[({"']|<<)""")
_SIGNAL: Final = "RBXScriptSignal"


@final
class ValueItems:
    def __init__(
        self, completions: CompletionList, expected: Type | None, may_call: bool, is_value: bool = False
    ) -> None:
        """`is_value` says that a function could be meant here without a call."""
        self._completions = completions
        self._is_value = is_value
        self._expected = expected if expected is not None and is_informative(expected) else None
        self._kinds = 0 if self._expected is None else kinds_of(self._expected) & ~kinds.NIL
        self._steps_left = _STEPS_FOR_ALL
        self._has_tag: dict[Source, bool] = {}
        cases = union_members(expected) if expected is not None and self._kinds & kinds.EXTERN else []
        self._classes = {show(case, expand=True) for case in cases if isinstance(follow(case), Extern)}
        # The displayed type of each enum whose items are expected.
        self._enums = {f"typeof({name})" for name in self._classes}
        is_called = may_call and not self._kinds & kinds.FUNCTION and not completions.context.is_followed_by(_ARGUMENTS)
        self._adds_parentheses = is_called and completions.preferences.parentheses

    def add(self, definition: Definition, kind: str, rank: int) -> Item:
        item = self._completions.add(definition.name, kind, rank, definition)
        value = definition.type
        if value is None:
            return item
        module = self._completions.cursor.module
        classes = roblox.class_ancestry(module, definition, bool(self._classes)) if definitions.is_extern(value) else []
        shown = displayed_type(module, value) if not classes else value
        item.detail = classes[0] if classes else show(shown, room=_BRIEF)
        item.kind = items.EVENT if item.detail.startswith(_SIGNAL) else kind
        overloads = [] if classes else overloads_of(value)
        if overloads:
            self._as_function(item, definition, overloads)
        if self._is_tagged_deprecated([*definition.origins[:1], *[function.origin for function in overloads[:1]]]):
            item.is_deprecated, item.rank = True, max(item.rank, items.UNLIKELY)
        if self._expected is None or item.rank >= items.UNLIKELY:
            return item
        if not self._classes.isdisjoint(classes) if classes else self._matches(value):
            # Most library functions are assignable to a callback type, but few are meant as callbacks.
            item.rank = items.NEAR if overloads and rank == items.FAR else items.MATCHES
        elif item.detail in self._enums or any(self._returns_a_match(function) for function in overloads):
            item.rank = items.YIELDS_MATCH
        return item

    def _is_tagged_deprecated(self, origins: list[object]) -> bool:
        """Looks for `@deprecated` in doc comments.

        The file is searched first, since reading every comment would be slow.
        """
        for origin in origins:
            if isinstance(origin, ast.Node):
                source = origin.unit.source
                if source not in self._has_tag:
                    self._has_tag[source] = b"@deprecated" in source.data
                if self._has_tag[source] and read_comment(comment_of(self._completions.model, [origin])).is_deprecated:
                    return True
        return False

    def _matches(self, value: Type) -> bool:
        if self._expected is None or definitions.is_vague(value) or not kinds_of(value) & self._kinds:
            return False
        if is_suppressed(value) or self._steps_left <= 0:
            return False
        # A comparison that runs out of steps has found no mismatch, which is good enough for ranking.
        relation = Relation([])
        outer = relation.meter.begin(_STEPS_FOR_ONE)
        try:
            is_assignable = relation.subtype(value, self._expected)
            self._steps_left -= _STEPS_FOR_ONE - max(relation.meter.budget, 0)
        finally:
            relation.meter.end(outer)
        return is_assignable

    def _returns_a_match(self, function: Function) -> bool:
        results = function.returns.head
        if not results or function.generics or (definitions.is_extern(results[0]) and not self._kinds & kinds.EXTERN):
            return False
        return self._matches(results[0])

    def _as_function(self, item: Item, definition: Definition, overloads: list[Function]) -> None:
        function, hidden = overloads[0], int(definition.is_method)
        item.kind = items.METHOD if definition.is_method else items.FUNCTION
        if function.deprecation is not None:
            item.is_deprecated, item.rank = True, max(item.rank, items.UNLIKELY)
        names = parameter_names(function)[hidden:]
        item.parameters = f"({', '.join(names)})"
        if not self._adds_parentheses or (self._is_value and item.label == self._completions.context.word):
            return
        item.opens_call = bool(names) or len(overloads) > 1
        inside = "$1" if item.opens_call else ""
        if len(overloads) == 1 and self._completions.preferences.arguments:
            needed = names[: required_argument_count(function, hidden)]
            inside = ", ".join([f"${{{index + 1}:{name}}}" for index, name in enumerate(needed)]) or inside
        item.snippet = f"{in_snippet(item.label)}({inside})$0"
        item.may_stand_alone = self._is_value and is_identifier(item.label)


def parameter_names(function: Function) -> list[str]:
    """The names of a function's parameters, with `...` if it is variadic.

    An unnamed parameter is named after its type, or else gets a letter.
    """
    names, pack = function.names, function.parameters
    found: list[str] = []
    for index, value in enumerate(pack.head):
        name = names[index] if index < len(names) else ""
        if not name:
            name = (
                value.alias.name
                if isinstance(value, AliasType)
                else show(value)
                if definitions.is_extern(value)
                else ""
            )
            name = name[:1].lower() + name[1:]
            name = name if is_identifier(name) else ascii_lowercase[index % len(ascii_lowercase)]
            name = f"{name}{index + 1}" if name in found or name in names else name
        found.append(name)
    return found if pack.is_finite else [*found, "..."]
