"""Our own syntax tree. Nodes never change, and their offsets are their unit's (see `units`).

Lowering bounds the depth of a tree, so walkers may recurse, with one exception: a chain of binary
operators may be any length down its `left` side, and must be walked with a loop.
"""

from __future__ import annotations

from typing import final

from luau_ls.syntax.incremental.units import Unit


class Node:
    def __init__(self, unit: Unit, start: int, end: int) -> None:
        self.unit = unit
        self.start = start
        self.end = end

    @property
    def file_start(self) -> int:
        return self.unit.absolute(self.start)

    @property
    def file_end(self) -> int:
        return self.unit.absolute(self.end)


class Expr(Node):
    pass


class Stat(Node):
    pass


class TypeNode(Node):
    pass


class PackNode(Node):
    pass


# Parts


@final
class Identifier(Node):
    """A name that is not a variable. Its text is empty where the user has yet to type it."""

    def __init__(self, unit: Unit, start: int, end: int, text: str) -> None:
        super().__init__(unit, start, end)
        self.text = text


@final
class Binding(Node):
    """A declared variable. The span is the name alone."""

    def __init__(self, unit: Unit, start: int, end: int, name: str, annotation: TypeNode | None) -> None:
        super().__init__(unit, start, end)
        self.name = name
        self.annotation = annotation


@final
class Block(Node):
    """Spans all the text between its opener and its closer, blank space included."""

    def __init__(self, unit: Unit, start: int, end: int, statements: list[Stat]) -> None:
        super().__init__(unit, start, end)
        self.statements = statements


@final
class Attribute(Node):
    def __init__(self, unit: Unit, start: int, end: int, name: str, arguments: list[Expr]) -> None:
        super().__init__(unit, start, end)
        self.name = name
        self.arguments = arguments


@final
class GenericParameter(Node):
    def __init__(
        self, unit: Unit, start: int, end: int, name: str, is_pack: bool, default: TypeNode | PackNode | None
    ) -> None:
        super().__init__(unit, start, end)
        self.name = name
        self.is_pack = is_pack
        self.default = default


@final
class Signature(Node):
    """From the generics to the return annotation. A method's `self` is not among the parameters."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        generics: list[GenericParameter],
        parameters: list[Binding],
        varargs: Varargs | None,
        varargs_annotation: PackNode | None,
        returns: PackList | None,
        parameters_end: int,
    ) -> None:
        super().__init__(unit, start, end)
        self.generics = generics
        self.parameters = parameters
        self.varargs = varargs
        self.varargs_annotation = varargs_annotation
        self.returns = returns
        # Just after the closing parenthesis.
        self.parameters_end = parameters_end


# Expressions


@final
class Nil(Expr):
    pass


@final
class Varargs(Expr):
    pass


@final
class Boolean(Expr):
    def __init__(self, unit: Unit, start: int, end: int, value: bool) -> None:
        super().__init__(unit, start, end)
        self.value = value


@final
class Number(Expr):
    def __init__(self, unit: Unit, start: int, end: int, text: str) -> None:
        super().__init__(unit, start, end)
        self.text = text


@final
class String(Expr):
    """`value` has its escapes decoded. Bytes that are not UTF-8 are surrogate escapes."""

    def __init__(self, unit: Unit, start: int, end: int, value: str) -> None:
        super().__init__(unit, start, end)
        self.value = value


@final
class Interpolated(Expr):
    """A backtick string with at least one hole. One without holes is a String."""

    def __init__(self, unit: Unit, start: int, end: int, values: list[Expr]) -> None:
        super().__init__(unit, start, end)
        self.values = values


@final
class Name(Expr):
    def __init__(self, unit: Unit, start: int, end: int, name: str) -> None:
        super().__init__(unit, start, end)
        self.name = name


@final
class Field(Expr):
    """`owner.name`"""

    def __init__(self, unit: Unit, start: int, end: int, owner: Expr, name: Identifier) -> None:
        super().__init__(unit, start, end)
        self.owner = owner
        self.name = name


@final
class Index(Expr):
    """`owner[key]`"""

    def __init__(self, unit: Unit, start: int, end: int, owner: Expr, key: Expr) -> None:
        super().__init__(unit, start, end)
        self.owner = owner
        self.key = key


@final
class Call(Expr):
    """`callee(arguments)`, or `callee:method<<type_arguments>>(arguments)`."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        callee: Expr,
        method: Identifier | None,
        type_arguments: list[TypeNode | PackNode] | None,
        arguments: list[Expr],
        arguments_start: int,
    ) -> None:
        super().__init__(unit, start, end)
        self.callee = callee
        self.method = method
        self.type_arguments = type_arguments
        self.arguments = arguments
        # At the opening parenthesis, or at the lone string or table.
        self.arguments_start = arguments_start


