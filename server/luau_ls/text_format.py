"""Formats lists, counts and quoted text for messages."""

from __future__ import annotations


def listed(items: list[str], word: str = "and", limit: int | None = None) -> str:
    """As in "a, b and c". A list with more than `limit` items is cut short, as in "a, b and 3 more"."""
    if limit is not None and len(items) > limit:
        items = [*items[: limit - 1], f"{len(items) - limit + 1} more"]
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def counted(count: int, noun: str) -> str:
    """As in "no values", "1 value" and "2 values"."""
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """A Luau string literal, on one line and safe to print."""
    return '"' + printable(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'


def printable(text: str) -> str:
    """Escapes control characters as Luau does, so that text from a runtime cannot steer a terminal."""
    return "".join([character if character.isprintable() else _escape(character) for character in text])


def _escape(character: str) -> str:
    return "".join([f"\\x{byte:02X}" for byte in character.encode(errors="surrogateescape")])
