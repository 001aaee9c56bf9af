"""The editor's settings, under `luau-ls`. docs/editors.md lists them."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, Final, TypeVar

from luau_ls.lsp.json_values import Json, lookup, merged
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.vfs.paths import locate

SECTION: Final = "luau-ls"

_FOLDER_VARIABLE: Final = "${workspaceFolder}"

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Settings:
    """Those of one folder."""

    options: Options
    workspace_diagnostics: bool
    auto_imports: bool
    call_parentheses: bool
    call_arguments: bool
    auto_end: bool
    convert_quotes: bool
    variable_type_hints: bool
    parameter_type_hints: bool
    return_type_hints: bool
    parameter_name_hints: bool
    # One sentence for each value that could not be used.
    warnings: tuple[str, ...]


def section_of(value: object) -> Json:
    """Our settings as nested objects. Clients send them with or without the section's name, and with dotted keys."""
    nested: Json = {}
    if isinstance(value, dict):
        for key, item in value.items():
            first, *rest = key.split(".")
            for part in reversed(rest):
                item = {part: item}
            nested = merged(nested, {first: item})
    return section_of(nested[SECTION]) if SECTION in nested else nested


def read_settings(section: Json, folder: str, command_line: Options) -> Settings:
    """Paths are relative to `folder`. A setting that is given replaces the command line's."""
    reader = _Reader(section, folder)
    sourcemap = reader.value("sourcemap", "", "a path")
    options = command_line._replace(
        definitions=reader.paths("definitions") or command_line.definitions,
        documentation=reader.paths("documentation") or command_line.documentation,
        sourcemap=reader.absolute(sourcemap) if sourcemap else command_line.sourcemap,
        runtimes=reader.strings("runtimes") or command_line.runtimes,
    )
    return Settings(
        options,
        workspace_diagnostics=reader.switch("diagnostics.workspace"),
        auto_imports=reader.switch("completion.autoImports"),
        call_parentheses=reader.switch("completion.parentheses"),
        call_arguments=reader.switch("completion.arguments"),
        auto_end=reader.switch("typing.autoEnd", default=False),
        convert_quotes=reader.switch("typing.convertQuotes", default=False),
        variable_type_hints=reader.switch("inlayHints.variableTypes"),
        parameter_type_hints=reader.switch("inlayHints.parameterTypes"),
        return_type_hints=reader.switch("inlayHints.returnTypes"),
        parameter_name_hints=reader.switch("inlayHints.parameterNames"),
        warnings=tuple(reader.warnings),
    )


def missing_files(section: Json, folder: str) -> list[str]:
    """One sentence for each path in the settings that leads to nothing."""
    reader = _Reader(section, folder)
    named = [(key, path) for key in ("definitions", "documentation") for path in reader.paths(key)]
    if sourcemap := reader.value("sourcemap", "", "a path"):
        named.append(("sourcemap", reader.absolute(sourcemap)))
    return [
        f"the setting {SECTION}.{key} names {path}, which does not exist"
        for key, path in named
        if not os.path.exists(path)
    ]


class _Reader:
    def __init__(self, section: Json, folder: str) -> None:
        self._section = section
        self._folder = folder
        self.warnings: list[str] = []

    def value(self, key: str, default: _Value, expected: str) -> _Value:
        found = lookup(self._section, key)
        if isinstance(found, type(default)):
            return found
        # Lua cannot tell an empty list from an empty object.
        if found is not None and found != {}:
            self._complain(key, expected)
        return default

    def switch(self, key: str, default: bool = True) -> bool:
        return self.value(key, default, "true or false")

    def strings(self, key: str) -> tuple[str, ...]:
        items: list[Any] = self.value(key, [], "a list of strings")
        if all(isinstance(item, str) for item in items):
            return tuple(item for item in items if item)
        self._complain(key, "a list of strings")
        return ()

    def paths(self, key: str) -> tuple[str, ...]:
        return tuple(self.absolute(path) for path in self.strings(key))

    def absolute(self, path: str) -> str:
        return locate(path.replace(_FOLDER_VARIABLE, self._folder), self._folder)

    def _complain(self, key: str, expected: str) -> None:
        self.warnings.append(f"the setting {SECTION}.{key} is ignored, since it must be {expected}")
