"""What definition files say about runtimes, read without a parser.

A file names its runtime in `_RUNTIME`'s type, or with `-- luau-ls: runtime NAME`. Facts that no type can
state are `--#key value` comments, listed in docs/runtime-authors.md. Bundled files and users' are read alike.
"""

from __future__ import annotations

import os
import re
from functools import cache
from typing import Final, NamedTuple

from luau_ls.resources import defs_folder, read_bundled
from luau_ls.runtimes.scan_names import declared_names

DEFINITIONS_SUFFIX: Final = ".d.luau"

# Kinds of marker: an alias in a Luau config, a file or folder, or `target.environment` in pesde.toml.
ALIAS: Final = "alias"
PATH: Final = "path"
PESDE: Final = "pesde"

_NAME_COMMENT: Final = rb"(?m)^--[ \t]*luau-ls:[ \t]*runtime[ \t]+([\w.-]+)[ \t\r]*$"
_DIRECTIVE: Final = rb"--#([a-z]+)[ \t]+([^\r\n]*)"
_GLOBAL: Final = rb"\bdeclare[ \t]+(?:function[ \t]+)?(\w+)[ \t]*[:(<]"


class Marker(NamedTuple):
    """A sign that a project is written for a runtime."""

    kind: str
    value: str


class Runtime(NamedTuple):
    """What is known of one runtime. In a location, `~` is the home folder and `*` is the newest version.

    A relative location is looked for in a source file's folder and in each folder above it.
    """

    name: str
    # The definition file that describes it.
    path: str
    # Whether it really sets `_RUNTIME`.
    sets_runtime: bool
    # Examples of its `_VERSION`. Everything from the first digit on varies between releases.
    versions: tuple[str, ...] = ()
    # The names that its definition file declares, and the standard ones that it lacks.
    globals: tuple[str, ...] = ()
    removed_globals: tuple[str, ...] = ()
    # Those of its globals that only some scripts are given, so that a nil one does not rule the runtime out.
    optional_globals: tuple[str, ...] = ()
    # What `require` can name. "@alias/*" stands for anything under that alias.
    modules: tuple[str, ...] = ()
    # Where it installs the types of its modules: an alias such as "@std", and a folder's location.
    module_folders: tuple[tuple[str, str], ...] = ()
    # The locations of definition files that it installs for its globals.
    definition_files: tuple[str, ...] = ()
    # Text that only those definition files contain. It identifies the runtime of a file that names none.
    signature: str = ""
    # How to get those types, as a clause in the imperative.
    install: str = ""
    markers: tuple[Marker, ...] = ()
    # Other runtimes that its projects often use for tool scripts, without any marker to show it.
    companions: tuple[str, ...] = ()

    def has_module(self, path: str) -> bool:
        return path in self.modules or alias_of(path) + "/*" in self.modules

    def owns_alias(self, alias: str) -> bool:
        """Whether any built-in module is under `alias`, which includes its `@`."""
        return any(alias_of(module) == alias for module in self.modules)


def alias_of(path: str) -> str:
    return path.partition("/")[0]


@cache
def bundled_runtimes() -> tuple[Runtime, ...]:
    folder = os.path.join(defs_folder(), "runtimes")
    found: list[Runtime] = []
    for name in sorted(os.listdir(folder)):
        if name.endswith(DEFINITIONS_SUFFIX):
            path = os.path.join(folder, name)
            found.extend(runtimes_of(path, read_bundled(path)))
    return tuple(found)


def runtimes_of(path: str, data: bytes) -> tuple[Runtime, ...]:
    """Every runtime that a definition file names. Most name none, and a union may name several."""
    data = data.removeprefix(b"\xef\xbb\xbf")
    declared = declared_names(data)
    comment = re.search(_NAME_COMMENT, data) if b"luau-ls:" in data else None
    names = [comment[1].decode()] if comment else declared
    if not names:
        return ()
    facts: dict[str, list[str]] = {}
    for key, value in re.findall(_DIRECTIVE, data):
        facts.setdefault(key.decode(), []).append(value.decode(errors="replace").strip())
    declared_globals = tuple([name.decode() for name in re.findall(_GLOBAL, data)])
    return tuple([_describe(name, path, name in declared, declared_globals, facts) for name in names])


def known_runtimes(declared: list[Runtime]) -> dict[str, Runtime]:
    """The bundled runtimes and the user's, by name. A user's file for a known runtime adds to what is known."""
    known = {runtime.name: runtime for runtime in bundled_runtimes()}
    for runtime in sorted(declared, key=lambda runtime: runtime.path):
        base = known.get(runtime.name)
        known[runtime.name] = runtime if base is None else _extend(base, runtime)
    return known


def _describe(
    name: str, path: str, sets_runtime: bool, declared_globals: tuple[str, ...], facts: dict[str, list[str]]
) -> Runtime:
    return Runtime(
        name,
        path,
        sets_runtime,
        versions=tuple(facts.get("version", [])),
        globals=declared_globals,
        removed_globals=tuple(" ".join(facts.get("removes", [])).split()),
        optional_globals=tuple(" ".join(facts.get("optional", [])).split()),
        modules=tuple(" ".join(facts.get("modules", [])).split()),
        module_folders=tuple([_first_word(line) for line in facts.get("types", [])]),
        definition_files=tuple(facts.get("definitions", [])),
        signature=" ".join(facts.get("signature", [])),
        install=" ".join(facts.get("install", [])),
        markers=tuple([Marker(*_first_word(line)) for line in facts.get("marker", [])]),
        companions=tuple(" ".join(facts.get("companions", [])).split()),
    )


def _first_word(line: str) -> tuple[str, str]:
    first, _, rest = line.replace("\t", " ").partition(" ")
    return first, rest.strip()


def _extend(base: Runtime, more: Runtime) -> Runtime:
    return more._replace(
        sets_runtime=base.sets_runtime or more.sets_runtime,
        versions=more.versions or base.versions,
        globals=base.globals + more.globals,
        removed_globals=base.removed_globals + more.removed_globals,
        optional_globals=base.optional_globals + more.optional_globals,
        modules=base.modules + more.modules,
        module_folders=more.module_folders + base.module_folders,
        definition_files=more.definition_files + base.definition_files,
        signature=more.signature or base.signature,
        install=more.install or base.install,
        markers=base.markers + more.markers,
        companions=base.companions + more.companions,
    )
