"""The semantic model of one module: the types of its expressions, and the declarations that its names refer to."""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.binder.symbols import PARAMETER, SANDBOX_NAME, Symbol
from luau_ls.checker.infer.classes import instances_of
from luau_ls.checker.infer.tables import candidates
from luau_ls.checker.resolver import Import
from luau_ls.diagnostics import Diagnostic
from luau_ls.ide.semantics.name_refs import FIELD, TYPE, NameRef, name_node, name_span, spelling_of
from luau_ls.ide.semantics.relocate import CurrentNodes
from luau_ls.meter import current_meter
from luau_ls.portability.availability import global_origins, runtimes_at
from luau_ls.runtimes.sets import ALL
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import file_start, path_at, skip_casts, skip_parens
from luau_ls.types.members import all_properties, find_property, metamethod
from luau_ls.types.terms import (
    Alias,
    AliasType,
    Function,
    Intersection,
    Metatable,
    Property,
    Type,
    TypeFunction,
    TypeVariable,
    Union,
    follow,
)
from luau_ls.workspace.graph.module import Module
from luau_ls.workspace.workspace import Workspace

# How many fields and locals are followed back to a value whose type is known.
_MOST_FIELD_STEPS: Final = 8
# The search for a field stops after this many cases, parents and parts of a type.
_MOST_CASES: Final = 1000


class Site(NamedTuple):
    """The span of a name in a file."""

    path: str
    start: int
    end: int


def site_of(declaration: ast.Node) -> Site:
    """The span of a declaration's name. For a node with no name, such as a table, an empty span at its start."""
    path, name = declaration.unit.source.path, spelling_of(declaration)
    if isinstance(declaration, ast.Function):
        declaration = declaration.signature
    if not name:
        return Site(path, declaration.file_start, declaration.file_start)
    start, end = name_span(name_node(declaration), name)
    return Site(path, start, end)


def members_named(owner: Type, name: str, with_hidden: bool = False) -> list[Property]:
    """The declared fields that `owner.name` may be. `with_hidden` adds the inherited ones that those override."""
    found: list[Property] = []
    pending, seen = [owner], set[Type]()
    meter = current_meter()
    while pending and len(seen) < _MOST_CASES:
        meter.tick()
        target = follow(pending.pop())
        if target in seen:
            continue
        seen.add(target)
        if isinstance(target, (Union, Intersection)):
            pending.extend(reversed(target.members))
        elif isinstance(target, TypeVariable):
            pending.extend(target.upper)
        elif isinstance(target, Metatable):
            direct = find_property(target.table, name)
            fallback = metamethod(target, "__index") if with_hidden or direct is None or direct.origin is None else None
            pending.extend([target.table] if fallback is None else [fallback, target.table])
        else:
            member = find_property(target, name)
            if member is not None and member.origin is not None:
                found.append(member)
    return found


