"""What editor features ask about Roblox: instances, classes, services and enums.

Without Roblox's definition files or a sourcemap, each answer is empty.
"""

from __future__ import annotations

from typing import Final

from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.expected_type import signatures
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import NameRef
from luau_ls.meter import current_meter
from luau_ls.platforms.roblox import classes, instance_types, methods
from luau_ls.platforms.roblox.classes import ENUM, ENUM_ITEM, INSTANCE

# Features that write instance paths walk the tree, so its node type is part of this module's interface.
from luau_ls.platforms.roblox.instances import InstanceNode as InstanceNode
from luau_ls.syntax import ast
from luau_ls.types.display import is_identifier, show
from luau_ls.types.members import all_properties, find_property
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import NIL, Deferred, Extern, Type, follow
from luau_ls.workspace.graph.module import Module

_MOST_ANCESTORS: Final = 16

# Instances


def instance_of(value: Type | None) -> InstanceNode | None:
    """The sourcemap's instance for a value of this type. The type may be optional."""
    for case in [] if value is None else union_members(value):
        current_meter().tick()
        target = follow(case)
        if isinstance(target, Extern) and isinstance(target.instance, InstanceNode):
            return target.instance
    return None


def names_an_instance(model: SemanticModel, name_ref: NameRef) -> bool:
    """Whether a field is a child in the instance tree, as `Shared` is in `script.Parent.Shared`."""
    return any(isinstance(origin, InstanceNode) for origin in model.origins(name_ref))


def children_under_game(module: Module, names: list[str]) -> dict[str, InstanceNode]:
    """The children of the instance that a path of names leads to, starting from `game`."""
    node = module.resolver.game()
    for name in names:
        node = None if node is None else node.by_name().get(name)
    return {} if node is None else node.by_name()


def undeclared_children(module: Module, owner: Type) -> dict[str, Type]:
    """The children that can be read as fields of a value, although its type does not declare them."""
    return instance_types.other_children(module.environment, module.resolver, owner)


# Classes and services


def class_ancestry(module: Module, definition: Definition, with_ancestors: bool) -> list[str]:
    """The name of a field's class as scripts write it, and on request the names of its ancestors.

    This reads only the index of declarations, because resolving the type would parse the class.
    """
    origin = None if definition.member is None else definition.member.origin
    written = origin.value if isinstance(origin, ast.PropertyType) and isinstance(definition.type, Deferred) else None
    name = written.name.text if isinstance(written, ast.TypeName) and written.module is None else ""
    name = origin.class_name if isinstance(origin, InstanceNode) else name
    found: list[str] = []
    for scope in module.environment.scopes:
        while name in scope.index.types and len(found) < (_MOST_ANCESTORS if with_ancestors else 1):
            parent = scope.index.types[name].parent_name()
            found.append(classes.shown_name(name, parent))
            name = parent
    return found


def importable_services(module: Module) -> list[str]:
    """The services that `game:GetService` can give in this module."""
    services = classes.listed(module.environment, classes.SERVICES) or []
    return services if services and module.check.knows_global("game") else []


def accepted_names(model: SemanticModel, call: ast.Call) -> list[str]:
    """The classes, services, properties or children that a Roblox function takes by name as its first argument."""
    module = model.module
    options = signatures(definitions.of_callee(model, call).type, call.method is not None)
    owner = None if call.method is None else model.type_of(call.callee)
    cases = [] if owner is None else definitions.non_nil_cases(owner)
    if not options:
        return []
    return methods.accepted_strings(module.environment, module.resolver, options[0][0], cases[0] if cases else None)


def typeof_name(extern: Extern) -> str:
    """What `typeof` returns for a value of an extern type. All classes of instance share one name."""
    return INSTANCE if classes.is_a(extern, INSTANCE) else extern.name


def typeof_names(module: Module) -> list[str]:
    """What `typeof` can return only in Roblox. A data type is recognized by having a global of its name."""
    if module.environment.type_named(INSTANCE) is None:
        return []
    scopes = module.environment.scopes
    return [INSTANCE, *[name for scope in scopes for name in scope.index.globals if name in scope.index.types]]


# Enums


def enum_items(module: Module, item_type: Type) -> list[str]:
    """The expressions, such as `Enum.Material.Wood`, that have this type. Empty unless it is an enum's item type."""
    if not isinstance(item_type, Extern) or item_type.parent is None or item_type.parent.name != ENUM_ITEM:
        return []
    enums, name = module.check.global_type(ENUM), show(item_type)
    enum = None if enums is None else find_property(enums, name.removeprefix(ENUM + "."))
    if enum is None or enum.read is None:
        return []
    found: list[str] = []
    for item, member in all_properties(enum.read).items():
        current_meter().tick()
        if definitions.is_extern(member.read) and follow(member.read or NIL) is item_type and is_identifier(item):
            found.append(f"{name}.{item}")
    return found


def types_after_prefix(module: Module, prefix: str) -> dict[str, str]:
    """For `Enum`, maps each name that can follow it in a type to the name under which that type is declared."""
    return {name: ENUM + name for name in classes.enum_names(module.environment)} if prefix == ENUM else {}


def unprefixed_type_names(module: Module) -> list[str]:
    """The types that definition files declare, except the classes of enums, which scripts write as `Enum.Name`."""
    environment = module.environment
    return [
        name
        for scope in [*environment.scopes, environment.standard]
        for name, declaration in scope.index.types.items()
        if not name.startswith(ENUM) or not classes.enum_declared_by(name, declaration.parent_name())
    ]
