"""A `type function` declaration, as the VM needs it."""

from __future__ import annotations

from typing import final

from mypy_extensions import mypyc_attr

from luau_ls.types.terms import Alias, TypeFunction, TypeOrPack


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

    def definition(self) -> str:
        return "\0".join([f"{function.name}\0{function.text}" for function in self._reach()])

    def dependencies(self) -> list[TypeOrPack]:
        bodies: list[TypeOrPack] = []
        for function in self._reach():
            for _, used in sorted(function.uses.get().items()):
                if isinstance(used, Alias):
                    bodies.append(used.apply(_own_parameters(used)))
        return bodies

    def _reach(self) -> list[UserFunction]:
        """This function and all that it may call."""
        found, seen = [self], {self}
        for function in found:
            for _, used in sorted(function.uses.get().items()):
                if isinstance(used, UserFunction) and used not in seen:
                    seen.add(used)
                    found.append(used)
        return found


def _own_parameters(alias: Alias) -> list[TypeOrPack]:
    return [parameter.as_argument() for parameter in alias.parameters]
