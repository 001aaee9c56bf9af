"""A run of selected statements, and the variables that go into it and come out of it."""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.symbols import Symbol
from luau_ls.ide.code_actions.edits import comments_between, is_about_file, is_inside_token
from luau_ls.ide.code_actions.evaluation_order import builtin_name
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.lints.layout import precedes_parenthesis
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import LOOPS, chain_to, children, nodes_under

# These inspect the call stack, which extraction makes one call deeper.
_STACK_READERS: Final = ("debug.info", "debug.traceback", "getfenv", "setfenv")


def selected_statements(model: SemanticModel, start: int, end: int) -> SelectedStatements | None:
    """None unless the span is whole statements of one block, perhaps with the comments around them."""
    document = model.module.document
    chain = chain_to(document.top, start, end)
    while chain and not isinstance(chain[-1], ast.Block):
        chain.pop()
    block = chain[-1] if chain else None
    if not isinstance(block, ast.Block) or is_inside_token(document, start) or is_inside_token(document, end):
        return None
    current_meter().tick(len(block.statements))
    touched = [statement for statement in block.statements if statement.file_start < end and start < statement.file_end]
    if not touched or touched[0].file_start < start or touched[-1].file_end > end:
        return None
    if any(is_about_file(comment) for comment in comments_between(document, start, touched[0].file_start)):
        return None
    return SelectedStatements(model, chain, touched, start, end)


