"""The settings that the command line or the server gives the workspace. Each overrides `luau-ls.toml`."""

from __future__ import annotations

from typing import NamedTuple


class Options(NamedTuple):
    """Paths are absolute."""

    # Definition files. With any named here, none are discovered.
    definitions: tuple[str, ...] = ()
    sourcemap: str | None = None
    # Documentation databases in luau-lsp's JSON format.
    documentation: tuple[str, ...] = ()
    # The mode of files with no `--!` comment that sets one, whatever `.luaurc` says.
    mode: str | None = None
    runtimes: tuple[str, ...] = ()
    syntax_only: bool = False
    # A `.luaurc` that every other one inherits from.
    base_luaurc: str | None = None
    # Patterns, relative to the project's root, of files that are not reported on.
    ignore: tuple[str, ...] = ()
    # luau-lsp's `--platform`: "roblox" marks the project as one, and "standard" turns sourcemaps off.
    platform: str | None = None
    # Makes `runtimes` win even over a file's own comment, to ask how the file would fare on them.
    force_runtimes: bool = False
