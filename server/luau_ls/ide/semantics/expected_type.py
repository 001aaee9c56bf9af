"""The type that is expected at a place in half-typed code.

The checker records what it expected, but it had to choose one overload, or one case of a union, from text that is still
being typed. This module keeps every option that the finished parts allow.
"""

from __future__ import annotations

from luau_ls.checker.infer.call.arguments import expected_at, least_count
from luau_ls.checker.infer.tables import entry_name
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.token_context import TokenContext, argument_index
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import children
from luau_ls.types import kinds
from luau_ls.types.constraints import fill, solve
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_indexers, find_property, metamethod, overloads_of, value_at
from luau_ls.types.simplify import is_suppressed, union_members
from luau_ls.types.substitution import Substitution, is_concrete
from luau_ls.types.subtyping.relation import Relation, is_subtype
from luau_ls.types.terms import Function, Singleton, Type, Union, follow


def expected_after(model: SemanticModel, context: TokenContext) -> Type | None:
    """The expected type of a value that would start after the token before the cursor."""
    holder, chain = context.holder, context.chain
    if isinstance(holder, ast.Call):
        return _argument(model, holder, argument_index(holder, context))
    if isinstance(holder, ast.TableLiteral):
        return _element(shapes_of(model, chain, None), False)
    if isinstance(holder, ast.TableEntry) and context.kind == "[":
        return _element(shapes_of(model, chain[:-1], holder), True)
    if isinstance(holder, ast.Index):
        return _element(model.likely_types(holder.owner), True)
    if isinstance(holder, ast.Return) and not holder.values:
        return _result(model, chain)
    for child in children(holder):
        if child.file_start >= context.end and isinstance(child, ast.Expr):
            return expected_of(model, [*chain, child])
    return None


def expected_of(model: SemanticModel, chain: list[ast.Node]) -> Type | None:
    """The expected type of the last node of a chain."""
    node, parent = chain[-1], chain[-2]
    if isinstance(parent, ast.Group):
        return expected_of(model, chain[:-1])
    if isinstance(parent, ast.Call) and node in parent.arguments:
        return _argument(model, parent, [argument is node for argument in parent.arguments].index(True))
    if isinstance(parent, ast.TableEntry):
        shapes = shapes_of(model, chain[:-2], parent)
        name = entry_name(parent)
        if name is None or node is parent.key:
            return _element(shapes, node is parent.key)
        members = [find_property(shape, name, raw=True) for shape in shapes]
        return _either([member.read or member.write for member in members if member is not None])
    if isinstance(parent, ast.Binary) and parent.operator in ("==", "~="):
        return model.type_of(parent.left if node is parent.right else parent.right)
    return model.contextual_type(node)


def shapes_of(model: SemanticModel, chain: list[ast.Node], typed: ast.TableEntry | None) -> list[Type]:
    """The table types that the constructor at the end of a chain may have, judging by its entries except `typed`."""
    table = chain[-1]
    expected = expected_of(model, chain)
    if expected is None or not isinstance(table, ast.TableLiteral):
        return []
    shapes = [case for case in union_members(expected) if kinds_of(case) == kinds.TABLE]
    for entry in table.entries:
        current_meter().tick(1 + len(shapes))
        name = entry_name(entry)
        if len(shapes) > 1 and name and entry is not typed:
            shapes = [shape for shape in shapes if _allows(shape, name, entry.value)] or shapes
    return shapes


def written_keys(table: ast.TableLiteral, ignored: ast.TableEntry | None = None) -> set[str]:
    """The field names that a constructor gives values to, in any entry but `ignored`."""
    current_meter().tick(len(table.entries))
    names = [entry_name(entry) for entry in table.entries if entry is not ignored]
    return {name for name in names if name is not None}


def _allows(shape: Type, name: str, value: ast.Expr) -> bool:
    member = find_property(shape, name, raw=True)
    if member is None or member.read is None:
        return False
    return not isinstance(value, (ast.String, ast.Boolean)) or is_subtype(Singleton(value.value), member.read)


