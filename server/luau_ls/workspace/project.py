"""Everything about a file that comes from outside it: configs, definition files and the sourcemap.

Answers are kept until `reset`, which follows any change to which files exist or to one that it `depends_on`.
"""

from __future__ import annotations

import os
from functools import partial
from typing import Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.resumable import Resumable
from luau_ls.runtimes.targets import Targets
from luau_ls.syntax.errors import MAX_FILE_BYTES
from luau_ls.workspace.config.hierarchy import CONFIG_NAMES, ConfigHierarchy, DirectoryConfig, root_around
from luau_ls.workspace.config.luau_ls_toml import PROJECT_CONFIG, ProjectConfig, read_toml
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.config.reader import ConfigText, quote, suggest
from luau_ls.workspace.definitions.installed import Installed
from luau_ls.workspace.definitions.loader import Definitions, load_definitions, looks_like_definitions, signed_by
from luau_ls.workspace.rojo.sourcemap import LARGEST_SOURCEMAP, SOURCEMAP, Sourcemap, read_sourcemap
from luau_ls.workspace.vfs.gitignore import Patterns
from luau_ls.workspace.vfs.overlay import Files, file_diagnostics
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, ancestry, is_within, locate
from luau_ls.workspace.vfs.walk import GITIGNORE, Discovery

# The values of luau-lsp's `--platform`.
STANDARD_PLATFORM: Final = "standard"
ROBLOX_PLATFORM: Final = "roblox"

_PESDE_MANIFEST: Final = "pesde.toml"
_HOW_TO_ADD_A_RUNTIME: Final = "a definition file that declares its `_RUNTIME` adds a runtime"


@final
class Place:
    """The configs, project root and sourcemaps that apply to the sources in one folder."""

    def __init__(self, folder: DirectoryConfig, root: str, config: ProjectConfig, sourcemaps: list[str]) -> None:
        self.path = folder.path
        self.luau = folder.luau
        self.root = root
        self.config = config
        # Outermost first.
        self.sourcemaps = sourcemaps
        self.config_files = [*folder.config_files, *sourcemaps]
        # The folder, and those above it as far as the root.
        self.folders = [step for step in ancestry(folder.path) if is_within(step, root)] or [folder.path]
        # The detected targets. They are cached here only if they did not depend on the text of a file.
        self.detected: Targets | None = None


