"""The types of the objects in a Roblox project's tree: `script`, `game`, `workspace` and all around them."""

from __future__ import annotations

from functools import cache
from typing import Final, final

from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.checker.globals.environment import Environment, environment_of
from luau_ls.checker.resolver import ModuleResolver
from luau_ls.meter import OwnBudget
from luau_ls.platforms.roblox import classes, methods
from luau_ls.platforms.roblox.classes import (
    INSTANCE,
    SERVICES,
    TREE_METHODS,
    VECTOR,
    VECTOR3,
    class_named,
    is_a,
)
from luau_ls.platforms.roblox.instances import PLAYER_CONTAINERS, InstanceNode, game_of, script_of
from luau_ls.syntax import ast
from luau_ls.types.members import find_property
from luau_ls.types.simplify import suppressed, varies_by_runtime
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    STRING,
    Deferred,
    Extern,
    Function,
    Indexer,
    Pack,
    Property,
    Type,
    Union,
    follow,
)

_PARENT: Final = "Parent"
_WORKSPACE: Final = "Workspace"
# This service's children are copied into each player's character, beside parts that no sourcemap lists.
_CHARACTER_SCRIPTS: Final = "StarterCharacterScripts"
# These exist only to hold children, so with no sourcemap an unknown name in one is surely a child.
_STORES: Final = frozenset(
    ["ReplicatedFirst", "ReplicatedStorage", "ServerScriptService", "ServerStorage", *PLAYER_CONTAINERS]
)
# Roblox adds functions to these, which only its definitions list.
_EXTENDED_LIBRARIES: Final = ("debug", "utf8")
# The value of `Extern.instance` for an instance that no sourcemap lists.
_NOWHERE: Final = "nowhere"
_UNPLACED: Final = Message(
    "missing-types",
    "no sourcemap lists this file, so each module that it requires by instance is `any`",
    "run `rojo sourcemap --output sourcemap.json`",
    in_nonstrict=True,
)


@final
class _Neighbour(Deferred):
    """The type of a parent or a child, made on first use.

    A game can have a million instances, and a script names only a few.
    """

    def __init__(self, environment: Environment, node: InstanceNode) -> None:
        self.environment = environment
        self.node = node

    def resolve(self) -> Type:
        return instance_type(self.environment, self.node)


def instance_type(environment: Environment, node: InstanceNode) -> Extern:
    """A subclass of the node's class, with its parent and its children as properties."""
    if node.type is not None and node.typed_for is environment:
        return node.type
    with OwnBudget():
        return _make_type(environment, node)


def _make_type(environment: Environment, node: InstanceNode) -> Extern:
    extern = _with_children(environment, node, node.class_name)
    if node.parent is not None and node.parent.class_name == _CHARACTER_SCRIPTS:
        character = _with_children(environment, node.parent, "Model")
        character.indexer = Indexer(ANY, ANY)
        _set_parent(extern, character)
    elif node.parent is not None:
        _set_parent(extern, _Neighbour(environment, node.parent))
    elif not node.is_game:
        # The root of a library has an unknown parent, since a game may put it anywhere.
        _set_parent(extern, ANY)
    node.type, node.typed_for = extern, environment
    return extern


def _with_children(environment: Environment, node: InstanceNode, class_name: str) -> Extern:
    base = class_named(environment, class_name) or class_named(environment, INSTANCE) or _undescribed()
    extern = _subclass(base)
    extern.instance = node
    if base is _undescribed():
        extern.name = class_name
    for name, child_node in node.by_name().items():
        member = find_property(base, name)
        if member is None or member.origin is None or _holds_class(member, child_node.class_name):
            value = _Neighbour(environment, child_node)
            extern.properties[name] = Property(value, value if member is None else member.write, child_node)
    return extern


def _subclass(base: Extern) -> Extern:
    extern = Extern(base.name, base, base.origin)
    extern.is_soft = True
    return extern


def _holds_class(member: Property, class_name: str) -> bool:
    """Whether a declared member has this class.

    A member hides a child of the same name, unless the member is that child, as `game.Workspace` is.
    """
    value = follow(member.read or ANY)
    return isinstance(value, Extern) and value.name == class_name


def _set_parent(extern: Extern, parent: Type) -> None:
    declared = find_property(extern, _PARENT) or Property(ANY, ANY)
    extern.properties[_PARENT] = Property(parent, declared.write, declared.origin)


@cache
def _undescribed() -> Extern:
    """Stands for every class while Roblox's definitions are missing, so that requires still resolve.

    It never changes once it is built, so all environments share it.
    """
    extern = Extern(INSTANCE, None)
    extern.indexer = Indexer(ANY, ANY)
    extern.properties["Name"] = Property(STRING, STRING, extern)
    for name in TREE_METHODS:
        method = Function([], ANY_PACK, Pack([ANY]), [])
        method.closed = True
        methods.attach(method, name)
        extern.properties[name] = Property(method, method)
    return extern


