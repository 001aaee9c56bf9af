"""The tree of instances in a Roblox project, as its sourcemap lists them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import mypyc_attr

from luau_ls.checker.resolver import Import, ModuleResolver

if TYPE_CHECKING:
    from luau_ls.types.terms import Extern

# The containers that Roblox puts in each Player. Each has the path from `game` to the instance whose children Roblox
# copies into it.
PLAYER_CONTAINERS: Final[dict[str, tuple[str, ...]]] = {
    "PlayerGui": ("StarterGui",),
    "PlayerScripts": ("StarterPlayer", "StarterPlayerScripts"),
    "Backpack": ("StarterPack",),
    "StarterGear": ("StarterPack",),
}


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
        # The cached type of the instance, and the Environment that it was made for.
        self.type: Extern | None = None
        self.typed_for: object = None
        self._by_name: dict[str, InstanceNode] | None = None

    def __repr__(self) -> str:
        """The names up to the root. Cache fingerprints use this, so it must be the same in every process."""
        return repr([node.name for node in self.lineage()])

    def lineage(self) -> list[InstanceNode]:
        """This instance, its parent, and so on up to the root."""
        found = [self]
        while (parent := found[-1].parent) is not None:
            found.append(parent)
        return found

    @property
    def is_game(self) -> bool:
        """Whether this is the game. A library's sourcemap has none, since its root is the library."""
        return self.class_name == "DataModel"

    def by_name(self) -> dict[str, InstanceNode]:
        """The children by name. If several have the same name, the first one counts."""
        if self._by_name is None:
            self._by_name = {}
            for child in self.children:
                self._by_name.setdefault(child.name, child)
        return self._by_name

    def of_class(self, class_name: str) -> InstanceNode | None:
        for child in self.children:
            if child.class_name == class_name:
                return child
        return None

    def template_of(self, container: str) -> InstanceNode | None:
        """Called on the game. It gives the instance whose children are copied into one of a player's containers."""
        node: InstanceNode | None = self
        for class_name in PLAYER_CONTAINERS[container]:
            node = None if node is None else node.of_class(class_name)
        return node

    def ancestor(self, name: str) -> InstanceNode | None:
        node = self.parent
        while node is not None and node.name != name:
            node = node.parent
        return node

    def descendant(self, name: str) -> InstanceNode | None:
        """The descendant of that name that is the fewest levels down."""
        level = self.children
        while level:
            for node in level:
                if node.name == name:
                    return node
            level = [child for node in level for child in node.children]
        return None


@mypyc_attr(allow_interpreted_subclasses=True)
class InstanceResolver(ModuleResolver):
    """A resolver that also knows where its module is in the tree. This base class knows of no tree."""

    def require_instance(self, instance: InstanceNode) -> Import:
        return Import(None)

    def script(self) -> InstanceNode | None:
        return None

    def game(self) -> InstanceNode | None:
        return None


def script_of(resolver: ModuleResolver) -> InstanceNode | None:
    return resolver.script() if isinstance(resolver, InstanceResolver) else None


def game_of(resolver: ModuleResolver) -> InstanceNode | None:
    return resolver.game() if isinstance(resolver, InstanceResolver) else None
