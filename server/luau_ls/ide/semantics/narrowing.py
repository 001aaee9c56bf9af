"""The narrowed types of variables and their fields at a cursor, for completing names that are not typed there yet.

The checker keeps a type for each use, but not the flow state between uses. So this applies the checker's predicates
again, to the types that it recorded in each condition. The result is only displayed, and no code is checked against it.
"""

from __future__ import annotations

from bisect import bisect_left
from typing import Final, final

from luau_ls.binder.symbols import Symbol
from luau_ls.checker.flow.predicates import TYPE_NAMES, Equals, HasType, IsOfClass, Predicate, Truth
from luau_ls.ide.semantics import roblox
from luau_ls.ide.semantics.guards import Guard, guards_before, intrinsic_called
from luau_ls.ide.semantics.model import SemanticModel, members_named
from luau_ls.ide.semantics.position import Cursor
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types.members import find_property
from luau_ls.types.simplify import either, rebuilt, union_members, varies_by_runtime
from luau_ls.types.terms import NIL, Alias, Extern, Function, Singleton, Type, follow

# A variable, and the names of the fields that are read from it in turn.
Path = tuple[Symbol, tuple[str, ...]]
Known = dict[Path, Type]

TAG: Final = "tag"

_DEEPEST: Final = 32


@final
class NarrowedTypes:
    def __init__(self, cursor: Cursor, model: SemanticModel, chain: list[ast.Node]) -> None:
        self._cursor = cursor
        self._model = model
        self._known: Known = {}
        # The value of each local that is never assigned, as in `local kind = type(value)`.
        self._values: dict[Symbol, ast.Expr] = {}
        # What each unit assigns, in the order of its text.
        self._targets: dict[Unit, list[ast.Expr]] = {}
        for guard in guards_before(model, chain, cursor.offset):
            self._pass(guard)

    def variable(self, symbol: Symbol) -> Type | None:
        """A variable's narrowed type, or None if nothing has narrowed it."""
        return self._known.get((symbol, ()))

    def field(self, owner: ast.Expr, name: str) -> Type | None:
        path = self._path(owner) if self._known else None
        return None if path is None else self._known.get((path[0], (*path[1], name)))

    def _pass(self, guard: Guard) -> None:
        node = guard.node
        if isinstance(node, ast.Expr) and not guard.is_entered:
            self._known = self._after(self._known, node, guard.holds, 0)
            return
        if self._known:
            self._forget_writes(node)
        if isinstance(node, ast.Local):
            for binding, value in zip(node.bindings, node.values, strict=False):
                symbol = self._cursor.symbol_of(binding)
                if symbol is not None and not symbol.writes:
                    self._values[symbol] = value
        elif isinstance(node, ast.Assign):
            for target in node.targets:
                path, assigned = self._path(target), self._model.type_of(target)
                if path is not None and assigned is not None and isinstance(target, ast.Name):
                    self._known[path] = assigned

    def _forget_writes(self, node: ast.Node) -> None:
        """Forgets the narrowing of whatever a statement may assign. A function may run after any assignment."""
        if isinstance(node, ast.Function):
            self._known = {path: value for path, value in self._known.items() if not path[0].writes}
            return
        if node.unit not in self._targets:
            bindings = self._cursor.module.bindings.of(node.unit)
            self._targets[node.unit] = sorted([*bindings.writes, *bindings.field_writes], key=_start)
            current_meter().tick(len(self._targets[node.unit]))
        targets = self._targets[node.unit]
        inside = targets[bisect_left(targets, node.start, key=_start) : bisect_left(targets, node.end, key=_start)]
        current_meter().tick(len(inside) + len(self._known))
        written = {self._path(target) for target in inside}
        if written:
            self._known = {path: value for path, value in self._known.items() if written.isdisjoint(_lineage(path))}

    def _path(self, node: ast.Expr) -> Path | None:
        names: list[str] = []
        node = skip_parens(node)
        while isinstance(node, ast.Field):
            names.append(node.name.text)
            node = skip_parens(node.owner)
        symbol = self._cursor.symbol_of(node) if isinstance(node, ast.Name) else None
        return None if symbol is None else (symbol, tuple(reversed(names)))

    def _kept(self, node: ast.Expr) -> ast.Expr:
        """The value that a local was declared with, or else the node itself."""
        symbol = self._cursor.symbol_of(node) if isinstance(node, ast.Name) else None
        return node if symbol is None else skip_parens(self._values.get(symbol, node))

    def _after(self, known: Known, condition: ast.Expr, holds: bool, depth: int) -> Known:
        current_meter().tick(1 + len(known))
        node = skip_parens(condition)
        if depth > _DEEPEST:
            return known
        if isinstance(node, ast.Unary) and node.operator == "not":
            return self._after(known, node.operand, not holds, depth + 1)
        if isinstance(node, ast.Binary) and node.operator in ("and", "or"):
            goes_on = node.operator == "and"
            if holds == goes_on:
                return self._after(self._after(known, node.left, holds, depth + 1), node.right, holds, depth + 1)
            # The checker's types in the right side already reflect the outcome of the left.
            left = self._after(known, node.left, holds, depth + 1)
            return _joined(left, self._after(known, node.right, holds, depth + 1))
        if isinstance(node, ast.Binary) and node.operator in ("==", "~="):
            return self._after_equality(known, node, holds == (node.operator == "=="))
        if isinstance(node, ast.Call):
            return self._after_call(known, node, holds)
        return self._tested(known, node, Truth(), holds)

    def _after_equality(self, known: Known, node: ast.Binary, is_equal: bool) -> Known:
        operand, other = skip_parens(node.left), skip_parens(node.right)
        if isinstance(operand, (ast.String, ast.Boolean, ast.Nil)):
            operand, other = other, operand
        if not isinstance(other, (ast.String, ast.Boolean, ast.Nil)):
            return known
        test = Equals(NIL if isinstance(other, ast.Nil) else Singleton(other.value))
        known, kept = self._tested(known, operand, test, is_equal), self._kept(operand)
        tested = kept.arguments[0] if isinstance(kept, ast.Call) and len(kept.arguments) == 1 else kept
        path = self._path(tested)
        if path is None or (kept is not operand and path[0].writes):
            return known
        if not isinstance(kept, ast.Call):
            is_field = kept is not operand and isinstance(kept, ast.Field)
            return self._tested(known, kept, test, is_equal) if is_field else known
        if intrinsic_called(self._model, kept) not in ("type", "typeof") or not isinstance(other, ast.String):
            return known
        named = TYPE_NAMES.get(other.value) or self._extern(other.value)
        return known if named is None else self._tested(known, tested, HasType(named), is_equal)

    def _after_call(self, known: Known, call: ast.Call, holds: bool) -> Known:
        """Narrows by `part:IsA("Part")`, or by `t:is("union")` in a type function."""
        name = call.arguments[0] if len(call.arguments) == 1 else None
        path, owner = self._path(call.callee), self._model.type_of(call.callee)
        if call.method is None or not isinstance(name, ast.String) or path is None or owner is None:
            return known
        if call.method.text == "is" and self._cursor.type_function() is not None:
            tag = path[0], (*path[1], TAG)
            tags = known.get(tag) or _declared_tags(owner)
            return known if tags is None else {**known, tag: Equals(Singleton(name.value)).apply(tags, holds)}
        named = self._extern(name.value) if call.method.text == "IsA" else None
        return known if named is None else self._tested(known, call.callee, IsOfClass(named), holds)

    def _extern(self, name: str) -> Type | None:
        alias = self._cursor.module.environment.type_named(name)
        named = alias.apply([]) if isinstance(alias, Alias) and not alias.parameters else None
        return named if named is not None and isinstance(follow(named), Extern) else None

    def _tested(self, known: Known, node: ast.Expr, predicate: Predicate, holds: bool) -> Known:
        node = skip_parens(node)
        path, before = self._path(node), self._model.type_of(node)
        if path is None or before is None or varies_by_runtime(before):
            return known
        owner = self._model.type_of(node.owner) if isinstance(node, ast.Field) else None
        if owner is not None and path[1][-1] == TAG and self._cursor.type_function() is not None:
            # The checker leaves a type function's arguments unchecked, and does not know what `is` says of them.
            before = known.get(path) or _declared_tags(owner) or before
        after = {**known, path: predicate.apply(before, holds)}
        if owner is not None and len(union_members(owner)) > 1 and not varies_by_runtime(owner):
            cases = union_members(owner)
            passing = [case for case in cases if union_members(predicate.apply(_field_of(case, path[1][-1]), holds))]
            after[path[0], path[1][:-1]] = rebuilt(owner, cases, passing)
        return after


