"""The state of lowering one unit."""

from __future__ import annotations

from sys import intern
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import MAX_DEPTH, SYNTAX_ERROR, ParseError, TooDeep
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.tree_sitter import Reader

_LINKS_IN_A_STEP: Final = 32


@final
class Variable:
    """A link in the chain of the locals in scope, innermost first."""

    def __init__(self, name: str, is_const: bool, previous: Variable | None) -> None:
        self.name = name
        self.is_const = is_const
        self.previous = previous


def find_variable(innermost: Variable | None, name: str) -> Variable | None:
    passed = 0
    while innermost is not None and innermost.name != name:
        innermost = innermost.previous
        passed += 1
    current_meter().tick(1 + passed // _LINKS_IN_A_STEP)
    return innermost


@final
class Use:
    """A name and the locals in scope there. It is resolved later, since it may refer to a local of another unit."""

    def __init__(self, target: ast.Name, scope: Variable | None) -> None:
        self.target = target
        self.scope = scope

    def is_local(self) -> bool:
        return find_variable(self.scope, self.target.name) is not None


@final
class Outermost:
    """An outermost function, whose body the top level leaves to be lowered as a unit of its own."""

    def __init__(self, function: ast.Function, block: CstNode, scope: Variable | None, may_split: bool) -> None:
        self.function = function
        self.block = block
        # With the function's parameters.
        self.scope = scope
        self.may_split = may_split


@final
class Lowering:
    def __init__(self, unit: Unit, reader: Reader, text: str, is_definition: bool, is_variadic: bool) -> None:
        self.unit = unit
        self.reader = reader
        self.meter = current_meter()
        self.data = unit.source.data
        # One character for each byte, so that a name is a slice.
        self.text = text
        self.is_definition = is_definition
        # Subtract this from a file offset to get the unit's offset. It grows with each body that the top level passes,
        # so nodes must be lowered in order, and a node's start computed before its children are lowered.
        self.shift = unit.start
        self.depth = 0
        self.errors: list[ParseError] = []
        self.is_repaired = False
        self.is_variadic = is_variadic
        self.in_loop = False
        # Whether a function here has its body in this unit.
        self.keeps_bodies = not unit.is_top
        self.outermost: list[Outermost] = []
        self.split_bodies: list[ast.Block] = []
        self.scope: Variable | None = None
        self.constants: set[str] = set()
        self.writes: list[Use] = []
        # Inside a type function: each name so far.
        self.sandbox_uses: list[Use] | None = None
        # The names that type functions use and do not declare, each with the scope around its function.
        self.free_uses: list[Use] = []

    def children(self, cst_node: CstNode) -> list[CstNode]:
        return self.reader.children(cst_node)

    def name(self, cst_node: CstNode) -> str:
        return intern(self.text[cst_node.start : cst_node.end])

    def identifier(self, cst_node: CstNode) -> ast.Identifier:
        self.meter.tick()
        return ast.Identifier(self.unit, cst_node.start - self.shift, cst_node.end - self.shift, self.name(cst_node))

    def variable(self, cst_node: CstNode) -> ast.Name:
        return ast.Name(self.unit, cst_node.start - self.shift, cst_node.end - self.shift, self.name(cst_node))

    def declare(self, name: str, is_const: bool = False) -> None:
        self.meter.tick()
        self.scope = Variable(name, is_const, self.scope)
        if is_const:
            self.constants.add(name)

    def descend(self, cst_node: CstNode) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise TooDeep(cst_node.start)

    def report(self, cst_node: CstNode, message: str, help: str = "", code: str = SYNTAX_ERROR) -> ParseError:
        error = ParseError(cst_node.start, cst_node.end, message, help, code)
        self.errors.append(error)
        return error

    def report_at(self, start: int, end: int, message: str, help: str = "") -> ParseError:
        error = ParseError(start, end, message, help)
        self.errors.append(error)
        return error

    def adopt_errors(self, cst_node: CstNode) -> None:
        if cst_node.errors:
            self.errors += cst_node.errors
            self.is_repaired = True
