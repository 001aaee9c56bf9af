"""Type terms. They form a graph, with cycles, and are compared by identity.

An `origin` is where a thing was declared. The checker stores syntax nodes there, and this package
never looks inside one.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import DEEPEST_NESTING, FULL_BUDGET, current_meter

# Nearly every chain of names is shorter than this, and need not be metered.
_FEW_HOPS: Final = 8


class TypeOrPack:
    """A type or a pack: anything that a generic can stand for."""


class Type(TypeOrPack):
    pass


@final
class Primitive(Type):
    def __init__(self, name: str) -> None:
        self.name = name


NIL: Final = Primitive("nil")
BOOLEAN: Final = Primitive("boolean")
NUMBER: Final = Primitive("number")
STRING: Final = Primitive("string")
THREAD: Final = Primitive("thread")
BUFFER: Final = Primitive("buffer")
# The top types of tables, functions and extern values. A test of `type(x)` narrows `unknown` to these.
TABLE: Final = Primitive("table")
FUNCTION: Final = Primitive("function")
EXTERN: Final = Primitive("userdata")
UNKNOWN: Final = Primitive("unknown")
NEVER: Final = Primitive("never")
ANY: Final = Primitive("any")
# Acts as `any`, and marks a value whose error is already reported.
ERROR: Final = Primitive("any")


@final
class Singleton(Type):
    """One string or boolean.

    A `soft` one is a widening literal type, which an unannotated literal gets. It is assignable where its value is,
    but otherwise acts as its `base`.
    """

    def __init__(self, value: str | bool, soft: bool = False) -> None:
        self.value = value
        self.soft = soft
        self.base: Primitive = STRING if isinstance(value, str) else BOOLEAN


TRUE: Final = Singleton(True)
FALSE: Final = Singleton(False)
SOFT_TRUE: Final = Singleton(True, soft=True)
SOFT_FALSE: Final = Singleton(False, soft=True)


@final
class Union(Type):
    """With `runtimes`, the value has the type `members[i]` on the runtimes in the set `runtimes[i]`."""

    def __init__(self, members: list[Type], runtimes: list[int] | None = None) -> None:
        self.members = members
        self.runtimes = runtimes
        # Caches: the members with nested unions opened, and which strings are among them.
        self.flat: list[Type] | None = None
        self.strings: set[str] | None = None
        # Caches what kinds.py finds out about it. 0 until then.
        self.summary = 0


@final
class Intersection(Type):
    def __init__(self, members: list[Type]) -> None:
        self.members = members
        # Caches the union that this distributes into.
        self.flat: list[Type] | None = None
        # Caches what kinds.py finds out about it. 0 until then.
        self.summary = 0


@final
class Negation(Type):
    def __init__(self, inner: Type) -> None:
        self.inner = inner


FALSY: Final = Union([FALSE, NIL])
TRUTHY: Final = Negation(FALSY)


@final
class Generic(Type):
    """A type parameter, or with `is_pack` a pack parameter, which only ever ends a Pack."""

    def __init__(self, name: str, is_pack: bool = False, inferred: bool = False) -> None:
        self.name = name
        self.is_pack = is_pack
        # Made by inference and not written by the user.
        self.inferred = inferred
        self.origin: object = None

    def as_argument(self) -> TypeOrPack:
        """Itself, in the form that a list of type arguments takes."""
        return Pack([], None, self) if self.is_pack else self


@final
class Pack(TypeOrPack):
    """`head`, then any number of `rest`, or else the values of the pack parameter `generic`."""

    def __init__(self, head: list[Type], rest: Type | None = None, generic: Generic | None = None) -> None:
        self.head = head
        self.rest = rest
        self.generic = generic
        # For inferred results: the kinds of value in `head` that each `return` gives together.
        self.outcomes: list[tuple[int, ...]] | None = None

    @property
    def is_finite(self) -> bool:
        return self.rest is None and self.generic is None


EMPTY_PACK: Final = Pack([])
ANY_PACK: Final = Pack([], ANY)
ERROR_PACK: Final = Pack([], ERROR)
NEVER_PACK: Final = Pack([NEVER], NEVER)


@final
class Property:
    """`read` is None for a write-only property, and `write` for a read-only one."""

    def __init__(self, read: Type | None, write: Type | None, origin: object = None) -> None:
        self.read = read
        self.write = write
        self.origin = origin
        # The generic alias whose type arguments were put into this property's types.
        self.alias: Alias | None = None


@final
class Indexer:
    def __init__(self, key: Type, value: Type, read_only: bool = False, inferred: bool = False) -> None:
        self.key = key
        self.value = value
        self.read_only = read_only
        # Learnt from how an unsealed table is used, so a later use may widen it.
        self.inferred = inferred


@final
class Table(Type):
    def __init__(self, properties: dict[str, Property], indexer: Indexer | None = None) -> None:
        self.properties = properties
        self.indexer = indexer
        # The function in which this table is unsealed. While that is set, writes add properties.
        self.builder: object = None
        # Made outside every generic, so substitution need not look inside.
        self.closed = False
        # Inferred from a constructor, so the value is known to hold nothing else.
        self.exact = False
        # The fields that a body reads from an unannotated parameter, with their types guessed from their uses.
        self.guessed = False
        # The variable that first held it, for display.
        self.name = ""
        self.origin: object = None


@final
class Metatable(Type):
    """The result of `setmetatable(table, metatable)`."""

    def __init__(self, table: Type, metatable: Type) -> None:
        self.table = table
        self.metatable = metatable


@final
class Extern(Type):
    """A nominal type of the embedding program. Its metamethods are in `metatable`, not in `properties`."""

    def __init__(self, name: str, parent: Extern | None, origin: object = None) -> None:
        self.name = name
        self.parent = parent
        self.properties: dict[str, Property] = {}
        self.indexer: Indexer | None = None
        self.metatable: Table | None = None
        self.origin = origin
        # For one particular object, such as a Roblox instance: what the platform knows about it.
        self.instance: object = None
        # It has more members than its parent, but any value of its parent is assignable to it.
        self.is_soft = False


class Inference:
    """Work that completes a function's type, put off until someone needs it."""

    def run(self) -> None:
        raise NotImplementedError


