"""Resolves what a module asks for to files, by Luau's rules for `require`.

A request is a string, so that it can be compared and stored: the path given to `require`, or a route through the
instance tree.
"""

from __future__ import annotations

import os
import re
from typing import Final, NamedTuple, final

from luau_ls.meter import current_meter
from luau_ls.platforms.roblox.instances import InstanceNode
from luau_ls.runtimes.catalog import ALIAS, Marker, Runtime, alias_of
from luau_ls.spelling import nearest
from luau_ls.workspace.config.luaurc import CONFIG_LUAU, LUAURC, RequireAlias
from luau_ls.workspace.config.reader import one_of, quote
from luau_ls.workspace.definitions.installed import ANY_VERSION
from luau_ls.workspace.definitions.loader import Definitions
from luau_ls.workspace.project import Place, Project
from luau_ls.workspace.rojo.sourcemap import MODULE_CLASS, SOURCEMAP, TO_CHILD, TO_PARENT, follow
from luau_ls.workspace.vfs.canonical_case import as_on_disk, may_ignore_case
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, is_within, locate, relative

# The prefix of each step of a route.
STEP: Final = "\0"
FROM_SCRIPT: Final = STEP + "script"
FROM_GAME: Final = STEP + "game"
# The prefix of a request whose result is cast, and which therefore needs no types.
CAST: Final = "\1"

MISSING_TYPES: Final = "missing-types"
_UNKNOWN: Final = "unknown-require"
_AMBIGUOUS: Final = "ambiguous-require"
UNRESOLVED_CODES: Final = (_UNKNOWN, _AMBIGUOUS)
_NONSTANDARD: Final = "nonstandard-require"
_SELF: Final = "@self"
_GAME: Final = "@game"
_WRITTEN_REQUIRE: Final = rb"""require[\s(]*["'`]([^"'`\x00-\x1f]+)"""
_INIT: Final = "init"
_INIT_FILES: Final = tuple([_INIT + suffix for suffix in SOURCE_SUFFIXES])


class ResolvedModule(NamedTuple):
    """One thing that a request can mean. A built-in module has one for each runtime that provides it."""

    # Empty where there is no file to take types from.
    path: str = ""
    # Empty for a module that is there on every runtime.
    runtime: str = ""
    code: str = ""
    message: str = ""
    help: str = ""
    # The whole path that `help` proposes, if it proposes one.
    suggestion: str = ""


Resolution = tuple[ResolvedModule, ...]


class _AliasTarget(NamedTuple):
    """Where a chain of aliases ends, and the path that is left to follow from there."""

    alias: str
    rest: str
    # None for an alias that no config defines.
    entry: RequireAlias | None
    # If the aliases form a cycle, its description for a message.
    cycle: str = ""


