"""Declarations of aliases, type functions and extern types. They are hoisted in their block and resolved lazily."""

from __future__ import annotations

from typing import Final, cast, final

from luau_ls.checker.context import Context, Frame, Visit
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import RelatedInfo
from luau_ls.checker.infer import functions
from luau_ls.checker.infer.annotations import lowering, type_names
from luau_ls.checker.infer.annotations.alias_cycles import TrackedAlias, report_cycles
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.syntax import ast
from luau_ls.typefunctions.builtin import BuiltinFunction
from luau_ls.typefunctions.user import Dependencies, UserFunction
from luau_ls.types.aliases import LazyAlias
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    EMPTY_PACK,
    ERROR,
    Alias,
    AliasType,
    Extern,
    Function,
    Generic,
    Intersection,
    Pack,
    Property,
    Table,
    Type,
    TypeFunction,
    TypeOrPack,
    follow,
)

# Stands for no limit on the number of a type function's arguments.
_ANY_COUNT: Final = 1 << 30
# Declared as methods, these belong to an extern type's metatable.
_METAMETHODS: Final = frozenset(
    "__index __newindex __call __concat __unm __add __sub __mul __div __idiv __mod __pow __tostring __metatable "  # noqa: SIM905
    "__eq __lt __le __mode __iter __len".split()
)


@final
class DeclaredAlias(TrackedAlias):
    """A `type` alias or an extern type. Its body is not resolved until something uses it."""

    def __init__(self, cx: Context, node: ast.TypeAlias | ast.DeclareExtern, parameters: list[Generic]) -> None:
        super().__init__(_display_name(cx, node), parameters, node)
        self.cx = cx
        self.frame = cx.frame
        # The flow state that `typeof` in its body sees. It is updated when the declaration's statement is reached.
        self.flow = cx.flow
        self.is_trial = cx.is_trial
        self.closed = not cx.frame.is_open
        self.known: Type | None = None
        self.defaults: dict[int, TypeOrPack] = {}
        self.is_computing = False

    def body(self) -> Type | None:
        if self.known is not None or self.is_computing:
            return self.known
        cx, node = self.cx, self.node
        early, reported, applied = cx.early_reads, len(cx.diagnostics), len(cx.applications)
        self.is_computing = True
        try:
            with Visit(cx, self.frame, self.flow, self.is_trial), StatementBudget(cx, node):
                body = lowering.resolve(cx, node.value) if isinstance(node, ast.TypeAlias) else _extern(cx, node)
        finally:
            self.is_computing = False
        if cx.early_reads != early:
            del cx.diagnostics[reported:], cx.applications[applied:]
            return None
        for use, term in cx.applications[applied:]:
            if node.start <= use.start and use.end <= node.end:
                if isinstance(term, AliasType):
                    self.applied.append(term)
                else:
                    self.applies_functions = True
        self.known = body
        return body

    def default(self, index: int) -> TypeOrPack | None:
        written = self.node.generics[index].default if isinstance(self.node, ast.TypeAlias) else None
        if written is None:
            return None
        if index not in self.defaults:
            # A placeholder, in case the default refers to the alias itself.
            self.defaults[index] = ERROR
            try:
                with Visit(self.cx, self.frame, self.flow, self.is_trial), StatementBudget(self.cx, written):
                    default = lowering.resolve_argument(self.cx, written)
            finally:
                del self.defaults[index]
            self.defaults[index] = default
        return self.defaults[index]


def _display_name(cx: Context, node: ast.TypeAlias | ast.DeclareExtern) -> str:
    parent = node.parent if isinstance(node, ast.DeclareExtern) else None
    return cx.module.platform.display_name(node.name.text, None if parent is None else parent.text)


def has_defaults(alias: LazyAlias) -> bool:
    return not alias.parameters or alias.default(0) is not None


def arity(function: TypeFunction) -> tuple[int, int]:
    """The fewest and the most arguments."""
    if isinstance(function, BuiltinFunction):
        return function.arity, function.arity
    node = function.origin
    if not isinstance(node, ast.TypeFunction):
        return 0, _ANY_COUNT
    signature = node.function.signature
    return len(signature.parameters), len(signature.parameters) if signature.varargs is None else _ANY_COUNT


@final
class _SandboxNames(Dependencies):
    def __init__(self, cx: Context, node: ast.TypeFunction) -> None:
        self.cx = cx
        self.node = node
        self.found: dict[str, UserFunction | Alias] | None = None

    def get(self) -> dict[str, UserFunction | Alias]:
        if self.found is None:
            found: dict[str, UserFunction | Alias] = {}
            for name, symbol in self.cx.bindings.sandbox_names[self.node].items():
                meaning = sandbox_meaning(self.cx, name, symbol.declaration)
                if isinstance(meaning, (UserFunction, Alias)):
                    found[name] = meaning
            self.found = found
        return self.found


def sandbox_meaning(cx: Context, name: str, declaration: ast.Node | None) -> object:
    """The alias or type function that a free name in a type function's body stands for."""
    if declaration is not None:
        return cx.declaration(declaration)
    scope = cx.module.definitions
    return (None if scope is None else scope.type_named(name)) or cx.module.environment.type_named(name)


