#!/usr/bin/env python3
"""Measures luau-ls beside luau-lsp on copies of three projects, and prints Markdown tables. It needs Linux."""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from pathlib import Path
from statistics import median

import batch
import keystrokes
import scale
from keystrokes import SPOTS
from rows import Row, plot, table

PARTS = ("typing", "check", "scale", "background")
_PROJECTS = {"lute": "e0d5979", "seal": "e337169", "jecs": "bfc3eb9"}
# The projects that `check` runs on, with their flags.
_CHECKED = {"lute": [], "seal": ["--definitions", ".seal/typedefs/globals.d.luau"]}
_NEW_SOLVER = "--flag:LuauSolverV2=true"


def _program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"there is no program `{name}`")
    return os.path.abspath(found)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--peer", type=_program, required=True, metavar="PROGRAM", help="luau-lsp")
    add("--ours", type=_program, default="luau-ls", metavar="PROGRAM", help="a compiled install (default: luau-ls)")
    for name, commit in _PROJECTS.items():
        add(f"--{name}", type=Path, required=True, metavar="FOLDER", help=f"a checkout of {name} at {commit}")
    add("--only", action="append", choices=PARTS, help="one part; may be repeated")
    add("--runs", type=int, default=5, metavar="N", help="each figure is the median of this many (default: 5)")
    add("--plot", type=Path, metavar="FILE", help="also draw the ratios to luau-lsp, with matplotlib")
    given = parser.parse_args()
    for spot in SPOTS:
        if not (getattr(given, spot.project) / spot.file).is_file():
            parser.error(f"{getattr(given, spot.project)} has no {spot.file}, so it is not {spot.project}")
    return given


def _measure(given: argparse.Namespace, scratch: Path) -> list[Row]:
    """Prints each table, and returns the rows that compare the two tools."""
    parts, server = given.only or PARTS, [given.ours, "--stdio"]
    typing: list[Row] = []
    checking: list[Row] = []
    if "typing" in parts:
        for spot in SPOTS:
            peer = [given.peer, "lsp", _NEW_SOLVER]
            typing += keystrokes.compare(server, peer, scratch / spot.project, spot, given.runs)
        print(table(typing, "luau-ls", "luau-lsp"), flush=True)
    if "check" in parts:
        for name, flags in _CHECKED.items():
            analyze = [given.peer, "analyze", _NEW_SOLVER, "--platform=standard", *flags]
            files = batch.clean_files(analyze, scratch / name)
            checking += batch.compare([given.ours, "check", *flags], analyze, scratch / name, files, given.runs)
        print(table(checking, "luau-ls", "luau-lsp"), flush=True)
    if "scale" in parts:
        rows = scale.measure([given.ours], scratch / SPOTS[0].project, SPOTS[0], scratch, given.runs)
        spot = next(spot for spot in SPOTS if spot.project == "jecs")
        print(table([*rows, keystrokes.long_session(server, scratch / "jecs", spot)], "Large", "Small"), flush=True)
    if "background" in parts:
        waits = keystrokes.waits_during_background_check(server, scratch / SPOTS[0].project, SPOTS[0])
        print(
            f"{len(waits)} hovers during a background check: median {median(waits):.1f} ms, worst {max(waits):.1f} ms"
        )
    return typing + checking


def main() -> None:
    given = _arguments()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        # No runtime's installed types, and no earlier cache, may change the work.
        os.environ.update(HOME=str(scratch / "home"), LUAU_LS_CACHE=str(scratch / "cache"))
        for name in _PROJECTS:
            shutil.copytree(getattr(given, name), scratch / name, symlinks=True, ignore=shutil.ignore_patterns(".git"))
        compared = _measure(given, scratch)
    if given.plot:
        plot(compared, given.plot)


if __name__ == "__main__":
    main()
