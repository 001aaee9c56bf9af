"""What the checker needs from the world around one module. It never reads a file itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import mypyc_attr

from luau_ls.cancellation import CancelToken
from luau_ls.runtimes.sets import ALL
from luau_ls.runtimes.targets import Targets
from luau_ls.typefunctions.budget import Budget

if TYPE_CHECKING:
    from luau_ls.checker.interface import ModuleInterface

STRICT: Final = "strict"
NONSTRICT: Final = "nonstrict"
NOCHECK: Final = "nocheck"


@dataclass(frozen=True)
class ModuleSettings:
    mode: str
    # Names that the config declares, of type `any`.
    globals: tuple[str, ...]
    targets: Targets
    budget: Budget


@dataclass(frozen=True)
class Import:
    """The answer to a `require`. With no interface the value is `any`. With a code it is reported at the call."""

    interface: ModuleInterface | None
    code: str = ""
    message: str = ""
    help: str = ""
    # Where the module exists.
    runtimes: int = ALL


@final
class InstanceNode:
    """One object of a Roblox project's tree. `path` is its source file, if it has one."""

    def __init__(
        self, name: str, class_name: str, parent: InstanceNode | None, children: list[InstanceNode], path: str
    ) -> None:
        self.name = name
        self.class_name = class_name
        self.parent = parent
        self.children = children
        self.path = path


@mypyc_attr(allow_interpreted_subclasses=True)
class Host:
    """The base host knows no other module and no instances."""

    def __init__(self, token: CancelToken) -> None:
        self.token = token

    def require(self, path: str, runtimes: int) -> Import:
        """`runtimes` may be running at the call, which decides between built-in modules of one name."""
        return Import(None)

    def require_instance(self, instance: InstanceNode) -> Import:
        return Import(None)

    def script(self) -> InstanceNode | None:
        return None

    def game(self) -> InstanceNode | None:
        return None
