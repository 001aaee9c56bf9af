"""Describes the characters that web pages and word processors put in place of plain ones."""

from __future__ import annotations

from typing import Final

_CURLY_QUOTE: Final = "a curly quote"
# Some characters, their name, and what to do about one.
_GROUPS: Final = (
    ("\u201c\u201d\u201e\u201f", _CURLY_QUOTE, 'write a straight `"`'),
    ("\u2018\u2019\u201a\u201b", _CURLY_QUOTE, "write a straight `'`"),
    ("\u00a0\u2007\u202f", "a non-breaking space", "replace it with a plain space"),
    ("\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u3000", "an unusual space", "replace it with a plain space"),
    ("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "an invisible character", "delete it"),
    ("\u2010\u2011\u2012\u2013\u2014\u2212", "a typographic dash", "write `-`"),
)
_WORDS: Final = {character: (name, advice) for characters, name, advice in _GROUPS for character in characters}


def described(character: str) -> str:
    point = f"U+{ord(character):04X}"
    return f"{_WORDS[character][0]} ({point})" if character in _WORDS else f"the character {point}"


def retype(character: str) -> str:
    """A diagnostic's help, or the empty string for text that is no lookalike."""
    return _WORDS[character][1] if character in _WORDS else ""


def is_curly_quote(character: str) -> bool:
    return character in _WORDS and _WORDS[character][0] == _CURLY_QUOTE
