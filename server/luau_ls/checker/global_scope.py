"""What the checker asks of definition files. checker/globals/ implements it, using the checker to read them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from luau_ls.checker.resolver import Import, ModuleSettings
from luau_ls.types.terms import Type

if TYPE_CHECKING:
    from luau_ls.checker.extensions import Platform, Portability


class Declarations:
    """The names that one definition file declares."""

    def global_named(self, name: str) -> Type | None:
        raise NotImplementedError

    def type_named(self, name: str) -> object:
        """An alias, a type function, or None."""
        raise NotImplementedError

    def local_named(self, name: str) -> tuple[Type, Import | None] | None:
        """The type of a top-level local, and the module that it requires, if any."""
        raise NotImplementedError

    def declares_extern(self, name: str) -> bool:
        """Whether the file declares an extern type of this name. It parses no declaration."""
        raise NotImplementedError


class GlobalScope:
    """The globals and types that a module can use without declaring them, and the extensions that apply to it."""

    def __init__(self, platform: Platform, portability: Portability) -> None:
        self.platform = platform
        self.portability = portability

    @property
    def standard(self) -> Declarations:
        """Luau's standard library."""
        raise NotImplementedError

    @property
    def sandbox(self) -> Declarations:
        """What type functions have beside the standard library."""
        raise NotImplementedError

    def global_named(self, name: str) -> Type | None:
        """The type of a global that exists on every runtime."""
        raise NotImplementedError

    def global_names(self) -> list[str]:
        """The globals that exist on every runtime."""
        raise NotImplementedError

    def type_named(self, name: str) -> object:
        """An alias, a type function, or None."""
        raise NotImplementedError

    def type_names(self) -> list[str]:
        raise NotImplementedError

    def lacks_types(self, settings: ModuleSettings) -> bool:
        """Whether a target runtime's definitions are missing, so that an unknown type may well be one of them."""
        raise NotImplementedError
