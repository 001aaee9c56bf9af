"""Half-typed code lowers to the tree that its author means."""

import pytest

from luau_ls import _native
from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import path_at
from syntax.parsing import check_spans, parse, sketch, with_cursor

HALF_TYPED = [
    ("a.‸", "ExprStat(Field(a, ∅))", "Identifier"),
    ("a.b:‸", "ExprStat(Call(Field(a, b), ∅))", "Identifier"),
    ("a:b‸", "ExprStat(Call(a, b))", "Identifier"),
    ("a.end‸", "ExprStat(Field(a, end))", "Identifier"),
    ("a‸", "ExprStat(a)", "Name"),
    ("a[‸", "ExprStat(Index(a, BrokenExpr))", "BrokenExpr"),
    ("f(‸", "ExprStat(Call(f))", "Call"),
    ("f(a, ‸", "ExprStat(Call(f, a, BrokenExpr))", "BrokenExpr"),
    ("f(a, ‸)", "ExprStat(Call(f, a, BrokenExpr))", "BrokenExpr"),
    ("f(g(a.‸", "ExprStat(Call(f, Call(g, Field(a, ∅))))", "Identifier"),
    ("f(a.‸, b)", "ExprStat(Call(f, Field(a, ∅), b))", "Identifier"),
    ("f('ab‸", "ExprStat(Call(f, String('ab')))", "String"),
    ("f(`a {b.‸}`)", "ExprStat(Call(f, Interpolated(Field(b, ∅))))", "Identifier"),
    ("f(`a {b.‸`)", "ExprStat(Call(f, Interpolated(Field(b, ∅))))", "Identifier"),
    ("f(`a {‸}`)", "ExprStat(Call(f, Interpolated(BrokenExpr)))", "BrokenExpr"),
    ("f(`a {‸`)", "ExprStat(Call(f, Interpolated(BrokenExpr)))", "BrokenExpr"),
    ("f({ a = 1, b‸", "ExprStat(Call(f, TableLiteral(TableEntry(a, 1), TableEntry(b))))", "Name"),
    ("f({ a = ‸ })", "ExprStat(Call(f, TableLiteral(TableEntry(a, BrokenExpr))))", "BrokenExpr"),
    ("f({ ['‸'] })", "ExprStat(Call(f, TableLiteral(TableEntry(String, BrokenExpr))))", "String"),
    ("f(function(a) ‸", "ExprStat(Call(f, Function(Signature(Binding(a)), Block)))", "Block"),
    ("local a = b.‸", "Local(Binding(a), Field(b, ∅))", "Identifier"),
    ("local a = b + ‸", "Local(Binding(a), Binary(+, b, BrokenExpr))", "BrokenExpr"),
    ("local a = b?.‸", "Local(Binding(a), Field(BrokenExpr(b), ∅))", "Identifier"),
    ("local a: ‸ = 1", "Local(Binding(a, BrokenType), 1)", "BrokenType"),
    ("local a: mod.‸", "Local(Binding(a, TypeName(mod, ∅)))", "Identifier"),
    ("local a: List<‸", "Local(Binding(a, TypeName(List, BrokenType)))", "BrokenType"),
    ("type A = { b: ‸", "TypeAlias(A, TableType(PropertyType(b, BrokenType)))", "BrokenType"),
    ("if a.‸", "If(Field(a, ∅), Block)", "Identifier"),
    ("if a.‸ then end", "If(Field(a, ∅), Block)", "Identifier"),
    ("if a == '‸", "If(Binary(==, a, String), Block)", "String"),
    ("if a then‸", "If(a, Block)", "Block"),
    ("while a:‸", "While(Call(a, ∅), Block)", "Identifier"),
    ("for k, v in a.‸", "GenericFor(Binding(k), Binding(v), Field(a, ∅), Block)", "Identifier"),
    ("for i = 1, #‸", "NumericFor(Binding(i), 1, Unary(#, BrokenExpr), Block)", "BrokenExpr"),
    ("repeat ‸", "Repeat(Block, BrokenExpr)", "Block"),
    ("function a.‸", "FunctionStat(Field(a, ∅), Function(Signature, Block))", "Identifier"),
    (
        "local function g(a: ‸",
        "LocalFunction(Binding(g), Function(Signature(Binding(a, BrokenType)), Block))",
        "BrokenType",
    ),
]
NEXT_LINES = ["local z = 1", "z.y = 1", "if z then f() end", "function z() end", "return"]


