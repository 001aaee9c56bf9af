"""`luau-ls check` beside `luau-lsp analyze`."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from statistics import median
from typing import NamedTuple

from client import Stopwatch
from rows import Row

# How many files are changed, one at a time, to measure a check after one change.
CHANGED_FILES = 15


class Cost(NamedTuple):
    milliseconds: float
    # Of the largest process.
    megabytes: float


def cost(command: list[str], root: Path) -> Cost:
    watch = Stopwatch()
    with subprocess.Popen(command, cwd=root, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    elapsed = watch.milliseconds()
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise RuntimeError(f"`{' '.join(command[:6])} ...` failed in {root}")
    return Cost(elapsed, usage.ru_maxrss / 1024)


def middle(costs: list[Cost]) -> Cost:
    return Cost(median([each.milliseconds for each in costs]), median([each.megabytes for each in costs]))


def clean_files(analyze: list[str], root: Path) -> list[str]:
    """The sources in which luau-lsp finds no error."""
    sources = [path for path in root.rglob("*.lua*") if path.suffix in (".luau", ".lua") and path.is_file()]
    names = sorted([path.relative_to(root).as_posix() for path in sources if not path.name.endswith(".d.luau")])
    report = subprocess.run([*analyze, *names], cwd=root, capture_output=True, text=True, errors="replace").stderr
    with_errors = {root / name for name in re.findall(r"(?m)^(.+?)\(\d+,\d+\): (?:Type|Syntax)Error", report)}
    return [name for name in names if root / name not in with_errors]


def compare(check: list[str], analyze: list[str], root: Path, files: list[str], runs: int) -> list[Row]:
    """The commands take turns, so that a slow moment of the machine falls on all alike."""
    cache = Path(os.environ["LUAU_LS_CACHE"])
    commands = [analyze, [*check, "--no-cache", "--jobs", "1"], check, check]
    rounds = []
    for _ in range(runs):
        shutil.rmtree(cache, ignore_errors=True)
        rounds.append([cost([*command, *files], root) for command in commands])
    peer, alone, cold, unchanged = [middle(list(costs)) for costs in zip(*rounds, strict=True)]
    changed = []
    for index in range(CHANGED_FILES):
        with open(root / files[len(files) * index // CHANGED_FILES], "a") as file:
            file.write("\n-- changed\n")
        changed.append(cost([*check, *files], root))
    lines = sum([(root / name).read_bytes().count(b"\n") for name in files])
    subject, base = f"{root.name}, {len(files)} files, {lines / 1000:.0f}k lines", peer.milliseconds
    return [
        Row(subject, "cold", "ms", cold.milliseconds, base, 1.5),
        Row(subject, "cold, one process", "ms", alone.milliseconds, base),
        Row(subject, "one file changed", "ms", middle(changed).milliseconds, base, 0.25),
        Row(subject, f"one file changed, worst of {CHANGED_FILES}", "ms", max(changed).milliseconds, base),
        Row(subject, "nothing changed", "ms", unchanged.milliseconds, base),
        Row(subject, "peak memory, one process", "MB", alone.megabytes, peer.megabytes),
    ]
