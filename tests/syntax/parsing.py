"""What the syntax tests share: short forms of trees, and random edits."""

import re
from pathlib import Path

from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import children

CURSOR = "‸"
TOKEN = re.compile(rb"[A-Za-z_]\w*|\d[\w.]*|\.\.\.?|[=~<>]=|->|::|--|\S")
WORDS = """end if then else elseif do while for in repeat until function local return break continue type export const
declare typeof read not and nil x y.z f() 1 0x 1i "s" ' " ` `a{ ( ) [ ] { } < > << , ; : :: . .. ... = == += - # | & ?
?. != && -> @native @[ -- --[[ ]] [[ \\ é class"""
LINES = ["\n", "\n    ", "\r\n", "\nif x then\n", "\n        for i = 1, 2 do", "\nend\n", "\nlocal function g(...)\n"]
SNIPPETS = [snippet.encode() for snippet in [*WORDS.split(), *LINES, "function() "]]


def parse(text, is_definition=False):
    return Document("/main.luau", text.encode(), is_definition)


def with_cursor(text):
    return parse(text.replace(CURSOR, "")), len(text[: text.index(CURSOR)].encode())


def text_of(node):
    return node.unit.source.data[node.file_start : node.file_end].decode()


def descendants(node):
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def facts(node):
    """A node's own plain values. Compiled classes have no `vars`."""
    names = ("name", "text", "value", "operator", "access", "is_const", "is_method", "is_pack", "exported")
    found = [getattr(node, name, None) for name in names]
    return [value for value in found if isinstance(value, (str, bool))]


def sketch(node):
    """A tree as text, such as `Field(x, y)`."""
    if isinstance(node, (ast.Name, ast.Identifier, ast.Number)):
        return facts(node)[0] or "∅"
    if isinstance(node, ast.TypeName) and len(children(node)) == 1 and node.arguments is None:
        return sketch(node.name)
    values = [] if isinstance(node, ast.TypeFunction) else [value for value in facts(node) if value]
    parts = [repr(value) if isinstance(node, ast.String) else str(value) for value in values]
    parts += [sketch(child) for child in children(node)]
    return type(node).__name__ + (f"({', '.join(parts)})" if parts else "")


def snapshot(document):
    """Everything that a document says, in file offsets."""
    top = document.top
    tree = [
        (
            type(node).__name__,
            node.file_start,
            node.file_end,
            node.unit.start,
            facts(node),
            len(children(node)),
            [node.unit.absolute(getattr(node, name, 0)) for name in ("arguments_start", "parameters_end")],
        )
        for node in descendants(top.block)
    ]
    contents = [node.content for node in descendants(top.block) if isinstance(node, ast.Function)]
    assert [content for content in contents if isinstance(content, Unit)] == top.bodies
    return {
        "tree": tree,
        "units": [(unit.start, unit.end) for unit in [top, *top.bodies]],
        "errors": document.errors(),
        "comments": [(comment.start, comment.end, comment.text) for comment in document.comments()],
        "directives": [(comment.start, comment.end) for comment in document.directives()],
        "hot": [(hot.start, hot.end, hot.text, hot.is_header) for hot in document.hot_comments()],
    }


def check_spans(document):
    """Children lie inside their parent and follow each other, apart from the exceptions that `ast` names."""
    for node in descendants(document.top.block):
        assert 0 <= node.file_start <= node.file_end <= len(document.source.data), sketch(node)
        if isinstance(node, (ast.Binding, ast.GenericParameter)):
            continue
        at = node.file_start
        for child in children(node):
            assert at <= child.file_start and child.file_end <= node.file_end, (sketch(node), sketch(child))
            if not isinstance(node, (ast.LocalFunction, ast.FunctionStat, ast.TypeFunction, ast.FunctionType)):
                at = child.file_end


def random_edit(rng, data):
    """Deletes, replaces or inserts about one token, or deletes a line."""
    at = rng.randrange(len(data) + 1)
    token = TOKEN.search(data, at)
    start, end = token.span() if token else (at, at)
    choice = rng.random()
    if choice < 0.3:
        return start, end, b""
    if choice < 0.4:
        line_end = data.find(b"\n", at)
        return (at if choice < 0.35 else data.rfind(b"\n", 0, at) + 1), (len(data) if line_end < 0 else line_end), b""
    snippet = rng.choice(SNIPPETS)
    if choice < 0.6:
        return start, end, snippet
    return (end, end, b" " + snippet + b" ") if choice < 0.9 else (at, at, snippet)


def sample(name):
    return Document(f"/{name}", Path(__file__).with_name(name).read_bytes(), name.endswith(".d.luau"))
