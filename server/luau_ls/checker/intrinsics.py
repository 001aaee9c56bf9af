"""The library functions whose types depend on their arguments."""

from __future__ import annotations

from typing import Final

from luau_ls.checker import (
    calls,
    mismatch,
    narrowing,
    patterns,
    problems,
    requires,
    roblox,
    roblox_calls,
    roblox_classes,
    variables,
)
from luau_ls.checker.arguments import Arguments
from luau_ls.checker.context import Context
from luau_ls.checker.places import bare
from luau_ls.checker.trail import SetCaptured, SetProperty
from luau_ls.syntax import nodes
from luau_ls.syntax.literals import number_value
from luau_ls.typefunctions.builtin import metatable_of, with_metatable
from luau_ls.types import kinds
from luau_ls.types.combine import is_suppressed, optional, parts, rebuilt, suppressed, union_of
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_indexer, find_property, overloads_of, value_at
from luau_ls.types.substitution import like
from luau_ls.types.subtyping import is_subtype
from luau_ls.types.table_subtyping import plain_table
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    BOOLEAN,
    EMPTY_PACK,
    ERROR,
    NEVER,
    NUMBER,
    STRING,
    TABLE,
    UNKNOWN,
    Free,
    Function,
    Indexer,
    Metatable,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import truthy, without_nil

_GLOBALS: Final = frozenset(
    "require assert select pcall xpcall setmetatable getmetatable rawget rawset type typeof pairs ipairs next".split()  # noqa: SIM905
)
# Some have no rule here, and are named for the guards that test `_VERSION`.
_LIBRARIES: Final = {
    "string": ("format", "match", "gmatch", "find", "sub", "lower", "upper"),
    roblox_classes.INSTANCE: ("new", "fromExisting"),
    "table": ("pack", "freeze", "clone", "insert"),
}


def mark(name: str, declared: Type) -> None:
    """Names the functions of a declared global that have a rule here."""
    if name in _GLOBALS and isinstance(declared, Function):
        declared.intrinsic = name
    for member in _LIBRARIES.get(name, ()):
        found = find_property(declared, member)
        for function in [] if found is None or found.read is None else overloads_of(found.read):
            function.intrinsic = f"{name}.{member}"


