"""What a module shows to those that require it."""

from __future__ import annotations

from typing import final

from luau_ls.runtimes.sets import ALL, spell
from luau_ls.syntax import ast
from luau_ls.typefunctions.application import Application
from luau_ls.types.equivalence import Matching, fingerprint
from luau_ls.types.terms import ERROR, Alias, AliasType, Pack, Type, TypeFunction, TypeOrPack


@final
class ModuleInterface:
    def __init__(
        self, path: str, value: Type | None, types: dict[str, object], origin: ast.Node | None, runtimes: int = ALL
    ) -> None:
        self.path = path
        # None if the module does not return exactly one value.
        self.value = value
        # Each exported Alias and TypeFunction.
        self.types = types
        # The statement that returns the value.
        self.origin = origin
        # The runtimes on which the module may be required.
        self.runtimes = runtimes

    def _roots(self) -> list[Type]:
        roots: list[Type] = [self.value or ERROR]
        for meaning in self.types.values():
            if isinstance(meaning, Alias):
                arguments: list[TypeOrPack] = [generic.as_argument() for generic in meaning.parameters]
                roots.append(AliasType(meaning, arguments))
            elif isinstance(meaning, TypeFunction):
                roots.append(Application(meaning, []))
        return roots

    def same_as(self, older: ModuleInterface) -> bool:
        """Whether importers may keep an older interface in place of this one.

        If so, the origins in the older one are updated to point at this version of the source.
        """
        if list(self.types) != list(older.types) or (self.value is None) != (older.value is None):
            return False
        if self.runtimes != older.runtimes:
            return False
        matching = Matching()
        if not matching.same(Pack(older._roots()), Pack(self._roots())):
            return False
        matching.adopt_origins()
        older.origin = self.origin
        return True

    def fingerprint(self) -> str:
        """Text that is equal, in any process, for interfaces that give their importers the same diagnostics."""
        terms = [(_portable_label(label), links) for label, links in fingerprint(self._roots())]
        return repr((list(self.types), self.value is None, spell(self.runtimes), terms))


def _portable_label(label: tuple[object, ...]) -> tuple[object, ...]:
    """Replaces runtime sets by names, since their bits differ from one process to another."""
    runtimes = label[-1]
    return (
        ("union", [spell(mask) for mask in runtimes]) if label[0] == "union" and isinstance(runtimes, list) else label
    )