@final
class Resolver:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._files = project.files
        self._modules: dict[str, ResolvedModule | None] = {}
        self._by_place: dict[Place, dict[tuple[str, RequireAlias | None], Resolution]] = {}
        self._by_setting: dict[tuple[str, Definitions, str], dict[tuple[str, RequireAlias | None], Resolution]] = {}

    def reset(self) -> None:
        self._modules.clear()
        self._by_place.clear()
        self._by_setting.clear()

    def resolve_all(self, path: str, requests: list[str]) -> dict[str, Resolution]:
        """Resolves each request.

        The key is the path given to `require`, or for an instance, STEP followed by the path of its file.
        """
        found: dict[str, Resolution] = {}
        for request in requests:
            current_meter().poll()
            text = request.removeprefix(CAST)
            if text.startswith(STEP):
                node = self._instance(path, text) if text == request else None
                if node is not None and node.path:
                    found[STEP + node.path] = (self._of_instance(node),)
            elif text == request:
                found[text] = self.resolve(path, text)
            elif text not in requests:
                found[text] = tuple(
                    [ResolvedModule(runtime=candidate.runtime) for candidate in self.resolve(path, text)]
                )
        return found

    def resolve(self, path: str, text: str) -> Resolution:
        written = text.replace("\\", "/")
        place = self._project.place(path)
        alias = alias_of(written).lower()
        rest = written[len(alias) + 1 :]
        if written.startswith(("./", "../")):
            return (self._relative(path, text, "../" + written),)
        if alias == _SELF:
            return (self._relative(path, text, rest),)
        if not alias.startswith("@"):
            message = f"the path {quote(text)} must start with `./`, `../` or `@`"
            is_near = bool(self._relative(path, text, "../" + written).path)
            return (_misspelled(message, "./" + text) if is_near else ResolvedModule("", "", _UNKNOWN, message),)
        # An `init` file stands for its folder, so Luau looks for its aliases in the folders above.
        above = self._project.place(place.path).luau.aliases if os.path.basename(path) in _INIT_FILES else {}
        entry = above.get(alias[1:]) or place.luau.aliases.get(alias[1:])
        way = _follow_aliases(alias, rest, entry)
        if way.cycle:
            return (ResolvedModule("", "", _UNKNOWN, f"these aliases form a cycle: {way.cycle}"),)
        if way.alias == _GAME and way.entry is None:
            return self._in_game(path, place, text, way.rest)
        shared = self._shared_answers(place)
        found = shared.get((text, entry))
        if found is None:
            found = self._aliased(place, text, way.alias, way.rest, way.entry)
            # An unknown alias is not shared, since its help depends on the aliases of this folder.
            if found[0].code != _UNKNOWN:
                shared[text, entry] = found
        return found

    def _shared_answers(self, place: Place) -> dict[tuple[str, RequireAlias | None], Resolution]:
        """The cache of aliased paths for a folder.

        Folders with the same setup share it, since most of them require the same few paths.
        """
        if place not in self._by_place:
            definitions = self._project.definitions(place)
            locations = [location for runtime in definitions.known.values() for _, location in runtime.module_folders]
            installed = STEP.join([self._project.installed.find(location, place.path) for location in locations])
            self._by_place[place] = self._by_setting.setdefault((place.root, definitions, installed), {})
        return self._by_place[place]

    # Files

    def _module(self, base: str) -> ResolvedModule | None:
        """The module at a path that has no extension."""
        if base not in self._modules:
            self._modules[base] = self._find_module(base)
        return self._modules[base]

    def _find_module(self, base: str) -> ResolvedModule | None:
        files = self._files
        found = [base + suffix for suffix in SOURCE_SUFFIXES if files.is_file(base + suffix)]
        found = [path for path in found if os.path.basename(path) != CONFIG_LUAU]
        if files.is_folder(base):
            inits = [os.path.join(base, name) for name in _INIT_FILES if files.is_file(os.path.join(base, name))]
            # `init.luau` is the module of the folder that holds it, so it is not ambiguous with a folder named `init`.
            found = inits if inits and os.path.basename(base) == _INIT else found + (inits or ([base] if found else []))
        if len(found) > 1:
            names = [relative(path, os.path.dirname(base)) + ("/" if path == base else "") for path in found]
            message = f"this path is ambiguous: it could mean {one_of(names)}"
            return ResolvedModule("", "", _AMBIGUOUS, message, "rename or remove one of them")
        return ResolvedModule(files.disk.without_loops(found[0])) if found else None

    def _file(self, text: str, base: str, near: str) -> ResolvedModule | None:
        """The module at `base`, however the disk spells it. `near` is the file or folder that the path starts from."""
        disk = self._files.disk
        is_plain = base.isascii() and not may_ignore_case(self._project.root or os.path.dirname(near), disk)
        spelled = base if is_plain else as_on_disk(base, near, disk)
        found = self._file_at(text, spelled)
        if found is None or found.code or spelled == base or self._file_at(text, base) is not None:
            return found
        message = "this path encodes an accent differently from the name on disk, and only macOS takes them for one"
        return ResolvedModule(found.path, "", _NONSTANDARD, message, "copy the name from the file, or rename the file")

    def _file_at(self, text: str, base: str) -> ResolvedModule | None:
        found = self._module(base)
        written = text.replace("\\", "/")
        if found is not None and written.endswith("/" + _INIT) and os.path.splitext(found.path)[0] == base:
            message = "to Luau's own `require`, an `init` file has only the path of its folder"
            folder = written.removesuffix("/" + _INIT)
            return _nonstandard(found.path, message, folder + "/" if folder in (".", "..") else folder)
        if found is not None or not base.endswith(SOURCE_SUFFIXES) or not self._files.is_file(base):
            return found
        if os.path.basename(base) == CONFIG_LUAU:
            return None
        path = self._files.disk.without_loops(base)
        # The extension may come from an alias, and that is allowed.
        if "/" not in written or not text.endswith(SOURCE_SUFFIXES):
            return ResolvedModule(path)
        message = "Luau's own `require` does not accept a file extension"
        return _nonstandard(path, message, text.rpartition(".")[0])

    def _missing(self, text: str, base: str, root: str) -> ResolvedModule:
        folder, name = os.path.split(base)
        message = f"cannot find the module {quote(text)}"
        if self._files.is_folder(base):
            help = f"{quote(relative(base, root))} is a folder with no `{_INIT_FILES[0]}`"
        else:
            entries = [each for each in self._files.disk.listing(folder) if "." not in each or _stem(each) != each]
            meant = nearest(name, [_stem(each) for each in entries]) if text.endswith("/" + name) else None
            if meant is not None:
                return _misspelled(message, text.removesuffix(name) + meant)
            help = f"there is no `{relative(base, root)}{SOURCE_SUFFIXES[0]}`"
            help = "a config file cannot be required" if name + SOURCE_SUFFIXES[0] == CONFIG_LUAU else help
        return ResolvedModule("", "", _UNKNOWN, message, help)

    def _relative(self, path: str, text: str, way: str) -> ResolvedModule:
        """Resolves `way`, a path that starts from the module at `path`."""
        folder, name = os.path.split(path)
        as_file = os.path.splitext(path)[0]
        # An `init` file stands for its folder. To Rojo and luau-lsp, so does one like `init.server.luau`.
        is_init = name in _INIT_FILES
        starts = [folder] if is_init else [folder, as_file] if name.startswith(_INIT + ".") else [as_file]
        for start in starts:
            found = self._file(text, _join(start, way), path)
            if found is not None:
                return found
        # Roblox follows such a path through the instance tree, which need not look like the folders.
        node = self._instance(path, STEP.join([FROM_SCRIPT, *_steps(way)]))
        if node is not None:
            return self._of_instance(node)
        missing = self._missing(text, _join(starts[0], way), self._project.place(path).root)
        if is_init and text.startswith("./") and self._module(_join(folder, text)) is not None:
            help = f"in an `init` file, `./` is the folder above. Did you mean {quote(_SELF + text[1:])}?"
            return ResolvedModule("", "", missing.code, missing.message, help, _SELF + text[1:])
        beside = self._module(_join(folder, way)) if text.startswith("@") else None
        if beside is not None and beside.path:
            message = f"to Luau's own `require`, `{_SELF}` means the file's folder only in an `init` file"
            return _nonstandard(beside.path, message, "./" + way)
        return missing

    # Aliases

    def _aliased(self, place: Place, text: str, alias: str, rest: str, entry: RequireAlias | None) -> Resolution:
        known = self._project.definitions(place).known
        owners = [known[name] for name in sorted(known) if known[name].owns_alias(alias)]
        base = _join(locate(entry.value, entry.owner.folder), rest) if entry is not None else ""
        aliased = self._file(text, base, entry.owner.folder) if entry is not None else None
        name = f"{alias}/{rest}".rstrip("/")
        if aliased is not None:
            # A runtime's set-up command may write an alias to its installed types. Such a module still exists only on
            # that runtime.
            owner = next((each for each in owners if self._is_copy(each, place, name, aliased.path)), None)
            return (
                (aliased,) if owner is None else self._built_in(place, text, name, owners, {owner.name: aliased.path})
            )
        if owners and (entry is None or any(each.has_module(name) for each in owners)):
            return self._built_in(place, text, name, owners, {})
        if entry is not None:
            return (self._missing(text, base, place.root),)
        others = {alias_of(module) for runtime in known.values() for module in runtime.modules}
        meant = nearest(alias, ["@" + each.name for each in place.luau.aliases.values()] + [_SELF, *others])
        message = f"there is no alias {quote(alias)}"
        if meant is None:
            return (ResolvedModule("", "", _UNKNOWN, message, f"add it to `aliases` in `{LUAURC}`"),)
        suggestion = f"{meant}/{rest}" if rest else meant
        return (ResolvedModule("", "", _UNKNOWN, message, f"did you mean `{meant}`?", suggestion),)

    # Built-in modules

    def _is_copy(self, runtime: Runtime, place: Place, name: str, path: str) -> bool:
        alias = alias_of(name)
        if path and Marker(ALIAS, alias[1:]) in runtime.markers:
            return runtime.has_module(name)
        # Any installed version will do, so only the part of a location before its `*` counts.
        for location in _locations(runtime, alias):
            folder = self._project.installed.find(location.partition("/" + ANY_VERSION)[0], place.path)
            if folder and is_within(path, folder):
                return True
        return False

    def _built_in(self, place: Place, text: str, name: str, owners: list[Runtime], given: dict[str, str]) -> Resolution:
        """Resolves a built-in module for each runtime in `owners`. `given` has the files already found, by runtime."""
        alias = alias_of(name)
        candidates: list[ResolvedModule] = []
        for runtime in owners:
            folders = [self._project.installed.find(each, place.path) for each in _locations(runtime, alias)]
            modules = [self._module(_join(folder, name[len(alias) + 1 :])) for folder in folders if folder]
            path = given.get(runtime.name) or next((each.path for each in modules if each is not None), "")
            if path or (runtime.has_module(name) and (modules or not runtime.install)):
                candidates.append(ResolvedModule(path, runtime.name))
            elif runtime.has_module(name):
                message = f"the types of {runtime.name}'s modules are not installed, so each is `any`"
                candidates.append(ResolvedModule("", runtime.name, MISSING_TYPES, message, runtime.install))
        if candidates:
            return tuple(candidates)
        names = [module for runtime in owners for module in runtime.modules if alias_of(module) == alias]
        meant = nearest(name[len(alias) + 1 :], [module[len(alias) + 1 :] for module in names])
        who = " or ".join([runtime.name for runtime in owners])
        message = f"{quote(text)} is not a module of {who}"
        return (_misspelled(message, f"{alias}/{meant}") if meant else ResolvedModule("", "", _UNKNOWN, message),)

    # Instances

    def _instance(self, path: str, route: str) -> InstanceNode | None:
        sourcemap = self._project.sourcemap(path)
        if sourcemap is None:
            return None
        start = sourcemap.script(path) if route.startswith(FROM_SCRIPT) else sourcemap.game
        return follow(start, route.split(STEP)[2:])

    def _of_instance(self, node: InstanceNode) -> ResolvedModule:
        if node.class_name != MODULE_CLASS:
            return not_a_module(node)
        if node.path and not self._files.is_file(node.path):
            message = f"the sourcemap lists {quote(node.name)}, but its file is gone"
            return ResolvedModule("", "", _UNKNOWN, message, "make the sourcemap again")
        return ResolvedModule(node.path)

    def _in_game(self, path: str, place: Place, text: str, rest: str) -> Resolution:
        sourcemap = self._project.sourcemap(path)
        if sourcemap is None or sourcemap.game is None:
            message = f"with no sourcemap of the game, each module under `{_GAME}` is `any`"
            found = ResolvedModule("", "", MISSING_TYPES, message, f"run `rojo sourcemap --output {SOURCEMAP}`")
        elif (node := follow(sourcemap.game, _steps(rest))) is not None:
            found = self._of_instance(node)
        else:
            steps = _steps(rest)
            parent = follow(sourcemap.game, steps[:-1])
            message = f"the sourcemap has no instance {quote(text)}"
            meant = nearest(steps[-1][1:], [child.name for child in parent.children] if parent else [])
            if meant is None:
                return (ResolvedModule("", "", _UNKNOWN, message),)
            suggestion = f"{text.rpartition('/')[0]}/{meant}"
            return (ResolvedModule("", "", _UNKNOWN, message, f"did you mean `{meant}`?", suggestion),)
        known = self._project.definitions(place).known
        owners = [name for name in sorted(known) if known[name].owns_alias(_GAME)]
        return tuple([ResolvedModule(found.path, name, found.code, found.message, found.help) for name in owners])


