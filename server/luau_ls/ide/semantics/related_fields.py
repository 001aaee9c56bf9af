"""Decides which references name the same thing.

Types are structural, so a field has no single declaration. Each reference gets a few keys, and so does each place where
a value of one table type is used as another. References that are linked by a chain of shared keys must be renamed
together.
"""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.checker.infer.classes import class_of
from luau_ls.checker.infer.tables import candidates
from luau_ls.ide.semantics.model import SemanticModel, Site, members_named, owner_of, site_of
from luau_ls.ide.semantics.name_refs import FIELD, VARIABLE, NameRef, raw_access, spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import children, skip_casts
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexer, find_indexers, key_accepts, overloads_of, value_at
from luau_ls.types.simplify import union_members
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    AliasType,
    Function,
    Intersection,
    Metatable,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    follow,
)

# At most this many pairs of types are compared for one value and its destination.
_MOST_PAIRS: Final = 200
_ITERATORS: Final = ("pairs", "next")
_KEY_FUNCTIONS: Final = ("keyof", "rawkeyof", "index", "rawget")


class Key(NamedTuple):
    site: Site
    # Empty for what is declared at the site. Otherwise the dotted path from there to a field that nothing declares.
    route: str = ""


# The key of a field that no code declares because the standard library creates it, like the `n` of `table.pack`.
LIBRARY_KEY: Final = Key(Site("", 0, 0))


class ComputedUse(NamedTuple):
    """A place that reaches a table's fields by computed keys: `t[key]`, a loop, a dictionary type or `keyof`."""

    keys: list[Key]
    # Where the computed key is, if its type shows that it can be the field's name.
    certain: Site | None


def keys_of(model: SemanticModel, name_ref: NameRef) -> list[Key]:
    """The keys of a reference. Empty where nothing is known, as for a field of a call's result of type `any`."""
    if name_ref.kind != FIELD:
        found = [Key(site_of(node)) for node in model.declarations(name_ref)]
        return found or [Key(Site(name_ref.path, 0, 0), f"{name_ref.kind} {name_ref.name}")]
    found = [] if name_ref.container is None else [Key(site_of(name_ref.holder))]
    owner = owner_of(name_ref)
    if owner is not None:
        return _field_keys(model, owner, name_ref.name)
    for shape in model.owners(name_ref):
        found.extend(_member_keys(model, shape, name_ref.name))
    return found


def _field_keys(model: SemanticModel, owner: ast.Expr, name: str) -> list[Key]:
    types = model.likely_types(owner)
    found = [key for owner_type in types for key in _member_keys(model, owner_type, name)]
    if found:
        return found
    for owner_type in types:
        table = class_of(owner_type) or plain_table(owner_type)
        origin = model.current.of(table.origin) if table is not None and table.exact else None
        if origin is not None:
            found.append(Key(site_of(origin), name))
    return found or _place_keys(model, owner, name)


def _member_keys(model: SemanticModel, owner: Type, name: str) -> list[Key]:
    members = members_named(owner, name)
    if members and not _is_static(members[0]):
        members = members_named(owner, name, True)
    if not members and any(_is_made_by_library(case, name) for case in union_members(owner)):
        return [LIBRARY_KEY]
    origins = [model.current.of(member.origin) for member in members]
    return [Key(site_of(origin)) for origin in origins if origin is not None]


def _is_made_by_library(owner: Type, name: str) -> bool:
    current_meter().tick()
    table = plain_table(owner)
    return table is not None and table.exact and table.origin is None and name in table.properties


def _is_static(member: Property) -> bool:
    """Whether a member is a function without `self`. A subclass's `new` is unrelated to its parent's."""
    return member.read is not None and any(not overload.takes_self for overload in overloads_of(member.read))


def _place_keys(model: SemanticModel, owner: ast.Expr, name: str) -> list[Key]:
    """The key of `a.b.c` where the type of `a` is unknown: the declaration of `a`, and the path from there."""
    owner, route = skip_casts(owner), name
    while isinstance(owner, ast.Field):
        current_meter().tick()
        route = f"{owner.name.text}.{route}"
        owner = skip_casts(owner.owner)
    symbol = model.module.bindings.symbol(owner)
    if symbol is None:
        return []
    if symbol.declaration is None:
        return [Key(Site(model.module.path, 0, 0), f"{symbol.name}.{route}")]
    return [Key(site_of(symbol.declaration), route)]


def alias_keys(model: SemanticModel, name_ref: NameRef) -> list[Key]:
    """The keys of a function re-exported under its name, as in `return { run = run }` or `local run = m.run`."""
    value = None if name_ref.value is None else skip_casts(name_ref.value)
    if not isinstance(value, (ast.Name, ast.Field)) or spelling_of(value) != name_ref.name:
        return []
    known = model.type_of(value)
    if known is None or not overloads_of(known):
        return []
    if isinstance(value, ast.Field):
        return _field_keys(model, value.owner, name_ref.name)
    return keys_of(model, NameRef(VARIABLE, name_ref.name, value, value))


