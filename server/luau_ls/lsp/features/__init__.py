"""The language features. Each file turns requests into calls of the core, and exports its `FEATURES`."""

from __future__ import annotations

from typing import Final

from luau_ls.lsp.feature import Feature
from luau_ls.lsp.features import (
    call_hierarchy,
    code_actions,
    colors,
    completion,
    hover,
    inlay_hints,
    locations,
    on_type,
    ranges,
    renaming,
    runtimes,
    semantic_tokens,
    signature_help,
    symbols,
)

FEATURES: Final[tuple[Feature, ...]] = (
    *call_hierarchy.FEATURES,
    *code_actions.FEATURES,
    *colors.FEATURES,
    *completion.FEATURES,
    *hover.FEATURES,
    *inlay_hints.FEATURES,
    *locations.FEATURES,
    *on_type.FEATURES,
    *ranges.FEATURES,
    *renaming.FEATURES,
    *runtimes.FEATURES,
    *semantic_tokens.FEATURES,
    *signature_help.FEATURES,
    *symbols.FEATURES,
)
