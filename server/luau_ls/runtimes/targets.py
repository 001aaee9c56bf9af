"""The runtimes that a file is meant to run on."""

from __future__ import annotations

from typing import Final, NamedTuple


class Targets(NamedTuple):
    names: tuple[str, ...]
    # True where the user listed them, so that no other runtime can be running. Detected targets stay open.
    closed: bool
    # Where the targets come from, as a phrase that can follow "from": "luau-ls.toml", "the alias `lune` in .luaurc".
    reason: str


NO_TARGETS: Final = Targets((), False, "")
FROM_COMMENT: Final = "the file's `luau-ls: runtime` comment"
