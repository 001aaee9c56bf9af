"""Predicts how a test of `_VERSION` comes out on each runtime, from examples of its value.

Everything from an example's first digit on varies between releases, so a test of that part may go either way.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from luau_ls.runtimes.catalog import Runtime
from luau_ls.text_format import quoted
from luau_ls.typefunctions.budget import Budget
from luau_ls.typefunctions.config import evaluate_config

VERSION_GLOBAL: Final = "_VERSION"
# What Luau sets it to, unless the runtime overrides it.
DEFAULT_VERSION: Final = "Luau"
# Stands for the name of a runtime that nothing describes.
UNHEARD_OF: Final = "unknown"

# The subjects are a few words long, so only a pattern made to backtrack comes near this.
_BUDGET: Final = Budget(steps=100_000)
_REMEMBERED_CALLS: Final = 512

Argument = str | int | bool
# The first result of a call: a string, True for a position, or False for nil.
Outcome = str | bool


def examples(runtime: Runtime | None) -> tuple[str, ...]:
    """Examples of a runtime's `_VERSION`.

    If it lists none, it is assumed to keep the default or to put its own name there.
    """
    if runtime is not None and runtime.versions:
        return runtime.versions
    name = UNHEARD_OF if runtime is None else runtime.name
    return (DEFAULT_VERSION, f"{name} 0.0.0", f"{name.capitalize()} 0.0.0")


def stem(text: str) -> str:
    """The part that stays the same between releases."""
    return re.split("[0-9]", text, maxsplit=1)[0]


def differ_in_case(first: str, second: str) -> bool:
    return stem(first).lower() == stem(second).lower()


def may_equal(example: str, text: str) -> bool:
    fixed = stem(example)
    return example == text or (fixed != example and fixed != text and fixed == stem(text))


def must_equal(example: str, text: str) -> bool:
    return example == text == stem(example)


def outcomes(
    function: str, subjects: list[str], arguments: list[Argument], known: Iterable[Runtime]
) -> list[list[Outcome]] | None:
    """For each subject, what `string[function]` may give. None if the call says nothing about the runtime."""
    is_search = function in ("find", "match")
    pattern = arguments[0] if arguments else None
    is_about_release = False
    if is_search and isinstance(pattern, str):
        is_plain = arguments[2:3] == [True]
        pattern = pattern if is_plain else pattern.replace("0-9", "%d")
        fixed = stem(pattern)
        is_about_release = fixed != pattern
        unclosed = 0 if is_plain or not is_about_release else fixed.count("(") - fixed.count(")")
        arguments = [fixed + ")" * unclosed, *arguments[1:]]
    texts = [text for runtime in known for text in (runtime.name, *examples(runtime))] if is_search else []
    others = sorted({form for text in texts for form in (text, text.lower(), text.upper())})
    found = _call(function, (*subjects, *others), ", ".join(["text", *[_literal(item) for item in arguments]]))
    # A pattern that matches no known text says nothing. It may be for the part that varies between releases, as "rc"
    # is, or for an unknown runtime.
    if found is None or (is_search and all(item is False for item in found)):
        return None
    if is_about_release:
        return [[False] if item is False else [True, False] for item in found[: len(subjects)]]
    return [[item] for item in found[: len(subjects)]]


def _literal(argument: Argument) -> str:
    return quoted(argument) if isinstance(argument, str) else str(argument).lower()


@lru_cache(maxsize=_REMEMBERED_CALLS)
def _call(function: str, subjects: tuple[str, ...], arguments: str) -> tuple[Outcome, ...] | None:
    """Runs in the real VM, so patterns mean exactly what they will at run time."""
    source = (
        f"local found = {{ {', '.join([quoted(item) for item in subjects])} }}\n"
        f"for index, text in found do found[index] = string.{function}({arguments}) or false end\n"
        "return found"
    )
    found = evaluate_config(source.encode(), _BUDGET).value
    return (
        tuple([item if isinstance(item, (str, bool)) else True for item in found]) if isinstance(found, list) else None
    )
