"""Subtyping where a function type is expected."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from luau_ls.types import kinds
from luau_ls.types.constraints import LOWER, Bound, Constraint, Instantiated, fill, solve
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import metamethod, overloads_of
from luau_ls.types.simplify import intersection_of, union_members
from luau_ls.types.substitution import Substitution, dependent_uses, renamed
from luau_ls.types.subtyping import relation as subtyping
from luau_ls.types.terms import ANY, BOOLEAN, FALSE, FUNCTION, TRUE, Function, Pack, Type, TypeFunctionCall, follow

if TYPE_CHECKING:
    from luau_ls.types.subtyping.relation import Relation

# Overloads are tried against each case of a parameter only up to this many cases.
_MOST_SPLIT_CASES: Final = 64


def is_function_subtype(relation: Relation, sub: Type, sup: Function) -> bool:
    """`sub` is one case of a type."""
    if isinstance(sub, Function):
        return _is_signature_subtype(relation, sub, sup)
    overloads = overloads_of(sub)
    if not overloads:
        # A test of `type` can prove no more than that a value is some function.
        return sub is FUNCTION or _is_callable_subtype(relation, sub, sup)
    # Choose by what is known of the parameters so far, since an unsolved generic would match any overload.
    known = _known_parameters(relation, sup)
    for overload in overloads:
        recorded = len(relation.constraints)
        if (known is sup.parameters or _takes(overload, known)) and _is_signature_subtype(relation, overload, sup):
            return True
        del relation.constraints[recorded:]
    return _are_overloads_subtype(relation, overloads, sup.parameters, sup.returns)


def _is_callable_subtype(relation: Relation, sub: Type, sup: Function) -> bool:
    call = metamethod(sub, "__call")
    if call is None:
        return False
    expected = sup.parameters
    return relation.subtype(
        call, Function([], Pack([sub, *expected.head], expected.rest, expected.generic), sup.returns, [])
    )


def _is_signature_subtype(relation: Relation, sub: Function, sup: Function) -> bool:
    if sub.generics:
        sub = instantiate(relation, sub, sup)
    was_covariant = relation.covariant
    relation.covariant = sub.guessed
    taken = sub.parameters
    receiver, relation.receiver = relation.receiver, None
    if (receiver is not None or sub.guessed) and _takes_receiver(relation, sub, sup, receiver):
        taken = Pack([ANY, *taken.head[1:]], taken.rest, taken.generic)
    holds = relation.pack(sup.parameters, taken)
    relation.covariant = was_covariant
    holds = holds and relation.pack(sub.returns, sup.returns)
    relation.receiver = receiver
    return holds


def _takes_receiver(relation: Relation, sub: Function, sup: Function, receiver: Type | None) -> bool:
    """Whether the first parameter is satisfied, if both functions are methods.

    A method is called on the object that holds it, so it may need more of that object than an interface shows.
    """
    taken, given = sub.parameters.head, sup.parameters.head
    if not taken or not given or kinds_of(taken[0]) != kinds.TABLE or kinds_of(given[0]) != kinds.TABLE:
        return False
    if relation.attempt(given[0], taken[0]):
        return True
    if sub.takes_self and (sub.guessed or (relation.in_class and sup.takes_self)):
        return True
    return receiver is not None and relation.attempt(receiver, taken[0])


def _known_parameters(relation: Relation, sup: Function) -> Pack:
    if not relation.inferable:
        return sup.parameters
    return Substitution(fill(solve(relation.constraints), relation.inferable)).pack(sup.parameters)


def instantiate(relation: Relation, sub: Function, sup: Function) -> Function:
    """A generic function with the generics that the expected signature suggests."""
    original, sub = sub, renamed(sub)
    inner = subtyping.Relation(sub.generics)
    inner.aliases = relation.aliases
    inner.covariant = sub.guessed
    inner.pack(_known_parameters(relation, sup), sub.parameters)
    chosen = solve(inner.constraints)
    if not relation.inferable:
        from_parameters = len(inner.constraints)
        inner.covariant = False
        inner.pack(sub.returns, sup.returns)
        hints: list[Constraint] = [
            constraint
            for constraint in inner.constraints[from_parameters:]
            if isinstance(constraint, Bound) and constraint.side != LOWER
        ]
        chosen = solve(inner.constraints[:from_parameters] + hints)
    fill(chosen, sub.generics)
    if any(isinstance(use, TypeFunctionCall) for use in dependent_uses(original)):
        relation.constraints.append(Instantiated(sub, chosen))
    return Substitution(chosen).instance(sub, [])


def _takes(overload: Function, arguments: Pack) -> bool:
    expected = overload.parameters
    if expected.is_finite and len(arguments.head) > len(expected.head):
        return False
    return subtyping.Relation(overload.generics).pack(arguments, expected)


def _are_overloads_subtype(relation: Relation, overloads: list[Function], parameters: Pack, returns: Pack) -> bool:
    """Intersects the results of all the overloads that take the arguments, or else tries each case of a union."""
    results = [overload.returns for overload in overloads if not overload.generics and _takes(overload, parameters)]
    if results:
        count = min([len(result.head) for result in results])
        head = [intersection_of([result.head[index] for result in results]) for index in range(count)]
        # Overloads that contradict each other are a mistake, and not a proof that the call never returns.
        is_absurd = len(results) > 1 and any(
            not union_members(head[index]) and all(union_members(result.head[index]) for result in results)
            for index in range(count)
        )
        if not is_absurd and relation.pack(results[0] if len(results) == 1 else Pack(head), returns):
            return True
    for index, parameter in enumerate(parameters.head):
        cases: list[Type] = [TRUE, FALSE] if follow(parameter) is BOOLEAN else union_members(parameter)
        if 1 < len(cases) <= _MOST_SPLIT_CASES:
            for case in cases:
                if not relation.meter.spend(len(overloads)):
                    return True
                head = [*parameters.head[:index], case, *parameters.head[index + 1 :]]
                if not _are_overloads_subtype(
                    relation, overloads, Pack(head, parameters.rest, parameters.generic), returns
                ):
                    return False
            return True
    return False