def hoist(cx: Context, statements: list[ast.Stat]) -> None:
    first: dict[str, ast.Node] | None = None
    for node in statements:
        if not isinstance(node, (ast.TypeAlias, ast.TypeFunction, ast.DeclareExtern)):
            continue
        if first is None:
            first = {}
        name = node.name.text
        earlier = first.setdefault(name, node)
        if name == "typeof" or (name in type_names.PRIMITIVES and cx.frame is cx.module.top):
            cx.report(messages.RESERVED_TYPE, node.name, name)
        elif earlier is not node and name:
            diagnostic = cx.report(messages.DUPLICATE_TYPE, node.name, name)
            if diagnostic is not None:
                diagnostic.related_info = [RelatedInfo(earlier, "first defined here", 0)]
        declare(cx, node)


def declare(cx: Context, node: ast.Stat) -> object:
    if isinstance(node, ast.TypeFunction):
        cx.declared[node] = UserFunction(node.name.text, node, node.text, _SandboxNames(cx, node))
    elif isinstance(node, (ast.TypeAlias, ast.DeclareExtern)):
        parameters = lowering.declare_generics(cx, node.generics) if isinstance(node, ast.TypeAlias) else []
        alias = cx.declared[node] = DeclaredAlias(cx, node, parameters)
        cx.frame.aliases.append(alias)
    return cx.declared.get(node)


def statement(cx: Context, node: ast.Stat) -> None:
    if isinstance(node, ast.TypeFunction):
        functions.type_function(cx, node)
    elif isinstance(node, (ast.DeclareGlobal, ast.DeclareFunction)):
        cx.facts.types[node] = declared_global(cx, node)
    else:
        alias = cx.declared.get(node)
        if isinstance(alias, DeclaredAlias):
            alias.flow = cx.flow


def declared_global(cx: Context, node: ast.Stat) -> Type:
    if isinstance(node, ast.DeclareFunction):
        return _declared_function(cx, node, None)
    if not isinstance(node, ast.DeclareGlobal):
        return ERROR
    declared = lowering.resolve(cx, node.annotation)
    if isinstance(declared, Table) and isinstance(node.annotation, ast.TableType):
        declared.name = node.name.text
    return declared


def finish(cx: Context, frame: Frame) -> None:
    """Resolves the aliases that nothing used, so that their errors are reported too."""
    aliases = cast("list[DeclaredAlias]", frame.aliases)
    for alias in aliases:
        for index in range(len(alias.parameters)):
            alias.default(index)
        instance = alias.apply([generic.as_argument() for generic in alias.parameters])
        if isinstance(instance, AliasType):
            with StatementBudget(cx, alias.node):
                instance.resolve()
        cx.facts.types[alias.node] = instance
    report_cycles(cx, [alias for alias in aliases if not alias.is_trial])
    frame.aliases = []


def _extern(cx: Context, node: ast.DeclareExtern) -> Extern:
    extern = Extern(_display_name(cx, node), _parent(cx, node), node)
    cx.module.platform.extern_created(cx.module.environment, extern)
    members = lowering.properties(cx, node.properties)
    for method in node.methods:
        name = method.name.text
        signature: Type = _declared_function(cx, method, extern)
        cx.facts.types[method] = signature
        earlier = members.get(name)
        if earlier is not None and earlier.read is not None:
            overloads = earlier.read.members if isinstance(earlier.read, Intersection) else [earlier.read]
            signature = Intersection([*overloads, signature])
        members[name] = Property(signature, signature, method if earlier is None else earlier.origin)
    cx.module.platform.members_declared(extern, members)
    extern.properties = {name: member for name, member in members.items() if name not in _METAMETHODS}
    if len(extern.properties) < len(members):
        extern.metatable = Table({name: member for name, member in members.items() if name in _METAMETHODS})
    extern.indexer = lowering.indexer(cx, node.indexer)
    return extern


def _parent(cx: Context, node: ast.DeclareExtern) -> Extern | None:
    if node.parent is None:
        return None
    meaning = type_names.lookup(cx, node.parent, node.parent)
    parent = follow(meaning.apply([])) if isinstance(meaning, Alias) and not meaning.parameters else None
    if isinstance(parent, Extern):
        return parent
    if meaning is not None:
        cx.report(messages.WRONG_PARENT, node.parent, node.parent.text)
    return None


def _declared_function(cx: Context, node: ast.DeclareFunction, owner: Type | None) -> Function:
    signature, mentioned = node.signature, len(cx.mentions)
    generics = lowering.declare_generics(cx, signature.generics)
    head: list[Type] = []
    for parameter in signature.parameters:
        unwritten = owner if owner is not None and not head else ANY
        head.append(unwritten if parameter.annotation is None else lowering.resolve(cx, parameter.annotation))
    tail = EMPTY_PACK if signature.varargs is None else ANY_PACK
    if signature.varargs_annotation is not None:
        tail = lowering.resolve_pack(cx, signature.varargs_annotation)
    returns = EMPTY_PACK if signature.returns is None else lowering.resolve_pack(cx, signature.returns)
    names = [parameter.name for parameter in signature.parameters]
    function = Function(generics, Pack(head + tail.head, tail.rest, tail.generic), returns, names)
    lowering.finish_function(cx, function, node, node.attributes, mentioned)
    return function
