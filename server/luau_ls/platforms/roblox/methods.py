"""The Roblox functions whose results depend on the name of a class, a child or a property."""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.checker.diagnostics.formatting import field_name, suggest
from luau_ls.checker.flow.predicates import IsOfClass
from luau_ls.checker.globals.environment import Environment, environment_of
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.call.arguments import Arguments
from luau_ls.checker.infer.call.handlers import CallHandler
from luau_ls.checker.resolver import ModuleResolver
from luau_ls.platforms.roblox import classes as roblox_classes
from luau_ls.platforms.roblox import instance_types
from luau_ls.platforms.roblox.classes import (
    CREATABLE,
    ENUM_ITEM,
    INSTANCE,
    PREFIX,
    SERVICES,
    TREE_METHODS,
    class_named,
    enum_named,
)
from luau_ls.platforms.roblox.instances import PLAYER_CONTAINERS, InstanceNode
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types.members import all_properties, find_property, overloads_of
from luau_ls.types.simplify import optional, rebuilt, suppressed, union_members, union_of
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NIL,
    NUMBER,
    AliasType,
    Extern,
    Function,
    Indexer,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeVariable,
    follow,
)

_ANCESTOR: Final = "FindFirstAncestor"
_NEW: Final = "new"
_IS_A: Final = "IsA"
_ENUM_IS_A: Final = "IsA.enum"
_QUERY: Final = "QueryDescendants"
_COPIES: Final = ("Clone", "fromExisting")
_SERVICE_METHODS: Final = ("GetService", "FindService")
_CLASS_SEARCHES: Final = (
    "FindFirstChildOfClass",
    "FindFirstChildWhichIsA",
    "FindFirstAncestorOfClass",
    "FindFirstAncestorWhichIsA",
)
_PROPERTY_METHODS: Final = ("GetPropertyChangedSignal", "IsPropertyModified", "ResetPropertyToDefault")
_METHODS: Final = (_IS_A, _QUERY, "Clone", *_CLASS_SEARCHES, *_PROPERTY_METHODS, *TREE_METHODS)
# Which of these declares a method differs between versions of the definitions.
_OWNERS: Final = ("Object", INSTANCE, "ServiceProvider", "DataModel", ENUM_ITEM)

# Parts of a `QueryDescendants` selector: anything in brackets, and the class name that begins a step.
_SELECTOR_DETAIL: Final = r"\([^()]*\)|\[[^\[\]]*\]"
_SELECTOR_CLASS: Final = r"\s*([A-Z]\w*)"

_UNKNOWN_CLASS: Final = Message("unknown-class", "Roblox has no {0} `{1}`", "{2}")
_NO_SERVICE: Final = Message("unknown-class", "`{0}` is not a service")
_NOT_CREATABLE: Final = Message("unknown-class", "`Instance.new` cannot make a `{0}`")
_IF_NEW: Final = "if it is new, download Roblox's definitions again"


