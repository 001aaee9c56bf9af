import pytest

from luau_ls import _native
from luau_ls.rules.syntax import RULES
from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax.document import Document
from luau_ls.syntax.errors import MAX_ERRORS, MAX_FILE_BYTES
from syntax.parsing import check_spans, parse

ERRORS = [
    ("local t = {\n  a = 1\n  b = 2,\n}", "expected `,` between the table's entries, found `b`"),
    ("type T = {\n  a: A\n  b: B,\n}", "expected `,` between the properties, found `b`"),
    ("f(a b)", "expected `,` or `)` after the argument, found `b`"),
    ("function f(\n  a: A\n  b: B\n) end", "expected `,` or `)` after the parameter, found `b`"),
    ("f(a,)", "expected an expression, found `)`"),
    ("f(a\nlocal b", "expected `)` to close `(` on line 1, found `local`"),
    ("local a = (1]", "expected `)` to close `(`, found `]`"),
    ("if a\n  f()\nend", "expected `then` after the condition, found `f`"),
    ("while a then f() end", "expected `do` after the condition, found `then`"),
    ("if a = 1 then end", "expected an operator or the end of the condition, found `=`"),
    ("for a of b do end", "expected `in` after the loop's variables, found `of`"),
    ("do\n  if a then\n    f()\nend\n", "expected `end` to close `if` on line 2, found the end of the file"),
    ("f(function()\n  if a then\nend)", "expected `end` to close `if` on line 2, found `)`"),
    ("repeat\nend", "expected `until` and a condition to close `repeat`, found `end`"),
    ("f()\nend\ng()", "this `end` has no block to close"),
    ("do\n  else\nend", "this `else` has no `if`"),
    ("return 1\nf()", "expected the block to end after `return`, found `f`"),
    ("local a = if b then c\nlocal d", "expected `else` in an if-expression, found `local`"),
    ("local function a.b() end", "expected `(` to start the parameters, found `.`"),
    ("local end_, until = 1", "expected a name, found `until`"),
    ("a.b\nf()", "expected a call or an assignment, found only an expression"),
    ("a: T = 1", "expected the method's arguments, found `=`"),
    (";", "expected a statement, found `;`"),
    ("local a = “b”", "expected an expression, found a curly quote (U+201C)"),
    ("local a = \x1b", "expected an expression, found the character U+001B"),
    ("break", "`break` must be inside a loop"),
    ("while a do f(function() continue end) end", "`continue` must be inside a loop"),
    ("function f() return ... end", "`...` is used in a function that does not take it"),
    ("f() = 1", "only a variable or a field can be assigned"),
    ("a, (b) = 1", "only a variable or a field can be assigned"),
    ("const a = 1\nfunction f() a += 1 end", "`a` is a constant, so it cannot be assigned"),
    ("const function f() end\nfunction f() end", "`f` is a constant, so it cannot be assigned"),
    ("const a, b = 1", "expected one value for each name of a `const`"),
    ("local a\ntype function F() return a end", "a type function cannot use the outer local `a`"),
    ("local a\nfunction f() type function F() a = 1 end end", "a type function cannot use the outer local `a`"),
    ("f()\n(g)()", "this `(` could continue the line above as a call, or start a new statement"),
    ("local a = b\n(c).d = 1", "this `(` could continue the line above as a call, or start a new statement"),
    *((f"return {number}", "malformed number") for number in ("1..2", "0x", "0b12", "3x", "1e", "0x1p2")),
    *(
        (f"return {string}", "malformed escape sequence")
        for string in (r'"\256"', r'"\xF"', r'"\u{}"', r'"\u{110000}"', r"`{a}\u`")
    ),
    ("print('a)\nf()", "this string is never closed"),
    ("do\n  f([[a\nend", "this string is never closed"),
    ("do\n--[==[ a ]]\nend", "this comment is never closed"),
    ("f(`a\ng()", "this interpolated string is never closed"),
    ("f(`a{b`)", "expected `}` to close `{`, found an interpolated string"),
    ("f(`a{}`)", "expected an expression, found `}`"),
    ("f(`a{{b}}`)", "`{{` is not allowed in an interpolated string"),
    ("type A = B | C & D", "`&` and `|` cannot be mixed without parentheses"),
    ("type A = B & C?", "`&` and `?` cannot be mixed without parentheses"),
    ("type A = { [B]: C, [D]: E }", "a type can have only one indexer"),
    ("type A = { ['\\0']: C }", "the name of a property cannot hold `\\0`"),
    ("type A = { b = C }", "expected `:` after the property's name, found `=`"),
    ("type A = (B, C)", "expected `->` and a return type, found the end of the file"),
    ("type A = (B): C", "expected `->` before the return type, found `:`"),
    ("type A = B...", "expected a type here, not a type pack"),
    ("local a: function", "expected a type, found `function`"),
    ("local a: B<C>= 1", "Luau reads `>=` as one operator"),
    ("function f() -> A end", "expected `:` before the function's return type, found `->`"),
    ("function f(): A, B end", "expected the function's body, found `,`"),
    ("function f(): (a: A) end", "expected `->` after these named types"),
    ("function f<T = A>() end", "only the generics of a type alias can have defaults"),
    ("type A<T..., U> = B", "generic types must come before generic packs"),
    ("type A<T = B, U> = B", "expected a default for `U`, since the generic before it has one"),
    ("type A<T... = B> = B", "expected a type pack as the default, found a type"),
    ("type A<T = ...B> = B", "expected a type as the default, found a type pack"),
    ("@fast function f() end", "unknown attribute `@fast`"),
    ("@native @[native] function f() end", "the attribute `@native` is given twice"),
    ("@ function f() end", "expected an attribute's name after `@`"),
    ("@[] function f() end", "expected an attribute's name, found `]`"),
    ("@native local a", "expected `function` after the attribute, found `a`"),
    ("@native f()", "expected a function after the attribute, found `f`"),
    ("@[deprecated(a)] function f() end", "the arguments of an attribute must be literals"),
    ("@[deprecated 'a'] function f() end", "`@deprecated` takes one table"),
    ("@[deprecated { a = '' }] function f() end", "`@deprecated` takes only `use` and `reason`"),
    ("@[deprecated { use = 1 }] function f() end", "the `use` of `@deprecated` must be a string"),
    ("type A = @checked () -> ()", "a function type can have attributes only in a `declare`"),
    ("declare a: B", "`declare` is allowed only in a definition file"),
    ("\n#!luau", "`#!` is allowed only at the very start of a file"),
    ("return a?.b?.c", "Luau has no `?.` operator"),
    ("a?:b()", "Luau has no `?:` operator"),
    ("return a != b", "Luau has no `!=` operator"),
    ("return a && b", "Luau has no `&&` operator"),
    ("return a || b", "Luau has no `||` operator"),
    ("return !a", "Luau has no `!` operator"),
]