@final
class SemanticModel:
    """Answers the features' questions about one module, and checks only the units that each needs.

    It is valid until the next edit.
    """

    def __init__(self, workspace: Workspace, module: Module, current: CurrentNodes | None = None) -> None:
        self.workspace = workspace
        self.module = module
        self.current = current or CurrentNodes(workspace)
        self._receivers: dict[Symbol, list[Type]] = {}
        self._instances: dict[Type, list[Type]] = {}
        self._with_fields: set[Type] = set()
        # Maps each value to the constructor that contains it. Filled in when a method of that constructor is looked up.
        self._constructors: dict[ast.Node, ast.TableLiteral] = {}

    def type_of(self, node: ast.Node) -> Type | None:
        if isinstance(node, ast.Binding):
            symbol = self.module.bindings.symbol(node)
            content = None if symbol is None or symbol.function is None else symbol.function.content
            if node.unit.is_top and content is not None and not isinstance(content, ast.Block):
                # An outermost function's parameters get their types when its body is checked.
                self.module.check.facts(content)
        return self.module.check.facts(node.unit).types.get(node)

    def contextual_type(self, value: ast.Node) -> Type | None:
        """The type that the checker expected of an expression."""
        return self.module.check.facts(value.unit).expected.get(value)

    def table_shapes(self, literal: ast.TableLiteral) -> list[Type]:
        """The cases of a constructor's contextual type that match its tags and keys best."""
        expected = self.contextual_type(literal)
        return [] if expected is None else candidates(literal, expected)

    def called_function(self, call: ast.Call) -> Function | None:
        """The overload that the checker chose for a call."""
        return self.module.check.facts(call.unit).calls.get(call)

    def assigned_global_type(self, symbol: Symbol) -> Type | None:
        """The type of a global that this module assigns, as its functions see it."""
        variable = self.module.check.top.variables.get(symbol)
        return None if variable is None else variable.captured

    def runtime_guard(self, start: int, end: int) -> str | None:
        """The condition under which the unportable use at exactly this span would be safe."""
        for node, condition in self.module.check.facts(self.module.document.unit_at(start)).guards.items():
            current_meter().tick()
            if (node.file_start, node.file_end) == (start, end):
                return condition
        return None

    def type_diagnostics(self) -> list[Diagnostic]:
        """What the checker reports for the whole module, before configured severities and ignore comments apply."""
        return self.module.check.diagnostics()

    def exported_names(self) -> set[str]:
        """The fields of the value that the module returns."""
        value = self.module.check.interface().value
        return set() if value is None else set(all_properties(value))

    def value_type(self, name_ref: NameRef) -> Type | None:
        """The type of the variable or the field, or the type that is named."""
        if name_ref.kind == FIELD and not isinstance(name_ref.holder, (ast.TableEntry, ast.PropertyType)):
            reads = [member.read for member in self.members(name_ref) if member.read is not None]
            if len(reads) == 1:
                return reads[0]
        if isinstance(name_ref.holder, ast.TableEntry):
            return self.type_of(name_ref.holder.value)
        if isinstance(name_ref.holder, ast.PropertyType) and name_ref.container is not None:
            table = self.type_of(name_ref.container)
            member = None if table is None else find_property(table, name_ref.name)
            return None if member is None else member.read or member.write
        return self.type_of(name_ref.node if isinstance(name_ref.holder, ast.Call) else name_ref.holder)

    def declarations(self, name_ref: NameRef) -> list[ast.Node]:
        """The nodes that declare a name. A field of a union may have several, and an undeclared name has none."""
        found = [self.current.of(origin) for origin in self.origins(name_ref)]
        return list(dict.fromkeys([node for node in found if node is not None]))

    def origins(self, name_ref: NameRef) -> list[object]:
        """Like `declarations`, but cheaper, since the nodes may be from before the last edit."""
        holder = name_ref.holder
        if name_ref.kind == FIELD:
            members = self.members(name_ref)
            is_declaration = name_ref.container is not None
            return [member.origin for member in members] or ([holder] if is_declaration else [])
        if name_ref.kind == TYPE:
            return [holder] if name_ref.is_write else self._type_origins(name_ref)
        symbol = self.module.bindings.symbol(holder)
        if symbol is None or symbol.declaration is not None:
            return [holder if symbol is None else symbol.declaration]
        return self._global_origins(symbol, holder)

    # Variables

    def _global_origins(self, symbol: Symbol, use: ast.Node) -> list[object]:
        module, name = self.module, symbol.name
        environment = module.environment
        if symbol.kind == SANDBOX_NAME:
            declared = environment.sandbox.origin(name) or environment.standard.origin(name)
            return [declared or _origin_of(environment.type_named(name))]
        declared_here = module.document.declarations().globals.get(name) if module.document.is_definition else None
        if declared_here is not None:
            return [declared_here.statement()]
        runtimes = ALL
        if len(environment.runtimes_declaring(name)) > 1:
            runtimes = runtimes_at(module.check, path_at(module.document.top, use.file_start), use.file_start)
        found: list[object] = [*global_origins(module.check, name, runtimes)[:1]]
        if symbol.writes and (not found or not module.check.knows_global(name)):
            units = module.bindings.units.values()
            current_meter().tick(sum([1 + len(unit.writes) for unit in units]))
            writes = [write for unit in units for write in unit.writes if unit.symbols[write] is symbol]
            return [min(writes, key=file_start)]
        return found

    def declaring_statement(self, binding: ast.Node) -> ast.Node | None:
        """The Local, LocalFunction or loop that holds a Binding, or its Signature."""
        chain = path_at(self.module.document.top, binding.file_end)
        return chain[chain.index(binding) - 1] if binding in chain else None

    def initial_value(self, symbol: Symbol) -> ast.Expr | None:
        binding = symbol.declaration
        statement = None if binding is None else self.declaring_statement(binding)
        if isinstance(statement, ast.Local):
            current_meter().tick(len(statement.bindings))
            for declared, value in zip(statement.bindings, statement.values, strict=False):
                if declared is binding:
                    return value
        return statement.function if isinstance(statement, ast.LocalFunction) else None

    def imported(self, name: ast.Node) -> Import | None:
        """The module that a local holds, if it is declared with a `require`."""
        symbol = self.module.bindings.symbol(name)
        value = None if symbol is None else self.initial_value(symbol)
        return None if value is None else self.import_of(skip_casts(value))

    def import_of(self, call: ast.Node) -> Import | None:
        """The module that a call of `require` resolved to. None for any other node."""
        return self.module.check.facts(call.unit).imports.get(call)

    def returned(self) -> ast.Expr | None:
        """The expression that the module's last statement returns, if it returns exactly one."""
        statements = self.module.document.top.block.statements
        last = statements[-1] if statements else None
        return skip_casts(last.values[0]) if isinstance(last, ast.Return) and len(last.values) == 1 else None

    # Types

    def _type_origins(self, name_ref: NameRef) -> list[object]:
        holder, environment = name_ref.holder, self.module.environment
        if isinstance(holder, ast.TypeName) and holder.module is not None:
            imported = self.imported(holder.module)
            interface = None if imported is None else imported.interface
            if interface is not None:
                return [_origin_of(interface.types.get(name_ref.name))]
            # The prefix is a platform's namespace, as in `Enum.Material`.
            known = self.type_of(holder)
            return [known.alias.origin] if isinstance(known, AliasType) else []
        declaration = self.module.bindings.type_declaration(holder)
        meaning = environment.type_named(name_ref.name) if declaration is None else None
        if declaration is None and meaning is None:
            for function in self.module.bindings.of(holder.unit).sandbox_names:
                current_meter().tick()
                if function.start <= holder.start <= function.end:
                    meaning = environment.sandbox.type_named(name_ref.name)
        origin = declaration or _origin_of(meaning)
        return [] if origin is None else [origin]

    # Fields

    def members(self, name_ref: NameRef) -> list[Property]:
        return self.members_in(self.owners(name_ref), name_ref.name)

    def members_in(self, owners: list[Type], name: str) -> list[Property]:
        """Like `members_named`, for several types. They may share parts, so duplicates are removed."""
        return list(dict.fromkeys([member for owner in owners for member in members_named(owner, name)]))

    def owners(self, name_ref: NameRef) -> list[Type]:
        """The types in which a field is looked up.

        For a constructor's key, these are the constructor's expected types.
        """
        owner = owner_of(name_ref)
        if owner is not None:
            return self.likely_types(owner)
        literal = name_ref.container
        return self.table_shapes(literal) if isinstance(literal, ast.TableLiteral) else []

    def likely_types(self, value: ast.Expr, depth: int = 0) -> list[Type]:
        """The checker's type for a value, and better ones where that says little, as for a cast to `any` or `self`."""
        value = skip_parens(value)
        known = self.type_of(value)
        found = [] if known is None else [known]
        if depth > _MOST_FIELD_STEPS:
            return found
        if isinstance(value, ast.Cast):
            return found if self._has_fields(known) else self.likely_types(value.value, depth + 1)
        if isinstance(value, ast.Name):
            symbol = self.module.bindings.symbol(value)
            return found + ([] if symbol is None else self.receivers(symbol))
        if isinstance(value, ast.Field) and not self._has_fields(known):
            members = self.members_in(self.likely_types(value.owner, depth + 1), value.name.text)
            found.extend([member.read for member in members if member.read is not None])
        return list(dict.fromkeys(found))

    def _has_fields(self, known: Type | None) -> bool:
        # Only a positive answer is cached, since a body that is checked later may add a table's first field.
        if known is not None and known not in self._with_fields:
            members = all_properties(known).values()
            current_meter().tick(len(members))
            if any(member.origin is not None for member in members):
                self._with_fields.add(known)
        return known in self._with_fields

    def receivers(self, symbol: Symbol) -> list[Type]:
        """The types that an unannotated `self` may have: the instances of its class, and then the class itself."""
        function = symbol.function
        if symbol.name != "self" or symbol.kind != PARAMETER or function is None:
            return []
        if symbol not in self._receivers:
            declaration = symbol.declaration
            is_annotated = isinstance(declaration, ast.Binding) and declaration.annotation is not None
            owner = None if is_annotated else self._class_of(function)
            if owner is not None and owner not in self._instances:
                self._instances[owner] = [*instances_of(owner), owner]
            self._receivers[symbol] = [] if owner is None else self._instances[owner]
        return self._receivers[symbol]

    def _class_of(self, function: ast.Function) -> Type | None:
        if function in self._constructors:
            return self.type_of(self._constructors[function])
        for node in reversed(path_at(self.module.document.top, function.signature.file_start + 1)):
            current_meter().tick()
            if isinstance(node, ast.FunctionStat) and node.function is function:
                return self.type_of(node.target.owner) if isinstance(node.target, ast.Field) else None
            if isinstance(node, ast.Assign) and node.values[:1] == [function]:
                target = node.targets[0]
                return self.type_of(target.owner) if isinstance(target, ast.Field) else None
            if isinstance(node, ast.TableLiteral):
                current_meter().tick(len(node.entries))
                self._constructors.update({entry.value: node for entry in node.entries})
                return self.type_of(node) if function in self._constructors else None
        return None


def semantic_model_of(workspace: Workspace, path: str) -> SemanticModel | None:
    """None for a file that is missing, unreadable or a config."""
    module = workspace.module(path)
    return None if module is None else SemanticModel(workspace, module)


def owner_of(name_ref: NameRef) -> ast.Expr | None:
    """The value whose field is named."""
    holder = name_ref.holder
    if isinstance(holder, (ast.Field, ast.Index)):
        return holder.owner
    return holder.callee if isinstance(holder, ast.Call) else None


def _origin_of(meaning: object) -> object:
    return meaning.origin if isinstance(meaning, (Alias, TypeFunction)) else None