def _element(shapes: list[Type], is_key: bool) -> Type | None:
    return _either(
        [
            indexer.key if is_key else indexer.value
            for shape in shapes
            for case in union_members(shape)
            for indexer in find_indexers(case)
        ]
    )


def _either(options: list[Type | None]) -> Type | None:
    """The union of the options. Those that accept anything are dropped, since they would hide what the others name."""
    known = [option for option in options if option is not None]
    informative = [option for option in known if is_informative(option)] or known
    return None if not informative else informative[0] if len(informative) == 1 else Union(informative)


def is_informative(expected: Type) -> bool:
    return not is_suppressed(expected) and kinds_of(expected) != kinds.EVERY


def strings_in(value: Type) -> list[str]:
    """The strings of a type's singleton cases."""
    found: dict[str, None] = {}
    for case in union_members(value):
        current_meter().tick()
        target = follow(case)
        if isinstance(target, Singleton) and isinstance(target.value, str) and not target.soft:
            found[target.value] = None
    return list(found)


def _result(model: SemanticModel, chain: list[ast.Node]) -> Type | None:
    for node in reversed(chain):
        if isinstance(node, ast.Function):
            function = model.type_of(node)
            return value_at(function.returns, 0) if isinstance(function, Function) else None
    return None


# Calls


def signatures(callee: Type | None, is_method: bool) -> list[tuple[Function, int]]:
    """Each overload of a callee, with how many implicit parameters, such as `self`, precede the written ones."""
    found: list[tuple[Function, int]] = []
    for case in [] if callee is None else definitions.non_nil_cases(callee):
        overloads = overloads_of(case)
        found += [(function, int(is_method)) for function in overloads]
        if not overloads:
            found += [(function, int(is_method) + 1) for function in overloads_of(metamethod(case, "__call") or case)]
    return list(dict.fromkeys(found))


def required_argument_count(function: Function, hidden: int) -> int:
    """How many arguments a call must have in its parentheses, which come after `hidden` implicit ones."""
    return max(least_count(function.parameters) - hidden, 0)


def accepts_earlier(model: SemanticModel, call: ast.Call, function: Function, hidden: int, index: int) -> bool:
    """Whether a signature has a parameter for the argument at an index, and takes the arguments before that."""
    parameters = function.parameters
    if parameters.is_finite and hidden + index >= len(parameters.head):
        return False
    for position, argument in enumerate(call.arguments[:index]):
        current_meter().tick()
        actual, expected = model.type_of(argument), expected_at(parameters, hidden + position)
        if actual is None or expected is None or definitions.is_vague(actual):
            continue
        is_generic = bool(function.generics) and not is_concrete(expected)
        if not (bool(kinds_of(actual) & kinds_of(expected)) if is_generic else is_subtype(actual, expected)):
            return False
    return True


def _argument(model: SemanticModel, call: ast.Call, index: int) -> Type | None:
    options = signatures(definitions.of_callee(model, call).type, call.method is not None)
    if len(options) > 1:
        options = [option for option in options if accepts_earlier(model, call, option[0], option[1], index)] or options
    recorded = model.contextual_type(call.arguments[index]) if index < len(call.arguments) else None
    expected: list[Type | None] = []
    for function, hidden in options:
        current_meter().tick()
        declared = expected_at(function.parameters, hidden + index)
        if declared is not None and function.generics and not is_concrete(declared):
            # In `T | "a" | "b"`, the solved generic would absorb the strings, so they are collected first.
            expected += [case for case in union_members(declared) if is_concrete(case)]
            declared = recorded or _inferred(model, call, function, hidden, index, declared)
        expected.append(declared)
    return _either(expected)


def _inferred(
    model: SemanticModel, call: ast.Call, function: Function, hidden: int, index: int, declared: Type
) -> Type:
    """A parameter's type, with its generics solved from the other arguments."""
    relation = Relation(function.generics)
    values = [call.callee] * hidden + call.arguments
    for position, value in enumerate(values):
        actual, expected = model.type_of(value), expected_at(function.parameters, position)
        if actual is not None and expected is not None and position != hidden + index:
            relation.subtype(actual, expected)
    return Substitution(fill(solve(relation.constraints), function.generics)).type(declared)