@pytest.mark.parametrize(("text", "message"), ERRORS)
def test_one_message_on_the_compilers_line(text, message):
    document = parse(text)
    (error,) = document.errors()
    assert error.message == message
    lines = document.source.lines
    assert lines.line_of(error.start) + 1 <= _native.compile_error(text.encode())[0] <= lines.line_of(error.end) + 1
    check_spans(document)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("declare function f(a)", "expected a type for this declared parameter"),
        ("declare function f(...)", "expected a type for this declared parameter"),
        ("declare class A function f(a: B) end", "the first parameter of a method must be `self`, without a type"),
        ("declare extern type A\n  b: C\nend", "expected `with` before the type's members, found `b`"),
        ("declare class A\n  b: C,\n  d: E\nend", "expected a property, a method or `end`, found `,`"),
        ("declare class A\n  b: C", "expected `end` to close `declare` on line 1, found `declare`"),
        ("declare a = B", "expected `:` after the global's name, found `=`"),
        ("declare a: {\n  b: C,", "expected `}` to close `{` on line 1, found `declare`"),
    ],
)
def test_one_bad_declaration_spares_the_next(text, message):
    document = parse(text + "\ndeclare last: number\n", True)
    assert [error.message for error in document.errors()] == [message]
    assert document.top.block.statements[-1].name.text == "last"


@pytest.mark.parametrize(
    "text",
    [
        "local a = 12i",
        "export local a = 1",
        "export const a = 1",
        "export function a() end",
        "class a\n  public x: number\n  function f(self)\n    if x then end\n  end\nend",
        "export open class a extends B\nend",
    ],
)
def test_preview_syntax_is_one_message_and_still_declares_its_name(text):
    document = parse(text + "\nprint(a)\n")
    assert [(error.code, "not supported" in error.message) for error in document.errors()] == [("preview-syntax", True)]
    first, _ = document.top.block.statements
    assert (first.bindings[0] if hasattr(first, "bindings") else first.binding).name == "a"