@final
class FieldFlows:
    """Finds the groups of keys that one module's assignments, calls and casts tie together, for one field name."""

    def __init__(self, model: SemanticModel, name: str) -> None:
        self._model = model
        self._name = name
        self._compared: set[tuple[Type, Type]] = set()
        self.groups: list[list[Key]] = []
        self.computed: list[ComputedUse] = []

    def read(self, unit: Unit) -> None:
        model, meter = self._model, current_meter()
        inferred = model.module.check.facts(unit)
        for node, expected in inferred.expected.items():
            meter.tick()
            if isinstance(node, ast.Expr):
                self._flow(node, expected)
        pending: list[tuple[ast.Node, ast.Function | None]] = [(unit.block, model.module.bindings.of(unit).function)]
        while pending:
            meter.tick()
            node, function = pending.pop()
            if node.unit is unit:
                self._visit(node, function)
                around = node if isinstance(node, ast.Function) else function
                pending.extend([(child, around) for child in children(node)])

    def _visit(self, node: ast.Node, function: ast.Function | None) -> None:
        type_of = self._model.type_of
        if isinstance(node, ast.Call):
            self._call(node)
            access = raw_access(node)
            if access is not None:
                self._index(access)
            elif spelling_of(node.callee) in _ITERATORS and node.arguments:
                self._computed_use(node.arguments[0], None)
        elif isinstance(node, ast.Index):
            self._index(node)
        elif isinstance(node, ast.GenericFor):
            for iterated in node.values:
                self._computed_use(iterated, None)
        elif isinstance(node, ast.TypeName):
            self._type_application(node)
        elif isinstance(node, ast.FunctionStat):
            if node.function.is_method and isinstance(node.target, ast.Field):
                # If the class's type is unknown, the fields of `self` are keyed by the method. Link them to the class.
                owner = _field_keys(self._model, node.target.owner, self._name)
                if all(key.route for key in owner):
                    self.groups.append([Key(site_of(node.function), self._name), *owner])
        elif isinstance(node, ast.Cast):
            self._flow(skip_casts(node), type_of(node))
        elif isinstance(node, ast.Assign):
            for target, value in zip(node.targets, node.values, strict=False):
                self._flow(value, type_of(target))
        elif isinstance(node, ast.TableLiteral):
            table = type_of(node)
            if isinstance(table, Table) and table.indexer is not None:
                for entry in node.entries:
                    current_meter().tick()
                    if not isinstance(entry.key, (ast.Identifier, ast.String)):
                        self._flow(entry.value, table.indexer.value)
        elif isinstance(node, ast.Return) and function is not None:
            signature = type_of(function)
            if isinstance(signature, Function):
                for index, value in enumerate(node.values):
                    self._flow(value, value_at(signature.returns, index))

    def _index(self, access: ast.Index) -> None:
        if not isinstance(access.key, ast.String):
            self._computed_use(access.owner, access.key)

    def _computed_use(self, table: ast.Expr, key: ast.Expr | None) -> None:
        current_meter().tick()
        known = None if key is None else self._model.type_of(key)
        if known is not None and not kinds_of(known) & kinds.STRING:
            return
        cases = [] if known is None else [follow(case) for case in union_members(known)]
        current_meter().tick(len(cases))
        is_named = any(isinstance(case, Singleton) and case.value == self._name for case in cases)
        certain = Site(self._model.module.path, key.file_start, key.file_end) if key and is_named else None
        self.computed.append(ComputedUse(_field_keys(self._model, table, self._name), certain))

    def _type_application(self, node: ast.TypeName) -> None:
        arguments = node.arguments or []
        if node.name.text not in _KEY_FUNCTIONS or not arguments:
            return
        table, key = arguments[0], arguments[-1]
        known = self._model.type_of(table.value if isinstance(table, ast.TypeOf) else table)
        is_named = isinstance(key, ast.SingletonType) and key.value == self._name
        certain = Site(self._model.module.path, key.file_start, key.file_end) if is_named else None
        if known is not None:
            self.computed.append(ComputedUse(_member_keys(self._model, known, self._name), certain))

    def _call(self, call: ast.Call) -> None:
        function = self._model.called_function(call)
        if function is None:
            return
        declared = self._model.current.of(function.origin)
        parameters: list[ast.Node] = []
        if isinstance(declared, ast.Function):
            parameters = [*([declared] if declared.is_method else []), *declared.signature.parameters]
        arguments = call.arguments if call.method is None else [call.callee, *call.arguments]
        if function.generics:
            self._elements(function, arguments)
        for index, argument in enumerate(arguments):
            self._flow(argument, value_at(function.parameters, index))
            parameter = parameters[index] if index < len(parameters) else None
            if isinstance(parameter, ast.Binding) and parameter.annotation is None:
                # The fields of an unannotated parameter are keyed by its declaration, so link them to the argument's.
                self.groups.append(
                    [Key(site_of(parameter), self._name), *_field_keys(self._model, argument, self._name)]
                )

    def _elements(self, function: Function, arguments: list[ast.Expr]) -> None:
        """Links a `T` argument to the elements of a `{ T }` argument of the same call, as in `table.insert`."""
        parameters = function.parameters.head[: len(arguments)]
        for index, parameter in enumerate(parameters):
            current_meter().tick(len(parameters))
            actual, expected_indexer = self._model.type_of(arguments[index]), find_indexer(parameter)
            actual_indexer = None if actual is None else find_indexer(actual)
            if expected_indexer is not None and actual_indexer is not None and expected_indexer.value in parameters:
                self._flow(arguments[parameters.index(expected_indexer.value)], actual_indexer.value)

    def _flow(self, value: ast.Expr, expected: Type | None) -> None:
        current_meter().tick()
        if expected is None:
            return
        shapes = candidates(value, expected) if isinstance(value, ast.TableLiteral) else [expected]
        pairs = [(actual, shape) for actual in self._model.likely_types(value) for shape in shapes]
        done = 0
        while done < min(len(pairs), _MOST_PAIRS):
            current_meter().tick()
            pairs.extend(self._compare(pairs[done][0], pairs[done][1]))
            done += 1

    def _compare(self, actual: Type, expected: Type) -> list[tuple[Type, Type]]:
        """Links the field in two types, and returns the pairs of their parts that must be compared next."""
        if isinstance(actual, AliasType) and isinstance(expected, AliasType) and actual.alias is expected.alias:
            arguments = zip(actual.arguments, expected.arguments, strict=False)
            return [(left, right) for left, right in arguments if isinstance(left, Type) and isinstance(right, Type)]
        source, target = follow(actual), follow(expected)
        if source is target or (source, target) in self._compared:
            return []
        self._compared.add((source, target))
        if isinstance(source, Function) and isinstance(target, Function):
            return _paired(target.parameters, source.parameters) + _paired(source.returns, target.returns)
        cases, options = union_members(source), union_members(target)
        if len(cases) != 1 or len(options) != 1:
            return _case_pairs(cases, options)
        if not isinstance(target, (Table, Metatable, Intersection)):
            return []
        declared = _member_keys(self._model, target, self._name)
        if declared:
            self.groups.append(declared + _member_keys(self._model, source, self._name))
        elif is_dictionary(target, self._name):
            self.computed.append(ComputedUse(_member_keys(self._model, source, self._name), None))
        return _inner_pairs(source, target) if isinstance(source, (Table, Metatable, Intersection)) else []


