"""Uses of aliases: lazy, shared between equal arguments, and safe against cycles."""

from __future__ import annotations

from typing import Final, final

from luau_ls.types.substitution import Substitution
from luau_ls.types.terms import (
    ERROR,
    Alias,
    Generic,
    Intersection,
    Named,
    Negation,
    Pack,
    Singleton,
    Term,
    Type,
    Union,
)

# Sharing only saves work, so an alias forgets its uses at this many and memory stays flat over edits.
MOST_SHARED_USES: Final = 512
# Aliases that open into each other this many times with no table or function between are taken for a cycle.
LONGEST_ALIAS_CHAIN: Final = 2000

_opening: Final[list[Named]] = []


class LazyAlias(Alias):
    def __init__(self, name: str, parameters: list[Generic], origin: object) -> None:
        super().__init__(name, parameters, origin)
        self.uses: dict[object, Named] = {}
        # It stands for itself, with no table or function between.
        self.is_circular = False

    def default(self, index: int) -> Term | None:
        """The default of a parameter, in terms of the earlier ones."""
        return None

    def apply(self, arguments: list[Term]) -> Type:
        key = tuple([_identity(argument) for argument in arguments])
        use = self.uses.get(key)
        if use is None:
            if len(self.uses) >= MOST_SHARED_USES:
                self.uses.clear()
            use = self.uses[key] = AliasUse(self, arguments)
        return use

    def complete(self, types: list[Type]) -> list[Term] | None:
        return self.arrange(list(types))

    def arrange(self, given: list[Term]) -> list[Term] | None:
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


def _as_pack(term: Term) -> Pack:
    return term if isinstance(term, Pack) else Pack([term] if isinstance(term, Type) else [])


def arrange(parameters: list[Generic], given: list[Term]) -> list[Term] | None:
    """Matches arguments to the leading parameters. Types left over form the first pack. None if they do not fit."""
    arguments: list[Term] = []
    position = 0
    for parameter in parameters:
        if position == len(given):
            break
        argument = given[position]
        if not parameter.is_pack:
            if isinstance(argument, Pack):
                # `(T)` is a type wherever one is wanted.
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


def _identity(term: Term) -> object:
    if isinstance(term, Pack):
        return (term.rest, term.generic, *[_identity(member) for member in term.head])
    if isinstance(term, Singleton):
        return (term.value, term.soft)
    return term


@final
class AliasUse(Named):
    def __init__(self, alias: LazyAlias, arguments: list[Term]) -> None:
        super().__init__(alias, arguments)
        self.declaration = alias
        self.target: Type | None = None
        self.is_opening = False

    def resolve(self) -> Type:
        if self.target is not None:
            return self.target
        if self.is_opening:
            return ERROR
        body = self.alias.body()
        if body is None:
            return ERROR
        if self.target is not None:
            return self.target
        if self.arguments:
            body = Substitution(dict(zip(self.alias.parameters, self.arguments, strict=True)), simplify=False).type(
                body
            )
        self.is_opening = True
        _opening.append(self)
        try:
            is_sound = len(_opening) < LONGEST_ALIAS_CHAIN and _open_heads(body)
        finally:
            self.is_opening = False
            _opening.pop()
        if not is_sound:
            self.declaration.is_circular = True
        self.target = body if is_sound else ERROR
        return self.target


def _open_heads(term: Type) -> bool:
    """Opens the aliases that stand directly in a body. False if one is being opened already."""
    if isinstance(term, AliasUse):
        if term.is_opening:
            return False
        term.resolve()
    elif isinstance(term, (Union, Intersection)):
        return all([_open_heads(member) for member in term.members])  # noqa: C419
    elif isinstance(term, Negation):
        return _open_heads(term.inner)
    return True
