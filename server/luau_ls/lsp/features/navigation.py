"""Gathers the features that find and change code."""

from __future__ import annotations

from typing import Final

from luau_ls.lsp.feature import Feature
from luau_ls.lsp.features import decorations, locations, renaming, structure

FEATURES: Final[tuple[Feature, ...]] = (
    *locations.FEATURES,
    *renaming.FEATURES,
    *structure.FEATURES,
    *decorations.FEATURES,
)
