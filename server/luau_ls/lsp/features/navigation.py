"""Gathers the features that find and change code."""

from __future__ import annotations

from typing import Final

from luau_ls.lsp.feature import Feature

FEATURES: Final[tuple[Feature, ...]] = ()
