import pytest

from luau_ls import _native
from luau_ls.syntax import ast, cst, literals, tree_sitter
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.incremental.reparse import ParsedFile
from luau_ls.syntax.visitor import path_at
from syntax.parsing import check_spans, descendants, parse, sample, sketch, snapshot, text_of, with_cursor


def valid(text, is_definition=False):
    document = parse(text, is_definition)
    assert document.errors() == []
    assert tree_sitter.parse(document.source.data, None) is not None, "the grammar rejects it"
    check_spans(document)
    return document.top.block.statements


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("a + b * c - d", "Binary(-, Binary(+, a, Binary(*, b, c)), d)"),
        ("a .. b .. c", "Binary(.., a, Binary(.., b, c))"),
        ("-a ^ b ^ -c", "Unary(-, Binary(^, a, Binary(^, b, Unary(-, c))))"),
        ("not a == b or c and d", "Binary(or, Binary(==, Unary(not, a), b), Binary(and, c, d))"),
        ("a < b .. c // d", "Binary(<, a, Binary(.., b, Binary(//, c, d)))"),
        ("-a :: T + 1", "Binary(+, Unary(-, Cast(a, T)), 1)"),
        ("if a then b elseif c then d else e + 1", "IfElse(a, b, c, d, Binary(+, e, 1))"),
        ("a.b.c[d]", "Index(Field(Field(a, b), c), d)"),
        ("a . --[[b]] c", "Field(a, c)"),
        ("f 'a' { b } ()", "Call(Call(Call(f, String('a')), TableLiteral(TableEntry(b))))"),
        ("f<<T, (), U...>>(1)", "Call(Instantiation(f, T, PackList, GenericPack(U)), 1)"),
        ("a:b<<List<T>>>(1)", "Call(a, b, TypeName(List, T), 1)"),
        ("{ a = 1; [b] = 2, type, }", "TableLiteral(TableEntry(a, 1), TableEntry(b, 2), TableEntry(type))"),
        ("`a{b}--[[c]]{ {d} }{`{e}`}`", "Interpolated(b, TableLiteral(TableEntry(d)), Interpolated(e))"),
        ("`\\{ \\u{41}`", "String('{ A')"),
        ("(...)", "Group(Varargs)"),
    ],
)
def test_expressions(text, tree):
    assert sketch(valid(f"return {text}")[0].values[0]) == tree


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("| A | B?", "UnionType(A, OptionalType(B))"),
        ("& A", "A"),
        ("A??", "OptionalType(A)"),
        ("(A | nil) & true", "IntersectionType(GroupType(UnionType(A, nil)), SingletonType(True))"),
        ("m.A<>", "TypeName(m, A)"),
        ("A<(B), (B)?, ...C>", "TypeName(A, PackList(B), OptionalType(GroupType(B)), VariadicPack(C))"),
        ("A<<T>(T) -> T>", "TypeName(A, FunctionType(GenericParameter(T), PackList(T), PackList(T)))"),
        ("() -> A | B", "FunctionType(PackList, PackList(UnionType(A, B)))"),
        ("() -> () | B", "UnionType(FunctionType(PackList, PackList), B)"),
        ("() -> (A) -> B...", "FunctionType(PackList, PackList(FunctionType(PackList(A), PackList(GenericPack(B)))))"),
        ("(a: A, B) -> ()", "FunctionType(PackList(A, B), a, PackList)"),
        ("{ read: A, read write: B }", "TableType(PropertyType(read, A), PropertyType(read, write, B))"),
        ("{ typeof: A; ['b c']: B }", "TableType(PropertyType(typeof, A), PropertyType(b c, B))"),
        ("{ read typeof(a) }", "TableType(IndexerType(read, TypeOf(a)))"),
        ("{ ['a' | 'b']: B }", "TableType(IndexerType(UnionType(SingletonType(a), SingletonType(b)), B))"),
    ],
)
def test_types(text, tree):
    assert sketch(valid(f"type T = {text}")[0].value) == tree


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("const a: T, b = f()", "Local(True, Binding(a, T), Binding(b), Call(f))"),
        ("a.b ..= c", "CompoundAssign(.., Field(a, b), c)"),
        ("if a then elseif b then f() else end", "If(a, Block, b, Block(ExprStat(Call(f))), Block)"),
        ("for i: T = 1, 2, 3 do break end", "NumericFor(Binding(i, T), 1, 2, 3, Block(Break))"),
        ("for k, v in a, b do continue end", "GenericFor(Binding(k), Binding(v), a, b, Block(Continue))"),
        ("repeat until a", "Repeat(Block, a)"),
        ("function a.b:c() end", "FunctionStat(Field(Field(a, b), c), Function(True, Signature, Block))"),
        (
            "@native const function f() end",
            "LocalFunction(True, Binding(f), Function(Attribute(native), Signature, Block))",
        ),
        ("export type A<T = B> = T", "TypeAlias(True, A, GenericParameter(T, B), T)"),
        ("#!/usr/bin/env luau\nf();", "ExprStat(Call(f))"),
    ],
)
def test_statements(text, tree):
    assert [sketch(statement) for statement in valid(text)] == [tree]


