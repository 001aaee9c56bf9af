"""The type functions that Luau provides."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.typefunctions.builtin_operators import BINARY_NAMES, UNARY_NAMES, binary_result, unary_result
from luau_ls.types import kinds
from luau_ls.types.instantiation import results_of
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property, first_of, metamethod, string_library
from luau_ls.types.simplify import intersected, intersection_of, is_suppressed, union_members, union_of
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import (
    ANY,
    NEVER,
    NIL,
    STRING,
    TABLE,
    UNKNOWN,
    Extern,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeFunction,
    follow,
)

_HAS_KEYS: Final = kinds.TABLE | kinds.EXTERN


@final
class BuiltinFunction(TypeFunction):
    def __init__(self, name: str, arity: int) -> None:
        super().__init__(name)
        self.arity = arity
        # `add<T>` means `add<T, T>`.
        self.repeats_argument = name in BINARY_NAMES.values()


BUILTIN_FUNCTIONS: Final[dict[str, BuiltinFunction]] = {
    **{name: BuiltinFunction(name, 2) for name in [*BINARY_NAMES.values(), "index", "rawget", "setmetatable"]},
    **{name: BuiltinFunction(name, 1) for name in [*UNARY_NAMES.values(), "keyof", "rawkeyof", "getmetatable"]},
}


def reduce(function: BuiltinFunction, arguments: list[Type]) -> Type | None:
    """None where the function has no result for these arguments."""
    name, first = function.name, arguments[0]
    if name == "setmetatable":
        return with_metatable(first, arguments[1])
    if name == "getmetatable":
        return metatable_of(first)
    if name in ("keyof", "rawkeyof"):
        return _keys(first, raw=name == "rawkeyof")
    if name in ("index", "rawget"):
        return _values(first, arguments[1], raw=name == "rawget")
    return unary_result(name, first) if function.arity == 1 else binary_result(name, first, arguments[1])


def with_metatable(table: Type, metatable: Type) -> Type | None:
    if follow(metatable) is NIL:
        return union_of([_without_metatable(case) for case in union_members(table)] or [NEVER])
    results: list[Type] = []
    for case in union_members(table):
        target = follow(case)
        if target is ANY or is_suppressed(target):
            results.append(case)
        elif not kinds_of(target) & kinds.TABLE:
            return None
        else:
            results.append(Metatable(_without_metatable(case), metatable))
    return union_of(results) if results else NEVER


def _without_metatable(case: Type) -> Type:
    target = follow(case)
    return target.table if isinstance(target, Metatable) else case


def metatable_of(owner: Type) -> Type:
    return union_of([_metatable_of_case(follow(case)) for case in union_members(owner)] or [NEVER])


def _metatable_of_case(case: Type) -> Type:
    if isinstance(case, (Metatable, Extern)):
        locked = metamethod(case, "__metatable")
        return locked or case.metatable or NIL
    if isinstance(case, Intersection):
        each = [_metatable_of_case(follow(member)) for member in intersected(case)]
        return intersection_of([found for found in each if found is not NIL] or [NIL])
    if kinds_of(case) == kinds.STRING:
        return Table({"__index": Property(string_library(), None)})
    # A table type does not say that its values have no metatable, unless it describes a constructor.
    may_have_one = (
        case is TABLE or case is UNKNOWN or isinstance(case, Generic) or (isinstance(case, Table) and not case.exact)
    )
    return ANY if may_have_one or kinds_of(case) == kinds.EVERY else NIL


def _keys(owner: Type, raw: bool) -> Type | None:
    if is_suppressed(owner):
        return STRING
    common: list[str] | None = None
    for case in union_members(owner):
        if kinds_of(case) & ~_HAS_KEYS:
            return None
        indexers = find_indexers(_without_metatable(case) if raw else case)
        if follow(case) is TABLE or any(is_subtype(STRING, indexer.key) for indexer in indexers):
            continue
        names = dict.fromkeys([*all_properties(case, raw), *_indexer_names(indexers)])
        common = list(names) if common is None else [name for name in common if name in names]
    if common is None:
        return STRING if union_members(owner) else NEVER
    return union_of([Singleton(name) for name in common]) if common else NEVER


def _indexer_names(indexers: list[Indexer]) -> list[str]:
    """The strings that indexers such as `["tea" | "rice"]` list."""
    keys = [follow(key) for indexer in indexers for key in union_members(indexer.key)]
    current_meter().tick(len(keys))
    return [key.value for key in keys if isinstance(key, Singleton) and isinstance(key.value, str)]


def _is_write_only(case: Type, key: Type) -> bool:
    name = follow(key)
    found = (
        find_property(case, name.value, True) if isinstance(name, Singleton) and isinstance(name.value, str) else None
    )
    return found is not None and found.read is None


def _values(owner: Type, key: Type, raw: bool) -> Type | None:
    if is_suppressed(owner):
        return ANY
    results: list[Type] = []
    for case in union_members(owner):
        if kinds_of(case) & ~(kinds.TABLE if raw else _HAS_KEYS):
            return None
        for one_key in union_members(key):
            if not current_meter().spend():
                return ANY
            value = _value(case, one_key, raw)
            if value is None and (not raw or _is_write_only(case, one_key)):
                return None
            results.append(value or NIL)
    return union_of(results) if results else NEVER


def _value(case: Type, key: Type, raw: bool) -> Type | None:
    fallback = None if raw else metamethod(case, "__index")
    is_computed = fallback is not None and isinstance(follow(fallback), Function)
    name = follow(key)
    if isinstance(name, Singleton) and isinstance(name.value, str):
        found = find_property(case, name.value, raw or is_computed)
        if found is not None:
            return found.read
    for indexer in find_indexers(_without_metatable(case) if raw or is_computed else case):
        if is_subtype(key, indexer.key):
            return indexer.value
    if fallback is not None and is_computed:
        # People write such a function's type with or without its table.
        returned = results_of(fallback, Pack([case, key])) or results_of(fallback, Pack([key]))
        return None if returned is None else first_of(returned)
    return ANY if is_suppressed(key) else None
