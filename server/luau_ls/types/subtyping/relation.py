"""Whether every value of one type is a value of another.

The syntactic rules come first, and sets of values only when those fail. `any` fits both ways. The same walk
infers generics: those that are `inferable` collect constraints instead of failing.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types import kinds
from luau_ls.types.constraints import EXACT, LOWER, UPPER, Bound, Constraint, UpperBound
from luau_ls.types.kinds import kinds_of, whole_kinds
from luau_ls.types.simplify import (
    descends_from,
    intersect,
    intersected,
    is_suppressed,
    subtract,
    union_members,
    union_of,
)
from luau_ls.types.subtyping import functions, tables
from luau_ls.types.terms import (
    ANY,
    ERROR,
    FALSE,
    NEVER,
    NIL,
    STRING,
    TRUE,
    UNKNOWN,
    Alias,
    AliasType,
    Deferred,
    Extern,
    Function,
    Generic,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Primitive,
    Singleton,
    Table,
    Type,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
    Union,
    follow,
)

# A verdict that took fewer steps than this is quicker to find again than to remember.
_STEPS_WORTH_REMEMBERING: Final = 32
# Two generic aliases met this often inside their own comparison are expanding for ever.
MOST_ALIAS_REPEATS: Final = 2
# A union with more members than this looks its strings up in a set.
_SMALL_UNION: Final = 8

_NO_GENERICS: Final[list[Generic]] = []


def is_subtype(sub: Type, sup: Type) -> bool:
    return sub is sup or Relation(_NO_GENERICS).subtype(sub, sup)


def is_key(key: Type, expected: Type) -> bool:
    """Indexing only compares a key, so the key's fields may be narrower than those expected."""
    if key is expected:
        return True
    relation = Relation(_NO_GENERICS)
    relation.covariant = True
    return relation.subtype(key, expected)