@final
class _Handler(CallHandler):
    def call(self, cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
        if not arguments.nodes:
            return None
        cx.facts.calls[arguments.call] = function
        return call(cx, arguments, function)

    def call_leniently(self, cx: Context, arguments: Arguments, function: Function) -> Pack | None:
        arguments.check_all(cx, function.parameters)
        reported = len(cx.diagnostics)
        results = call(cx, arguments, function)
        del cx.diagnostics[reported:]
        return Pack([suppressed(result) for result in results.head], ERROR)


_HANDLER: Final = _Handler()


def mark(owner: str, members: dict[str, Property]) -> None:
    """Attaches their rules to the methods of a declared class."""
    for name in _METHODS if owner in _OWNERS else ():
        member = members.get(name)
        for function in [] if member is None or member.read is None else _written_functions(member.read):
            attach(function, _ENUM_IS_A if owner == ENUM_ITEM else name)


def mark_constructors(library: Type) -> None:
    """Attaches their rules to the functions of the global `Instance`."""
    for name in (_NEW, "fromExisting"):
        member = find_property(library, name)
        if member is not None and member.read is not None:
            for function in overloads_of(member.read):
                attach(function, name)


def attach(function: Function, rule: str) -> None:
    function.intrinsic, function.handler = PREFIX + rule, _HANDLER


def _written_functions(value: Type) -> list[Function]:
    """The overloads that are written in place. Resolving an alias could lead back to the class being read."""
    return [] if isinstance(value, AliasType) else overloads_of(value)


def call(cx: Context, arguments: Arguments, function: Function) -> Pack:
    declared = calls.apply(cx, arguments, function, None)
    precise = _result(cx, arguments, function.intrinsic.removeprefix(PREFIX)) if arguments.types else None
    return declared if precise is None else Pack([precise])


def _result(cx: Context, arguments: Arguments, rule: str) -> Type | None:
    receiver = arguments.types[0] or ANY
    if rule in _COPIES:
        cases = union_members(receiver)
        present = [case for case in cases if follow(case) is not NIL and not isinstance(follow(case), TypeVariable)]
        return rebuilt(receiver, cases, present) if present else None
    index = 0 if rule == _NEW else 1
    names = _names(arguments, index)
    if not names:
        return None
    at = arguments.nodes[index]
    if rule in _PROPERTY_METHODS:
        for name in names:
            _check_property(cx, receiver, name, at)
        return None
    if rule in (_IS_A, _ENUM_IS_A):
        tested = [_enum(cx, name, at) if rule == _ENUM_IS_A else _class(cx, name, at) for name in names]
        if len(tested) == 1:
            cx.guard = (arguments.call, arguments.nodes[0], IsOfClass(tested[0]))
        return None
    results: list[Type] = []
    for name in names:
        found = _named_result(cx, arguments, rule, name, at)
        if found is None:
            return None
        results.append(found)
    return union_of(results)


def _names(arguments: Arguments, index: int) -> list[str]:
    """The strings that an argument may be. The list is empty if it may be any string."""
    if index >= len(arguments.nodes):
        return []
    node = skip_parens(arguments.nodes[index])
    if isinstance(node, ast.String):
        return [node.value]
    names: list[str] = []
    for case in union_members(arguments.at(index)):
        target = follow(case)
        if not isinstance(target, Singleton) or target.soft or not isinstance(target.value, str):
            return []
        names.append(target.value)
    return names


def _named_result(cx: Context, arguments: Arguments, rule: str, name: str, at: ast.Expr) -> Type | None:
    environment = environment_of(cx.module)
    if rule == _NEW:
        return _listed_class(cx, name, at, CREATABLE)
    if rule in _CLASS_SEARCHES:
        return optional(_class(cx, name, at))
    if rule == _QUERY:
        return _selected(cx, name)
    receiver = follow(arguments.types[0] or ANY)
    start = instance_types.node_of(environment, cx.module.resolver, receiver)
    if rule in _SERVICE_METHODS:
        node = None if start is None else start.of_class(name)
        if node is None and isinstance(receiver, Extern):
            return _listed_class(cx, name, at, SERVICES) if class_named(environment, INSTANCE) else None
    elif start is None:
        return _unlisted(cx, arguments, rule, name, receiver) if isinstance(receiver, Extern) else None
    elif rule == _ANCESTOR:
        node = start.ancestor(name)
        if node is None and not start.lineage()[-1].is_game:
            # It may be above a library's root.
            return ANY
    else:
        node = start.by_name().get(name)
        option = skip_parens(arguments.nodes[2]) if len(arguments.nodes) > 2 else None
        if node is None and isinstance(option, ast.Boolean) and option.value:
            node = start.descendant(name)
    return None if node is None else instance_types.instance_type(environment, node)


def _unlisted(cx: Context, arguments: Arguments, rule: str, name: str, receiver: Extern) -> Type | None:
    """A search by name that starts from an instance outside the sourcemap."""
    environment = environment_of(cx.module)
    if rule == _ANCESTOR:
        return None if receiver.instance is None else ANY
    found: Extern | None = None
    if receiver.name == "Player" and name in PLAYER_CONTAINERS:
        found = class_named(environment, name)
    elif (
        instance_types.is_unplaced(cx.module.resolver, receiver)
        and (base := class_named(environment, INSTANCE)) is not None
    ):
        found = instance_types.unplaced(base)
    is_certain = rule == "WaitForChild" and len(arguments.nodes) == 2
    return found if found is None or is_certain else optional(found)


def _report(cx: Context, at: ast.Expr, noun: str, name: str, known: list[str]) -> None:
    suggest(cx.report(_UNKNOWN_CLASS, at, noun, field_name(name)), name, known, _IF_NEW)


def _is_reported(cx: Context, at: ast.Expr) -> bool:
    """Whether to report a wrong name.

    Only a literal is reported, since the code may have tested any other value before the call.
    """
    return cx.module.is_strict and not cx.is_trial and isinstance(skip_parens(at), ast.String)


def _class(cx: Context, name: str, at: ast.Expr) -> Type:
    found = class_named(environment_of(cx.module), name)
    if found is None and _is_reported(cx, at):
        _report(cx, at, "class", name, roblox_classes.class_names(environment_of(cx.module)))
    return found or ERROR


def _enum(cx: Context, name: str, at: ast.Expr) -> Type:
    found = enum_named(environment_of(cx.module), name)
    if found is None and _is_reported(cx, at):
        _report(cx, at, "enum", name, roblox_classes.enum_names(environment_of(cx.module)))
    return found or ERROR


def _listed_class(cx: Context, name: str, at: ast.Expr, key: str) -> Type:
    environment = environment_of(cx.module)
    found, allowed = class_named(environment, name), roblox_classes.listed(environment, key)
    is_allowed = found is not None if allowed is None else name in allowed
    if not is_allowed and _is_reported(cx, at):
        if found is not None:
            cx.report(_NO_SERVICE if key == SERVICES else _NOT_CREATABLE, at, name)
        else:
            known = allowed or roblox_classes.class_names(environment)
            _report(cx, at, "service" if key == SERVICES else "class", name, known)
    return found or ERROR


def _check_property(cx: Context, receiver: Type, name: str, at: ast.Expr) -> None:
    target = follow(receiver)
    if isinstance(target, Extern) and find_property(target, name) is None and _is_reported(cx, at):
        suggest(cx.report(messages.UNKNOWN_FIELD, at, receiver, field_name(name)), name, all_properties(target))


def _selected(cx: Context, selector: str) -> Type | None:
    """The type of the array that a selector gives, if each of its alternatives ends in a class."""
    count = 1
    while count:
        selector, count = re.subn(_SELECTOR_DETAIL, "", selector)
    classes: list[Type] = []
    for alternative in selector.split(","):
        match = re.match(_SELECTOR_CLASS, alternative.rpartition(">")[2])
        found = None if match is None else class_named(environment_of(cx.module), match[1])
        if found is None:
            return None
        classes.append(found)
    array = Table({}, Indexer(NUMBER, union_of(classes)))
    array.closed = True
    return array


def accepted_strings(
    environment: Environment, resolver: ModuleResolver, function: Function, receiver: Type | None
) -> list[str]:
    """The strings to complete as the first argument in a call's parentheses. A function with no rule has none."""
    rule = function.intrinsic.removeprefix(PREFIX) if function.intrinsic.startswith(PREFIX) else ""
    if rule == _NEW:
        return roblox_classes.creatable_names(environment)
    if rule in _SERVICE_METHODS:
        return roblox_classes.service_names(environment)
    if rule == _IS_A or rule in _CLASS_SEARCHES:
        return roblox_classes.class_names(environment)
    if rule == _ENUM_IS_A:
        return roblox_classes.enum_names(environment)
    if receiver is None:
        return []
    if rule in _PROPERTY_METHODS:
        return [name for name, member in all_properties(receiver).items() if _is_plain_property(member)]
    node = instance_types.node_of(environment, resolver, receiver) if rule in TREE_METHODS else None
    if node is None or rule != _ANCESTOR:
        return [] if node is None else list(node.by_name())
    return [ancestor.name for ancestor in node.lineage()[1:]]


def _is_plain_property(member: Property) -> bool:
    """Whether a member is a property, as opposed to a child, a method or an event."""
    value = member.read or ANY
    is_event = isinstance(value, AliasType) and value.alias.name == "RBXScriptSignal"
    return not is_event and not isinstance(member.origin, InstanceNode) and not overloads_of(value)