@final
class Function(Type):
    """A method's `self` is its first parameter. `names` may be shorter than the parameters."""

    def __init__(self, generics: list[Generic], parameters: Pack, returns: Pack, names: list[str]) -> None:
        self._generics = generics
        self._parameters = parameters
        self._returns = returns
        self.names = names
        self.pending: Inference | None = None
        self.closed = False
        # Names the rule for a library function whose type depends on its arguments.
        self.intrinsic = ""
        # The checker's CallHandler that applies that rule.
        self.handler: object = None
        # Marked `@checked`: it fails at run time on a wrong argument, so nonstrict mode reports one.
        self.checked = False
        # Its `@deprecated` attribute.
        self.deprecation: object = None
        # Some parameter's type is only a guess from how the body uses it.
        self.guessed = False
        self.origin: object = None
        # Caches `substitution.dependent_uses`.
        self.dependent_uses: list[Type] | None = None

    def define(self, generics: list[Generic], parameters: Pack, returns: Pack) -> None:
        self.dependent_uses = None
        self._generics = generics
        self._parameters = parameters
        self._returns = returns

    @property
    def takes_self(self) -> bool:
        return bool(self.names) and self.names[0] == "self"

    @property
    def generics(self) -> list[Generic]:
        if self.pending is not None:
            self.pending.run()
        return self._generics

    @property
    def parameters(self) -> Pack:
        if self.pending is not None:
            self.pending.run()
        return self._parameters

    @property
    def returns(self) -> Pack:
        if self.pending is not None:
            self.pending.run()
        return self._returns


@final
class TypeVariable(Type):
    """The type of an unannotated parameter, or of a part of one, while its uses are collected."""

    def __init__(self, owner: object) -> None:
        self.owner = owner
        self.upper: list[Type] = []
        # The fields that the body used.
        self.shape: Table | None = None
        # The body uses it outside every branch. Otherwise the parameter is inferred as optional.
        self.is_needed = False
        # The parameter types of the calls that it is always passed to, which must not contradict each other.
        self.certain: list[Type] = []
        # The body passes it to `type`, so each use may apply to only some of its values, and none is a bound.
        self.is_tested = False
        # The body writes entries that `shape` does not list.
        self.is_filled = False
        self.solution: Type | None = None