def node_of(environment: Environment, resolver: ModuleResolver, value: Type) -> InstanceNode | None:
    """The node of the sourcemap that a value is. Each service exists once, so its class is enough to find it."""
    target = follow(value)
    if not isinstance(target, Extern):
        return None
    if isinstance(target.instance, InstanceNode):
        return target.instance
    node = game_of(resolver)
    if node is None or target.name == node.class_name:
        return node
    if target.name not in PLAYER_CONTAINERS:
        return node.of_class(target.name) if _is_service(environment, target.name) else None
    return node.template_of(target.name)


def _is_service(environment: Environment, name: str) -> bool:
    return name in (classes.listed(environment, SERVICES) or [])


def global_type(module: ModuleState, name: str, declared: Type) -> Type:
    """The type of a declared global in one module. For example, `script` is that module's instance."""
    if name in _EXTENDED_LIBRARIES and "roblox" in module.settings.targets.names:
        is_undescribed = module.environment.type_named(INSTANCE) is None and not varies_by_runtime(declared)
        return suppressed(declared) if is_undescribed else declared
    if name not in ("script", "game", "workspace") or module.is_definition:
        return declared
    if isinstance(declared, Union) and declared.runtimes is not None:
        return Union([_placed(module, name, member) for member in declared.members], declared.runtimes)
    return _placed(module, name, declared)


def _placed(module: ModuleState, name: str, declared: Type) -> Type:
    target = follow(declared)
    if target is not ANY and not (isinstance(target, Extern) and is_a(target, INSTANCE)):
        return declared
    node = script_of(module.resolver) if name == "script" else game_of(module.resolver)
    if node is not None and name == "workspace":
        node = node.of_class(_WORKSPACE)
    if node is not None:
        return instance_type(environment_of(module), node)
    if name != "script" or not isinstance(target, Extern):
        return declared
    return unplaced(target)


def unplaced(base: Extern) -> Extern:
    """The type of an instance that no sourcemap lists, whose parent and children are therefore unknown."""
    extern = _subclass(base)
    extern.instance = _NOWHERE
    _set_parent(extern, ANY)
    return extern


def is_unplaced(resolver: ModuleResolver, owner: Extern) -> bool:
    """Whether the instance's children are unknown only because no sourcemap lists it."""
    return owner.instance is _NOWHERE or (owner.name in _STORES and game_of(resolver) is None)


def child(cx: Context, owner: Extern, name: str) -> Type | None:
    """The type of the field `name`, which `owner` does not declare. It is None if there is no such child either."""
    environment, resolver = environment_of(cx.module), cx.module.resolver
    if owner.name == VECTOR:
        richer = class_named(environment, VECTOR3)
        member = find_property(richer, name) if richer is not None and richer.parent is owner else None
        return None if member is None else member.read
    if not is_a(owner, INSTANCE):
        return None
    node = node_of(environment, resolver, owner)
    found = None if node is None else node.by_name().get(name)
    if found is not None:
        return instance_type(environment, found)
    if name in _certain_children(environment, owner):
        return class_named(environment, name)
    is_method = isinstance(cx.method, ast.Identifier) and cx.method.text == name
    return ANY if is_unplaced(resolver, owner) and not is_method else None


def _certain_children(environment: Environment, owner: Extern) -> list[str]:
    """The children that the engine always makes. Each is named after its class."""
    if owner.name == "DataModel":
        return classes.listed(environment, SERVICES) or []
    return list(PLAYER_CONTAINERS) if owner.name == "Player" else []


def other_children(environment: Environment, resolver: ModuleResolver, owner: Type) -> dict[str, Type]:
    """The children of a value that are not among its type's properties, as completion offers them."""
    target = follow(owner)
    if not isinstance(target, Extern) or target.instance is not None:
        return {}
    node = node_of(environment, resolver, target)
    found: dict[str, Type] = {}
    for name in PLAYER_CONTAINERS if target.name == "Player" else {}:
        found[name] = class_named(environment, name) or ANY
    for name, child_node in ({} if node is None else node.by_name()).items():
        found[name] = _Neighbour(environment, child_node)
    return {name: value for name, value in found.items() if find_property(target, name) is None}


def advice(owner: Type) -> str:
    """The help for a missing field whose name is like no other."""
    target = follow(owner)
    if not isinstance(target, Extern) or not is_a(target, INSTANCE):
        return ""
    if not isinstance(target.instance, InstanceNode):
        return "for a child, use `FindFirstChild` or `WaitForChild`. For a member of a subclass, test with `IsA` first"
    return "the sourcemap lists no such child: make it again, or use `WaitForChild` for one that comes from elsewhere"


def note_unplaced(cx: Context, call: ast.Call) -> None:
    """Says why a `require` of an instance has no type, where a sourcemap would give it one."""
    module = cx.module
    if not call.arguments or script_of(module.resolver) is not None:
        return
    node = call.arguments[0]
    while isinstance(node, (ast.Field, ast.Index, ast.Call)):
        node = node.callee if isinstance(node, ast.Call) else node.owner
    start = follow(cx.facts.types.get(node, ANY))
    if isinstance(start, Extern) and (
        is_unplaced(module.resolver, start) or (start.name == "DataModel" and game_of(module.resolver) is None)
    ):
        cx.report(_UNPLACED, call.arguments[0])
