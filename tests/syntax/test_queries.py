from functools import cache
from pathlib import Path

import pytest
from tree_sitter import Query, QueryCursor

from luau_ls.syntax import tree_sitter
from syntax.parsing import sample

QUERIES = Path(__file__).parents[2] / "queries"


@cache
def query(name):
    return Query(tree_sitter.language(), (QUERIES / f"{name}.scm").read_text(encoding="utf-8"))


def matches(name, text):
    return QueryCursor(query(name)).matches(tree_sitter.parse(text.encode(), None).root_node)


def captured(name, text, capture):
    nodes = {node for _, captures in matches(name, text) for node in captures.get(capture, [])}
    return [node.text.decode() for node in sorted(nodes, key=lambda node: (node.start_byte, -node.end_byte))]


def highlights(text):
    """The last capture of each piece of text, which is the one that an editor shows."""
    found = sorted(matches("highlights", text), key=lambda match: match[0])
    return {
        node.text.decode(): capture
        for _, captures in found
        for capture, nodes in captures.items()
        for node in nodes
        if capture != "spell"
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("local function f(a) end", {"f": "function", "a": "variable.parameter", "end": "keyword.function"}),
        ("function a.b:c() end", {"b": "variable", "c": "function.method"}),
        (
            "a.b(c.d) e:f()",
            {"b": "function.call", "d": "variable.member", "e": "variable", "f": "function.method.call"},
        ),
        ("print(math.pi, MAX)", {"print": "function.builtin", "math": "module.builtin", "MAX": "constant"}),
        ("type A<T> = m.B | number", {"A": "type.definition", "m": "module", "B": "type", "number": "type.builtin"}),
        ("export type A = { read b: C }", {"export": "keyword.modifier", "read": "keyword.modifier"}),
        ("local const = type.export", {"const": "variable", "type": "variable", "export": "variable.member"}),
        ("x = `a{b}`", {"a": "string", "b": "variable", "{": "punctuation.special"}),
        ("x = a < b", {"<": "operator"}),
        ("x = a :: B<C>", {"<": "punctuation.bracket"}),
        ("--!strict\n---a\n--b", {"--!strict": "keyword.directive", "---a": "comment.documentation", "--b": "comment"}),
        ("@native declare function f()", {"@native": "attribute", "declare": "keyword", "f": "function"}),
    ],
)
def test_highlights(text, expected):
    found = highlights(text)
    assert {word: found.get(word) for word in expected} == expected


@pytest.mark.parametrize("name", ["sample.luau", "sample.d.luau"])
def test_every_token_has_a_highlight(name):
    data = sample(name).source.data
    rest = bytearray(data)
    for _, captures in matches("highlights", data.decode()):
        for node in [node for nodes in captures.values() for node in nodes]:
            rest[node.start_byte : node.end_byte] = b" " * (node.end_byte - node.start_byte)
    assert rest.split() == []


def test_locals():
    text = "local function f<T, U...>(a) for k in a do local b end end type A<V... = W...> = T"
    assert captured("locals", text, "local.definition.var") == ["k", "b"]
    assert captured("locals", text, "local.definition.parameter") == ["a"]
    assert captured("locals", text, "local.definition.function") == ["f"]
    assert captured("locals", text, "local.definition.type") == ["T", "U", "A", "V"]
    assert captured("locals", "if a then f() else g() end", "local.scope")[1:] == ["f()", "g()"]


def test_folds_and_indents():
    text = "if a then x = {} else end"
    assert captured("folds", text, "fold") == [text, "{}"]
    assert captured("indents", text, "indent.begin") == [text, "{}"]
    assert captured("indents", text, "indent.branch") == ["}", "else", "end"]


def test_tags():
    text = "function a.b() end function a:c() end local d = function() end a.e = function() f() g:h() end type I = J"
    tags = {
        captures["name"][0].text.decode(): next(name for name in captures if name != "name")
        for _, captures in matches("tags", text)
    }
    assert tags == {
        **dict.fromkeys("bde", "definition.function"),
        **dict.fromkeys("fh", "reference.call"),
        "c": "definition.method",
        "I": "definition.type",
        "J": "reference.type",
    }
