"""Reads the shape of a declared global from syntax alone, looking through its file's aliases."""

from __future__ import annotations

from typing import Final, final

from luau_ls.runtimes.shapes import DEEPEST, OPAQUE, STRING, TABLE, Member, Shape, Span
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document

_PRIMITIVES: Final = frozenset(["nil", "boolean", "number", "string", "thread", "buffer", "vector", "unknown"])
# Aliases that each use the next one twice would otherwise unfold without bound. What is left over is opaque.
_MOST_STEPS: Final = 5000
# Each nested table takes a few levels of syntax: its union, its parentheses and its alias.
_DEEPEST_SYNTAX: Final = 4 * DEEPEST

Arguments = dict[str, list[Shape]]


def declared_shape(document: Document, name: str) -> Member | None:
    declared = document.declarations().globals.get(name)
    statement = None if declared is None else declared.statement()
    if not isinstance(statement, ast.DeclareGlobal):
        return None
    return Member(name, tuple(_Reader(document).read(statement.annotation, {}, 0)), _span(statement.name))


@final
class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.open_aliases: set[str] = set()
        self.steps = 0

    def read(self, node: ast.Node, arguments: Arguments, depth: int) -> list[Shape]:
        """The members of the union that `node` stands for."""
        self.steps += 1
        span = _span(node)
        if depth > _DEEPEST_SYNTAX or self.steps > _MOST_STEPS:
            return [Shape(OPAQUE, span)]
        depth += 1
        if isinstance(node, ast.GroupType):
            return self.read(node.inner, arguments, depth)
        if isinstance(node, ast.PackList) and len(node.head) == 1 and node.tail is None:
            return self.read(node.head[0], arguments, depth)
        if isinstance(node, ast.OptionalType):
            return [*self.read(node.inner, arguments, depth), Shape("nil", span)]
        if isinstance(node, ast.UnionType):
            return [shape for member in node.members for shape in self.read(member, arguments, depth)]
        if isinstance(node, ast.IntersectionType):
            return self.intersection(node, arguments, depth)
        if isinstance(node, ast.SingletonType):
            return [Shape(STRING, span, node.value) if isinstance(node.value, str) else Shape("boolean", span)]
        if isinstance(node, ast.TableType):
            return [self.table(node, arguments, depth)]
        if isinstance(node, ast.TypeName) and node.module is None:
            return self.named(node, arguments, depth)
        return [Shape("function" if isinstance(node, ast.FunctionType) else OPAQUE, span)]

    def table(self, node: ast.TableType, arguments: Arguments, depth: int) -> Shape:
        members = [
            Member(field.name.text, tuple(self.read(field.value, arguments, depth)), _span(field), field.access)
            for field in node.properties
        ]
        indexed: list[Member] = []
        indexer = node.indexer
        if indexer is not None:
            key = "number" if indexer.key is None else self.read(indexer.key, arguments, depth)[0].kind
            values = tuple(self.read(indexer.value, arguments, depth))
            indexed.append(Member(key, values, _span(indexer), indexer.access))
        return Shape(TABLE, _span(node), None, tuple(members), tuple(indexed))

    def named(self, node: ast.TypeName, arguments: Arguments, depth: int) -> list[Shape]:
        name = node.name.text
        if name in arguments:
            self.steps += len(arguments[name])
            return arguments[name]
        if name in _PRIMITIVES:
            return [Shape(name, _span(node))]
        declared = self.document.declarations().types.get(name)
        alias = None if declared is None or name in self.open_aliases else declared.statement()
        if not isinstance(alias, ast.TypeAlias):
            return [Shape(OPAQUE, _span(node))]
        given = [self.read(argument, arguments, depth) for argument in node.arguments or []]
        self.open_aliases.add(name)
        inner: Arguments = {}
        for index, parameter in enumerate(alias.generics):
            if index < len(given):
                inner[parameter.name] = given[index]
            else:
                inner[parameter.name] = self.read(parameter.default or parameter, inner, depth)
        shapes = self.read(alias.value, inner, depth)
        self.open_aliases.remove(name)
        return shapes

    def intersection(self, node: ast.IntersectionType, arguments: Arguments, depth: int) -> list[Shape]:
        result = self.read(node.members[0], arguments, depth)
        for member in node.members[1:]:
            others = self.read(member, arguments, depth)
            self.steps += len(result) * len(others)
            if self.steps > _MOST_STEPS:
                return [Shape(OPAQUE, _span(node))]
            result = [_both(left, right) for left in result for right in others]
        return result


def _both(left: Shape, right: Shape) -> Shape:
    """Where two tables have the same field, the later one is taken to be the narrower."""
    if left.kind != right.kind:
        return Shape(OPAQUE, right.span)
    members = {member.name: member for member in left.members + right.members}
    literal = left.literal if right.literal is None else right.literal
    return right._replace(literal=literal, members=tuple(members.values()), indexed=left.indexed + right.indexed)


def _span(node: ast.Node) -> Span:
    return Span(node.file_start, node.file_end)
