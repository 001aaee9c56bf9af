"""Which definition files load, which runtime each belongs to, and where runtimes have installed their types."""

from __future__ import annotations

import re
from typing import Final, NamedTuple, final

from luau_ls.runtimes.catalog import DEFINITIONS_SUFFIX, Runtime, bundled_runtimes, known_runtimes, runtimes_of
from luau_ls.workspace.definitions.installed import Installed
from luau_ls.workspace.vfs.overlay import Files

_DEFINITION_SUFFIXES: Final = (DEFINITIONS_SUFFIX, ".d.lua")


class Definition(NamedTuple):
    path: str
    data: bytes
    # The runtimes on which its globals exist. If this is empty, they exist on every runtime.
    runtimes: tuple[str, ...]


@final
class Definitions:
    """The definition files that one folder's sources are checked against."""

    def __init__(self, files: list[Definition], known: dict[str, Runtime], targets: dict[str, str]) -> None:
        self.files = files
        self.paths = tuple([file.path for file in files])
        self.known = known
        # The runtimes that the project's own files name, each with the first file to name it.
        self.targets = targets

    def describes(self, runtime: str) -> bool:
        return any(runtime in file.runtimes for file in self.files)


def looks_like_definitions(path: str, data: bytes) -> bool:
    """Whether a file holds definitions.

    Some files named `*.d.luau` are really modules, which declare nothing and end in a `return`.
    """
    if not path.endswith(_DEFINITION_SUFFIXES):
        return False
    last_return = (b"\n" + data).rfind(b"\nreturn")
    if last_return < 0 or re.search(rb"(?m)^declare\s+\w", data):
        return True
    return b"type function" in data and re.search(rb"(?m)^end\b", data[last_return:]) is not None


def signed_by(data: bytes) -> list[Runtime]:
    """The runtimes that published this definition file, judging by their signatures in its text."""
    return [runtime for runtime in bundled_runtimes() if runtime.signature and runtime.signature.encode() in data]


def load_definitions(
    files: Files, in_project: list[str], in_packages: list[str], installed: Installed, near: str
) -> Definitions:
    """Loads definition files. Those `in_packages` load like those `in_project`, but do not choose targets.

    Runtimes' installed files are added from the home folder, and from `near` and the folders above it.
    """
    loaded: dict[str, Definition] = {}
    declared: list[Runtime] = []
    targets: dict[str, str] = {}
    for path in in_project + in_packages:
        data = files.read(path).data
        named = runtimes_of(path, data)
        declared += named
        loaded[path] = Definition(path, data, tuple([runtime.name for runtime in named or signed_by(data)]))
    for path in in_project:
        for name in loaded[path].runtimes:
            targets.setdefault(name, path)
    known = known_runtimes(declared)
    for name, runtime in sorted(known.items()):
        if not any(name in file.runtimes for file in loaded.values()):
            for location in runtime.definition_files:
                found = installed.find(location, near)
                if found:
                    loaded[found] = Definition(found, files.read(found).data, (name,))
    return Definitions([loaded[path] for path in sorted(loaded)], known, targets)
