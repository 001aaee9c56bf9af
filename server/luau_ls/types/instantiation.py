"""Applies a function type to argument types, where there is no call to point at: metamethods and iterators."""

from __future__ import annotations

from luau_ls.types.constraints import fill, solve
from luau_ls.types.members import metamethod, overloads_of
from luau_ls.types.substitution import Substitution, renamed
from luau_ls.types.subtyping.relation import Relation
from luau_ls.types.terms import ANY_PACK, Function, Pack, Type, TypeVariable, follow, is_dynamic


def results_of(callee: Type, arguments: Pack) -> Pack | None:
    """What the first overload that takes the arguments returns. None if none does."""
    target = follow(callee)
    if is_dynamic(target) or isinstance(target, TypeVariable):
        return ANY_PACK
    overloads = overloads_of(target)
    if not overloads:
        call = metamethod(target, "__call")
        overloads = [] if call is None else overloads_of(call)
        arguments = Pack([callee, *arguments.head], arguments.rest, arguments.generic)
    for overload in overloads:
        instance = instance_for(overload, arguments)
        relation = Relation([])
        relation.covariant = instance.guessed
        if relation.pack(arguments, instance.parameters):
            return instance.returns
    return None


def instance_for(function: Function, arguments: Pack) -> Function:
    """The function with the generics that the arguments suggest, whether or not they then fit."""
    if not function.generics:
        return function
    function = renamed(function)
    relation = Relation(function.generics)
    relation.covariant = function.guessed
    relation.pack(arguments, function.parameters)
    return Substitution(fill(solve(relation.constraints), function.generics)).instance(function, [])
