"""Uses of aliases: lazy, shared between equal arguments, and safe against cycles."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types.substitution import Substitution
from luau_ls.types.terms import (
    ERROR,
    Alias,
    AliasType,
    Generic,
    Intersection,
    Negation,
    Pack,
    Singleton,
    Type,
    TypeOrPack,
    Union,
)

# Sharing only saves work, so an alias forgets its uses at this many and memory stays flat over edits.
MOST_SHARED_USES: Final = 512


class LazyAlias(Alias):
    def __init__(self, name: str, parameters: list[Generic], origin: object) -> None:
        super().__init__(name, parameters, origin)
        self.uses: dict[object, AliasType] = {}
        # It stands for itself, with no table or function between.
        self.is_circular = False
        # The positions of the parameters that stand in its body with no table or function between, as in `T?`.
        # None until it has been searched for a cycle.
        self.exposed: list[int] | None = None

    def mark_circular(self) -> None:
        self.is_circular = True
        for use in self.uses.values():
            if isinstance(use, AliasUse):
                use.target = ERROR

    def default(self, index: int) -> TypeOrPack | None:
        """The default of a parameter, in terms of the earlier ones."""
        return None

    def apply(self, arguments: list[TypeOrPack]) -> Type:
        key = sharing_key(arguments)
        use = self.uses.get(key)
        if use is None:
            if len(self.uses) >= MOST_SHARED_USES:
                self.uses.clear()
            use = self.uses[key] = AliasUse(self, arguments)
        return use

    def complete(self, types: list[Type]) -> list[TypeOrPack] | None:
        return self.arrange(list(types))

    def arrange(self, given: list[TypeOrPack]) -> list[TypeOrPack] | None:
        """Like `complete`, for arguments among which there may be packs."""
        arguments = arrange(self.parameters, given)
        if arguments is None:
            return None
        for index in range(len(arguments), len(self.parameters)):
            default = self.default(index)
            if default is None:
                if not self.parameters[index].is_pack or (index > 0 and self.parameters[index - 1].is_pack):
                    return None
                default = Pack([])
            earlier = Substitution(dict(zip(self.parameters, arguments, strict=False)), simplify=False)
            arguments.append(earlier.type(default) if isinstance(default, Type) else earlier.pack(_as_pack(default)))
        return arguments


def _as_pack(term: TypeOrPack) -> Pack:
    return term if isinstance(term, Pack) else Pack([term] if isinstance(term, Type) else [])


def arrange(parameters: list[Generic], given: list[TypeOrPack]) -> list[TypeOrPack] | None:
    """Matches arguments to the leading parameters. Types left over form the first pack. None if they do not fit."""
    arguments: list[TypeOrPack] = []
    position = 0
    for parameter in parameters:
        if position == len(given):
            break
        argument = given[position]
        if not parameter.is_pack:
            if isinstance(argument, Pack):
                # `(T)` is a type wherever one is expected.
                if len(argument.head) != 1 or not argument.is_finite:
                    return None
                argument = argument.head[0]
            position += 1
        elif isinstance(argument, Pack):
            position += 1
        else:
            head: list[Type] = []
            for following in given[position:]:
                if not isinstance(following, Type):
                    break
                head.append(following)
            position += len(head)
            argument = Pack(head)
        arguments.append(argument)
    return arguments if position == len(given) else None


def sharing_key(arguments: list[TypeOrPack]) -> object:
    """Equal for lists of type arguments that are interchangeable."""
    return tuple([_identity(argument) for argument in arguments])


def _identity(term: TypeOrPack) -> object:
    if isinstance(term, Pack):
        return (term.rest, term.generic, *[_identity(member) for member in term.head])
    if isinstance(term, Singleton):
        return (term.value, term.soft)
    return term


@final
class AliasUse(AliasType):
    def __init__(self, alias: LazyAlias, arguments: list[TypeOrPack]) -> None:
        super().__init__(alias, arguments)
        self.declaration = alias
        self.target: Type | None = None

    def resolve(self) -> Type:
        return self.target or self._open()

    def _open(self) -> Type:
        alias = self.declaration
        body = alias.body()
        if body is None:
            return ERROR
        if alias.exposed is None and not alias.is_circular:
            _search_for_cycles(alias, body)
        if self.target is not None:
            # Working out the body has opened this very use.
            return self.target
        if alias.is_circular:
            body = ERROR
        elif self.arguments:
            substitution = Substitution(dict(zip(alias.parameters, self.arguments, strict=True)), simplify=False)
            substitution.alias = alias
            body = substitution.type(body)
            if substitution.is_cut_short:
                return ERROR
        self.target = body
        return body


@final
class _Search:
    """The state of the search within one alias's body."""

    def __init__(self, alias: LazyAlias, body: Type) -> None:
        self.alias = alias
        self.pending: list[TypeOrPack] = [body]
        self.seen: set[TypeOrPack] = set()
        self.exposed: list[int] = []


def _search_for_cycles(start: LazyAlias, body: Type) -> None:
    """Marks an alias of each cycle that `start` leads to with no table or function between.

    It reads declarations and not uses, so it also ends where the arguments grow, as in `type A<T> = A<{ T }>?`.
    """
    meter = current_meter()
    stack = [_Search(start, body)]
    # None for the aliases on the stack.
    found: dict[LazyAlias, list[int] | None] = {start: None}
    is_complete = True
    while stack:
        meter.tick()
        search = stack[-1]
        if not search.pending:
            stack.pop()
            found[search.alias] = [] if search.alias.is_circular else search.exposed
            continue
        term = search.pending.pop()
        if term in search.seen:
            continue
        if isinstance(term, AliasUse) and term.declaration not in found:
            alias = term.declaration
            inner = alias.body() if alias.exposed is None and not alias.is_circular else None
            if inner is not None:
                found[alias] = None
                search.pending.append(term)
                stack.append(_Search(alias, inner))
                continue
            found[alias] = alias.exposed or []
            is_complete = is_complete and (alias.exposed is not None or alias.is_circular)
        search.seen.add(term)
        _visit(search, term, found)
    # A body that is still being worked out may yet close a cycle, so the search must then be made again.
    if is_complete:
        for searched, exposed in found.items():
            searched.exposed = exposed


def _visit(search: _Search, term: TypeOrPack, found: dict[LazyAlias, list[int] | None]) -> None:
    if isinstance(term, AliasUse):
        exposed = found[term.declaration]
        if exposed is not None:
            search.pending.extend([term.arguments[position] for position in exposed])
        else:
            search.alias.mark_circular()
    elif isinstance(term, (Union, Intersection)):
        search.pending.extend(term.members[::-1])
    elif isinstance(term, Negation):
        search.pending.append(term.inner)
    elif isinstance(term, Generic) and term in search.alias.parameters:
        search.exposed.append(search.alias.parameters.index(term))