def call(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """None where the declared signature is to be used."""
    name = function.intrinsic
    if not arguments.nodes or name == "table.insert":
        return None
    cx.facts.calls[arguments.call] = function
    if name.startswith(roblox_classes.PREFIX):
        return roblox_calls.call(cx, arguments, function)
    if name == "assert":
        return _assert(cx, arguments)
    if name == "setmetatable":
        return _setmetatable(cx, arguments, expected)
    if name in ("table.freeze", "table.clone"):
        return _copy(cx, arguments, expected, is_frozen=name == "table.freeze")
    if name in ("pcall", "xpcall"):
        return _protected_call(cx, arguments, function)
    arguments.check_all(cx, None if function.generics else function.parameters)
    if not arguments.types:
        return None
    first = arguments.at(0)
    if name in ("type", "typeof") and len(arguments.types) == 1:
        tested = follow(first)
        if isinstance(tested, Free) and cx.owns(tested):
            tested.is_tested = True
        return Pack([STRING])
    if name in ("pairs", "ipairs", "next"):
        arguments.types[0] = _one_table(first, NUMBER if name == "ipairs" else NEVER)
        return None
    if name == "require":
        calls.apply(cx, arguments, function, None)
        roblox.note_unplaced(cx, arguments.call)
        return Pack([requires.require(cx, arguments.call, first)])
    if name == "getmetatable" and len(arguments.types) == 1:
        return Pack([metatable_of(first)])
    if name == "select":
        return _select(cx, arguments, function)
    if name == "table.pack":
        return _pack(cx, arguments)
    if name in ("rawget", "rawset") and kinds_of(first) & kinds.TABLE:
        return _raw(arguments, name)
    return _string_function(cx, arguments, function, name) if name.startswith("string.") else None


def _assert(cx: Context, arguments: Arguments) -> Pack | None:
    condition = arguments.nodes[0]
    if arguments.types[0] is not None:
        return None
    if len(arguments.nodes) == 1 and isinstance(condition, (nodes.Call, nodes.Varargs)):
        cx.tested = condition
        arguments.check(cx, 0, None)
        cx.flow = narrowing.outcome(cx, condition, arguments.at(0) if arguments.types else ANY).when_true
    else:
        result = narrowing.branch(cx, condition)
        arguments.types[0] = result.value
        cx.flow = result.when_false
        arguments.check_all(cx, None)
        cx.flow = result.when_true
    given = arguments.pack()
    if len(arguments.call.arguments) > 1 and len(given.head) > 1:
        mismatch.expect(cx, problems.WRONG_ARGUMENT, arguments.nodes[1], given.head[1], optional(STRING))
    if cx.flow.is_dead and isinstance(bare(condition), (nodes.Boolean, nodes.Nil)):
        return calls.NEVER_PACK
    first = truthy(value_at(given, 0) or ANY)
    return Pack([ANY if first is NEVER else first, *given.head[1:]], given.rest, given.generic)


def _protected_call(cx: Context, arguments: Arguments, function: Function) -> Pack:
    """A host may declare these again to name its errors, but they still pass on arguments and results."""
    standard = cx.module.environment.standard.global_named(function.intrinsic)
    results = calls.apply(cx, arguments, standard if isinstance(standard, Function) else function, None)
    if standard is not function:
        return Pack([BOOLEAN, *[suppressed(own) for own in results.head[1:]]], ANY)
    # On failure the error follows, even if the function returns nothing.
    return results if len(results.head) > 1 else Pack([BOOLEAN], results.rest or ANY)


def _setmetatable(cx: Context, arguments: Arguments, expected: Type | None) -> Pack | None:
    wanted = [own for own in map(follow, parts(expected or ANY)) if isinstance(own, Metatable)]
    arguments.check(cx, 0, wanted[0].table if len(wanted) == 1 else expected)
    arguments.check(cx, 1, wanted[0].metatable if len(wanted) == 1 else None)
    arguments.check_all(cx, None)
    if len(arguments.types) != 2:
        return None
    table, metatable = arguments.at(0), arguments.at(1)
    result = with_metatable(_reopened(cx, table), metatable)
    if result is None:
        mismatch.report(cx, problems.WRONG_ARGUMENT, arguments.nodes[0], table, TABLE)
        return Pack([ERROR])
    subject = bare(arguments.nodes[0])
    variable = variables.find(cx, subject) if isinstance(subject, nodes.Name) else None
    if variable is not None and not is_suppressed(table):
        cx.flow = cx.flow.assigned(variable, result)
        if variable.annotation is None and variable.frame is cx.frame and not variable.symbol.writes:
            cx.change(variable.frame, SetCaptured(variable, result))
    _update_own_index(cx, table, result)
    return Pack([result])


def _reopened(cx: Context, instance: Type) -> Type:
    """An instance that a parent's constructor made takes more fields once a subclass gives it a new metatable."""
    table = plain_table(instance)
    if table is None or not isinstance(follow(instance), Metatable) or cx.is_building(table):
        return instance
    return _building_copy(cx, table) if table.exact else instance


def _building_copy(cx: Context, table: Table) -> Table:
    copy = _shallow_copy(table)
    copy.builder, copy.closed = cx.frame, table.closed and not cx.frame.is_open
    cx.frame.tables.append(copy)
    return copy


def _shallow_copy(table: Table) -> Table:
    copy = Table(dict(table.properties), table.indexer)
    copy.exact, copy.closed, copy.origin, copy.name = table.exact, table.closed, table.origin, table.name
    return copy


def _update_own_index(cx: Context, before: Type, after: Type) -> None:
    """A class that is its own `__index` already, and is now given a parent, passes on what it inherits."""
    table = plain_table(before)
    index = None if table is None or not cx.is_building(table) else table.properties.get("__index")
    if table is not None and index is not None and index.read is not None and plain_table(index.read) is table:
        cx.change(table.builder, SetProperty(table, "__index", Property(after, after, index.origin)))


def _copy(cx: Context, arguments: Arguments, expected: Type | None, is_frozen: bool) -> Pack | None:
    arguments.check(cx, 0, expected)
    arguments.check_all(cx, None)
    given = arguments.pack()
    is_opaque = not given.head and given.generic is not None and not given.generic.inferred
    original = UNKNOWN if is_opaque else value_at(given, 0)
    if original is None or arguments.written > 1:
        return None
    if not is_frozen and parts(without_nil(original)):
        # Luau lets an optional table through, so code relies on that where it knows better.
        original = without_nil(original)
    if is_opaque or not (is_suppressed(original) or all(kinds_of(case) & kinds.TABLE for case in parts(original))):
        mismatch.report(cx, problems.WRONG_ARGUMENT, arguments.call.arguments[0], original, TABLE)
        return Pack([ERROR])
    cases = parts(original)
    return Pack([rebuilt(original, cases, [_copied(cx, case, is_frozen) for case in cases])])


def _copied(cx: Context, case: Type, is_frozen: bool) -> Type:
    target = follow(case)
    if isinstance(target, Metatable):
        table = _copied(cx, target.table, is_frozen)
        return case if table is target.table else Metatable(table, target.metatable)
    if not isinstance(target, Table) or not (is_frozen or target.exact):
        return case
    if not is_frozen:
        return _building_copy(cx, target)
    copy = _shallow_copy(target)
    copy.properties = {name: Property(own.read, None, own.origin) for name, own in target.properties.items()}
    # It passes where the original would, since Luau's libraries take no read-only tables.
    copy.exact = True
    return copy


def _one_table(subject: Type, key: Type) -> Type:
    """For a loop over one of several tables: a table with the entries of each one that takes `key`."""
    cases = parts(subject)
    if kinds_of(subject) != kinds.TABLE or (len(cases) == 1 and follow(subject) is not TABLE):
        return subject
    indexers = [Indexer(UNKNOWN, UNKNOWN) if follow(case) is TABLE else find_indexer(case) for case in cases]
    kept = [own for own in indexers if own is not None and is_subtype(key, own.key)]
    if not kept or (key is NEVER and len(kept) < len(cases)):
        return subject
    keys = union_of([own.key for own in kept]) if key is NEVER else key
    return Table({}, Indexer(keys, union_of([own.value for own in kept])))


def _select(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    selector, rest = bare(arguments.nodes[0]), arguments.pack(1)
    if isinstance(selector, nodes.String) and selector.value == "#":
        return Pack([NUMBER])
    if isinstance(selector, nodes.Number):
        position = number_value(selector.text)
        if 1 <= position <= len(rest.head):
            return Pack(rest.head[int(position) - 1 :], rest.rest, rest.generic)
    calls.apply(cx, arguments, function, None)
    return Pack([], rest.rest) if rest.rest is not None and not rest.head and rest.rest is not UNKNOWN else ANY_PACK


def _pack(cx: Context, arguments: Arguments) -> Pack:
    given = arguments.pack()
    values = given.head if given.is_finite else [*given.head, given.rest or ANY]
    table = Table({"n": Property(NUMBER, NUMBER)}, Indexer(NUMBER, union_of(values)))
    table.exact, table.closed = True, not cx.frame.is_open
    return Pack([table])


def _raw(arguments: Arguments, name: str) -> Pack | None:
    """Raw access is how code reaches keys that its types hide, so only a known field is typed."""
    if len(arguments.types) != (2 if name == "rawget" else 3) or kinds_of(arguments.at(0)) & kinds.NIL:
        return None
    if name == "rawset":
        return Pack([arguments.at(0)])
    key = follow(arguments.at(1))
    found = (
        find_property(arguments.at(0), key.value, raw=True)
        if isinstance(key, Singleton) and isinstance(key.value, str)
        else None
    )
    return Pack([ANY if found is None or found.read is None else optional(found.read)])


def _literal(arguments: Arguments, index: int) -> str | None:
    if index >= len(arguments.nodes):
        return None
    node, known = bare(arguments.nodes[index]), follow(arguments.at(index))
    if isinstance(node, nodes.String):
        return node.value
    return known.value if isinstance(known, Singleton) and not known.soft and isinstance(known.value, str) else None


def _string_function(cx: Context, arguments: Arguments, function: Function, name: str) -> Pack | None:
    text = _literal(arguments, 0 if name == "string.format" else 1)
    if text is None or name not in ("string.format", "string.match", "string.gmatch", "string.find"):
        return None
    precise = like(function)
    if name == "string.format":
        precise.names = ["format"]
        precise.define([], Pack([STRING, *patterns.format_parameters(text)]), function.returns)
        return calls.apply(cx, arguments, precise, None)
    found = patterns.captures(text)
    if name == "string.find" and len(arguments.nodes) > 3 and not isinstance(follow(arguments.at(3)), Free):
        plain = bare(arguments.nodes[3])
        found = [] if isinstance(plain, nodes.Boolean) and plain.value else found
    if found is None:
        return None
    if name == "string.find":
        results = Pack([optional(own) for own in [NUMBER, NUMBER, *found]])
    elif name == "string.match" and len(arguments.nodes) == 2 and patterns.always_matches(text):
        results = Pack(found or [STRING])
    else:
        results = Pack([optional(own) for own in found or [STRING]])
    precise.define(
        [], function.parameters, Pack([Function([], EMPTY_PACK, results, [])]) if name == "string.gmatch" else results
    )
    return calls.apply(cx, arguments, precise, None)