@final
class Relation:
    def __init__(self, inferable: list[Generic]) -> None:
        self.inferable = inferable
        # Generics that fit both ways, as if they were `any`.
        self.trusted = _NO_GENERICS
        self.constraints: list[Constraint] = []
        # Pairs that hold, or that are assumed to while their parts are compared. Ordered, so that a failure can undo.
        self.assumed: dict[tuple[Type, Type], None] = {}
        self.refuted: set[tuple[Type, Type]] | None = None
        # How often each pair of generic aliases is being compared, each time inside the last.
        self.aliases: dict[tuple[Alias, Alias], int] = {}
        # Verdicts on shared types whose comparison recorded no constraints, by the pair and `covariant`.
        self.verdicts: dict[tuple[Type, Type, bool], bool] | None = None
        # Fields need not be invariant: the value has no other reference, or the expected type was only inferred.
        self.covariant = False
        # The value whose field is being compared. It is what a method in that field is called on.
        self.receiver: Type | None = None
        # Two classes are being compared, whose methods are called on instances that the comparison does not see.
        self.in_class = False
        # A type function waits for a generic that is being chosen.
        self.met_pending = False
        self.meter = current_meter()

    def is_inferable(self, term: Type) -> bool:
        return isinstance(term, Generic) and term in self.inferable

    def attempt(self, sub: Type, sup: Type) -> bool:
        """Like `subtype`, but a failure records no constraints."""
        recorded = len(self.constraints)
        if self.subtype(sub, sup):
            return True
        del self.constraints[recorded:]
        return False

    def subtype(self, left: Type, right: Type) -> bool:
        if left is right:
            return True
        sub, sup = follow(left), follow(right)
        if sub is sup:
            return True
        if self.inferable:
            if self.is_inferable(sup):
                self.bind(sup, LOWER, left)
                return True
            if self.is_inferable(sub):
                self.bind(sub, UPPER, right)
                return True
        if self.trusted and (sub in self.trusted or sup in self.trusted):
            return True
        if isinstance(sup, Primitive):
            if sup is ANY or sup is UNKNOWN or sup is ERROR or (isinstance(sub, Singleton) and sub.base is sup):
                return True
        elif isinstance(sup, Deferred):
            self.met_pending = True
            return True
        elif isinstance(sup, TypeVariable) or (isinstance(sup, Generic) and sup.inferred):
            return True
        if sub is ANY or sub is NEVER or sub is ERROR or isinstance(sub, Deferred):
            return True
        if isinstance(sub, TypeVariable):
            self.constraints.append(UpperBound(sub, right))
            return True
        if isinstance(sub, Generic) and sub.inferred:
            return True
        if self.verdicts is not None:
            verdict = self.verdicts.get((sub, sup, self.covariant))
            if verdict is not None:
                return verdict
        meter = self.meter
        # Past the budget the answer is yes: a missed error costs less than a false one, or than a hang.
        if not meter.enter():
            return True
        try:
            holds = self._compare(left, right, sub, sup)
            return holds or meter.is_exhausted
        finally:
            meter.leave()

    def _compare(self, left: Type, right: Type, sub: Type, sup: Type) -> bool:
        budget, recorded = self.meter.budget, len(self.constraints)
        if isinstance(left, AliasType) and isinstance(right, AliasType) and left.arguments and right.arguments:
            holds = self._aliases(left, right, sub, sup)
        else:
            holds = self._structure(left, sub, sup)
        if budget - self.meter.budget >= _STEPS_WORTH_REMEMBERING and len(self.constraints) == recorded:
            if self.verdicts is None:
                self.verdicts = {}
            self.verdicts[sub, sup, self.covariant] = holds
        return holds

    def bind(self, generic: Type, side: int, term: TypeOrPack) -> None:
        if isinstance(generic, Generic):
            self.constraints.append(Bound(generic, side, term))

    def equivalent(self, left: Type, right: Type) -> bool:
        if self.inferable:
            sub, sup = follow(left), follow(right)
            if self.is_inferable(sup) or self.is_inferable(sub):
                if sub is not sup:
                    self.bind(sup if self.is_inferable(sup) else sub, EXACT, left if self.is_inferable(sup) else right)
                return True
        return self.subtype(left, right) and self.subtype(right, left)

    def _aliases(self, left: AliasType, right: AliasType, sub: Type, sup: Type) -> bool:
        if left.alias is right.alias and self._same_arguments(left, right, sup):
            return True
        pair = (left.alias, right.alias)
        repeats = self.aliases.get(pair, 0)
        if repeats >= MOST_ALIAS_REPEATS:
            return True
        self.aliases[pair] = repeats + 1
        holds = self._structure(left, sub, sup)
        self.aliases[pair] = repeats
        return holds

    def _same_arguments(self, left: AliasType, right: AliasType, sup: Type) -> bool:
        # Equating the arguments treats them as invariant, which is right only for tables that can be written.
        if self.inferable and (kinds_of(sup) != kinds.TABLE or self.covariant):
            return False
        recorded = len(self.constraints)
        for argument, other in zip(left.arguments, right.arguments, strict=True):
            if isinstance(argument, Type) and isinstance(other, Type):
                same = self.equivalent(argument, other)
            else:
                same = (
                    isinstance(argument, Pack) and isinstance(other, Pack) and self._equivalent_packs(argument, other)
                )
            if not same:
                del self.constraints[recorded:]
                return False
        return True

    def _equivalent_packs(self, left: Pack, right: Pack) -> bool:
        for pack, other in ((left, right), (right, left)):
            if other.generic is not None and not other.head and other.generic in self.inferable:
                self.bind(other.generic, EXACT, pack)
                return True
        return self.pack(left, right) and self.pack(right, left)

    def _structure(self, left: Type, sub: Type, sup: Type) -> bool:
        if isinstance(sub, (Union, Intersection)):
            cases = union_members(sub)
            if len(cases) != 1 or cases[0] is not sub:
                return self._each_case(sub, cases, sup)
        if isinstance(sub, Negation) and not isinstance(sup, Union):
            return self._each_case(sub, [intersect(atom, sub) for atom in kinds.ATOMS], sup)
        if isinstance(sup, Union):
            return self._into_union(left, sub, sup)
        if isinstance(sup, Primitive):
            return not kinds_of(sub) & ~whole_kinds(sup) or self._some_member(sub, sup)
        if isinstance(sup, Singleton):
            if sup.soft:
                return self.subtype(sub, sup.base)
            if isinstance(sub, Singleton):
                return sub.base is sup.base and sub.value == sup.value
            return self._some_member(sub, sup)
        if isinstance(sup, Intersection):
            if self.inferable and isinstance(sub, Singleton) and sub.soft and _asks_for_literal(sup):
                left = _literal_value(sub)
            for member in sup.members:
                if not self.subtype(left, member):
                    return False
            return True
        if isinstance(sup, Negation):
            return are_disjoint(_literal_value(sub), sup.inner)
        if isinstance(sup, (Table, Metatable, Function)):
            return self._recursive(sub, sup)
        if isinstance(sub, Extern) and isinstance(sup, Extern):
            return descends_from(sub, sup.parent if sup.is_soft and sup.parent is not None else sup)
        return self._some_member(sub, sup)

    def _each_case(self, sub: Type, cases: list[Type], sup: Type) -> bool:
        for case in cases:
            self.meter.tick()
            # A type variable that is only one case of the value gets no bound from this use.
            if not isinstance(follow(case), TypeVariable) and not self.subtype(case, sup):
                return is_suppressed(sub)
        return True

    def _some_member(self, sub: Type, sup: Type) -> bool:
        if isinstance(sub, Intersection):
            for member in sub.members:
                target = follow(member)
                if isinstance(target, TypeVariable) or (not isinstance(target, Negation) and self.attempt(member, sup)):
                    return True
        return False

    def _recursive(self, sub: Type, sup: Type) -> bool:
        pair = (sub, sup)
        if pair in self.assumed:
            return True
        if self.refuted is not None and pair in self.refuted:
            return False
        known, recorded = len(self.assumed), len(self.constraints)
        remembered = 0 if self.verdicts is None else len(self.verdicts)
        self.assumed[pair] = None
        receiver, in_class = self.receiver, self.in_class
        if isinstance(sup, Function):
            holds = functions.is_function_subtype(self, sub, sup)
        else:
            self.in_class = in_class or isinstance(sup, Metatable)
            holds = tables.is_table_subtype(self, sub, sup)
        self.receiver, self.in_class = receiver, in_class
        if not holds and self._some_member(sub, sup):
            return True
        if not holds:
            while len(self.assumed) > known:
                self.assumed.popitem()
            self._forget_verdicts(remembered)
            if len(self.constraints) == recorded:
                if self.refuted is None:
                    self.refuted = set()
                self.refuted.add(pair)
        return holds

    def _forget_verdicts(self, kept: int) -> None:
        """Drops the latest verdicts, which may rest on an assumption that has just failed."""
        while self.verdicts is not None and len(self.verdicts) > kept:
            self.verdicts.popitem()

    def _into_union(self, left: Type, sub: Type, sup: Union) -> bool:
        options = union_members(sup)
        if self.inferable and isinstance(sub, Singleton) and self._chooses_literal(sub, options):
            return True
        if len(options) > _SMALL_UNION and isinstance(sub, Singleton) and sub.value in _strings_of(sup, options):
            return True
        if left in options:
            return True
        sub_kinds = kinds_of(sub)
        chosen: Type | None = None
        for option in options:
            self.meter.tick()
            target = follow(option)
            if self.inferable and self.is_inferable(target):
                chosen = chosen or target
            elif (sub_kinds & kinds_of(target) or sub_kinds & (kinds.STRING | kinds.EXTERN)) and self.attempt(
                left, option
            ):
                return True
        if chosen is not None:
            self.bind(chosen, LOWER, left)
            return True
        if self._some_member(sub, sup) or self._by_values(sub, sup):
            return True
        if self.inferable and isinstance(sub, Singleton):
            self._bind_constrained(sub, options)
        return False

    def _bind_constrained(self, literal: Singleton, options: list[Type]) -> None:
        """A wrong literal for `(K & Keys)?` still chooses `K`. As `any`, `K` would hide the mistake."""
        for option in options:
            target = follow(option)
            for member in target.members if isinstance(target, Intersection) else []:
                if self.is_inferable(follow(member)):
                    self.bind(follow(member), LOWER, _literal_value(literal))
                    return

    def _chooses_literal(self, literal: Singleton, options: list[Type]) -> bool:
        """People write `T | ""` to have the generic be the very string that is passed."""
        targets = [follow(option) for option in options]
        generics = [target for target in targets if self.is_inferable(target)]
        is_asked = any(isinstance(target, Singleton) and target.base is STRING for target in targets)
        if not generics or not is_asked or literal.base is not STRING:
            return False
        self.bind(generics[0], LOWER, _literal_value(literal))
        return True

    def _by_values(self, sub: Type, sup: Union) -> bool:
        """For a type that no single member holds, but that several may hold between them."""
        if isinstance(sub, (Table, Metatable)):
            return tables.is_subtype_by_tag(self, sub, sup)
        if not kinds_of(sub) & ~whole_kinds(sup):
            return True
        if not isinstance(sub, (Primitive, Negation, Intersection)):
            return False
        rest: Type = union_of([intersect(atom, sub) for atom in kinds.ATOMS]) if isinstance(sub, Negation) else sub
        for option in union_members(sup):
            rest = subtract(rest, option)
        return not union_members(rest)

    def pack(self, sub: Pack, sup: Pack) -> bool:
        """Values that `sub` lacks are nil, and those that `sup` has no place for are dropped."""
        if sub is sup:
            return True
        sub_count, sup_count = len(sub.head), len(sup.head)
        self.meter.tick(sub_count)
        for index in range(min(sub_count, sup_count)):
            if not self.subtype(sub.head[index], sup.head[index]):
                return False
        if sup.generic is not None and sup.generic in self.inferable:
            if sub.generic is not sup.generic:
                self.bind(sup.generic, LOWER, Pack(sub.head[sup_count:], sub.rest, sub.generic))
            return self._tail_fills(sub, sup)
        if sub.generic is not None and sub.generic in self.inferable:
            self.bind(sub.generic, UPPER, Pack(sup.head[sub_count:], sup.rest, sup.generic))
            return self._rest_takes(sub, sup)
        if not self._tail_fills(sub, sup) or not self._rest_takes(sub, sup):
            return False
        if sup.generic is not None and not sup.generic.inferred:
            if sub.generic is not None:
                return sub.generic.inferred or (sub.generic is sup.generic and sub_count == sup_count)
            return sub.rest is not None and self.subtype(sub.rest, NEVER)
        if sup.rest is None or sub.is_finite:
            return True
        return self.subtype(_tail_type(sub), sup.rest)

    def _tail_fills(self, sub: Pack, sup: Pack) -> bool:
        for index in range(len(sub.head), len(sup.head)):
            if sub.is_finite and self.is_inferable(sup.head[index]):
                # A value that is left out says nothing of its generic.
                continue
            if not self.subtype(_tail_type(sub), sup.head[index]):
                return any(follow(value) is NEVER for value in sub.head)
        return True

    def _rest_takes(self, sub: Pack, sup: Pack) -> bool:
        if sup.rest is not None:
            for index in range(len(sup.head), len(sub.head)):
                if not self.subtype(sub.head[index], sup.rest):
                    return False
        return True