@pytest.mark.parametrize(
    "text",
    [
        "const a = 1\nfunction f(a) a = 2 end",
        "const a = 1\nlocal a\nfunction f() a = 2 end",
        "function f() a = 2 end\nconst a = 1",
        "do const a = 1 end a = 2",
        "const a, b = f()\na.c = 1",
        "local a\ntype function F(a) local b = a return b end\nlocal b",
        "local m\ntype function F() local a: m.T end",
    ],
)
def test_scopes_decide_what_is_constant_or_outer(text):
    assert _native.compile_error(text.encode()) is None
    assert parse(text).errors() == []


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("return a!=b", "return a~=b"),
        ("return a&&b", "return a and b"),
        ("return !a", "return not a"),
        ("return { 1 2 }", "return { 1, 2 }"),
        ("f(a\nlocal b", "f(a)\nlocal b"),
        ("if a\n  f()\nend", "if a then\n  f()\nend"),
        ("if a = b then end", "if a == b then end"),
        ("f()\n(g)()", "f();\n(g)()"),
        ("function f() -> A end", "function f(): A end"),
        ("do\r\n  if a then -- b\r\n  f()\r\nend", "do\r\n  if a then -- b\r\n  end\r\n  f()\r\nend"),
    ],
)
def test_fixes(text, fixed):
    (error,) = parse(text).errors()
    ((edit,),) = [fix.edits for fix in error.fixes]
    assert text[: edit.start] + edit.text + text[edit.end :] == fixed
    assert parse(fixed).errors() == []


def test_separate_errors_each_get_their_message():
    text = "function a()\n  if x then\nend\n\nfunction b()\n  f(1 2)\n  local c = 0x\nend\n"
    assert [error.message.partition(",")[0] for error in parse(text).errors()] == [
        "expected `",
        "malformed number",
        "expected `end` to close `if` on line 2",
    ]


def test_odd_indentation_is_not_blamed_for_another_functions_error():
    text = (
        "function a()\nprint(1)\n  if x then\nf()\n      end\n  end\nfunction b()\n  do\nend\nfunction c()\nf()\n end"
    )
    (error,) = parse(text).errors()
    assert "`do` on line 8" in error.message


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.code)
def test_each_rules_example_triggers_it(rule):
    assert [error.code for error in run_with_deep_stack(parse(rule.example).errors)] == [rule.code]


DEEP = 50_000


@pytest.mark.parametrize(
    ("opener", "middle", "closer"),
    [
        ("(", "1", ")"),
        ("{", "", "}"),
        ("(", "", ""),
        ("{", "", ""),
        ("- ", "1", ""),
        ("a .. ", "a", ""),
        ("", "a", ".b"),
        ("", "a", "()"),
        ("`{", "1", "}`"),
        ("function() return ", "", " end"),
        ("function() do ", "", ""),
        ("a :: typeof(", "a", ")"),
    ],
)
def test_deep_nesting_is_refused_once(opener, middle, closer):
    document = parse("return " + opener * DEEP + middle + closer * DEEP)
    assert [error.code for error in run_with_deep_stack(document.errors)] == ["syntax-limit"]
    assert document.top.block.statements == []
    document.replace(b"return 1")
    assert document.sync().top and document.errors() == []


@pytest.mark.parametrize("tail", ["", "\nlocal"], ids=["valid", "broken"])
@pytest.mark.parametrize(
    "text",
    [
        "local t = {\n" + "  { 1 },\n" * 20_000 + "}",
        "if a then\n" + "elseif a then f()\n" * 2_000 + "end",
        "local b = if a then 1\n" + "  elseif a then 1\n" * 2_000 + "  else 2",
        "local b = 1" + " + 1" * 20_000,
        "type A = 'a'" + " | 'b'" * 5_000,
    ],
    ids=["rows", "elseif", "if-expression", "sum", "union"],
)
def test_long_code_is_not_deep(text, tail):
    assert len(parse(text + tail).errors()) == (1 if tail else 0)


def test_a_huge_file_is_refused_and_errors_are_capped():
    assert [error.code for error in Document("/a", b" " * (MAX_FILE_BYTES + 1)).errors()] == ["syntax-limit"]
    assert len(parse("f(1 2)\n" * 300).errors()) == MAX_ERRORS
