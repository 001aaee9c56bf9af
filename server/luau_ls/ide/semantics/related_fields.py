"""Says which mentions name one thing.

Types are structural, so a field has no single declaration. Each mention gets a few keys, and so does each place where
a value of one table type is used as another. Mentions that a chain of shared keys joins must be renamed together.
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

# How many pairs of types are compared for one value and the place that it goes to.
_MOST_PAIRS: Final = 200
_ITERATORS: Final = ("pairs", "next")
_KEY_FUNCTIONS: Final = ("keyof", "rawkeyof", "index", "rawget")


class Key(NamedTuple):
    site: Site
    # Empty for what is declared at the site. Else the way from there to a field that nothing declares.
    route: str = ""


# For a field that no code declares because the standard library makes it, as `table.pack` does `n`.
LIBRARY_KEY: Final = Key(Site("", 0, 0))


class ComputedUse(NamedTuple):
    """A place where a table's fields are reached by keys that are values: `t[key]`, a loop, a dictionary or `keyof`."""

    keys: list[Key]
    # The key that is known to be the name, if any.
    certain: Site | None


def keys_of(lookup: SemanticModel, mention: NameRef) -> list[Key]:
    """Empty where nothing is known, as for a field of a call's result of type `any`."""
    if mention.kind != FIELD:
        found = [Key(site_of(node)) for node in lookup.declarations(mention)]
        return found or [Key(Site(mention.path, 0, 0), f"{mention.kind} {mention.name}")]
    found = [] if mention.container is None else [Key(site_of(mention.holder))]
    owner = owner_of(mention)
    if owner is not None:
        return _field_keys(lookup, owner, mention.name)
    for shape in lookup.owners(mention):
        found.extend(_member_keys(lookup, shape, mention.name))
    return found


def _field_keys(lookup: SemanticModel, owner: ast.Expr, name: str) -> list[Key]:
    types = lookup.likely_types(owner)
    found = [key for each in types for key in _member_keys(lookup, each, name)]
    if found:
        return found
    for each in types:
        table = class_of(each) or plain_table(each)
        origin = lookup.current.of(table.origin) if table is not None and table.exact else None
        if origin is not None:
            found.append(Key(site_of(origin), name))
    return found or _place_keys(lookup, owner, name)


def _member_keys(lookup: SemanticModel, owner: Type, name: str) -> list[Key]:
    members = members_named(owner, name)
    if members and not _is_static(members[0]):
        members = members_named(owner, name, True)
    if not members and any(_is_made_by_library(case, name) for case in union_members(owner)):
        return [LIBRARY_KEY]
    origins = [lookup.current.of(member.origin) for member in members]
    return [Key(site_of(origin)) for origin in origins if origin is not None]


def _is_made_by_library(owner: Type, name: str) -> bool:
    table = plain_table(owner)
    return table is not None and table.exact and table.origin is None and name in table.properties


def _is_static(member: Property) -> bool:
    """A subclass's `new` has nothing to do with its parent's."""
    return member.read is not None and any(not overload.takes_self for overload in overloads_of(member.read))


def _place_keys(lookup: SemanticModel, owner: ast.Expr, name: str) -> list[Key]:
    """For `a.b.c` where nothing is known of `a`."""
    owner, route = skip_casts(owner), name
    while isinstance(owner, ast.Field):
        route = f"{owner.name.text}.{route}"
        owner = skip_casts(owner.owner)
    symbol = lookup.module.bindings.symbol(owner)
    if symbol is None:
        return []
    if symbol.declaration is None:
        return [Key(Site(lookup.module.path, 0, 0), f"{symbol.name}.{route}")]
    return [Key(site_of(symbol.declaration), route)]


def alias_keys(lookup: SemanticModel, mention: NameRef) -> list[Key]:
    """For `return { run = run }` and `local run = module.run`: the keys of the function that is passed on."""
    value = None if mention.value is None else skip_casts(mention.value)
    if not isinstance(value, (ast.Name, ast.Field)) or spelling_of(value) != mention.name:
        return []
    known = lookup.type_of(value)
    if known is None or not overloads_of(known):
        return []
    if isinstance(value, ast.Field):
        return _field_keys(lookup, value.owner, mention.name)
    return keys_of(lookup, NameRef(VARIABLE, mention.name, value, value))


