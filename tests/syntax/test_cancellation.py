"""A parse can be cancelled at any step, and what follows is still what a cold parse gives."""

import random

import pytest

from fuzz.corpus import SCALE
from luau_ls.meter import Meter, Metering
from luau_ls.resumable import LARGE_BYTES
from luau_ls.syntax import tree_sitter
from luau_ls.syntax.document import Document
from projects import StepFuse, with_cancellations
from syntax.parsing import random_edit, sample, snapshot


def padded(data, size):
    return data + b"\n--[[" + b" " * size + b"]]"


@pytest.mark.parametrize("seed", range(6 * SCALE))
def test_any_series_of_edits_and_cancellations_gives_a_cold_parse(seed):
    generator, fuse, text = random.Random(seed), StepFuse(), sample("sample.luau").source.data
    document = Document("/main.luau", padded(text, [0, LARGE_BYTES, tree_sitter.MOST_PARSED_BYTES][seed % 3]))
    with Metering(Meter(fuse)):
        for _ in range(12):
            start, end, new = random_edit(generator, text)
            for edit in [(start, end, new), (start, start + len(new), text[start:end])]:
                document.edit(*edit)
                with_cancellations(fuse, generator, document.sync, generator.choice([1, 3]))
                if generator.random() < 0.5:
                    assert snapshot(document) == snapshot(Document("/main.luau", document.source.data))
    document.abandon_work()


def test_text_that_is_too_long_for_tree_sitter_reads_alike():
    text = sample("sample.luau").source.data
    long, short = [Document("/main.luau", padded(text, size)) for size in (tree_sitter.MOST_PARSED_BYTES, 0)]
    assert tree_sitter.parse(long.source.data, None) is None and long.errors() == []
    assert snapshot(long)["tree"][1:] == snapshot(short)["tree"][1:]
