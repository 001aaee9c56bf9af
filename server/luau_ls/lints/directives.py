"""Reads `--!` comments, and works out which lints a file leaves on."""

from __future__ import annotations

from luau_ls.checker.resolver import NOCHECK, STRICT


def split_directive(text: str) -> tuple[str, str]:
    """The first word of a directive and the rest. `--! text` is a remark, and has neither."""
    words = text.rstrip().split(None, 1)
    if not words or text[0].isspace():
        return "", ""
    return words[0], words[1] if len(words) > 1 else ""


def active_lints(enabled: frozenset[str], header: list[str], mode: str) -> frozenset[str]:
    """Those of `enabled` that apply in this mode, under the directives at the top of the file."""
    off = {"RedundantNativeAttribute"}
    directives = [split_directive(text) for text in header]
    if any(word == "native" for word, _ in directives):
        off.clear()
    for word, rest in directives:
        if word == "nolint":
            if not rest:
                return frozenset()
            off.add(rest)
    # In these modes the checker reports the same things itself.
    if mode != NOCHECK:
        off.add("UnknownGlobal")
    if mode == STRICT:
        off.add("ImplicitReturn")
    return enabled - off
