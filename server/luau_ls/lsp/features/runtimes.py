"""`luau-ls/runtimes`: the runtimes that a file is checked for and why, for an editor's status item."""

from __future__ import annotations

from typing import Final

from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json


def runtimes(request: Request) -> Json:
    targets = request.workspace.targets(request.path)
    return {
        "runtimes": list(targets.names),
        "reason": targets.reason,
        "isDetected": not targets.closed,
        "known": request.workspace.known_runtimes(),
    }


FEATURES: Final = (Feature("luau-ls/runtimes", runtimes),)