class Deferred(Type):
    """Stands for another type, which is worked out on first use."""

    # Following it has used up most of a budget by itself, so there is no point in trying again.
    is_too_complex: bool = False

    def resolve(self) -> Type:
        """That type, or this one itself while it cannot be known."""
        raise NotImplementedError


class Alias:
    """A `type` declaration. Subclasses say how to compute its body."""

    def __init__(self, name: str, parameters: list[Generic], origin: object) -> None:
        self.name = name
        self.parameters = parameters
        self.origin = origin
        # False where the body may name the generics of a function around the declaration.
        self.closed = True

    def body(self) -> Type | None:
        """The type in terms of the parameters. None while that cannot be known yet."""
        raise NotImplementedError

    def apply(self, arguments: list[TypeOrPack]) -> Type:
        """The alias with a Type or a Pack for each parameter."""
        raise NotImplementedError

    def complete(self, types: list[Type]) -> list[TypeOrPack] | None:
        """The arguments for `apply`, with defaults filled and packs gathered. None if the count is wrong."""
        raise NotImplementedError


class AliasType(Deferred):
    """A use of an alias. It keeps the name for display, and lets recursive types stay finite."""

    def __init__(self, alias: Alias, arguments: list[TypeOrPack]) -> None:
        self.alias = alias
        self.arguments = arguments


class TypeFunction:
    """A built-in or user-defined type function."""

    def __init__(self, name: str, origin: object = None) -> None:
        self.name = name
        self.origin = origin

    def definition(self) -> str:
        """Text that differs between functions that may give different results from the same `dependencies`."""
        return ""

    def dependencies(self) -> list[TypeOrPack]:
        """The aliases that its result depends on, beside its arguments."""
        return []


class TypeFunctionCall(Deferred):
    """A use of a type function. It resolves to itself while an argument is generic."""

    def __init__(self, function: TypeFunction, arguments: list[TypeOrPack]) -> None:
        self.function = function
        self.arguments = arguments
        # Its arguments are known to mention no generic, so a walk in search of one can stop here.
        self.closed = False

    def with_arguments(self, arguments: list[TypeOrPack]) -> TypeFunctionCall:
        raise NotImplementedError


def is_dynamic(term: Type) -> bool:
    """Whether a followed type fits everywhere and allows everything, since nothing is known of it."""
    return term is ANY or term is ERROR or isinstance(term, Deferred) or (isinstance(term, Generic) and term.inferred)


def is_settled(term: Type, followed: Type) -> bool:
    """Whether following `term` will always give `followed`. An alias gives ERROR while its body is not yet known."""
    return not isinstance(followed, (TypeVariable, Deferred)) and (followed is not ERROR or term is ERROR)


def follow(term: Type) -> Type:
    """Looks through alias names, reduced type functions and solved variables."""
    hops = 0
    while hops < _FEW_HOPS:
        if isinstance(term, Deferred):
            target = term.resolve()
            if target is term:
                return term
            term = target
        elif isinstance(term, TypeVariable) and term.solution is not None:
            term = term.solution
        else:
            return term
        hops += 1
    return _follow_far(term)


def _follow_far(term: Type) -> Type:
    """Goes on under the budget, since forty aliases that each apply the last twice make a chain of 2^40 names."""
    meter = current_meter()
    if not meter.enter():
        return ERROR
    start, budget = term, meter.budget
    try:
        if isinstance(start, Deferred) and start.is_too_complex:
            meter.exhaust()
        while meter.spend():
            target = (
                term.resolve()
                if isinstance(term, Deferred)
                else term.solution
                if isinstance(term, TypeVariable)
                else None
            )
            if target is None or target is term:
                return term
            term = target
        if isinstance(start, Deferred) and budget > FULL_BUDGET // 2 and meter.depth < DEEPEST_NESTING // 2:
            start.is_too_complex = True
        return ERROR
    finally:
        meter.leave()