def _tail_type(pack: Pack) -> Type:
    if pack.generic is not None:
        return ANY if pack.generic.inferred else UNKNOWN
    return NIL if pack.rest is None else pack.rest


def _strings_of(union: Union, options: list[Type]) -> set[str]:
    if union.strings is None:
        found: set[str] = set()
        for option in options:
            target = follow(option)
            if isinstance(target, Singleton) and isinstance(target.value, str):
                found.add(target.value)
        union.strings = found
    return union.strings


def _asks_for_literal(parameter: Intersection) -> bool:
    """People write `K & keyof<T>` or `K & ("a" | "b")` to have the generic be the very string that is passed."""
    for member in intersected(parameter):
        for case in union_members(member):
            target = follow(case)
            if isinstance(target, TypeFunctionCall) or (isinstance(target, Singleton) and target.base is STRING):
                return True
    return False


def _literal_value(term: Type) -> Type:
    if isinstance(term, Singleton) and term.soft:
        return Singleton(term.value) if term.base is STRING else TRUE if term.value else FALSE
    return term


def are_disjoint(left: Type, right: Type) -> bool:
    """Whether no value has both types."""
    if not kinds_of(left) & kinds_of(right):
        return True
    meter = current_meter()
    for case in union_members(left):
        for other in union_members(right):
            if not meter.spend():
                return False
            followed, target = follow(case), follow(other)
            if isinstance(target, Negation):
                if not is_subtype(case, target.inner):
                    return False
            elif isinstance(followed, Negation):
                if not is_subtype(other, followed.inner):
                    return False
            elif kinds_of(case) & kinds_of(other) and union_members(intersect(case, other)):
                return False
    return True