@pytest.mark.parametrize("following", NEXT_LINES)
@pytest.mark.parametrize(("line", "tree", "at_cursor"), HALF_TYPED)
def test_a_half_typed_line_spares_the_code_after_it(line, tree, at_cursor, following):
    text = f"local function first()\n    {line}\n    {following}\nend\n\nlocal function second()\n    return 1\nend\n"
    document, offset = with_cursor(text)
    if not document.errors():
        # The two lines are one valid statement, and so must be read as one.
        assert _native.compile_error(document.source.data) is None
        return
    first, second = document.top.block.statements
    typed, after = first.function.body.statements
    assert sketch(typed) == tree
    assert sketch(after) == sketch(parse(following).top.block.statements[0])
    assert sketch(second.function.body) == "Block(Return(1))" and len(document.top.bodies) == 2
    assert type(path_at(document.top, offset)[-1]).__name__ == at_cursor
    assert len(document.errors()) == 1
    check_spans(document)


@pytest.mark.parametrize("ending", ["", "\n"])
@pytest.mark.parametrize(("line", "tree", "at_cursor"), HALF_TYPED)
def test_a_half_typed_line_at_the_end_of_the_file(line, tree, at_cursor, ending):
    document, offset = with_cursor(line + ending)
    assert [sketch(statement) for statement in document.top.block.statements] == [tree]
    assert at_cursor in [type(node).__name__ for node in path_at(document.top, offset)]
    assert len(document.errors()) == 1


def test_an_unclosed_function_ends_where_its_indentation_does():
    document, offset = with_cursor(
        "local function area(shape)\n    for _ = 1, 2 do\n        if shape.‸\n\nlocal function other() return 1 end\n"
    )
    assert [statement.binding.name for statement in document.top.block.statements] == ["area", "other"]
    assert document.unit_at(offset) is document.top.bodies[0]
    assert [type(node) for node in path_at(document.top, offset)[-3:]] == [ast.If, ast.Field, ast.Identifier]
    assert len(document.errors()) == 1


@pytest.mark.parametrize("line", ["local a: mod.", "local a:", "if a.", "for k in a:", "f(a.", "f({ a ="])
def test_an_unfinished_line_does_not_take_the_call_below_it(line):
    document = parse(f"{line}\nz(y)\n")
    assert sketch(document.top.block.statements[1]) == "ExprStat(Call(z, y))"
    assert len(document.errors()) == 1


def test_an_unfinished_call_does_not_take_the_calls_below_it():
    document = parse("f(a,\ng()\nh()\n")
    assert [sketch(statement.value) for statement in document.top.block.statements] == [
        "Call(f, a, BrokenExpr)",
        "Call(g)",
        "Call(h)",
    ]


def test_an_end_whose_opener_was_deleted_does_not_end_the_function():
    document = parse("function f(a)\n        g(a)\n    end\n    return a\nend\nfunction h() end\n")
    assert sketch(document.top.bodies[0].block) == "Block(ExprStat(Call(g, a)), Return(a))"
    assert [error.message for error in document.errors()] == ["this `end` has no block to close"]


@pytest.mark.parametrize("text", ["type function F() return a. end", "type function F(a b) end", "type function F()"])
def test_a_broken_type_function_has_no_text_to_run(text):
    assert parse(text).top.block.statements[0].text == ""


def test_lines_that_all_run_on_are_not_each_read_to_the_end():
    statements = run_with_deep_stack(lambda: parse("a.\n" * 900).top.block.statements)
    assert 10 < len(statements) < 200
