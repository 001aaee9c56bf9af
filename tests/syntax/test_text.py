import random

import pytest

from luau_ls.syntax.text import LineIndex, Source

TEXT = "a\r\né😀b\rc\n".encode()


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_in_the_encoding(encoding, column):
    lines = LineIndex(TEXT)
    assert lines.position(TEXT.index(b"b"), encoding) == (1, column)
    assert lines.offset(1, column, encoding) == TEXT.index(b"b")


def test_positions_are_clamped():
    lines = LineIndex(TEXT)
    assert lines.count == 4 and LineIndex(b"").count == 1
    assert [lines.offset(*at) for at in [(0, 9), (1, 2), (9, 0), (-1, 3), (2, -1)]] == [1, 5, len(TEXT), 0, 11]
    assert lines.position(99) == (3, 0)


def test_a_byte_that_is_not_utf8_is_one_column():
    lines = LineIndex(b"\xff\xfea")
    assert lines.position(2) == (0, 2) and lines.offset(0, 2) == 2


def test_an_index_that_follows_edits_equals_a_new_one():
    rng, source = random.Random(0), Source("/a", TEXT)
    lines = source.lines
    for _ in range(3000):
        start = rng.randrange(len(source.data) + 1)
        end = min(start + rng.randrange(5), len(source.data))
        source.splice(start, end, bytes(rng.choices(b"ab\r\n\n", k=rng.randrange(5 if len(source.data) < 40 else 2))))
        fresh = LineIndex(source.data)
        assert [lines.line_start(n) for n in range(lines.count)] == [fresh.line_start(n) for n in range(fresh.count)]
        offsets = range(len(source.data) + 1)
        assert [lines.line_of(offset) for offset in offsets] == [fresh.line_of(offset) for offset in offsets]


def test_columns_of_a_long_line_are_right_in_any_order():
    text = "a\n" + "xé😀" * 600
    lines, rng = LineIndex(text.encode()), random.Random(0)
    for _ in range(200):
        before = text[2 : rng.randrange(2, len(text) + 1)]
        encoding, column = rng.choice([("utf-32", len(before)), ("utf-16", len(before) + before.count("😀"))])
        assert lines.position(2 + len(before.encode()), encoding) == (1, column)
