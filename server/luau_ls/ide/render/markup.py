"""Puts text into Markdown so that nothing in it can act as markup."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.meter import current_meter

_BACKTICKS: Final = re.compile(r"`+")
_MARKUP: Final = re.compile(r"[\\`*_\[\]<>&#|~!]")
_DISTRACTING: Final = re.compile(
    r"(?m)^(?P<fence>`{3,})\w*\n(?P<block>(?s:.*?))(?:^(?P=fence)$\n?|\Z)|(?P<code>`[^`\n]+`)"
    rf"|\*\*(?P<bold>[A-Z][\w ]*)\*\*|\\(?P<escaped>{_MARKUP.pattern})"
)


def _longest_backticks(text: str) -> int:
    return max([len(run) for run in _BACKTICKS.findall(text)], default=0)


def code_block(code: str) -> str:
    fence = "`" * max(_longest_backticks(code) + 1, 3)
    return f"{fence}luau\n{code}\n{fence}"


def code_span(code: str) -> str:
    fence = "`" * (_longest_backticks(code) + 1)
    margin = " " if len(fence) > 1 else ""
    return fence + margin + " ".join(code.splitlines()) + margin + fence


def escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.splitlines()))


def as_plain_text(markdown: str) -> str:
    """Removes the markup that would distract in an editor that does not render Markdown."""
    return _DISTRACTING.sub(_unmarked, markdown)


def _unmarked(match: re.Match[str]) -> str:
    current_meter().tick()
    return match["block"] or match["code"] or match["bold"] or match["escaped"] or ""
