import random

import pytest

from luau_ls import lua_patterns
from luau_ls.checker.builtins.string_patterns import captures
from luau_ls.lints.formats import read_pattern


@pytest.mark.parametrize(
    ("pattern", "items"),
    [
        ("^%s*(.-)$", "START_ANCHOR ESCAPE* CAPTURE_START CHARACTER- CAPTURE_END END_ANCHOR"),
        ("$^", "CHARACTER CHARACTER"),
        ("a**", "CHARACTER* CHARACTER"),
        ("[^]%](]+", "SET+"),
        ("%b()?", "BALANCED CHARACTER"),
        ("%f[%w]", "FRONTIER SET"),
        ("a%", "CHARACTER UNFINISHED"),
        ("%b(", "UNFINISHED"),
        ("[]", "UNFINISHED"),
    ],
)
def test_items(pattern, items):
    expected = [
        (getattr(lua_patterns, item.rstrip("*+-")), item.lstrip("ABCDEFGHILNOPRSTU_")) for item in items.split()
    ]
    assert [(item.kind, item.repeat) for item in lua_patterns.scan_pattern(pattern)] == expected


def test_items_spell_the_pattern_and_the_checker_agrees_with_the_lint():
    generator = random.Random(1)
    for _ in range(3000):
        pattern = "".join(generator.choices("%%(())[]^$.*-?+bfd1", k=generator.randrange(9)))
        assert "".join(item.text + item.repeat for item in lua_patterns.scan_pattern(pattern)) == pattern
        error, count = read_pattern(pattern)
        assert error or len(captures(pattern)) == count, pattern
