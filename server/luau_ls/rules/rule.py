"""What the catalogue holds about one rule."""

from __future__ import annotations

from typing import NamedTuple


class Rule(NamedTuple):
    code: str
    # SyntaxError, TypeError, Portability, ConfigError, InternalError, or a lint's own name.
    kind: str
    severity: str
    # Markdown: what the rule finds, and why that matters.
    reason: str
    # Text that triggers the rule.
    example: str
    # LSP's "unnecessary" or "deprecated", or empty.
    tag: str = ""
    # The language of the example, as a Markdown code fence names it.
    language: str = "luau"
