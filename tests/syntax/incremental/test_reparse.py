import random

import pytest

from luau_ls.syntax.document import Document
from syntax.parsing import check_spans, descendants, parse, random_edit, sample, snapshot

TEXT = "local a = 1\nlocal function f(x)\n    g(x)\nend\nlocal function h()\n    -- why\n    return 0x\nend\nreturn h\n"


def change(document, old, new):
    at = document.source.data.index(old.encode())
    document.edit(at, at + len(old), new.encode())
    result = document.sync()
    assert snapshot(document) == snapshot(Document(document.source.path, document.source.data))
    return result


def opened(text=TEXT):
    document = parse(text)
    assert document.sync().top
    return document


@pytest.mark.parametrize("text", [TEXT, TEXT.replace("local a = 1", "local a = ")], ids=["valid", "broken top"])
def test_typing_in_a_body_changes_that_body_alone(text):
    document = opened(text)
    top, (body, other) = document.top, document.top.bodies
    kept = [node for node in descendants(top.block) if node.unit is not body]
    typed = "g(x)"
    for key in "\n    if x.y == 'z' then\n        for k in x:m({ 1 }, `{k}`) do end\n    end":
        result = change(document, typed, typed + key)
        typed += key
        assert (result.top, result.bodies) == (False, [body]), typed
    assert document.top is top and top.bodies == [body, other]
    assert [node for node in descendants(top.block) if node.unit is not body] == kept


def test_edits_in_two_bodies_name_both():
    document = opened()
    document.replace(TEXT.replace("g(x)", "g()").replace("0x", "1").encode())
    result = document.sync()
    assert (result.top, result.bodies) == (False, document.top.bodies)
    assert document.errors() == []


def test_a_top_level_edit_keeps_unchanged_bodies():
    document = opened()
    top, bodies, blocks = document.top, list(document.top.bodies), [body.block for body in document.top.bodies]
    for old, new in [("a = 1", "a = function() end\n"), ("f(x)", "f(x: T)"), ("local a", "local"), ("n h\n", "n {")]:
        assert change(document, old, new).top
        assert document.top is not top
        assert document.top.bodies[1:] == bodies and [body.block for body in bodies] == blocks


def test_a_missing_end_under_a_return_is_reported_where_a_cold_parse_reports_it():
    document = opened("local function f()\n  return function()\n    do\n    end --\n  end\nend\nlocal a = 1\n")
    change(document, "end --", "")
    assert [error.message for error in document.errors()] == ["expected `end` to close `do` on line 3, found `local`"]


def test_a_keystroke_visits_only_the_bodies_that_have_something_to_say():
    plain = "local function f()\n    a = 1 -- plain\nend\n" * 50
    document = opened(f"const c = 1\n{plain}local function g()\n    print()\nend\n{plain}")
    typed = "print()"
    for text in ["print(", "c = 2", "--!native", "-- luau-ls: ignore", "a = 2"]:
        change(document, typed, text)
        typed = text
        said = len(document.errors()) + len(document.hot_comments()) + len(document.directives())
        assert document.notable_bodies == said == (0 if text == "a = 2" else 1), text


STATEMENTS = "type T = { n: number } -- why\nlocal function f(x)\n    return x -- because\nend\n" * 200


@pytest.mark.parametrize("frame", ["{}", "local function host()\n{}end\n", "do\n{}end\n"])
def test_the_parser_reads_only_the_statements_near_an_error(frame):
    document = opened(frame.format(f"{STATEMENTS}local a = 1\n{STATEMENTS}"))
    change(document, "a = 1", "a = b")
    for old, new in [("a = b", "a = b."), ("a = b.", "a = b.c("), ("a = b.c(", "a = b +")]:
        change(document, old, new)
        assert document.errors() and 0 < document.statements_recovered < 10


@pytest.mark.parametrize("seed", range(24))
def test_statements_kept_from_the_last_valid_tree_give_the_result_of_a_cold_parse(seed):
    rng, document = random.Random(seed), sample("sample.luau")
    document.sync()
    document.edit(0, 0, b"\n")
    document.sync()
    for _ in range(3):
        document.edit(*random_edit(rng, document.source.data))
        assert snapshot(document) == snapshot(Document(document.source.path, document.source.data))


def test_a_kept_body_follows_what_it_depends_on():
    document = opened("local a\nlocal function f(...)\n    a = ...\nend\n")
    for old, new, message in [
        ("f(...)", "f()", "`...` is used in a function that does not take it"),
        ("f()", "f(...)", None),
        ("local a", "const a = 1", "`a` is a constant, so it cannot be assigned"),
        ("f(...)", "f(a, ...)", None),
    ]:
        change(document, old, new)
        assert [error.message for error in document.errors()] == ([message] if message else [])


def test_sync_reports_changes_that_a_reader_caused_to_be_parsed():
    document = opened()
    document.replace(TEXT.replace("g(x)", "g()").encode())
    assert len(document.errors()) == 1
    assert document.sync().bodies == document.top.bodies[:1]
    result = document.sync()
    assert (result.top, result.bodies) == (False, [])


def test_an_edit_out_of_range_is_clamped():
    document = opened("f()")
    document.edit(10, 5, b" g()")
    assert document.source.data == b"f() g()" and len(document.top.block.statements) == 2


@pytest.mark.parametrize("seed", range(24))
def test_any_series_of_edits_gives_the_result_of_a_cold_parse(seed):
    rng, document, undo = random.Random(seed), sample("sample.luau" if seed % 8 else "sample.d.luau"), []
    document.sync()
    for _ in range(12):
        top, blocks = document.top, {body: body.block for body in document.top.bodies}
        for _ in range(rng.choice([1, 1, 2])):
            data = document.source.data
            if undo and rng.random() < 0.5:
                document.edit(*undo.pop())
            else:
                start, end, new = random_edit(rng, data)
                document.edit(start, end, new)
                undo.append((start, start + len(new), data[start:end]))
        result = document.sync()
        cold = Document(document.source.path, document.source.data, document.is_definition)
        assert snapshot(document) == snapshot(cold)
        assert result.top == (document.top is not top)
        if not result.top:
            assert result.bodies == [body for body in top.bodies if body.block is not blocks[body]]


def test_any_text_lowers_to_a_sound_tree():
    rng = random.Random(2)
    for count in range(1500):
        data = rng.randbytes(20) if count % 10 == 0 else b""
        for _ in range(rng.randrange(25)):
            start, end, new = random_edit(rng, data)
            data = data[:start] + new + data[end:]
        document = Document("/main.luau", data, count % 2 == 0)
        check_spans(document)
        for error in document.errors():
            assert 0 <= error.start <= error.end <= len(data) and error.message.isprintable(), data
