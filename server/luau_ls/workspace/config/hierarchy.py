"""The config files in force in each folder."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.workspace.config.luau_ls_toml import PROJECT_CONFIG, ProjectConfig, read_project_config
from luau_ls.workspace.config.luaurc import CONFIG_LUAU, LUAURC, LuauConfig, apply_settings, read_settings
from luau_ls.workspace.config.reader import ConfigText
from luau_ls.workspace.vfs.disk import MISSING
from luau_ls.workspace.vfs.encoding import LONE_RETURNS
from luau_ls.workspace.vfs.overlay import Files, file_diagnostics
from luau_ls.workspace.vfs.paths import ancestry, child

CONFIG_NAMES: Final = (LUAURC, CONFIG_LUAU, PROJECT_CONFIG)
GIT_FOLDER: Final = ".git"


@final
class DirectoryConfig:
    def __init__(self, path: str, luau: LuauConfig, config: ProjectConfig | None, files: tuple[str, ...]) -> None:
        self.path = path
        self.luau = luau
        # The nearest `luau-ls.toml`.
        self.config = config
        # The config files that these settings come from.
        self.config_files = files


@final
class ConfigHierarchy:
    def __init__(self, files: Files, base_luaurc: str | None) -> None:
        self._files = files
        self._base_luaurc = base_luaurc
        self._folders: dict[str, DirectoryConfig] = {}
        # Outlives a reset, since a `.config.luau` can take its whole budget to run.
        self._parsed: dict[str, tuple[ConfigText, dict[str, object]]] = {}
        # Each config file that has been read, with its diagnostics.
        self.texts: dict[str, ConfigText] = {}

    def reset(self) -> None:
        self._folders.clear()
        self.texts.clear()

    def get(self, path: str) -> DirectoryConfig:
        found = self._folders.get(path)
        if found is None:
            for step in reversed(ancestry(path)):
                if step not in self._folders:
                    self._folders[step] = self._read(step, self._folders.get(os.path.dirname(step)) or self._base())
            found = self._folders[path]
        return found

    def _base(self) -> DirectoryConfig:
        defaults = LuauConfig("", None)
        if self._base_luaurc is None:
            return DirectoryConfig("", defaults, None, ())
        return DirectoryConfig("", self._read_luau(self._base_luaurc, defaults), None, (self._base_luaurc,))

    def _read(self, path: str, parent: DirectoryConfig) -> DirectoryConfig:
        luau, config, sources = parent.luau, parent.config, list(parent.config_files)
        for name in CONFIG_NAMES:
            file = child(path, name)
            if not self._files.is_file(file):
                continue
            if name == PROJECT_CONFIG:
                sources = [each for each in sources if os.path.basename(each) != PROJECT_CONFIG]
                config = read_project_config(path, self._open(file, ConfigText(self._files.read(file).data)))
            else:
                luau = self._read_luau(file, luau)
            if name == CONFIG_LUAU and os.path.join(path, LUAURC) in sources:
                message = f"this folder has both a `{LUAURC}` and a `{CONFIG_LUAU}`, which Luau does not allow"
                text = self.texts[file]
                text.report("conflicting-configs", text.line_span(0), message, "keep only one of them")
            sources.append(file)
        return DirectoryConfig(path, luau, config, tuple(sources))

    def _read_luau(self, path: str, parent: LuauConfig) -> LuauConfig:
        content = self._files.read(path)
        parsed = self._parsed.get(path)
        if content.failure:
            parsed = ConfigText(b""), {}
        elif parsed is None or parsed[0].data != content.data:
            text = ConfigText(content.data)
            parsed = self._parsed[path] = text, read_settings(path, text)
        return apply_settings(path, parsed[1], self._open(path, parsed[0].copy()), parent)

    def _open(self, path: str, text: ConfigText) -> ConfigText:
        content = self._files.read(path)
        # Luau reads a config correctly whatever its line endings are, and never reads `luau-ls.toml`.
        is_refused = os.path.basename(path) != PROJECT_CONFIG and content.encoding_warning != LONE_RETURNS
        text.diagnostics += file_diagnostics(content, is_refused)
        self.texts[path] = text
        return text


def root_around(folder: str, files: Files) -> str:
    """The project root for a file that is in no workspace folder."""
    for step in ancestry(folder):
        if any(files.disk.kind(os.path.join(step, name)) != MISSING for name in (PROJECT_CONFIG, GIT_FOLDER)):
            return step
    return folder
