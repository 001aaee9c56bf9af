"""The quick fix that makes a local of a global which a file assigns."""

from __future__ import annotations

from bisect import bisect_left

from luau_ls.diagnostics import Fix
from luau_ls.ide.code_actions.code_motion import late_accesses
from luau_ls.ide.code_actions.edits import above_comments, chains_to, indent_at, names_of, newline_of, replacement
from luau_ls.ide.code_actions.evaluation_order import EffectReader, function_in
from luau_ls.ide.code_actions.trial import first_harmless
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import name_refs_named, spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import LOOPS, statement_in


def make_local(model: SemanticModel, name: ast.Name) -> Fix | None:
    """Declares the variable in the innermost block that contains every use, unless its value must outlive it."""
    symbol = model.module.bindings.symbol(name)
    if symbol is None or symbol.declaration is not None or not symbol.writes:
        return None
    names = names_of(model.module.bindings, symbol)
    chains = chains_to(model.module.document, names)
    starts = [use.file_start for use in names]
    # The chain to the first use, cut after the statement in the innermost block that also contains the last use.
    shared = [index for index, node in enumerate(chains[0]) if isinstance(node, ast.Block) and node in chains[-1]]
    way = chains[0][: shared[-1] + 2]
    if not _can_start_afresh(model, way, chains, starts):
        way = way[:2]
    if _changes_order(model, function_in(way), chains):
        return None
    document, first = model.module.document, way[-1]
    data, at = document.source.data, first.file_start
    if _assigns_without_reading(first, starts):
        edit = replacement(data, at, at, "local ")
    else:
        at = above_comments(document, at)
        semicolon = ";" if data[first.file_start] == ord("(") else ""
        edit = replacement(data, at, at, f"local {name.name}{semicolon}{newline_of(data)}{indent_at(data, at)}")
    return first_harmless(model, [Fix(f"Make `{name.name}` a local", (edit,))])


def _can_start_afresh(
    model: SemanticModel, way: list[ast.Node], chains: list[list[ast.Node]], starts: list[int]
) -> bool:
    """Whether each run of a block could have a variable of its own."""
    function = function_in(way)
    if function is None and not any(isinstance(node, LOOPS) for node in way[:-1]):
        return True
    if any(function_in(chain) is not function for chain in chains) or not _always_assigns(way[-1], starts):
        return False
    return function is None or not _may_be_reentered(model, way, function, starts[-1])


def _may_be_reentered(model: SemanticModel, way: list[ast.Node], function: ast.Function, last_use: int) -> bool:
    """Whether some function calls this one by name, and this one makes a call while the variable is in use."""
    holder, block = way[way.index(function) - 1], way[-2]
    if isinstance(holder, ast.LocalFunction):
        name = holder.binding.name
    else:
        name = spelling_of(holder.target if isinstance(holder, ast.FunctionStat) else holder)
    document = model.module.document
    name_refs = [name_ref.node for name_ref in name_refs_named(document, name) if not name_ref.is_write] if name else []
    if not isinstance(block, ast.Block) or not any(function_in(chain) for chain in chains_to(document, name_refs)):
        return False
    reader = EffectReader(model, function)
    in_use = [statement for statement in block.statements if way[-1].file_end <= statement.file_start <= last_use]
    if not isinstance(way[-1], ast.Assign):
        in_use += [statement for statement in block.statements if statement is way[-1]]
    return any(reader.effects_of(statement).calls for statement in in_use)


def _changes_order(model: SemanticModel, function: ast.Function | None, chains: list[list[ast.Node]]) -> bool:
    """Whether a closure uses the variable, and making it local would reorder one of its other uses with a call."""
    inner = [chain for chain in chains if function_in(chain) is function]
    if len(inner) == len(chains):
        return False
    statements = [statement for statement in dict.fromkeys([statement_in(chain) for chain in inner]) if statement]
    late = set(late_accesses(EffectReader(model, function), statements))
    return any(chain[-1] in late for chain in inner)


def _count_in(node: ast.Node, starts: list[int]) -> int:
    current_meter().tick()
    return bisect_left(starts, node.file_end) - bisect_left(starts, node.file_start)


def _assigns_without_reading(statement: ast.Node, starts: list[int]) -> bool:
    if not isinstance(statement, ast.Assign) or len(statement.targets) != 1:
        return False
    target = statement.targets[0]
    return isinstance(target, ast.Name) and _count_in(target, starts) == _count_in(statement, starts) == 1


def _always_assigns(statement: ast.Node, starts: list[int]) -> bool:
    """Whether every path through a statement assigns the variable before it reads it."""
    pending = [statement]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Block):
            using = [inner for inner in node.statements if _count_in(inner, starts)]
            if not using:
                return False
            pending.append(using[0])
        elif isinstance(node, ast.If) and node.otherwise is not None:
            if any(_count_in(condition, starts) for condition in node.conditions):
                return False
            pending.extend([*node.blocks, node.otherwise])
        elif not _assigns_without_reading(node, starts):
            return False
    return True