def paths_in(links: dict[str, Resolution]) -> list[str]:
    return sorted({candidate.path for candidates in links.values() for candidate in candidates if candidate.path})


def written_requests(data: bytes) -> list[str]:
    """Guesses what a text requires, for when parsing it would cost too much. Line comments are skipped."""
    # Search for the plain pattern first. It begins with a literal, which `re` finds many times faster than an
    # alternation.
    found = re.findall(rb"--[^\n]*|" + _WRITTEN_REQUIRE, data) if re.search(_WRITTEN_REQUIRE, data) else []
    return sorted({path.decode(errors="replace") for path in found if path})


def not_a_module(node: InstanceNode) -> ResolvedModule:
    message = f"{quote(node.name)} is a {quote(node.class_name)}, and only a `{MODULE_CLASS}` can be required"
    return ResolvedModule("", "", "require-of-non-module", message)


def _misspelled(message: str, suggestion: str) -> ResolvedModule:
    return ResolvedModule("", "", _UNKNOWN, message, f"did you mean {quote(suggestion)}?", suggestion)


def _nonstandard(path: str, message: str, suggestion: str) -> ResolvedModule:
    return ResolvedModule(path, "", _NONSTANDARD, message, f"write {quote(suggestion)}", suggestion)


def _follow_aliases(alias: str, rest: str, entry: RequireAlias | None) -> _AliasTarget:
    """An alias may lead to another, which is looked up from the config that names it."""
    seen: dict[RequireAlias, None] = {}
    while entry is not None and entry.value.startswith("@"):
        if entry in seen:
            return _AliasTarget(alias, rest, entry, " -> ".join([quote("@" + each.name) for each in [*seen, entry]]))
        seen[entry] = None
        first, _, more = entry.value.replace("\\", "/").partition("/")
        alias, rest = first.lower(), "/".join([part for part in (more.strip("/"), rest) if part])
        entry = entry.owner.aliases.get(alias[1:])
    return _AliasTarget(alias, rest, entry)


def _locations(runtime: Runtime, alias: str) -> list[str]:
    return [location for owned, location in runtime.module_folders if owned == alias]


def _join(folder: str, written: str) -> str:
    return os.path.normpath(os.path.join(folder, "") + written.lstrip("/"))


def _steps(written: str) -> list[str]:
    return [TO_PARENT if part == ".." else TO_CHILD + part for part in written.split("/") if part not in ("", ".")]


def _stem(name: str) -> str:
    return name.rpartition(".")[0] if name.endswith(SOURCE_SUFFIXES) else name
