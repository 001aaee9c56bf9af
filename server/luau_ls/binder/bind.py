"""Walks a unit and resolves each name to its symbol."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import (
    GLOBAL,
    LOCAL,
    LOCAL_FUNCTION,
    LOOP_VARIABLE,
    PARAMETER,
    SANDBOX_NAME,
    Symbol,
    TypeScope,
    UnitBindings,
)
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit


def _calls_require(call: ast.Call) -> bool:
    callee = call.callee
    return call.method is None and isinstance(callee, ast.Name) and callee.name == "require"


@final
class Binder:
    def __init__(self, out: UnitBindings, units: dict[Unit, UnitBindings], globals_: dict[str, Symbol]) -> None:
        self.out = out
        self.meter = current_meter()
        self.units = units
        self.globals = globals_
        self.function = out.function
        self.types = out.outer_types
        self.last = out.last_outer_symbol
        self.visible: dict[str, Symbol] = {}
        symbol = self.last
        while symbol is not None:
            self.meter.tick()
            self.visible.setdefault(symbol.name, symbol)
            symbol = symbol.previous
        # Inside a type function: the locals that it cannot reach, and the free names of its body.
        self.unreachable: dict[str, Symbol] = {}
        self.sandbox: dict[str, Symbol] | None = None
        self.alias: ast.TypeAlias | None = None
        # The imports of the enclosing blocks. Like aliases, their types can be named anywhere in the block.
        self.imports = out.outer_imports
        self.hoisted: dict[ast.Node, Symbol] = {}
        self.generic_references = 0

    # Scopes

    def declare(self, node: ast.Node, name: str, kind: str, scope_start: int) -> Symbol:
        self.meter.tick()
        symbol = self.hoisted.pop(node, None) or Symbol(name, kind, node, self.function)
        symbol.shadows = self.visible.get(name)
        symbol.previous = self.last
        symbol.scope_start = scope_start
        self.visible[name] = self.last = symbol
        self.out.symbols[node] = symbol
        self.out.declared.append(symbol)
        return symbol

    def leave(self, last: Symbol | None, scope_end: int) -> None:
        while self.last is not last and self.last is not None:
            self.meter.tick()
            symbol = self.last
            symbol.scope_end = scope_end
            if symbol.shadows is None:
                del self.visible[symbol.name]
            else:
                self.visible[symbol.name] = symbol.shadows
            self.last = symbol.previous

    def enter_types(self, node: ast.Node, names: dict[str, ast.Node]) -> None:
        self.types = TypeScope(self.types, node, names)
        self.out.type_scopes.append(self.types)

    def enter_generics(self, node: ast.Node, generics: list[ast.GenericParameter]) -> None:
        if not generics:
            return
        names: dict[str, ast.Node] = {}
        self.enter_types(node, names)
        for generic in generics:
            if generic.default is not None:
                self.annotation(generic.default)
            names.setdefault(generic.name, generic)

    def resolve(self, node: ast.Name) -> Symbol:
        symbol = self.visible.get(node.name)
        if symbol is None:
            undeclared = self.globals if self.sandbox is None else self.sandbox
            symbol = undeclared.get(node.name)
            if symbol is None:
                symbol = undeclared[node.name] = self.undeclared_symbol(node.name)
        self.out.symbols[node] = symbol
        return symbol

    def undeclared_symbol(self, name: str) -> Symbol:
        if self.sandbox is None:
            return Symbol(name, GLOBAL, None, None)
        symbol = Symbol(name, SANDBOX_NAME, None if self.types is None else self.types.find(name), None)
        symbol.shadows = self.unreachable.get(name)
        return symbol

    def read(self, node: ast.Name) -> None:
        symbol = self.resolve(node)
        self.out.reads[symbol] = self.out.reads.get(symbol, 0) + 1

    def write(self, target: ast.Expr) -> None:
        if not isinstance(target, ast.Name):
            self.expression(target)
            self.out.field_writes.append(target)
            return
        symbol = self.resolve(target)
        symbol.writes += 1
        if symbol.function is self.function:
            symbol.last_write = target.start
        self.out.writes.append(target)
        if symbol.function is not self.function:
            symbol.captured_writes += 1
            self.out.captured_writes.append(symbol)

    # Statements

    def block(self, block: ast.Block, until: ast.Expr | None = None) -> None:
        last, types, outer_imports = self.last, self.types, self.imports
        names: dict[str, ast.Node] = {}
        imports: dict[str, Symbol] = {}
        for statement in block.statements:
            self.meter.tick()
            if isinstance(statement, (ast.TypeAlias, ast.TypeFunction, ast.DeclareExtern)):
                names.setdefault(statement.name.text, statement)
            elif isinstance(statement, ast.Local):
                self.hoist_imports(statement, imports)
        if imports:
            self.meter.tick(len(outer_imports))
            self.imports = {**outer_imports, **imports}
        if names:
            self.enter_types(block, names)
        for statement in block.statements:
            self.statement(statement)
        if until is not None:
            self.expression(until)
        self.leave(last, block.end if until is None else until.end)
        self.types, self.imports = types, outer_imports

    def hoist_imports(self, node: ast.Local, imports: dict[str, Symbol]) -> None:
        """Makes the symbols of `local name = require(...)` early, for the annotations above the statement."""
        for index, value in enumerate(node.values):
            if index < len(node.bindings) and isinstance(value, ast.Call) and _calls_require(value):
                binding = node.bindings[index]
                symbol = self.hoisted[binding] = Symbol(binding.name, LOCAL, binding, self.function)
                path = value.arguments[0] if value.arguments else None
                symbol.import_path = path.value if isinstance(path, ast.String) else None
                imports.setdefault(binding.name, symbol)

    def statement(self, node: ast.Stat) -> None:
        self.meter.tick()
        if isinstance(node, ast.ExprStat):
            self.expression(node.value)
        elif isinstance(node, ast.Local):
            self.local(node)
        elif isinstance(node, ast.Assign):
            for target in node.targets:
                self.write(target)
            self.expressions(node.values)
        elif isinstance(node, ast.If):
            for index, condition in enumerate(node.conditions):
                self.expression(condition)
                self.block(node.blocks[index])
            if node.otherwise is not None:
                self.block(node.otherwise)
        elif isinstance(node, ast.Return):
            self.expressions(node.values)
            if node.values and self.function is not None:
                self.out.functions_with_results.add(self.function)
        elif isinstance(node, ast.LocalFunction):
            symbol = self.declare(node.binding, node.binding.name, LOCAL_FUNCTION, node.binding.end)
            symbol.is_const = node.is_const
            self.function_value(node.function)
        elif isinstance(node, ast.FunctionStat):
            self.write(node.target)
            self.function_value(node.function)
        elif isinstance(node, ast.CompoundAssign):
            self.write(node.target)
            self.expression(node.value)
        elif isinstance(node, ast.Do):
            self.block(node.body)
        elif isinstance(node, (ast.While, ast.Repeat, ast.NumericFor, ast.GenericFor)):
            self.loop(node)
        else:
            self.declaration(node)

    def local(self, node: ast.Local) -> None:
        self.expressions(node.values)
        self.binding_annotations(node.bindings)
        for index, binding in enumerate(node.bindings):
            # A cursor at the very end of the statement is still in its last value.
            symbol = self.declare(binding, binding.name, LOCAL, node.end + 1)
            symbol.is_const = node.is_const
            symbol.is_import = index < len(node.values) and self.is_require(node.values[index])

    def bindings(self, bindings: list[ast.Binding], kind: str, scope_start: int) -> None:
        self.binding_annotations(bindings)
        for binding in bindings:
            self.declare(binding, binding.name, kind, scope_start)

    def binding_annotations(self, bindings: list[ast.Binding]) -> None:
        for binding in bindings:
            if binding.annotation is not None:
                self.annotation(binding.annotation)

    def loop(self, node: ast.Stat) -> None:
        last, first_write = self.last, len(self.out.writes)
        if isinstance(node, ast.While):
            self.expression(node.condition)
            self.block(node.body)
        elif isinstance(node, ast.Repeat):
            self.block(node.body, node.condition)
        elif isinstance(node, ast.NumericFor):
            self.expression(node.first)
            self.expression(node.last)
            if node.step is not None:
                self.expression(node.step)
            self.bindings([node.binding], LOOP_VARIABLE, node.body.start)
            self.block(node.body)
            self.leave(last, node.body.end)
        elif isinstance(node, ast.GenericFor):
            self.expressions(node.values)
            self.bindings(node.bindings, LOOP_VARIABLE, node.body.start)
            self.block(node.body)
            self.leave(last, node.body.end)
        self.meter.tick(len(self.out.writes) - first_write)
        written = dict.fromkeys([self.out.symbols[name] for name in self.out.writes[first_write:]])
        self.out.loop_writes[node] = [
            symbol for symbol in written if symbol.kind == GLOBAL or self.visible.get(symbol.name) is symbol
        ]

    def declaration(self, node: ast.Stat) -> None:
        types = self.types
        if isinstance(node, ast.TypeAlias):
            if self.function is not None:
                self.out.open_aliases.add(node)
            outer, self.alias = self.alias, node
            self.enter_generics(node, node.generics)
            self.annotation(node.value)
            self.alias = outer
        elif isinstance(node, ast.TypeFunction):
            self.type_function(node)
        elif isinstance(node, ast.DeclareGlobal):
            self.annotation(node.annotation)
        elif isinstance(node, ast.DeclareFunction):
            self.signature(node, node.signature)
        elif isinstance(node, ast.DeclareExtern):
            if node.parent is not None:
                self.type_reference(node.parent, node.parent.text)
            self.members(node.properties, node.indexer)
            for method in node.methods:
                self.declaration(method)
        self.types = types

    def type_function(self, node: ast.TypeFunction) -> None:
        visible, unreachable, sandbox, last = self.visible, self.unreachable, self.sandbox, self.last
        self.visible, self.unreachable, self.last = {}, visible, None
        self.sandbox = self.out.sandbox_names[node] = {}
        self.function_value(node.function)
        self.visible, self.unreachable, self.sandbox, self.last = visible, unreachable, sandbox, last

    # Expressions

    def expressions(self, values: list[ast.Expr]) -> None:
        for value in values:
            self.expression(value)

    def expression(self, node: ast.Expr) -> None:
        self.meter.tick()
        if isinstance(node, ast.Name):
            self.read(node)
        elif isinstance(node, ast.Field):
            self.expression(node.owner)
        elif isinstance(node, ast.Call):
            self.call(node)
        elif isinstance(node, (ast.String, ast.Number)):
            pass
        elif isinstance(node, ast.Binary):
            left: ast.Expr = node
            while isinstance(left, ast.Binary):
                self.expression(left.right)
                left = left.left
            self.expression(left)
        elif isinstance(node, ast.Index):
            self.expression(node.owner)
            self.expression(node.key)
        elif isinstance(node, ast.TableLiteral):
            for entry in node.entries:
                if isinstance(entry.key, ast.Expr):
                    self.expression(entry.key)
                self.expression(entry.value)
        elif isinstance(node, ast.Function):
            self.function_value(node)
        elif isinstance(node, ast.Unary):
            self.expression(node.operand)
        elif isinstance(node, ast.Group):
            self.expression(node.inner)
        elif isinstance(node, ast.Cast):
            self.expression(node.value)
            self.annotation(node.annotation)
        elif isinstance(node, ast.Interpolated):
            self.expressions(node.values)
        elif isinstance(node, ast.IfElse):
            self.expressions([*node.conditions, *node.values, node.otherwise])
        elif isinstance(node, ast.Instantiation):
            self.expression(node.function)
            self.type_arguments(node.type_arguments)
        elif isinstance(node, ast.BrokenExpr):
            self.expressions(node.parts)

    def call(self, node: ast.Call) -> None:
        self.expression(node.callee)
        self.type_arguments(node.type_arguments)
        self.expressions(node.arguments)
        if self.is_require(node):
            self.out.requires.append(node)

    def is_require(self, node: ast.Expr) -> bool:
        return isinstance(node, ast.Call) and _calls_require(node) and self.out.symbols[node.callee].kind == GLOBAL

    def function_value(self, node: ast.Function) -> None:
        last, types, outer = self.last, self.types, self.function
        self.function = node
        signature = node.signature
        # As in Luau, `typeof` in a signature cannot see the parameters.
        self.signature(node, signature)
        if node.is_method:
            self.declare(node, "self", PARAMETER, signature.end)
        for parameter in signature.parameters:
            self.declare(parameter, parameter.name, PARAMETER, signature.end)
        content = node.content
        if isinstance(content, Unit):
            enclosing = self.out
            self.out = self.units[content] = UnitBindings(content, node)
            self.out.last_outer_symbol, self.out.outer_types = self.last, self.types
            self.out.outer_imports = self.imports
            self.block(content.block)
            self.out = enclosing
        else:
            self.block(content)
        self.leave(last, signature.end + 1 if isinstance(content, Unit) else max(content.end, signature.end))
        self.types, self.function = types, outer

    # Types

    def signature(self, node: ast.Node, signature: ast.Signature) -> None:
        self.enter_generics(node, signature.generics)
        self.binding_annotations(signature.parameters)
        if signature.varargs_annotation is not None:
            self.annotation(signature.varargs_annotation)
        if signature.returns is not None:
            self.annotation(signature.returns)

    def type_reference(self, node: ast.Node, name: str) -> None:
        declaration = None if self.types is None else self.types.find(name, isinstance(node, ast.GenericPack))
        if declaration is not None:
            self.out.type_declarations[node] = declaration
            if isinstance(declaration, ast.GenericParameter):
                self.generic_references += 1

    def type_arguments(self, arguments: list[ast.TypeNode | ast.PackNode] | None) -> None:
        if arguments is not None:
            for argument in arguments:
                self.annotation(argument)

    def members(self, properties: list[ast.PropertyType], indexer: ast.IndexerType | None) -> None:
        for member in properties:
            self.annotation(member.value)
        if indexer is not None:
            if indexer.key is not None:
                self.annotation(indexer.key)
            self.annotation(indexer.value)

    def annotation(self, node: ast.Node) -> None:
        self.meter.tick()
        if isinstance(node, ast.TypeName):
            if node.module is None:
                self.type_reference(node, node.name.text)
            else:
                self.module_prefix(node.module)
            self.type_arguments(node.arguments)
        elif isinstance(node, (ast.OptionalType, ast.GroupType)):
            self.annotation(node.inner)
        elif isinstance(node, ast.PackList):
            for member in node.head:
                self.annotation(member)
            if node.tail is not None:
                self.annotation(node.tail)
        elif isinstance(node, ast.TableType):
            self.members(node.properties, node.indexer)
        elif isinstance(node, ast.FunctionType):
            types = self.types
            self.enter_generics(node, node.generics)
            self.annotation(node.parameters)
            self.annotation(node.returns)
            self.types = types
        elif isinstance(node, (ast.UnionType, ast.IntersectionType)):
            for member in node.members:
                self.annotation(member)
        elif isinstance(node, ast.VariadicPack):
            self.annotation(node.element)
        elif isinstance(node, ast.GenericPack):
            self.type_reference(node, node.name)
        elif isinstance(node, ast.TypeOf):
            if self.alias is not None:
                self.out.typeof_aliases.add(self.alias)
            before = self.generic_references
            self.expression(node.value)
            if self.generic_references > before:
                self.out.generic_typeofs.add(node)

    def module_prefix(self, node: ast.Name) -> None:
        """Imported types have their own namespace, so only another import hides a module."""
        nearest = self.visible.get(node.name) or self.unreachable.get(node.name)
        symbol = nearest
        while symbol is not None and not symbol.is_import:
            symbol = symbol.shadows
        symbol = symbol or nearest or self.imports.get(node.name)
        if symbol is None:
            self.read(node)
        else:
            self.out.symbols[node] = symbol
            self.out.reads[symbol] = self.out.reads.get(symbol, 0) + 1