@final
class Instantiation(Expr):
    """`function<<type_arguments>>`"""

    def __init__(
        self, unit: Unit, start: int, end: int, function: Expr, type_arguments: list[TypeNode | PackNode]
    ) -> None:
        super().__init__(unit, start, end)
        self.function = function
        self.type_arguments = type_arguments


@final
class Function(Expr):
    """Any function with a body. In a function statement it spans the whole statement."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        attributes: list[Attribute],
        signature: Signature,
        is_method: bool,
        content: Block | Unit,
    ) -> None:
        super().__init__(unit, start, end)
        self.attributes = attributes
        self.signature = signature
        self.is_method = is_method
        # A Unit for an outermost function, apart from type functions and those inside `typeof`.
        self.content = content
        # Its block is in the top level's unit, and the functions in it count as outermost (see `split_functions`).
        self.is_split = False

    @property
    def body(self) -> Block:
        content = self.content
        return content.block if isinstance(content, Unit) else content


@final
class TableEntry(Node):
    """In a table constructor: `value`, `name = value` (an Identifier) or `[key] = value`."""

    def __init__(self, unit: Unit, start: int, end: int, key: Identifier | Expr | None, value: Expr) -> None:
        super().__init__(unit, start, end)
        self.key = key
        self.value = value


@final
class TableLiteral(Expr):
    def __init__(self, unit: Unit, start: int, end: int, entries: list[TableEntry]) -> None:
        super().__init__(unit, start, end)
        self.entries = entries


@final
class Unary(Expr):
    def __init__(self, unit: Unit, start: int, end: int, operator: str, operand: Expr) -> None:
        super().__init__(unit, start, end)
        self.operator = operator
        self.operand = operand


@final
class Binary(Expr):
    def __init__(self, unit: Unit, start: int, end: int, operator: str, left: Expr, right: Expr) -> None:
        super().__init__(unit, start, end)
        self.operator = operator
        self.left = left
        self.right = right


@final
class IfElse(Expr):
    """An if-expression, with a condition and a value for the `if` and for each `elseif`."""

    def __init__(
        self, unit: Unit, start: int, end: int, conditions: list[Expr], values: list[Expr], otherwise: Expr
    ) -> None:
        super().__init__(unit, start, end)
        self.conditions = conditions
        self.values = values
        self.otherwise = otherwise


@final
class Group(Expr):
    def __init__(self, unit: Unit, start: int, end: int, inner: Expr) -> None:
        super().__init__(unit, start, end)
        self.inner = inner


@final
class Cast(Expr):
    def __init__(self, unit: Unit, start: int, end: int, value: Expr, annotation: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.value = value
        self.annotation = annotation


@final
class BrokenExpr(Expr):
    """A missing or malformed expression, already reported. `parts` is what could be saved."""

    def __init__(self, unit: Unit, start: int, end: int, parts: list[Expr]) -> None:
        super().__init__(unit, start, end)
        self.parts = parts


# Type packs


@final
class VariadicPack(PackNode):
    """`...element`"""

    def __init__(self, unit: Unit, start: int, end: int, element: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.element = element


@final
class GenericPack(PackNode):
    """`name...`"""

    def __init__(self, unit: Unit, start: int, end: int, name: str) -> None:
        super().__init__(unit, start, end)
        self.name = name


@final
class PackList(PackNode):
    """`(head, tail)`. Every return annotation is one, with or without parentheses.

    A type argument written `(T)` is a PackList too: only the alias can say whether it is a pack.
    """

    def __init__(self, unit: Unit, start: int, end: int, head: list[TypeNode], tail: PackNode | None) -> None:
        super().__init__(unit, start, end)
        self.head = head
        self.tail = tail


# Types


@final
class TypeName(TypeNode):
    """`module.name<arguments>`. `nil` is a TypeName too. `arguments` is None without brackets."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        module: Name | None,
        name: Identifier,
        arguments: list[TypeNode | PackNode] | None,
    ) -> None:
        super().__init__(unit, start, end)
        self.module = module
        self.name = name
        self.arguments = arguments


