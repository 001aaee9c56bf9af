"""Moves statements into a function of their own, where that keeps the meaning."""

from __future__ import annotations

from luau_ls.binder.symbols import Symbol
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.annotating import annotation_for
from luau_ls.ide.refactoring import fresh_name
from luau_ls.ide.resolution import Lookup
from luau_ls.ide.rewriting import indent_at, indent_step, newline_of, reindented
from luau_ls.ide.walking import LOOPS, chain_to, nodes_run_by, nodes_under
from luau_ls.lints.layout import precedes_parenthesis
from luau_ls.syntax import nodes


def extract_function(lookup: Lookup, start: int, end: int) -> Fix | None:
    """The function goes above the top-level statement that holds the selection."""
    document, bindings = lookup.module.document, lookup.module.bindings
    chain = chain_to(document, start, end)
    block = [node for node in chain if isinstance(node, nodes.Block)][-1]
    chosen = [own for own in block.statements if start <= own.file_start and own.file_end <= end]
    if not chosen or chosen[0].file_start != start or chosen[-1].file_end != end or _depends_on_place(chosen):
        return None
    # A type function cannot call the module's functions.
    if any(isinstance(node, nodes.TypeFunction) for node in chain) or precedes_parenthesis(chosen[-1]):
        return None
    home = chosen[0] if block is chain[0] else chain[1]
    inside = [node for own in chosen for node in nodes_under(own)]
    taken: dict[Symbol, nodes.Node] = {}
    for node in inside:
        declaration = bindings.type_declaration(node)
        symbol = bindings.symbol(node) if isinstance(node, nodes.Name) else None
        if declaration is not None and _is_left_behind(declaration, home, start, end):
            return None
        if (
            symbol is not None
            and symbol.declaration is not None
            and _is_left_behind(symbol.declaration, home, start, end)
        ):
            taken.setdefault(symbol, node)
    writes = [node for unit in bindings.units.values() for node in unit.writes if start <= node.file_start < end]
    changed = [symbol for symbol in taken if any(bindings.symbol(node) is symbol for node in writes)]
    made = _used_later(lookup, block, start, end)
    if _is_shared(lookup, block if block is chain[0] else home, [own for own in [*taken, *made] if own.writes]):
        return None
    if any(symbol.is_import for symbol in [*taken, *made]):
        # Its module's types would no longer be found by its name.
        return None
    if not {symbol.name for symbol in made}.isdisjoint([symbol.name for symbol in changed]):
        # The new local would hide the one that must be assigned.
        return None
    data, at = document.source.data, home.file_start
    name, newline, step = fresh_name(lookup, "extracted"), newline_of(data), indent_step(data)
    parameters = ", ".join([symbol.name + _annotation(lookup, at, node) for symbol, node in taken.items()])
    results = ", ".join([symbol.name for symbol in made + changed])
    lines = [f"local function {name}({parameters})", step + reindented(document, start, end, step)]
    function = newline.join([*lines, *([f"{step}return {results}"] if results else []), "end", "", ""])
    call = f"{name}({', '.join([symbol.name for symbol in taken])})"
    call = f"{results} = {call}" if results else call
    if made:
        names = ", ".join([symbol.name for symbol in made])
        call = f"local {names}{newline}{indent_at(data, start)}{call}" if changed else f"local {call}"
    above = _above_comments(lookup, at)
    if above == start:
        return Fix("Extract to a function", (TextEdit(start, end, function + call),))
    return Fix("Extract to a function", (TextEdit(above, above, function), TextEdit(start, end, call)))


def _is_left_behind(declaration: nodes.Node, home: nodes.Node, start: int, end: int) -> bool:
    """Whether it is in the top-level statement but not in the selection, and so out of the new function's sight."""
    at = declaration.file_start
    return home.file_start <= at < start or end <= at < home.file_end


def _depends_on_place(statements: list[nodes.Stat]) -> bool:
    """A `return`, a `...`, a type's declaration, or a `break` or `continue` of a loop around them."""
    own = [node for statement in statements for node in nodes_run_by(statement)]
    loops = [node for node in own if isinstance(node, LOOPS)]
    for node in own:
        if isinstance(node, (nodes.Return, nodes.Varargs, nodes.TypeAlias, nodes.TypeFunction, nodes.BrokenExpr)):
            return True
        is_jump = isinstance(node, (nodes.Break, nodes.Continue))
        if is_jump and not any(loop.start <= node.start < loop.end for loop in loops):
            return True
    return False


def _used_later(lookup: Lookup, block: nodes.Block, start: int, end: int) -> list[Symbol]:
    """The locals that a span declares, and that are named after it."""
    bindings = lookup.module.bindings
    made = [
        own for own in bindings.of(block.unit).declared if own.declaration and start <= own.declaration.file_start < end
    ]
    later = {
        own
        for unit in bindings.units.values()
        for node, own in unit.symbols.items()
        if own in made and node.file_start >= end
    }
    return [own for own in made if own in later]


def _is_shared(lookup: Lookup, around: nodes.Node, symbols: list[Symbol]) -> bool:
    """Whether a closure names one of these changing variables, and so would lose sight of a copy."""
    for function in nodes_under(around) if symbols else []:
        if isinstance(function, nodes.Function):
            for node in nodes_run_by(function.body):
                symbol = lookup.module.bindings.symbol(node)
                if symbol in symbols and symbol is not None and symbol.function is not function:
                    return True
    return False


def _annotation(lookup: Lookup, offset: int, use: nodes.Node) -> str:
    symbol = lookup.module.bindings.symbol(use)
    declared = symbol.declaration if symbol is not None and symbol.writes else None
    known = lookup.type_of(declared or use)
    return "" if known is None else annotation_for(lookup, offset, known)


def _above_comments(lookup: Lookup, offset: int) -> int:
    """A statement keeps the comments just above it."""
    data = lookup.module.document.source.data
    for comment in reversed(lookup.module.document.comments()):
        if comment.end <= offset:
            gap = data[comment.end : offset]
            is_alone = data.rfind(b"\n", 0, comment.start) + 1 == comment.start
            if gap.strip() or gap.count(b"\n") > 1 or not is_alone or comment.text.startswith(("--!", "-- luau-ls: r")):
                break
            offset = comment.start
    return offset
