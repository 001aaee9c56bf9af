"""A common form for declared types and probed values, so that the same code checks both."""

from __future__ import annotations

from typing import Final, NamedTuple

# Any other kind is a name that `type()` gives, or "unknown".
NIL: Final = "nil"
STRING: Final = "string"
TABLE: Final = "table"
# A type that syntax alone does not show: `any`, `typeof(...)`, a type function's result, or a name from another file.
OPAQUE: Final = "opaque"

# The specification's shapes are three tables deep. This leaves room for what runtimes keep in `extra`.
DEEPEST: Final = 24


class Span(NamedTuple):
    start: int
    end: int


NOWHERE: Final = Span(0, 0)


class Shape(NamedTuple):
    kind: str
    span: Span = NOWHERE
    # A string's value, where it is known.
    literal: str | None = None
    members: tuple[Member, ...] = ()
    # An indexer, or a value's entries under keys that are not strings. Each one's name is the kind of its key.
    indexed: tuple[Member, ...] = ()
    # False only for a probed table that can be changed.
    is_frozen: bool = True


class Member(NamedTuple):
    name: str
    # The members of its union.
    options: tuple[Shape, ...]
    span: Span = NOWHERE
    # "read", "write", or empty for both.
    access: str = "read"

    @property
    def is_optional(self) -> bool:
        return any(option.kind == NIL for option in self.options)

    @property
    def present(self) -> Shape:
        """The first option that is not nil, if there is one."""
        return next((option for option in self.options if option.kind != NIL), self.options[0])


def member_named(shape: Shape, name: str) -> Member | None:
    return next((member for member in shape.members if member.name == name), None)