@final
class SingletonType(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, value: str | bool) -> None:
        super().__init__(unit, start, end)
        self.value = value


@final
class PropertyType(Node):
    """`access name: value` or `["name"]: value`. `access` is "read", "write" or empty."""

    def __init__(self, unit: Unit, start: int, end: int, access: str, name: Identifier, value: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.access = access
        self.name = name
        self.value = value


@final
class IndexerType(Node):
    """`access [key]: value`. `key` is None in the array form `{ value }`."""

    def __init__(self, unit: Unit, start: int, end: int, access: str, key: TypeNode | None, value: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.access = access
        self.key = key
        self.value = value


@final
class TableType(TypeNode):
    def __init__(
        self, unit: Unit, start: int, end: int, properties: list[PropertyType], indexer: IndexerType | None
    ) -> None:
        super().__init__(unit, start, end)
        self.properties = properties
        self.indexer = indexer


@final
class FunctionType(TypeNode):
    """`names` has one entry for each type in `parameters.head`."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        attributes: list[Attribute],
        generics: list[GenericParameter],
        names: list[Identifier | None],
        parameters: PackList,
        returns: PackList,
    ) -> None:
        super().__init__(unit, start, end)
        self.attributes = attributes
        self.generics = generics
        self.names = names
        self.parameters = parameters
        self.returns = returns


@final
class TypeOf(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, value: Expr) -> None:
        super().__init__(unit, start, end)
        self.value = value


@final
class UnionType(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, members: list[TypeNode]) -> None:
        super().__init__(unit, start, end)
        self.members = members


@final
class IntersectionType(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, members: list[TypeNode]) -> None:
        super().__init__(unit, start, end)
        self.members = members


@final
class OptionalType(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, inner: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.inner = inner


@final
class GroupType(TypeNode):
    def __init__(self, unit: Unit, start: int, end: int, inner: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.inner = inner


@final
class BrokenType(TypeNode):
    """A missing or malformed type, already reported."""


# Statements


@final
class Local(Stat):
    def __init__(
        self, unit: Unit, start: int, end: int, bindings: list[Binding], values: list[Expr], is_const: bool
    ) -> None:
        super().__init__(unit, start, end)
        self.bindings = bindings
        self.values = values
        self.is_const = is_const


@final
class LocalFunction(Stat):
    def __init__(self, unit: Unit, start: int, end: int, binding: Binding, function: Function, is_const: bool) -> None:
        super().__init__(unit, start, end)
        self.binding = binding
        self.function = function
        self.is_const = is_const


@final
class FunctionStat(Stat):
    """`function target() end`. The target is a Name or a Field, also for `a:b`."""

    def __init__(self, unit: Unit, start: int, end: int, target: Expr, function: Function) -> None:
        super().__init__(unit, start, end)
        self.target = target
        self.function = function


@final
class Assign(Stat):
    def __init__(self, unit: Unit, start: int, end: int, targets: list[Expr], values: list[Expr]) -> None:
        super().__init__(unit, start, end)
        self.targets = targets
        self.values = values


@final
class CompoundAssign(Stat):
    """`operator` is the binary one, without its `=`."""

    def __init__(self, unit: Unit, start: int, end: int, operator: str, target: Expr, value: Expr) -> None:
        super().__init__(unit, start, end)
        self.operator = operator
        self.target = target
        self.value = value


@final
class ExprStat(Stat):
    """A call. In half-typed code it is any expression, and the syntax error is already reported."""

    def __init__(self, unit: Unit, start: int, end: int, value: Expr) -> None:
        super().__init__(unit, start, end)
        self.value = value


@final
class Do(Stat):
    def __init__(self, unit: Unit, start: int, end: int, body: Block) -> None:
        super().__init__(unit, start, end)
        self.body = body


@final
class If(Stat):
    """Has a condition and a block for the `if` and for each `elseif`."""

    def __init__(
        self, unit: Unit, start: int, end: int, conditions: list[Expr], blocks: list[Block], otherwise: Block | None
    ) -> None:
        super().__init__(unit, start, end)
        self.conditions = conditions
        self.blocks = blocks
        self.otherwise = otherwise


@final
class While(Stat):
    def __init__(self, unit: Unit, start: int, end: int, condition: Expr, body: Block) -> None:
        super().__init__(unit, start, end)
        self.condition = condition
        self.body = body


@final
class Repeat(Stat):
    def __init__(self, unit: Unit, start: int, end: int, body: Block, condition: Expr) -> None:
        super().__init__(unit, start, end)
        self.body = body
        self.condition = condition


@final
class NumericFor(Stat):
    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        binding: Binding,
        first: Expr,
        last: Expr,
        step: Expr | None,
        body: Block,
    ) -> None:
        super().__init__(unit, start, end)
        self.binding = binding
        self.first = first
        self.last = last
        self.step = step
        self.body = body


@final
class GenericFor(Stat):
    def __init__(
        self, unit: Unit, start: int, end: int, bindings: list[Binding], values: list[Expr], body: Block
    ) -> None:
        super().__init__(unit, start, end)
        self.bindings = bindings
        self.values = values
        self.body = body


@final
class Return(Stat):
    def __init__(self, unit: Unit, start: int, end: int, values: list[Expr]) -> None:
        super().__init__(unit, start, end)
        self.values = values


@final
class Break(Stat):
    pass


@final
class Continue(Stat):
    pass


@final
class TypeAlias(Stat):
    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        exported: bool,
        name: Identifier,
        generics: list[GenericParameter],
        value: TypeNode,
    ) -> None:
        super().__init__(unit, start, end)
        self.exported = exported
        self.name = name
        self.generics = generics
        self.value = value


@final
class TypeFunction(Stat):
    """`text` is the source from the signature's start through `end`, or empty if that is broken."""

    def __init__(
        self, unit: Unit, start: int, end: int, exported: bool, name: Identifier, function: Function, text: str
    ) -> None:
        super().__init__(unit, start, end)
        self.exported = exported
        self.name = name
        self.function = function
        self.text = text


@final
class DeclareGlobal(Stat):
    def __init__(self, unit: Unit, start: int, end: int, name: Identifier, annotation: TypeNode) -> None:
        super().__init__(unit, start, end)
        self.name = name
        self.annotation = annotation


@final
class DeclareFunction(Stat):
    """`declare function`, or a method of an extern type, whose signature then begins with `self`."""

    def __init__(
        self, unit: Unit, start: int, end: int, attributes: list[Attribute], name: Identifier, signature: Signature
    ) -> None:
        super().__init__(unit, start, end)
        self.attributes = attributes
        self.name = name
        self.signature = signature


@final
class DeclareExtern(Stat):
    """`declare extern type`, or the older `declare class`."""

    def __init__(
        self,
        unit: Unit,
        start: int,
        end: int,
        name: Identifier,
        parent: Identifier | None,
        properties: list[PropertyType],
        methods: list[DeclareFunction],
        indexer: IndexerType | None,
    ) -> None:
        super().__init__(unit, start, end)
        self.name = name
        self.parent = parent
        self.properties = properties
        self.methods = methods
        self.indexer = indexer
