"""The one walk of a unit. It sorts nodes by kind and notes how each variable is used, for every lint to read."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import GLOBAL, Symbol, UnitBindings
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import children


@final
class Routine:
    """A function whose code is in the unit, or with no `function`, the module's top level."""

    def __init__(self, function: ast.Function | None, body: ast.Block, parent: Routine | None) -> None:
        self.function = function
        self.body = body
        self.parent = parent
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.first_result: ast.Return | None = None
        # The globals that it has assigned so far, outside every branch and loop.
        self.definitely_assigned: set[Symbol] = set()


@final
class Usage:
    """What one unit does with one variable."""

    def __init__(self) -> None:
        # In source order, and not within types. `x += 1` is a read, since it cannot give a first value.
        self.reads: list[ast.Name] = []
        self.writes: list[ast.Name] = []
        # The writes that are function statements.
        self.definitions = 0
        self.last_definition: ast.Name | None = None
        self.is_read = False
        self.statement: ast.Local | None = None
        # For a global: the innermost routine around all its uses, and whether some function may read a value that was
        # set outside that function.
        self.routine: Routine | None = None
        self.carries_value = False


@final
class UnitIndex:
    """Each list is in source order, with a node before its parts. Code inside `typeof` never runs, and is left out."""

    def __init__(self, bindings: UnitBindings) -> None:
        self.unit = bindings.unit
        self._meter = current_meter()
        self.symbols = bindings.symbols
        self.assignments: list[ast.Assign] = []
        self.binaries: list[ast.Binary] = []
        self.blocks: list[ast.Block] = []
        self.calls: list[ast.Call] = []
        # Those whose signature is in the unit.
        self.functions: list[ast.Function] = []
        self.if_expressions: list[ast.IfElse] = []
        self.if_statements: list[ast.If] = []
        self.lengths: list[ast.Unary] = []
        self.locals: list[ast.Local] = []
        self.numbers: list[ast.Number] = []
        self.numeric_loops: list[ast.NumericFor] = []
        self.table_types: list[ast.TableType] = []
        self.tables: list[ast.TableLiteral] = []
        self.usages: dict[Symbol, Usage] = {}
        self._routine = Routine(bindings.function, self.unit.block, None)
        self._is_conditional = False
        self.routines: list[Routine] = [self._routine]
        for symbol in metered(bindings.declared):
            self.usages[symbol] = Usage()
        self._block(self.unit.block)
        for symbol in metered(bindings.reads):
            self._usage(symbol).is_read = True

    # Variables

    def _usage(self, symbol: Symbol) -> Usage:
        usage = self.usages.get(symbol)
        if usage is None:
            usage = self.usages[symbol] = Usage()
        return usage

    def _read(self, node: ast.Name) -> None:
        symbol = self.symbols[node]
        usage = self._usage(symbol)
        usage.reads.append(node)
        usage.is_read = True
        if symbol.kind == GLOBAL:
            self._enclose(usage)
            if self._routine.function is not None and symbol not in self._routine.definitely_assigned:
                usage.carries_value = True

    def _write(self, node: ast.Name, is_definition: bool) -> None:
        symbol = self.symbols[node]
        usage = self._usage(symbol)
        usage.writes.append(node)
        if is_definition:
            usage.definitions += 1
            usage.last_definition = node
        if symbol.kind == GLOBAL:
            self._enclose(usage)
            if self._routine.function is None or is_definition:
                usage.carries_value = True
            elif not self._is_conditional:
                self._routine.definitely_assigned.add(symbol)

    def _enclose(self, usage: Usage) -> None:
        known: Routine | None = usage.routine or self._routine
        here: Routine | None = self._routine
        while known is not here and known is not None and here is not None:
            if known.depth > here.depth:
                known = known.parent
            else:
                here = here.parent
        usage.routine = here

    # Statements

    def _block(self, block: ast.Block) -> None:
        self.blocks.append(block)
        for statement in block.statements:
            self._statement(statement)

    def _statement(self, node: ast.Stat) -> None:
        self._meter.tick()
        if isinstance(node, ast.ExprStat):
            # Anything but a call is half-typed, and says nothing yet about the names in it.
            if isinstance(node.value, ast.Call):
                self._expression(node.value)
        elif isinstance(node, ast.Local):
            self.locals.append(node)
            for binding in node.bindings:
                self._usage(self.symbols[binding]).statement = node
                self._annotation(binding.annotation)
            self._expressions(node.values)
        elif isinstance(node, ast.Assign):
            self.assignments.append(node)
            for target in node.targets:
                self._target(target, False)
            self._expressions(node.values)
        elif isinstance(node, ast.Return):
            if node.values and self._routine.first_result is None:
                self._routine.first_result = node
            self._expressions(node.values)
        elif isinstance(node, ast.FunctionStat):
            self._target(node.target, True)
            self._function(node.function)
        elif isinstance(node, (ast.LocalFunction, ast.TypeFunction)):
            self._function(node.function)
        elif isinstance(node, ast.CompoundAssign):
            self._expression(node.target)
            self._expression(node.value)
        elif isinstance(node, ast.Do):
            self._block(node.body)
        elif isinstance(node, ast.TypeAlias):
            self._annotation(node.value)
        else:
            was_conditional, self._is_conditional = self._is_conditional, True
            self._control(node)
            self._is_conditional = was_conditional

    def _control(self, node: ast.Stat) -> None:
        if isinstance(node, ast.If):
            self.if_statements.append(node)
            for index, condition in enumerate(node.conditions):
                self._expression(condition)
                self._block(node.blocks[index])
            if node.otherwise is not None:
                self._block(node.otherwise)
        elif isinstance(node, ast.GenericFor):
            for binding in node.bindings:
                self._annotation(binding.annotation)
            self._expressions(node.values)
            self._block(node.body)
        elif isinstance(node, ast.NumericFor):
            self.numeric_loops.append(node)
            self._expression(node.first)
            self._expression(node.last)
            if node.step is not None:
                self._expression(node.step)
            self._block(node.body)
        elif isinstance(node, ast.While):
            self._expression(node.condition)
            self._block(node.body)
        elif isinstance(node, ast.Repeat):
            self._block(node.body)
            self._expression(node.condition)

    def _target(self, node: ast.Expr, is_definition: bool) -> None:
        if isinstance(node, ast.Name):
            self._write(node, is_definition)
        else:
            self._expression(node)

    # Expressions

    def _expressions(self, values: list[ast.Expr]) -> None:
        for value in values:
            self._expression(value)

    def _expression(self, node: ast.Expr) -> None:
        self._meter.tick()
        if isinstance(node, ast.Name):
            self._read(node)
        elif isinstance(node, ast.Field):
            self._expression(node.owner)
        elif isinstance(node, ast.Call):
            self.calls.append(node)
            self._expression(node.callee)
            self._expressions(node.arguments)
        elif isinstance(node, ast.String):
            pass
        elif isinstance(node, ast.Number):
            self.numbers.append(node)
        elif isinstance(node, ast.Binary):
            self._chain(node)
        elif isinstance(node, ast.Index):
            self._expression(node.owner)
            self._expression(node.key)
        elif isinstance(node, ast.TableLiteral):
            self.tables.append(node)
            for entry in node.entries:
                if isinstance(entry.key, ast.Expr):
                    self._expression(entry.key)
                self._expression(entry.value)
        elif isinstance(node, ast.Function):
            self._function(node)
        elif isinstance(node, ast.Unary):
            if node.operator == "#":
                self.lengths.append(node)
            self._expression(node.operand)
        elif isinstance(node, ast.Group):
            self._expression(node.inner)
        elif isinstance(node, ast.Cast):
            self._expression(node.value)
            self._annotation(node.annotation)
        elif isinstance(node, ast.Interpolated):
            self._expressions(node.values)
        elif isinstance(node, ast.IfElse):
            self.if_expressions.append(node)
            for index, condition in enumerate(node.conditions):
                self._expression(condition)
                self._expression(node.values[index])
            self._expression(node.otherwise)
        elif isinstance(node, ast.Instantiation):
            self._expression(node.function)

    def _chain(self, node: ast.Binary) -> None:
        first = len(self.binaries)
        left: ast.Expr = node
        while isinstance(left, ast.Binary):
            self._meter.tick()
            self.binaries.append(left)
            left = left.left
        last = len(self.binaries) - 1
        self._expression(left)
        for index in range(last, first - 1, -1):
            self._expression(self.binaries[index].right)

    def _function(self, node: ast.Function) -> None:
        self.functions.append(node)
        signature = node.signature
        for parameter in signature.parameters:
            self._annotation(parameter.annotation)
        self._annotation(signature.varargs_annotation)
        self._annotation(signature.returns)
        body = node.content
        if isinstance(body, ast.Block):
            outer, was_conditional = self._routine, self._is_conditional
            self._routine, self._is_conditional = Routine(node, body, outer), False
            self.routines.append(self._routine)
            self._block(body)
            self._routine, self._is_conditional = outer, was_conditional

    def _annotation(self, node: ast.Node | None) -> None:
        if node is None or (isinstance(node, ast.TypeName) and node.arguments is None):
            return
        waiting = [node]
        while waiting:
            self._meter.tick()
            part = waiting.pop()
            if isinstance(part, ast.TableType):
                self.table_types.append(part)
            elif isinstance(part, ast.TableLiteral):
                self.tables.append(part)
            elif isinstance(part, ast.TypeName) and part.arguments is None:
                continue
            waiting.extend(reversed(children(part)))
