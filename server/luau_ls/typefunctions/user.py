"""A `type function` declaration, as the VM needs it."""

from __future__ import annotations

from typing import final

from mypy_extensions import mypyc_attr

from luau_ls.types.terms import Alias, TypeFunction


@mypyc_attr(allow_interpreted_subclasses=True)
class Dependencies:
    """The type functions and aliases that a body can name. They may lead back to it."""

    def get(self) -> dict[str, UserFunction | Alias]:
        """Called for each name that a run looks up, so it should keep its answer."""
        return {}


@final
class UserFunction(TypeFunction):
    def __init__(self, name: str, origin: object, text: str, uses: Dependencies) -> None:
        super().__init__(name, origin)
        # The source from the signature's start through `end`, or empty if that has a syntax error.
        self.text = text
        self.uses = uses