@final
class Flows:
    """Finds the groups of keys that one module's assignments, calls and casts tie together, for one field name."""

    def __init__(self, lookup: SemanticModel, name: str) -> None:
        self._lookup = lookup
        self._name = name
        self._compared: set[tuple[Type, Type]] = set()
        self.groups: list[list[Key]] = []
        self.computed: list[ComputedUse] = []

    def read(self, unit: Unit) -> None:
        lookup, meter = self._lookup, current_meter()
        facts = lookup.module.check.facts(unit)
        for node, wanted in facts.expected.items():
            meter.tick()
            if isinstance(node, ast.Expr):
                self._flow(node, wanted)
        pending: list[tuple[ast.Node, ast.Function | None]] = [(unit.block, lookup.module.bindings.of(unit).function)]
        while pending:
            meter.tick()
            node, function = pending.pop()
            if node.unit is unit:
                self._visit(node, function)
                around = node if isinstance(node, ast.Function) else function
                pending.extend([(child, around) for child in children(node)])

    def _visit(self, node: ast.Node, function: ast.Function | None) -> None:
        type_of = self._lookup.type_of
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
                # Where the class has no type, its `self` has only its place for a key.
                owner = _field_keys(self._lookup, node.target.owner, self._name)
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
        known = None if key is None else self._lookup.type_of(key)
        if known is not None and not kinds_of(known) & kinds.STRING:
            return
        cases = [] if known is None else [follow(case) for case in union_members(known)]
        is_named = any(isinstance(case, Singleton) and case.value == self._name for case in cases)
        certain = Site(self._lookup.module.path, key.file_start, key.file_end) if key and is_named else None
        self.computed.append(ComputedUse(_field_keys(self._lookup, table, self._name), certain))

    def _type_application(self, node: ast.TypeName) -> None:
        arguments = node.arguments or []
        if node.name.text not in _KEY_FUNCTIONS or not arguments:
            return
        table, key = arguments[0], arguments[-1]
        known = self._lookup.type_of(table.value if isinstance(table, ast.TypeOf) else table)
        is_named = isinstance(key, ast.SingletonType) and key.value == self._name
        certain = Site(self._lookup.module.path, key.file_start, key.file_end) if is_named else None
        if known is not None:
            self.computed.append(ComputedUse(_member_keys(self._lookup, known, self._name), certain))

    def _call(self, call: ast.Call) -> None:
        function = self._lookup.called_function(call)
        if function is None:
            return
        declared = self._lookup.current.of(function.origin)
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
                # The body's uses of an unannotated parameter have only its place for a key.
                self.groups.append(
                    [Key(site_of(parameter), self._name), *_field_keys(self._lookup, argument, self._name)]
                )

    def _elements(self, function: Function, arguments: list[ast.Expr]) -> None:
        """As in `table.insert`: a `T` that is passed beside a `{ T }` joins its elements."""
        parameters = function.parameters.head[: len(arguments)]
        for index, parameter in enumerate(parameters):
            given, slots = self._lookup.type_of(arguments[index]), find_indexer(parameter)
            entries = None if given is None else find_indexer(given)
            if slots is not None and entries is not None and slots.value in parameters:
                self._flow(arguments[parameters.index(slots.value)], entries.value)

    def _flow(self, value: ast.Expr, wanted: Type | None) -> None:
        if wanted is None:
            return
        shapes = candidates(value, wanted) if isinstance(value, ast.TableLiteral) else [wanted]
        pairs = [(found, shape) for found in self._lookup.likely_types(value) for shape in shapes]
        done = 0
        while done < min(len(pairs), _MOST_PAIRS):
            current_meter().tick()
            pairs.extend(self._compare(pairs[done][0], pairs[done][1]))
            done += 1

    def _compare(self, found: Type, wanted: Type) -> list[tuple[Type, Type]]:
        """Gives the pairs of their parts."""
        if isinstance(found, AliasType) and isinstance(wanted, AliasType) and found.alias is wanted.alias:
            arguments = zip(found.arguments, wanted.arguments, strict=False)
            return [(given, other) for given, other in arguments if isinstance(given, Type) and isinstance(other, Type)]
        one, other = follow(found), follow(wanted)
        if one is other or (one, other) in self._compared:
            return []
        self._compared.add((one, other))
        if isinstance(one, Function) and isinstance(other, Function):
            return _paired(other.parameters, one.parameters) + _paired(one.returns, other.returns)
        cases, options = union_members(one), union_members(other)
        if len(cases) != 1 or len(options) != 1:
            return [(case, option) for case in cases for option in options if case not in options]
        if not isinstance(other, (Table, Metatable, Intersection)):
            return []
        declared = _member_keys(self._lookup, other, self._name)
        if declared:
            self.groups.append(declared + _member_keys(self._lookup, one, self._name))
        elif is_dictionary(other, self._name):
            self.computed.append(ComputedUse(_member_keys(self._lookup, one, self._name), None))
        return _inner_pairs(one, other) if isinstance(one, (Table, Metatable, Intersection)) else []


def is_dictionary(owner: Type, name: str) -> bool:
    """Whether a type's declared indexer covers a name."""
    return any(
        not indexer.inferred and indexer.key is not ANY and key_accepts(indexer.key, name)
        for indexer in find_indexers(owner)
    )


def _paired(found: Pack, wanted: Pack) -> list[tuple[Type, Type]]:
    return list(zip(found.head, wanted.head, strict=False))


def _inner_pairs(found: Type, wanted: Type) -> list[tuple[Type, Type]]:
    pairs: list[tuple[Type, Type]] = []
    own = all_properties(found)
    for name, member in all_properties(wanted).items():
        current_meter().tick()
        read = own[name].read if name in own else None
        if read is not None and member.read is not None and read is not member.read:
            pairs.append((read, member.read))
    entries, slots = find_indexer(found), find_indexer(wanted)
    if slots is not None:
        values = [member.read for member in own.values() if member.read is not None]
        pairs.extend([(value, slots.value) for value in (values if entries is None else [entries.value])])
    return pairs