@final
class Project:
    def __init__(self, root: str | None, options: Options, files: Files) -> None:
        self.root = root
        self.options = options
        self.files = files
        self._folders = ConfigHierarchy(files, options.base_luaurc)
        self.ignore = Patterns(root or "", list(options.ignore))
        self._discovery = Discovery(files, self._folders, self.ignore)
        self.installed = Installed(files.disk)
        self._no_config = ProjectConfig("", ConfigText(b""))
        self._places: dict[str, Place] = {}
        self._definitions: dict[tuple[str, ProjectConfig], Definitions] = {}
        self._definition_inputs: set[str] = set()
        self._environments: dict[str, str] = {}
        self._listed: dict[str, list[str]] = {}
        # Outlives a reset, so that an unchanged sourcemap keeps its instances and nothing is checked again.
        self._sourcemaps: dict[str, tuple[ConfigText, Sourcemap | None]] = {}
        # Each sourcemap that is being read, with its text.
        self._readings: dict[str, tuple[ConfigText, Resumable[Sourcemap | None]]] = {}

    def abandon_work(self) -> None:
        """Ends the work that cancellations have paused."""
        while self._readings:
            self._readings.popitem()[1][1].abandon()

    def reset(self) -> None:
        self.abandon_work()
        self._folders.reset()
        self._discovery.reset()
        self.installed.reset()
        self._places.clear()
        self._definitions.clear()
        self._definition_inputs.clear()
        self._environments.clear()
        self._listed.clear()

    def depends_on(self, path: str) -> bool:
        """Whether a change to this file's text calls for a reset."""
        if path in self._definition_inputs or path in self._folders.texts or path in self._sourcemaps:
            return True
        if path in self._readings:
            return True
        return os.path.basename(path) in (GITIGNORE, _PESDE_MANIFEST, "exclude")

    def place(self, path: str) -> Place:
        """What applies to the file at `path`."""
        name = os.path.dirname(path)
        found = self._places.get(name)
        if found is None:
            folder = self._folders.get(name)
            root = self.root or root_around(name, self.files)
            # A library outside the project is checked against the definitions of the project that uses it.
            config = folder.config or self._folders.get(root).config or self._no_config
            found = self._places[name] = Place(folder, root, config, self._sourcemap_paths(name, root, config))
        return found

    # Files

    def files_under(self, folder: str) -> list[str]:
        """The sources and configs that are reported on when a folder is named."""
        found = self._listed.get(folder)
        if found is None:
            found = [path for path in self._discovery.reported_files(folder) if not self._is_published(path)]
            self._listed[folder] = found
        return found

    def _is_published(self, path: str) -> bool:
        """Whether this is a definition file that a runtime publishes.

        Those are not reported on, since the user cannot fix them.
        """
        if not looks_like_definitions(path, b""):
            return False
        self._definition_inputs.add(path)
        return bool(signed_by(self.files.read(path).data))

    def is_config(self, path: str) -> bool:
        if os.path.basename(path) in CONFIG_NAMES or path == self.options.base_luaurc:
            return True
        return not path.endswith(SOURCE_SUFFIXES) and (path in self._sourcemaps or path in self.place(path).sourcemaps)

    def text_of(self, path: str) -> bytes:
        return self.files.read(path, LARGEST_SOURCEMAP if path in self._sourcemaps else MAX_FILE_BYTES).data

    def config_text(self, path: str) -> ConfigText | None:
        self.place(path)
        return self._folders.texts.get(path)

    def config_diagnostics(self, path: str) -> list[Diagnostic]:
        place = self.place(path)
        text = self.config_text(path)
        if text is None:
            if os.path.basename(path) in CONFIG_NAMES:
                return []
            self._sourcemap(path, place.root)
            return self._sourcemaps[path][0].diagnostics
        if os.path.basename(path) == PROJECT_CONFIG:
            text = text.copy()
            self._check_names(place, text)
        return text.diagnostics

    def _check_names(self, place: Place, text: ConfigText) -> None:
        """Reports the runtimes and files that a `luau-ls.toml` names but that do not exist."""
        config = place.config
        known = sorted(self.definitions(place).known)
        for name in config.runtimes:
            if name not in known:
                span = text.value_span(("runtimes",), name)
                text.report("invalid-setting", span, *unknown_runtime(name, known))
        sourcemaps = [] if config.sourcemap is None else [config.sourcemap]
        named = {"definitions": config.definitions, "documentation": config.documentation, "sourcemap": sourcemaps}
        for key, names in named.items():
            for name in names or []:
                path = locate(name, config.folder)
                if not self.files.is_file(path) and not (key == "definitions" and self.files.is_folder(path)):
                    folder, base = os.path.split(path)
                    help = suggest(base, list(self.files.disk.listing(folder)), lists_choices=False)
                    help = help or f"paths start from the folder of this `{PROJECT_CONFIG}`"
                    text.report(
                        "invalid-setting", text.value_span((key,), name), f"there is no file {quote(name)}", help
                    )

    # Definitions

    def definitions(self, place: Place) -> Definitions:
        key = place.root, place.config
        found = self._definitions.get(key)
        if found is None:
            found = self._definitions[key] = self._load_definitions(place)
            self._definition_inputs.update(found.paths)
        return found

    def _load_definitions(self, place: Place) -> Definitions:
        named = self._named_definitions(place.config)
        if named is None:
            found = self._definitions_under(place.root)
            in_packages = [path for path in found if self._discovery.is_in_package(path, place.root)]
            return load_definitions(
                self.files, [path for path in found if path not in in_packages], in_packages, self.installed, place.root
            )
        in_project: list[str] = []
        for path in named:
            if self.files.is_file(path):
                in_project.append(path)
            elif self.files.is_folder(path):
                in_project += self._definitions_under(path)
        return load_definitions(self.files, in_project, [], self.installed, "")

    def _named_definitions(self, config: ProjectConfig) -> list[str] | None:
        if self.options.definitions:
            return list(self.options.definitions)
        return None if config.definitions is None else [locate(name, config.folder) for name in config.definitions]

    def _definitions_under(self, folder: str) -> list[str]:
        unsaved = [path for path in self.files.buffers if is_within(path, folder)]
        candidates = self._discovery.definition_files(folder, unsaved)
        self._definition_inputs.update(candidates)
        return [path for path in candidates if looks_like_definitions(path, self.files.read(path).data)]

    def is_definition(self, path: str, data: bytes) -> bool:
        return looks_like_definitions(path, data) or path in (self._named_definitions(self.place(path).config) or [])

    def documentation(self, place: Place) -> list[str]:
        named = [locate(name, place.config.folder) for name in place.config.documentation]
        return list(self.options.documentation) or named

    # Sourcemaps

    def _sourcemap_paths(self, folder: str, root: str, config: ProjectConfig) -> list[str]:
        if self.options.platform == STANDARD_PLATFORM:
            return []
        if self.options.sourcemap is not None:
            candidates = [self.options.sourcemap]
        elif config.sourcemap is not None:
            candidates = [locate(config.sourcemap, config.folder)]
        else:
            steps = [step for step in reversed(ancestry(folder)) if is_within(step, root)] or [root]
            candidates = [os.path.join(step, SOURCEMAP) for step in steps]
        return [path for path in candidates if self.files.is_file(path)]

    def sourcemap(self, path: str) -> Sourcemap | None:
        """The outermost sourcemap that lists the file, or else the nearest one.

        The outermost wins because a package may bring a sourcemap of its own.
        """
        place = self.place(path)
        found: Sourcemap | None = None
        for candidate in place.sourcemaps:
            found = self._sourcemap(candidate, place.root) or found
            if found is not None and found.script(path) is not None:
                break
        return found

    def _sourcemap(self, path: str, root: str) -> Sourcemap | None:
        content = self.files.read(path, LARGEST_SOURCEMAP)
        parsed = self._sourcemaps.get(path)
        if content.failure:
            text = ConfigText(b"")
            text.diagnostics += file_diagnostics(content, False)
            parsed = text, None
        elif parsed is None or parsed[0].data != content.data or (parsed[1] is None and not content.data):
            if path not in self._readings or not self._readings[path][1].is_paused:
                self._readings[path] = ConfigText(content.data), Resumable(expects_cancellation=True)
            text, reading = self._readings[path]
            read = partial(read_sourcemap, text, [os.path.dirname(path), root], self.files)
            parsed = text, reading.run(len(text.data), read)
            del self._readings[path]
        self._sourcemaps[path] = parsed
        return parsed[1]

    # Package manifests

    def pesde_environment(self, place: Place) -> str:
        found = self._environments.get(place.path)
        if found is None:
            manifests = [os.path.join(folder, _PESDE_MANIFEST) for folder in place.folders]
            manifest = next((path for path in manifests if self.files.is_file(path)), None)
            target = read_toml(ConfigText(self.files.read(manifest).data)).get("target") if manifest else None
            found = self._environments[place.path] = str(target.get("environment")) if isinstance(target, dict) else ""
        return found


def unknown_runtime(name: str, known: list[str]) -> tuple[str, str]:
    """The message and the help for a name that is not a runtime."""
    return f"there is no runtime {quote(name)}", suggest(name, known) or _HOW_TO_ADD_A_RUNTIME
