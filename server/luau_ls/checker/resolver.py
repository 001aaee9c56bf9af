"""What the checker needs from the world around one module. It never reads a file itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, NamedTuple

from mypy_extensions import mypyc_attr

from luau_ls.runtimes.sets import ALL
from luau_ls.runtimes.targets import Targets
from luau_ls.typefunctions.budget import Budget

if TYPE_CHECKING:
    from luau_ls.checker.interface import ModuleInterface

STRICT: Final = "strict"
NONSTRICT: Final = "nonstrict"
NOCHECK: Final = "nocheck"


class ModuleSettings(NamedTuple):
    mode: str
    # Names that the config declares, of type `any`.
    globals: tuple[str, ...]
    targets: Targets
    budget: Budget


class Import(NamedTuple):
    """The result of a `require`. With no `interface`, the value is `any`. A `code` is reported at the call."""

    interface: ModuleInterface | None
    code: str = ""
    message: str = ""
    help: str = ""
    # The set of runtimes on which the module exists.
    runtimes: int = ALL
    # The path that was probably meant.
    suggestion: str = ""


@mypyc_attr(allow_interpreted_subclasses=True)
class ModuleResolver:
    """Resolves the requires of one module. This base class knows no other module, so each gives `any`."""

    def require(self, path: str, runtimes: int) -> Import:
        """Resolves a path.

        `runtimes` are those that can reach the call: they decide between built-in modules that have the same name.
        """
        return Import(None)