def type_test_results(model: SemanticModel, call: ast.Call) -> list[str]:
    """The strings that a call of `type` or `typeof` can return. Empty for any other call."""
    function = model.type_of(call.callee) if len(call.arguments) == 1 and call.method is None else None
    if not isinstance(function, Function) or function.intrinsic not in ("type", "typeof"):
        return []
    found = [*TYPE_NAMES, "userdata", "vector"]
    if function.intrinsic == "type":
        return found
    value = model.type_of(call.arguments[0])
    for case in [] if value is None else union_members(value):
        extern = follow(case)
        if isinstance(extern, Extern):
            found.append(roblox.typeof_name(extern))
    return found + roblox.typeof_names(model.module)


def _declared_tags(owner: Type) -> Type | None:
    members = members_named(owner, TAG)
    return members[0].read if len(members) == 1 else None


def _field_of(owner: Type, name: str) -> Type:
    current_meter().tick()
    member = find_property(owner, name)
    return NIL if member is None or member.read is None else member.read


def _start(node: ast.Node) -> int:
    return node.start


def _lineage(path: Path) -> list[Path]:
    """A path and all its prefixes."""
    return [(path[0], path[1][:length]) for length in range(len(path[1]) + 1)]


def _joined(left: Known, right: Known) -> Known:
    return {path: either(value, right[path]) for path, value in left.items() if path in right}
