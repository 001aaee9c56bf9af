"""Infers the type arguments of a call from its arguments, function literals last, and from its contextual type."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from luau_ls.checker.context import INFER_RESULTS, Context
from luau_ls.checker.infer.call import arguments as matching
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.aliases import sharing_key
from luau_ls.types.constraints import EXACT, LOWER, UPPER, Bound, Constraint, fill, solve
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexer, overloads_of
from luau_ls.types.simplify import is_suppressed, union_members, union_of
from luau_ls.types.substitution import Substitution, mentions_any, renamed
from luau_ls.types.subtyping.relation import Relation, is_subtype
from luau_ls.types.terms import (
    ANY,
    NIL,
    SOFT_FALSE,
    STRING,
    Function,
    Generic,
    Indexer,
    Intersection,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeFunctionCall,
    TypeOrPack,
    Union,
    follow,
)

if TYPE_CHECKING:
    # At run time, arguments.py may be half imported here, since it is in the same circle.
    from luau_ls.checker.infer.call.arguments import Arguments

# A contextual type is built from a parameter's type down to this depth. Deeper, unsolved generics become `any`.
_DEEPEST_CONTEXTUAL_TYPE: Final = 2


@final
class Instantiation:
    """A function with its generics filled in."""

    def __init__(self, function: Function, chosen: dict[Generic, TypeOrPack], constraints: list[Constraint]) -> None:
        self.generic = function
        self.substitution = Substitution(fill(chosen, function.generics))
        self.constraints = constraints
        self.is_applicable = False
        # If the call omits a required argument: the signature to show in that diagnostic.
        self.short: Function | None = None

    def returns(self) -> Pack:
        return self.substitution.pack(self.generic.returns)

    def shared_returns(self, cx: Context) -> Pack:
        """The results, shared between equal calls in one function.

        Otherwise each function that returns two such calls would double the size of the type.
        """
        mapping = self.substitution.mapping
        key = (self.generic.returns, sharing_key([mapping[generic] for generic in self.generic.generics]))
        self.substitution = cx.frame.substitutions.pop(key, self.substitution)
        results = self.returns()
        if self.substitution.copies and not self.substitution.is_cut_short and not self.substitution.copied_unsealed:
            cx.frame.substitutions[key] = self.substitution
        return results

    def instance(self) -> Function:
        return self.substitution.instance(self.generic, [])

    def instance_to_blame(self) -> Function:
        """The signature to show in a diagnostic.

        With a wrong literal for `K`, the parameter `K & keyof<T>` is `never`. Showing the valid keys is more helpful.
        """
        mapping = dict(self.substitution.mapping)
        for generic, term in mapping.items():
            if isinstance(term, Singleton) and term.base is STRING:
                mapping[generic] = Singleton(term.value, soft=True)
        widened = Substitution(mapping).instance(self.generic, [])
        instance = self.instance()
        head = list(instance.parameters.head)
        for index, written in enumerate(self.generic.parameters.head):
            is_constrained = any(isinstance(case, Intersection) for case in _members(written))
            if is_constrained and not kinds_of(head[index]) & kinds.STRING:
                head[index] = widened.parameters.head[index]
        instance.define([], Pack(head, instance.parameters.rest, instance.parameters.generic), instance.returns)
        return instance


def _members(term: Type) -> list[Type]:
    target = follow(term)
    return [follow(member) for member in target.members] if isinstance(target, Union) else [target]


def infer(
    cx: Context, arguments: Arguments, function: Function, expected: Type | None, is_final: bool
) -> Instantiation:
    """Without `is_final`, this only tries an overload, and leaves function literals unchecked."""
    if function.generics[0] in cx.frame.generics:
        # Inside the function, its generics are also the fixed types of its own parameters.
        function = renamed(function)
    relation = Relation(function.generics)
    hints = _hints(function, expected)
    holds = matching.has_valid_count(arguments, function)
    late: list[int] = []
    named_count = len(arguments.types) if function.parameters.generic is None else len(function.parameters.head)
    for index in range(min(named_count, len(arguments.types))):
        argument = arguments.types[index]
        if argument is None or _is_polymorphic(argument):
            late.append(index)
        else:
            holds = matching.relate(relation, arguments, function, index) and holds
    if is_final:
        for index in range(named_count, len(arguments.types)):
            arguments.check(cx, index, None)
    holds = matching.relate_tail(relation, arguments, function) and holds
    for index in sorted(late, key=lambda index: isinstance(arguments.nodes[index], ast.Function)):
        if is_final and arguments.types[index] is None:
            known = solve(hints)
            # An initial value of nil or false is a placeholder for what the callback will return, so ignore it.
            chosen = solve(relation.constraints)
            known.update(
                {generic: term for generic, term in chosen.items() if term is not NIL and term is not SOFT_FALSE}
            )
            arguments.check(
                cx, index, _contextual_type(matching.expected_at(function.parameters, index) or ANY, function, known, 0)
            )
        holds = matching.relate(relation, arguments, function, index) and holds
    instantiation = _settle(arguments, function, relation, hints, holds, expected)
    if instantiation.is_applicable and len(arguments.types) < len(function.parameters.head):
        instantiation.short = _requiring_omitted_argument(arguments, function, [*hints, *relation.constraints])
        instantiation.is_applicable = instantiation.short is None
    return instantiation


def _requiring_omitted_argument(
    arguments: Arguments, function: Function, constraints: list[Constraint]
) -> Function | None:
    """The instantiated signature, if it requires an argument that the call omits.

    An unsolved generic does not count as nil, so its argument cannot be left out.
    """
    chosen = solve(constraints)
    # An unannotated parameter is optional, unless it is the result or an operand of the result.
    pending: list[TypeOrPack] = list(function.returns.head)
    while pending:
        term = pending.pop()
        if not current_meter().spend():
            break
        returned = follow(term) if isinstance(term, Type) else term
        if isinstance(returned, TypeFunctionCall):
            pending.extend(returned.arguments)
        elif isinstance(returned, Generic) and returned.inferred and returned not in chosen:
            chosen[returned] = Generic(returned.name)
    instance = Substitution(chosen).instance(function, [])
    return None if matching.has_valid_count(arguments, instance) else instance


def _is_polymorphic(argument: Type) -> bool:
    target = follow(argument)
    return bool(target.generics) if isinstance(target, Function) else len(overloads_of(target)) > 1


def _hints(function: Function, expected: Type | None) -> list[Constraint]:
    if expected is None or not function.returns.head or is_suppressed(expected):
        return []
    result = function.returns.head[0]
    for case in (
        [expected] if len(union_members(expected)) == 1 or isinstance(result, Generic) else union_members(expected)
    ):
        relation = Relation(function.generics)
        if relation.subtype(result, case):
            return [constraint for constraint in relation.constraints if isinstance(constraint, Bound)]
    return []


def _contextual_type(parameter: Type, function: Function, known: dict[Generic, TypeOrPack], depth: int) -> Type:
    """The contextual type of a literal argument: the parameter's type, with the generics solved so far filled in.

    A callback's results are left to be inferred if they mention a generic.
    """
    generics: dict[Generic, TypeOrPack] = dict.fromkeys(function.generics, ANY)
    substitution = Substitution(fill(dict(known), function.generics))
    if depth > _DEEPEST_CONTEXTUAL_TYPE or not mentions_any(parameter, generics):
        return substitution.type(parameter)
    contextual: list[Type] = []
    for case in union_members(parameter):
        target = follow(case)
        if isinstance(target, Function) and not target.generics:
            is_open = mentions_any(target.returns, generics)
            results = INFER_RESULTS if is_open else target.returns
            contextual.append(Function([], substitution.pack(target.parameters), results, target.names))
        elif isinstance(target, (Table, Intersection)) and kinds_of(target) == kinds.TABLE:
            contextual.append(_contextual_table(target, function, known, depth))
        elif target not in generics or target in known:
            contextual.append(substitution.type(case))
    return union_of(contextual) if contextual else ANY


def _contextual_table(parameter: Type, function: Function, known: dict[Generic, TypeOrPack], depth: int) -> Type:
    table = Table({})
    for name, member in all_properties(parameter).items():
        contextual = _contextual_type(member.read or ANY, function, known, depth + 1)
        table.properties[name] = Property(contextual, contextual, member.origin)
    indexer = find_indexer(parameter)
    if indexer is not None:
        key, value = (
            _contextual_type(indexer.key, function, known, depth + 1),
            _contextual_type(indexer.value, function, known, depth + 1),
        )
        table.indexer = Indexer(key, value)
    return table


def _settle(
    arguments: Arguments,
    function: Function,
    relation: Relation,
    hints: list[Constraint],
    holds: bool,
    expected: Type | None,
) -> Instantiation:
    constraints = relation.constraints
    plain = Instantiation(function, solve(constraints), constraints)
    plain.is_applicable = holds and not relation.met_pending and _is_consistent(constraints, plain.substitution.mapping)
    plain.is_applicable = plain.is_applicable or matching.match(arguments, plain.instance()) is not None
    if hints and expected is not None:
        bound = {constraint.generic for constraint in constraints if isinstance(constraint, Bound)}
        is_complete = all(hint.generic in bound for hint in hints if isinstance(hint, Bound))
        returned = plain.returns().head
        if not (plain.is_applicable and is_complete and returned and is_subtype(returned[0], expected)):
            chosen = solve(constraints)
            chosen.update(solve(hints, prefer_exact=False) if not plain.is_applicable else solve(hints))
            hinted = Instantiation(function, chosen, constraints)
            hinted.is_applicable = matching.match(arguments, hinted.instance()) is not None
            if hinted.is_applicable:
                return hinted
    # A list from a constructor may be passed as a list of a wider type, but not so as to insert a wider value in it.
    if plain.is_applicable or (function.intrinsic == "table.insert" and _has_exact_bound(constraints)):
        return plain
    wider = Instantiation(function, solve(constraints, prefer_exact=False), constraints)
    wider.is_applicable = matching.match(arguments, wider.instance()) is not None
    return wider if wider.is_applicable else plain


def _has_exact_bound(constraints: list[Constraint]) -> bool:
    return any(isinstance(constraint, Bound) and constraint.side == EXACT for constraint in constraints)


def _is_consistent(constraints: list[Constraint], chosen: dict[Generic, TypeOrPack]) -> bool:
    """Whether the solution meets every bound, which saves comparing the arguments again."""
    for constraint in constraints:
        if not isinstance(constraint, Bound):
            continue
        term, solution = constraint.term, chosen[constraint.generic]
        if term is solution and (isinstance(term, Type) or constraint.side == LOWER):
            continue
        if not isinstance(term, Type) or not isinstance(solution, Type) or constraint.side == EXACT:
            return False
        if not (is_subtype(solution, term) if constraint.side == UPPER else is_subtype(term, solution)):
            return False
    return True
