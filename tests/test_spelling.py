import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from luau_ls.spelling import did_you_mean, nearest


@pytest.mark.parametrize(
    ("word", "candidates", "meant"),
    [
        ("widht", ["height", "width", "wight"], "width"),
        ("sael", ["eryx", "seal", "sail"], "seal"),
        ("strickt", ["nocheck", "nonstrict", "strict"], "strict"),
        ("languagemode", ["languageMode", "lint"], "languageMode"),
        ("X", ["x", "y"], "x"),
        ("x", ["y", "z"], None),
        ("width", ["width"], None),
        ("colour", ["flavour", "size"], None),
        ("", ["a"], None),
    ],
)
def test_nearest(word, candidates, meant):
    assert nearest(word, candidates) == meant


def test_the_sentence_is_empty_without_a_match():
    assert did_you_mean("widht", ["width"]) == "did you mean `width`?"
    assert did_you_mean("widht", ["size"]) == ""


@settings(derandomize=True, max_examples=200)
@given(st.text("abcA", min_size=1, max_size=7), st.lists(st.text("abcA", max_size=7), max_size=8))
def test_the_order_of_candidates_does_not_matter(word, candidates):
    assert nearest(word, candidates) == nearest(word, reversed(candidates))