@pytest.mark.parametrize("word", ["type", "export", "const", "continue", "declare", "class", "typeof", "read"])
def test_contextual_keywords_are_names(word):
    text = "local W = W  W = { W = W }  W.W += 1  W(W)  W 's'  W:W()  W, W[1] = 1  type W = { W: (W: any) -> () }"
    kinds = [type(statement).__name__ for statement in valid(text.replace("W", word))]
    assert kinds == ["Local", "Assign", "CompoundAssign", "ExprStat", "ExprStat", "ExprStat", "Assign", "TypeAlias"]


@pytest.mark.parametrize("text", ["f< <T>>()", "type A = typeof.B", "function f(): (A, ...B) | C end"])
def test_oddities_that_luau_accepts_and_the_grammar_leaves_to_recovery(text):
    assert _native.compile_error(text.encode()) is None
    assert parse(text).errors() == []


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r'"\a\n\65\x41\u{1F600}\q\\"', "\a\nAA😀q\\"),
        ('"a\\z  \n  b\\\r\nc"', "ab\nc"),
        (r'"\255\0"', "\udcff\0"),
        ("[==[\r\na]]\r\n\\n]==]", "a]]\n\\n"),
        ("'é'", "é"),
    ],
)
def test_string_values(text, value):
    assert valid(f"return {text}")[0].values[0].value == value


@pytest.mark.parametrize(("text", "value"), [("1_000", 1000), (".5e+1", 5), ("3.", 3), ("0X_ff", 255), ("0b101", 5)])
def test_number_values(text, value):
    assert literals.number_value(valid(f"return {text}")[0].values[0].text) == value


def test_definitions():
    statements = valid(sample("sample.d.luau").source.data.decode(), True)
    part = statements[5]
    assert (part.name.text, part.parent.text, text_of(part.indexer)) == ("Part", "Instance", "[number]: Part")
    assert [(member.access, member.name.text) for member in part.properties] == [("read", "Name"), ("", "two words")]
    assert [parameter.name for parameter in part.methods[0].signature.parameters] == ["self", "by"]
    assert sketch(valid("declare class: T", True)[0]) == "DeclareGlobal(class, T)"


@pytest.mark.parametrize("name", ["sample.luau", "sample.d.luau"])
def test_the_parser_reads_valid_text_as_the_grammar_does(name):
    document, recovered = sample(name), sample(name)
    assert tree_sitter.parse(document.source.data, None) is not None
    recovered._parsed = ParsedFile(recovered.source, recovered.is_definition, Garbage())
    recovered._parsed.update(None, None, {})
    assert snapshot(recovered) == snapshot(document)
    assert document.errors() == []


def test_each_node_of_the_grammar_has_a_cst_kind():
    grammar = tree_sitter.language()
    symbols = [symbol for symbol in range(grammar.node_kind_count) if grammar.node_kind_is_named(symbol)]
    assert len(symbols) > 50
    assert [name for name in map(grammar.node_kind_for_id, symbols) if not hasattr(cst, name.upper())] == []


def test_only_outermost_functions_are_units():
    text = "type function F() end type A = typeof(function() end) f(function() g(function() end) end, function()end)"
    document = parse(text)
    assert [text[body.start : body.end] for body in document.top.bodies] == [" g(function() end) ", ""]
    assert document.top.block.statements[0].text == "() end"
    assert document.unit_at(text.index("g(")) is document.top.bodies[0]
    assert document.unit_at(text.index(", function")) is document.top


def test_spans_are_the_text():
    names = [node for node in descendants(sample("sample.luau").top.block) if isinstance(node, ast.Name)]
    assert len(names) > 50 and all(text_of(name) == name.name for name in names)
    (statement,) = valid("if a then --[[x]] elseif b then f() else\nend")
    assert [text_of(block) for block in [*statement.blocks, statement.otherwise]] == [" --[[x]] ", " f() ", "\n"]


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("function f() return a.b‸ end", "FunctionStat Function Block Return Field Identifier"),
        ("function a.‸b() end", "FunctionStat Field Identifier"),
        ("local function f‸() end", "LocalFunction Binding"),
        ("local a: m.T‸ = 1", "Local Binding TypeName Identifier"),
        ("type A<T = B‸> = T", "TypeAlias GenericParameter TypeName Identifier"),
        ("type A = (na‸me: B) -> ()", "TypeAlias FunctionType Identifier"),
        ("f‸'a'", "ExprStat Call Name"),
        ("f(a, ‸ b)", "ExprStat Call"),
        ("local f = function()‸ end", "Local Function Block"),
        ("f()\n‸\ng()", ""),
    ],
)
def test_path_at(text, path):
    document, offset = with_cursor(text)
    assert [type(node).__name__ for node in path_at(document.top, offset)] == ["Block", *path.split()]
