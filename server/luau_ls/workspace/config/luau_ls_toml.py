"""Our own settings, from `luau-ls.toml`."""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.diagnostics import ERROR, HINT, INFORMATION, WARNING
from luau_ls.lookalikes import described, is_curly_quote, retype
from luau_ls.rules.catalog import codes_and_kinds
from luau_ls.typefunctions.budget import Budget
from luau_ls.workspace.config.reader import ConfigText, KeyPath
from luau_ls.workspace.vfs.disk import MEGABYTE
from luau_ls.workspace.vfs.gitignore import Patterns

PROJECT_CONFIG: Final = "luau-ls.toml"
OFF: Final = "off"
SEVERITIES: Final = (ERROR, WARNING, INFORMATION, HINT, OFF)
KEYS: Final = ("runtimes", "definitions", "documentation", "sourcemap", "exclude", "severity", "type-functions")
# The most that a project may ask for, so that an untrusted project cannot tie up the machine.
BUDGET_LIMITS: Final = {"steps": 1_000_000_000, "megabytes": 1024, "seconds": 30}

_PLACE: Final = r"(?s)(.*) \(at (?:line (\d+), column (\d+)|end of document)\)"
# Keys that belong in `.luaurc`, but that people may put here.
_LUAU_KEYS: Final = ("mode", "languagemode", "lint", "lints", "globals", "aliases")


@final
class ProjectConfig:
    """The settings of one `luau-ls.toml`.

    Paths are kept as written. Project checks the paths and the runtime names, since it knows which exist.
    """

    def __init__(self, folder: str, text: ConfigText) -> None:
        self.folder = folder
        self.text = text
        self.runtimes: list[str] = []
        # With None, definition files are discovered.
        self.definitions: list[str] | None = None
        self.documentation: list[str] = []
        self.sourcemap: str | None = None
        self.exclude = Patterns(folder, [])
        # By a rule's code or kind.
        self.severities: dict[str, str] = {}
        self.budget = Budget()


def read_project_config(folder: str, text: ConfigText) -> ProjectConfig:
    config = ProjectConfig(folder, text)
    for key, value in read_toml(text).items():
        key_path = (key,)
        if key == "runtimes":
            config.runtimes = text.as_strings(key_path, value)
        elif key == "definitions":
            named = text.as_strings(key_path, value)
            config.definitions = named if isinstance(value, list) else None
        elif key == "documentation":
            config.documentation = text.as_strings(key_path, value)
        elif key == "sourcemap":
            config.sourcemap = text.as_string(key_path, value)
        elif key == "exclude":
            config.exclude = Patterns(folder, text.as_strings(key_path, value))
        elif key == "severity":
            _read_severities(config, text.as_table(key_path, value))
        elif key == "type-functions":
            _read_budget(config, text.as_table(key_path, value))
        else:
            text.unknown_key(key_path, "setting", KEYS, "set this in `.luaurc`" if key.lower() in _LUAU_KEYS else "")
    return config


def read_toml(text: ConfigText) -> dict[str, object]:
    """Parses the file.

    After a syntax error, which it reports, it gives the settings on the lines before the error, if those lines are
    valid on their own.
    """
    import tomllib

    lines = re.split(r"\r\n|\r|\n", text.data.decode("utf-8-sig", errors="replace"))
    for is_whole in (True, False):
        try:
            return tomllib.loads("\n".join(lines))
        except (ValueError, RecursionError) as error:
            position = re.fullmatch(_PLACE, str(error))
            line = int(position[2]) - 1 if position and position[2] else len("\n".join(lines).rstrip().split("\n")) - 1
            cause = (
                position[1][:1].lower() + position[1][1:] if position else "a value is too large or too deeply nested"
            )
            if is_whole:
                help = "write paths with `/`" if "\\" in cause else ""
                culprit = _lookalike(
                    lines[line], int(position[3]) - 1 if position and position[3] else len(lines[line])
                )
                if culprit:
                    cause, help = f"found {described(culprit)}", retype(culprit)
                text.report("config-syntax", text.line_span(line), f"this is not valid TOML: {cause}", help)
            del lines[line:]
    return {}


def _lookalike(line: str, column: int) -> str:
    """The character to blame, if it only looks like ASCII.

    It is the one at which the parser stopped, or else a curly quote that was meant to end the line's string.
    """
    if retype(line[column : column + 1]):
        return line[column]
    return next((each for each in line[::-1] if is_curly_quote(each)), "") if column >= len(line) else ""


def _read_severities(config: ProjectConfig, table: dict[str, object]) -> None:
    known = codes_and_kinds()
    for name, value in table.items():
        key_path = ("severity", name)
        if name not in known:
            config.text.unknown_key(key_path, "rule", known, _misplaced(key_path))
        elif (severity := config.text.as_choice(key_path, value, SEVERITIES)) is not None:
            config.severities[name] = severity


def _read_budget(config: ProjectConfig, table: dict[str, object]) -> None:
    for name, value in table.items():
        key_path = ("type-functions", name)
        most = BUDGET_LIMITS.get(name)
        if most is None:
            config.text.unknown_key(key_path, "limit", list(BUDGET_LIMITS), _misplaced(key_path))
        elif name == "seconds":
            if isinstance(value, int | float) and not isinstance(value, bool) and 0 < value <= most:
                config.budget = config.budget._replace(seconds=float(value))
            else:
                config.text.wrong_value(key_path, value, f"a number above 0 and at most {most}")
        elif not isinstance(value, int) or isinstance(value, bool) or not 0 < value <= most:
            config.text.wrong_value(key_path, value, f"a whole number from 1 to {most:,}")
        elif name == "steps":
            config.budget = config.budget._replace(steps=value)
        else:
            config.budget = config.budget._replace(memory=value * MEGABYTE)


def _misplaced(key_path: KeyPath) -> str:
    """The help for a top-level key that is under a heading.

    In TOML, a key belongs to the last heading above it, which is easy to miss.
    """
    return f"move it above the heading `[{key_path[0]}]`" if key_path[1] in KEYS else ""