def is_dictionary(owner: Type, name: str) -> bool:
    """Whether a type's declared indexer covers a name."""
    return any(
        not indexer.inferred and indexer.key is not ANY and key_accepts(indexer.key, name)
        for indexer in find_indexers(owner)
    )


def _paired(actual: Pack, expected: Pack) -> list[tuple[Type, Type]]:
    current_meter().tick(len(actual.head))
    return list(zip(actual.head, expected.head, strict=False))


def _case_pairs(cases: list[Type], options: list[Type]) -> list[tuple[Type, Type]]:
    """Pairs each case of one union with each of another. It stops once there are more than will be compared."""
    pairs: list[tuple[Type, Type]] = []
    shared, meter = set(options), current_meter()
    meter.tick(len(options))
    for case in cases:
        meter.tick()
        if len(pairs) >= _MOST_PAIRS:
            break
        if case not in shared:
            pairs.extend([(case, option) for option in options[:_MOST_PAIRS]])
    return pairs


def _inner_pairs(actual: Type, expected: Type) -> list[tuple[Type, Type]]:
    pairs: list[tuple[Type, Type]] = []
    actual_members = all_properties(actual)
    for name, member in all_properties(expected).items():
        current_meter().tick()
        read = actual_members[name].read if name in actual_members else None
        if read is not None and member.read is not None and read is not member.read:
            pairs.append((read, member.read))
    actual_indexer, expected_indexer = find_indexer(actual), find_indexer(expected)
    if expected_indexer is not None:
        values = [member.read for member in actual_members.values() if member.read is not None]
        current_meter().tick(len(values))
        if actual_indexer is not None:
            values = [actual_indexer.value]
        pairs.extend([(value, expected_indexer.value) for value in values])
    return pairs