@final
class SelectedStatements:
    def __init__(
        self, model: SemanticModel, chain: list[ast.Node], statements: list[ast.Stat], start: int, end: int
    ) -> None:
        self._model = model
        self._bindings = model.module.bindings
        # The ancestors of the statements, ending with their block.
        self.chain = chain
        self.statements = statements
        self.start = start
        self.end = end
        # The top-level statement that holds them, or at the top level the first of them.
        self.home = statements[0] if len(chain) == 1 else chain[1]
        self.returns = isinstance(statements[-1], ast.Return)
        self._inside = [node for statement in statements for node in nodes_under(statement)]
        # The variables that are declared outside the selection, with their uses in it, and the field paths that start
        # from those variables.
        self.outer: dict[Symbol, list[ast.Name]] = {}
        self.paths: dict[str, list[ast.Field]] = {}
        self._read_uses()
        # `passed` has the variables that a function above `home` could not see. `changed` has those of them that the
        # selection assigns.
        self.passed = {symbol for symbol in self.outer if self._is_left_behind(symbol.declaration)}
        self.assigned = {node for unit in self._bindings.units.values() for node in unit.writes}
        self.changed = [
            symbol
            for symbol, names in self.outer.items()
            if symbol in self.passed and not self.assigned.isdisjoint(names)
        ]
        # The passed variables whose first use is a statement such as `y = 1`, so that the old value is not needed.
        self.overwritten = self._overwritten()
        # The locals that the selection declares in its block. The results are those of them that are used after it.
        self._declared = self._declared_locals()
        self.results = self._named_later()
        # The variables that are assigned somewhere, and that a closure names.
        self.captured = self._captured()

    def can_be_a_function(self) -> bool:
        # A type function cannot call the module's functions.
        if any(isinstance(node, ast.TypeFunction) for node in self.chain) or precedes_parenthesis(self.statements[-1]):
            return False
        if self._depends_on_place():
            return False
        if any(self._is_left_behind(self._bindings.type_declaration(node)) for node in self._inside):
            return False
        # A closure would not see changes to a copy, and an imported module's types would not be found under its name.
        if any(symbol in self.captured or symbol.is_import for symbol in [*self.passed, *self.results]):
            return False
        if not self.changed or self.returns:
            return True
        # A new local must not shadow a variable that has to be returned, or one that is an argument.
        hides_result = not {symbol.name for symbol in self._declared}.isdisjoint([other.name for other in self.changed])
        hides_argument = not {symbol.name for symbol in self.results}.isdisjoint([other.name for other in self.outer])
        return not hides_result and not hides_argument

    def _read_uses(self) -> None:
        meter = current_meter()
        spellings: dict[ast.Node, str] = {}
        # In reverse, an owner comes before its field.
        for node in reversed(self._inside):
            meter.tick()
            symbol = self._bindings.symbol(node) if isinstance(node, ast.Name) else None
            if isinstance(node, ast.Name) and symbol is not None and not self._holds(symbol.declaration):
                spellings[node] = symbol.name
            elif isinstance(node, ast.Field) and node.owner in spellings:
                spellings[node] = f"{spellings[node.owner]}.{node.name.text}"
        for node in self._inside:
            meter.tick()
            symbol = self._bindings.symbol(node) if node in spellings else None
            if isinstance(node, ast.Name) and symbol is not None:
                self.outer.setdefault(symbol, []).append(node)
            elif isinstance(node, ast.Field) and node in spellings:
                self.paths.setdefault(spellings[node], []).append(node)
        # A path that is assigned cannot be passed by value.
        written = {target for unit in self._bindings.units.values() for target in unit.field_writes}
        self.paths = {path: uses for path, uses in self.paths.items() if written.isdisjoint(uses)}

    def _holds(self, declaration: ast.Node | None) -> bool:
        return declaration is not None and self.start <= declaration.file_start < self.end

    def _is_left_behind(self, declaration: ast.Node | None) -> bool:
        if declaration is None or self._holds(declaration):
            return False
        return self.home.file_start <= declaration.file_start < self.home.file_end

    def _overwritten(self) -> set[Symbol]:
        found: set[Symbol] = set()
        for statement in self.statements:
            current_meter().tick()
            if isinstance(statement, ast.Assign) and len(statement.targets) == 1:
                symbol = self._bindings.symbol(statement.targets[0])
                names = self.outer[symbol] if symbol is not None and symbol in self.passed else []
                is_read = len(names) > 1 and names[1].file_start < statement.file_end
                if symbol is not None and names[:1] == statement.targets and not is_read:
                    found.add(symbol)
        return found

    def _declared_locals(self) -> list[Symbol]:
        declarations: list[ast.Binding] = []
        for statement in self.statements:
            if isinstance(statement, ast.Local):
                declarations += statement.bindings
            elif isinstance(statement, ast.LocalFunction):
                declarations.append(statement.binding)
        symbols = [self._bindings.symbol(binding) for binding in declarations]
        return [symbol for symbol in symbols if symbol is not None]

    def _named_later(self) -> list[Symbol]:
        declared, later = set(self._declared), set[Symbol]()
        for unit in self._bindings.units.values() if declared else []:
            current_meter().tick(1 + len(unit.symbols))
            later.update(
                [symbol for node, symbol in unit.symbols.items() if symbol in declared and node.file_start >= self.end]
            )
        return [symbol for symbol in self._declared if symbol in later]

    def _captured(self) -> set[Symbol]:
        changing = {symbol for symbol in [*self.outer, *self.results] if symbol.writes}
        found: set[Symbol] = set()
        meter = current_meter()
        pending: list[tuple[ast.Node, ast.Function | None]] = [(self.chain[0], None)] if changing else []
        while pending:
            meter.tick()
            node, function = pending.pop()
            symbol = self._bindings.symbol(node) if isinstance(node, ast.Name) else None
            if symbol is not None and symbol in changing and symbol.function is not function:
                found.add(symbol)
            inner = node if isinstance(node, ast.Function) else function
            pending.extend([(child, inner) for child in children(node)])
        return found

    def _depends_on_place(self) -> bool:
        """Whether the statements would behave differently in another function.

        They would if they use `...`, declare a type, inspect the stack, or jump out other than by a final `return`.
        """
        meter = current_meter()
        pending: list[tuple[ast.Node, bool]] = [(statement, False) for statement in self.statements]
        while pending:
            meter.tick()
            node, is_in_loop = pending.pop()
            if isinstance(node, (ast.Varargs, ast.TypeAlias, ast.TypeFunction, ast.BrokenExpr)):
                return True
            if isinstance(node, (ast.Break, ast.Continue)) and not is_in_loop:
                return True
            if isinstance(node, ast.Return) and not self.returns:
                return True
            if isinstance(node, ast.Call) and node.method is None and self._reads_stack(node):
                return True
            if not isinstance(node, ast.Function):
                pending.extend([(child, is_in_loop or isinstance(node, LOOPS)) for child in children(node)])
        return False

    def _reads_stack(self, call: ast.Call) -> bool:
        name = builtin_name(self._model, call.callee)
        if name != "error" or len(call.arguments) < 2:
            return name in _STACK_READERS
        level = call.arguments[1]
        return not isinstance(level, ast.Number) or level.text not in ("0", "1")
