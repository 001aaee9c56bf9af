"""The language features. Each file turns requests into calls of the core, and exports its `FEATURES`."""

from __future__ import annotations

from typing import Final

from luau_ls.lsp.feature import Feature
from luau_ls.lsp.features import (
    code_actions,
    completion,
    hover,
    navigation,
    runtimes,
    signature_help,
)

FEATURES: Final[tuple[Feature, ...]] = (
    *code_actions.FEATURES,
    *completion.FEATURES,
    *hover.FEATURES,
    *signature_help.FEATURES,
    *navigation.FEATURES,
    *runtimes.FEATURES,
)
