"""Extracts and inlines variables, where that keeps the meaning."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from luau_ls.binder.symbols import LOCAL, Symbol
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.mentions import mention_at, spelling_of
from luau_ls.ide.resolution import Lookup
from luau_ls.ide.rewriting import deletion, indent_at, newline_of, reindented, text_of
from luau_ls.ide.walking import chain_to, has_effects, nodes_run_by, statement_in
from luau_ls.lints.layout import precedes_parenthesis
from luau_ls.syntax import nodes
from luau_ls.syntax.walk import children, file_start
from luau_ls.types.printing import is_identifier

_LITERALS: Final = (nodes.Nil, nodes.Boolean, nodes.Number, nodes.String)
_PREFIXES: Final = (nodes.Name, nodes.Field, nodes.Index, nodes.Call, nodes.Group)
_OPERATIONS: Final = (nodes.Binary, nodes.Unary, nodes.IfElse, nodes.Cast)


def trimmed(data: bytes, start: int, end: int) -> tuple[int, int]:
    text = data[start:end]
    return (end - len(text.lstrip()), start + len(text.rstrip())) if text.strip() else (start, start)


def fresh_name(lookup: Lookup, wanted: str) -> str:
    """One that no variable of the file has, so that it hides nothing."""
    bindings = lookup.module.bindings
    taken = {symbol.name for unit in bindings.units.values() for symbol in unit.declared} | set(bindings.globals)
    name, count = wanted, 1
    while name in taken:
        count += 1
        name = f"{wanted}{count}"
    return name


def _runs_first(chain: list[nodes.Node], statement: nodes.Stat) -> bool:
    """Whether the last node is evaluated exactly once by its statement, before any call that the statement makes."""
    inner = chain[chain.index(statement) :]
    if isinstance(statement, (nodes.While, nodes.Repeat, nodes.FunctionStat)) or len(inner) < 2:
        return False
    for index, parent in enumerate(inner[:-1]):
        child = inner[index + 1]
        if isinstance(parent, (nodes.If, nodes.IfElse)) and child is not parent.conditions[0]:
            return False
        if isinstance(parent, nodes.Binary) and parent.operator in ("and", "or") and child is parent.right:
            return False
        if isinstance(child, (nodes.TypeNode, nodes.Signature)):
            return False
    start = inner[-1].file_start
    return not any(isinstance(node, nodes.Call) and node.file_end <= start for node in nodes_run_by(statement))


def _follows_a_read(lookup: Lookup, chain: list[nodes.Node], statement: nodes.Stat) -> bool:
    """Whether, before the last node, its statement reads a value that a call could change.

    The function that is called and the place that is assigned are taken to stay put.
    """
    inner = chain[chain.index(statement) :]
    for parent, child in pairwise(inner):
        for part in children(parent):
            is_callee = isinstance(parent, nodes.Call) and part is parent.callee
            is_target = isinstance(parent, nodes.Assign) and part in parent.targets
            if part.file_end <= child.file_start and not is_callee and not is_target and _may_change(lookup, part):
                return True
    return False


def _may_change(lookup: Lookup, value: nodes.Node) -> bool:
    for node in nodes_run_by(value):
        symbol = lookup.module.bindings.symbol(node) if isinstance(node, nodes.Name) else None
        if isinstance(node, (nodes.Field, nodes.Index)) or (symbol is not None and symbol.captured_writes):
            return True
    return False


def _takes_all_values(parent: nodes.Node, node: nodes.Node) -> bool:
    if isinstance(parent, nodes.Call):
        return parent.arguments[-1:] == [node]
    if isinstance(parent, (nodes.Local, nodes.Assign)):
        count = len(parent.bindings if isinstance(parent, nodes.Local) else parent.targets)
        return parent.values[-1:] == [node] and count > len(parent.values)
    if isinstance(parent, (nodes.Return, nodes.GenericFor)):
        return parent.values[-1:] == [node]
    return isinstance(parent, nodes.Entry) and parent.key is None


def _gives_one_value(lookup: Lookup, value: nodes.Node) -> bool:
    if not isinstance(value, nodes.Call):
        return not isinstance(value, nodes.Varargs)
    function = lookup.module.check.facts(value.unit).calls.get(value)
    return function is not None and function.returns.is_finite and len(function.returns.head) == 1


def extract_variable(lookup: Lookup, start: int, end: int) -> Fix | None:
    document = lookup.module.document
    data, chain = document.source.data, chain_to(document, start, end)
    value, statement = chain[-1], statement_in(chain)
    if not isinstance(value, nodes.Expr) or (value.file_start, value.file_end) != (start, end) or statement is None:
        return None
    parent = chain[-2]
    is_target = (isinstance(parent, nodes.Assign) and value in parent.targets) or (
        isinstance(parent, nodes.CompoundAssign) and value is parent.target
    )
    is_statement = isinstance(parent, (nodes.ExprStat, nodes.LocalFunction, nodes.TypeFunction))
    if is_target or is_statement or not _runs_first(chain, statement):
        return None
    if has_effects(value) and _follows_a_read(lookup, chain, statement):
        return None
    if _takes_all_values(parent, value) and not _gives_one_value(lookup, value):
        return None
    last = spelling_of(value) if isinstance(value, nodes.Field) else ""
    name = fresh_name(lookup, last if is_identifier(last) else "value")
    is_bare_argument = isinstance(parent, nodes.Call) and parent.arguments_start == value.start
    at = statement.file_start
    indent = indent_at(data, at)
    line = f"local {name} = {reindented(document, start, end, indent)}{newline_of(data)}{indent}"
    line += ";" if data[at] == ord("(") and at < start else ""
    use = f"({name})" if is_bare_argument else name
    edits = (TextEdit(at, end, line + use),) if at == start else (TextEdit(at, at, line), TextEdit(start, end, use))
    return Fix("Extract to a local", edits)


def inline_variable(lookup: Lookup, offset: int) -> Fix | None:
    document, bindings = lookup.module.document, lookup.module.bindings
    mention = mention_at(document, offset)
    symbol = None if mention is None else bindings.symbol(mention.holder)
    if symbol is None or symbol.declaration is None or symbol.kind != LOCAL or symbol.writes or symbol.is_import:
        return None
    statement = lookup.declaring_statement(symbol.declaration)
    if not isinstance(statement, nodes.Local) or len(statement.bindings) != 1 or len(statement.values) != 1:
        return None
    value = statement.values[0]
    uses = [node for unit in bindings.units.values() if symbol in unit.reads for node in _uses(unit.symbols, symbol)]
    if not uses or not (isinstance(value, _LITERALS) or (len(uses) == 1 and _comes_next(lookup, statement, uses[0]))):
        return None
    if precedes_parenthesis(statement):
        return None
    edits = [deletion(statement)]
    for use in sorted(uses, key=file_start):
        chain = chain_to(document, use.file_start, use.file_end)
        parent, around = chain[-2], statement_in(chain)
        text = f"({text_of(value)})" if _needs_parentheses(lookup, value, chain) else text_of(value)
        # A statement that began with a parenthesis would continue the one before.
        begins_statement = around is not None and around.file_start == use.file_start and text.startswith("(")
        breaks_a_hole = isinstance(parent, nodes.Interpolated) and "\n" in text
        if begins_statement or breaks_a_hole or isinstance(parent, nodes.TypeName):
            return None
        edits.append(TextEdit(use.file_start, use.file_end, text))
    return Fix(f"Inline `{symbol.name}`", tuple(edits))


def _needs_parentheses(lookup: Lookup, value: nodes.Expr, chain: list[nodes.Node]) -> bool:
    """For a value that takes the place of the last node of a chain."""
    use, parent = chain[-1], chain[-2]
    if use is _prefix_of(parent):
        return not isinstance(value, _PREFIXES)
    if isinstance(value, _OPERATIONS) and isinstance(parent, (nodes.Binary, nodes.Unary, nodes.Cast)):
        return True
    return _fuses(value, chain) or (_takes_all_values(parent, use) and not _gives_one_value(lookup, value))


def _fuses(value: nodes.Expr, chain: list[nodes.Node]) -> bool:
    """Whether its text would make one token with a neighbour, as in `1..x`, `t[[[a]]]` or the `{{` of a hole."""
    use, data = chain[-1], value.unit.source.data
    joint = data[use.file_start - 1 : use.file_start] + data[value.file_start : value.file_start + 1]
    if joint == b"{{":
        return any(isinstance(node, nodes.Interpolated) for node in chain)
    return joint in (b"[[", b"..") or (isinstance(value, nodes.Number) and data.startswith(b".", use.file_end))


def _prefix_of(node: nodes.Node) -> nodes.Node | None:
    if isinstance(node, (nodes.Field, nodes.Index)):
        return node.owner
    if isinstance(node, nodes.Call):
        return node.callee
    return node.function if isinstance(node, nodes.Instantiation) else None


def _uses(symbols: dict[nodes.Node, Symbol], symbol: Symbol) -> list[nodes.Node]:
    return [node for node, own in symbols.items() if own is symbol and isinstance(node, nodes.Name)]


def _comes_next(lookup: Lookup, statement: nodes.Local, use: nodes.Node) -> bool:
    """Whether nothing can happen between a local's value and its one use."""
    chain = chain_to(lookup.module.document, use.file_start, use.file_end)
    user = statement_in(chain)
    block = None if user is None else chain[chain.index(user) - 1]
    if user is None or not isinstance(block, nodes.Block) or statement not in block.statements:
        return False
    if block.statements.index(user) != block.statements.index(statement) + 1 or not _runs_first(chain, user):
        return False
    return not (has_effects(statement) and _follows_a_read(lookup, chain, user))
