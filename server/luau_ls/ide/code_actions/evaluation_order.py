"""What running a piece of code may read, change and call, in the order in which Luau runs it.

A metamethod counts as a call where the operand's type has it, or the file defines one of that name. Any other
operation on a value that is not a plain number or string counts as a read that can fail.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.symbols import Symbol
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import FIELD, name_refs_named, spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import children, skip_casts
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import LONGEST_INDEX_CHAIN, metamethod
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Extern, Type, TypeVariable, follow

_ARITHMETIC: Final = {
    "+": "__add",
    "-": "__sub",
    "*": "__mul",
    "/": "__div",
    "//": "__idiv",
    "%": "__mod",
    "^": "__pow",
}
_WITH_METATABLES: Final = kinds.TABLE | kinds.EXTERN
_LIBRARIES: Final = ("bit32", "buffer", "coroutine", "debug", "math", "os", "string", "table", "utf8", "vector")
# Given no table and no function, these only compute a result.
_PURE_PREFIXES: Final = ("math.", "string.", "bit32.", "utf8.")
_PURE_FUNCTIONS: Final = ("tostring", "tonumber")
_IMPURE_FUNCTIONS: Final = ("math.random", "math.randomseed", "string.gmatch", "string.split")
# These never fail, whatever their one argument is.
_TYPE_TESTS: Final = ("type", "typeof")
_NOT_RUN: Final = (ast.TypeNode, ast.PackNode, ast.Binding, ast.Identifier)


@final
class Effects:
    def __init__(self) -> None:
        # These hold only variables that are assigned somewhere after their declaration.
        self.reads: set[Symbol] = set()
        self.writes: set[Symbol] = set()
        self.reads_tables = False
        self.writes_tables = False
        # The code reads something that a call could change.
        self.reads_shared = False
        # The code calls something that may do anything.
        self.calls = False
        # Other code can tell whether it has run: it calls, prints or assigns.
        self.is_observable = False
        # It may keep the code after it from running, by a jump or an endless loop.
        self.exits = False
        self.can_fail = False
        # It could fail at a place where its operands are not narrowed as they are here.
        self.needs_types = False
        # Each run gives a new table or function.
        self.allocates = False

    @property
    def is_constant(self) -> bool:
        """Whether it gives the same value wherever and however often it runs."""
        return not (self.reads or self.reads_tables or self.is_observable or self.can_fail or self.allocates)

    def conflicts_with(self, other: Effects) -> bool:
        """Whether it matters which of the two runs first. Which of two errors is raised does not count."""
        return self._disturbs(other) or other._disturbs(self)

    def _disturbs(self, other: Effects) -> bool:
        return (
            (self.calls and other.reads_shared)
            or (self.writes_tables and other.reads_tables)
            or (self.is_observable and (other.is_observable or other.can_fail))
            or not self.writes.isdisjoint(other.reads)
        )


def operands(node: ast.Node) -> list[ast.Node]:
    """The parts that run before the node itself, in order. They include the blocks of a loop or a branch."""
    if isinstance(node, (ast.Function, ast.LocalFunction, ast.TypeAlias, ast.TypeFunction)):
        return []
    if isinstance(node, ast.Assign):
        return [*[part for target in node.targets for part in operands(target)], *node.values]
    if isinstance(node, ast.FunctionStat):
        return operands(node.target)
    return [child for child in children(node) if not isinstance(child, _NOT_RUN)]


def steps_of(root: ast.Node) -> list[ast.Node]:
    """Every node that runs when `root` does, each after its operands."""
    meter = current_meter()
    found: list[ast.Node] = []
    pending = [root]
    while pending:
        meter.tick()
        found.append(pending.pop())
        pending.extend(operands(found[-1]))
    return found[::-1]


def function_in(chain: list[ast.Node]) -> ast.Function | None:
    """The innermost function that contains the last node of a chain."""
    for node in reversed(chain[:-1]):
        if isinstance(node, ast.Function):
            return node
    return None


def builtin_name(model: SemanticModel, callee: ast.Expr) -> str:
    """The name of a global that the file never assigns, or of a standard library's member, such as `math.floor`.

    Empty for any other expression.
    """
    root = callee.owner if isinstance(callee, ast.Field) else callee
    symbol = model.module.bindings.symbol(root) if isinstance(root, ast.Name) else None
    if symbol is None or symbol.declaration is not None or symbol.writes:
        return ""
    if isinstance(callee, ast.Field):
        return f"{symbol.name}.{callee.name.text}" if symbol.name in _LIBRARIES else ""
    return symbol.name


@final
class EffectReader:
    """Computes the effects of the code in one function. The function is None for the top level."""

    def __init__(self, model: SemanticModel, function: ast.Function | None) -> None:
        self.model = model
        self._function = function
        self._bindings = model.module.bindings
        self._defined_metamethods: dict[str, bool] = {}
        self._writes: _Writes | None = None

    def effects_of(self, root: ast.Node) -> Effects:
        effects = Effects()
        self.add_all(effects, root)
        return effects

    def add_all(self, effects: Effects, root: ast.Node) -> None:
        meter = current_meter()
        for step in steps_of(root):
            meter.tick()
            self.add_step(effects, step)

    def add_step(self, effects: Effects, node: ast.Node) -> None:
        """Adds what a node does itself, once its operands have run."""
        if isinstance(node, ast.Name):
            self._read_variable(effects, node)
        elif isinstance(node, (ast.Field, ast.Index)):
            self._read_field(effects, node, node.owner)
        elif isinstance(node, ast.Call):
            self._call(effects, node)
        elif isinstance(node, ast.Binary):
            self._binary(effects, node.operator, node.left, node.right)
        elif isinstance(node, ast.Unary):
            self._unary(effects, node)
        elif isinstance(node, ast.Interpolated):
            for value in node.values:
                if self._kinds(value) & _WITH_METATABLES:
                    self._dispatch(effects, "__tostring", [value])
        elif isinstance(node, (ast.TableLiteral, ast.Function)):
            effects.allocates = True
        elif isinstance(node, ast.TableEntry):
            if isinstance(node.key, ast.Expr):
                effects.needs_types = True
                effects.can_fail |= bool(self._kinds(node.key) & kinds.NIL)
        elif isinstance(node, ast.Stat):
            self._statement(effects, node)

    def is_shared(self, symbol: Symbol) -> bool:
        """Whether a call could assign a variable. A call that yields lets the enclosing functions run too."""
        if not symbol.writes or (not symbol.captured_writes and symbol.function is self._function):
            return False
        return symbol.writes > 1 or symbol not in self._file_writes().functions

    def _statement(self, effects: Effects, node: ast.Stat) -> None:
        if isinstance(node, ast.Assign):
            for target in node.targets:
                self._write(effects, target)
        elif isinstance(node, ast.FunctionStat):
            self._write(effects, node.target)
        elif isinstance(node, ast.CompoundAssign):
            self._binary(effects, node.operator, node.target, node.value)
            self._write(effects, node.target)
        elif isinstance(node, ast.GenericFor):
            _run_anything(effects)
        elif isinstance(node, (ast.Return, ast.Break, ast.Continue, ast.While, ast.Repeat)):
            effects.exits = True

    def _read_variable(self, effects: Effects, name: ast.Name) -> None:
        symbol = self._bindings.symbol(name)
        if symbol is not None and symbol.writes:
            effects.reads.add(symbol)
            effects.reads_shared |= self.is_shared(symbol)

    def _write(self, effects: Effects, target: ast.Expr) -> None:
        effects.is_observable = True
        symbol = self._bindings.symbol(target)
        if symbol is not None:
            effects.writes.add(symbol)
        elif isinstance(target, (ast.Field, ast.Index)):
            effects.writes_tables = True
            if self._runs_code("__newindex", target.owner):
                _run_anything(effects)

    def _read_field(self, effects: Effects, node: ast.Expr, owner: ast.Expr) -> None:
        if builtin_name(self.model, node) and spelling_of(node) not in self._file_writes().fields:
            return
        effects.reads_tables = effects.needs_types = True
        if self._is_fixed_function(node, owner):
            return
        effects.reads_shared = True
        effects.can_fail |= self._kinds(owner) != kinds.TABLE
        if self._runs_code("__index", owner):
            _run_anything(effects)

    def _is_fixed_function(self, node: ast.Expr, owner: ast.Expr) -> bool:
        """Whether a field is a function that cannot be reassigned while the code runs.

        That holds for a function of a global or of a required module, and for one that only a top-level statement
        declares.
        """
        symbol, name = self._bindings.symbol(owner), spelling_of(node)
        if symbol is None or not name or self._kinds(node) != kinds.FUNCTION:
            return False
        writes = self._file_writes()
        if name in writes.fields or symbol in writes.dictionaries:
            return False
        return symbol.is_import or symbol.declaration is None or (symbol, name) in writes.members

    def _call(self, effects: Effects, call: ast.Call) -> None:
        if call.method is None:
            name = builtin_name(self.model, call.callee)
        else:
            name = "string." + call.method.text if self._kinds(call.callee) == kinds.STRING else ""
        if name in _TYPE_TESTS and len(call.arguments) == 1 and not isinstance(call.arguments[0], ast.Call):
            return
        is_pure = name in _PURE_FUNCTIONS or (name.startswith(_PURE_PREFIXES) and name not in _IMPURE_FUNCTIONS)
        if not (is_pure or name == "print") or not (name.startswith("math.") or self._are_plain(call.arguments)):
            _run_anything(effects)
        elif is_pure:
            effects.can_fail = effects.needs_types = True
        else:
            effects.is_observable = True

    def _are_plain(self, values: list[ast.Expr]) -> bool:
        return not any(self._kinds(value) & (_WITH_METATABLES | kinds.FUNCTION) for value in values)

    def _binary(self, effects: Effects, operator: str, left: ast.Expr, right: ast.Expr) -> None:
        if operator in ("and", "or"):
            return
        both = self._kinds(left) | self._kinds(right)
        if operator in ("==", "~="):
            may_ask = bool(self._kinds(left) & self._kinds(right) & _WITH_METATABLES)
            if may_ask and (self._runs_code("__eq", left) or self._runs_code("__eq", right)):
                _run_anything(effects)
            return
        effects.needs_types |= not (isinstance(left, ast.Number) and isinstance(right, ast.Number))
        if operator == "..":
            if both & ~(kinds.NUMBER | kinds.STRING):
                self._dispatch(effects, "__concat", [left, right])
        elif operator in _ARITHMETIC:
            if both != kinds.NUMBER:
                self._dispatch(effects, _ARITHMETIC[operator], [left, right])
        elif both not in (kinds.NUMBER, kinds.STRING):
            # Luau falls back on `__lt` when there is no `__le`.
            self._dispatch(effects, "__lt", [left, right])
            self._dispatch(effects, "__le", [left, right])

    def _unary(self, effects: Effects, node: ast.Unary) -> None:
        if node.operator == "not" or (node.operator == "-" and isinstance(node.operand, ast.Number)):
            return
        effects.needs_types = True
        operand = self._kinds(node.operand)
        if node.operator == "#" and operand == kinds.TABLE and not self._runs_code("__len", node.operand):
            effects.reads_tables = effects.reads_shared = True
        elif operand != (kinds.STRING if node.operator == "#" else kinds.NUMBER):
            self._dispatch(effects, "__len" if node.operator == "#" else "__unm", [node.operand])

    def _dispatch(self, effects: Effects, event: str, values: list[ast.Expr]) -> None:
        effects.can_fail = True
        if any(self._kinds(value) & _WITH_METATABLES for value in values):
            effects.reads_tables = effects.reads_shared = effects.allocates = True
        if any(self._runs_code(event, value) for value in values):
            _run_anything(effects)

    def _kinds(self, value: ast.Expr) -> int:
        """The kinds that a value may have at run time.

        Casts and types inferred from a parameter's uses are not trusted.
        """
        known = self.model.type_of(skip_casts(value))
        return kinds.EVERY if known is None or isinstance(known, TypeVariable) else kinds_of(known) or kinds.EVERY

    def _runs_code(self, event: str, value: ast.Expr) -> bool:
        if not self._kinds(value) & kinds.TABLE:
            return False
        known = self.model.type_of(skip_casts(value))
        return self._file_defines(event) or (known is not None and _has_handler(known, event))

    def _file_defines(self, event: str) -> bool:
        if event not in self._defined_metamethods:
            written = [
                name_ref.value
                for name_ref in name_refs_named(self.model.module.document, event)
                if name_ref.kind == FIELD and name_ref.value is not None
            ]
            self._defined_metamethods[event] = any(self._kinds(value) & kinds.FUNCTION for value in written)
        return self._defined_metamethods[event]

    def _file_writes(self) -> _Writes:
        if self._writes is None:
            self._writes = _Writes(self.model)
        return self._writes


def _run_anything(effects: Effects) -> None:
    effects.calls = effects.is_observable = effects.can_fail = effects.allocates = True
    effects.reads_tables = effects.reads_shared = True


def _has_handler(known: Type, event: str) -> bool:
    """Whether a table's metamethod is a function, there or further along a chain of tables such as `__index` makes."""
    owners = list(union_members(known))
    for depth, owner in enumerate(owners):
        current_meter().tick()
        handler = None if isinstance(follow(owner), Extern) else metamethod(owner, event)
        if handler is not None and kinds_of(handler) & kinds.FUNCTION:
            return True
        if handler is not None and depth < LONGEST_INDEX_CHAIN:
            owners.append(handler)
    return False


@final
class _Writes:
    """What a file assigns. Top-level function statements are kept apart, since they act as declarations."""

    def __init__(self, model: SemanticModel) -> None:
        bindings, meter = model.module.bindings, current_meter()
        self.functions: set[Symbol] = set()
        self.members: set[tuple[Symbol, str]] = set()
        self.fields: set[str] = set()
        # The variables whose tables are written by a computed key.
        self.dictionaries: set[Symbol] = set()
        declared: set[ast.Node] = set()
        for statement in model.module.document.top.block.statements:
            meter.tick()
            if isinstance(statement, ast.FunctionStat):
                target = statement.target
                symbol = bindings.symbol(target.owner if isinstance(target, ast.Field) else target)
                declared.add(target)
                if symbol is not None and isinstance(target, ast.Field):
                    self.members.add((symbol, target.name.text))
                elif symbol is not None:
                    self.functions.add(symbol)
        for unit in bindings.units.values():
            for written in unit.field_writes:
                meter.tick()
                owner = bindings.symbol(skip_casts(written.owner)) if isinstance(written, ast.Index) else None
                if written not in declared and spelling_of(written):
                    self.fields.add(spelling_of(written))
                elif owner is not None:
                    self.dictionaries.add(owner)
