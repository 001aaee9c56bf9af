"""Luau's own settings, from `.luaurc` and `.config.luau`."""

from __future__ import annotations

import os
import re
from typing import Final, final

from luau_ls.checker.resolver import NOCHECK, NONSTRICT, STRICT
from luau_ls.rules.catalog import lint_names
from luau_ls.typefunctions.budget import Budget
from luau_ls.workspace.config.luaurc_parser import read_object
from luau_ls.workspace.config.reader import ConfigText, KeyPath, quote

LUAURC: Final = ".luaurc"
CONFIG_LUAU: Final = ".config.luau"
MODES: Final = (STRICT, NONSTRICT, NOCHECK)

# As `.luaurc` spells them. `.config.luau` has them in lower case.
_KEYS: Final = ("languageMode", "lint", "lintErrors", "typeErrors", "globals", "aliases")
_EVERY_LINT: Final = "*"
_ALIAS_NAME: Final = r"(?!\.\.?\Z)@?[A-Za-z0-9._-]+"


@final
class RequireAlias:
    def __init__(self, name: str, value: str, owner: LuauConfig) -> None:
        self.name = name
        self.value = value
        # A relative value starts from this config's folder, and an alias in it is looked up from there.
        self.owner = owner


@final
class LuauConfig:
    """The settings in force in a folder: its own file's, over those of the folders above."""

    def __init__(self, folder: str, parent: LuauConfig | None) -> None:
        self.folder = folder
        self.mode: str = parent.mode if parent else NONSTRICT
        # The lints that a config has turned on or off.
        self.lints: dict[str, bool] = dict(parent.lints) if parent else {}
        self.lint_errors: bool = parent.lint_errors if parent else False
        self.type_errors: bool = parent.type_errors if parent else True
        self.globals: tuple[str, ...] = parent.globals if parent else ()
        # By name in lower case.
        self.aliases: dict[str, RequireAlias] = dict(parent.aliases) if parent else {}


def read_settings(path: str, text: ConfigText) -> dict[str, object]:
    """A file's settings, not yet validated. A `.config.luau` runs under the default budget, since it may set none."""
    if os.path.basename(path) != CONFIG_LUAU:
        return read_object(text)
    from luau_ls.typefunctions.config import evaluate_config

    outcome = evaluate_config(text.data, Budget())
    if outcome.error:
        text.report("config-syntax", text.line_span(outcome.line), outcome.error)
    elif isinstance(outcome.value, dict):
        # Other tools keep their own sections beside this one.
        return text.as_table(("luau",), outcome.value.get("luau", {}))
    elif outcome.value != []:
        help = "end it with `return { luau = { ... } }`"
        text.report("config-syntax", text.line_span(0), "this file must return a table of settings", help)
    return {}


def apply_settings(path: str, settings: dict[str, object], text: ConfigText, parent: LuauConfig) -> LuauConfig:
    config = LuauConfig(os.path.dirname(path), parent)
    is_luau = os.path.basename(path) == CONFIG_LUAU
    keys = [key.lower() if is_luau else key for key in _KEYS]
    for key, value in settings.items():
        key_path: KeyPath = ("luau", key) if is_luau else (key,)
        name = key.lower()
        if key not in keys:
            text.unknown_key(key_path, "setting", keys)
        elif name == "languagemode":
            config.mode = text.as_choice(key_path, value, MODES) or config.mode
        elif name == "lint":
            _apply_lints(config, key_path, text.as_table(key_path, value), text, is_luau)
        elif name == "linterrors":
            config.lint_errors = _flag(key_path, value, text, config.lint_errors)
        elif name == "typeerrors":
            config.type_errors = _flag(key_path, value, text, config.type_errors)
        elif name == "globals":
            # Luau's reader of `.luaurc` does not tell a string from a list of one.
            names = [value] if isinstance(value, str) and not is_luau else text.as_strings(key_path, value)
            # In `.luaurc`, globals add to the inherited ones. In `.config.luau`, they replace them.
            config.globals = (() if is_luau else config.globals) + tuple(names)
        else:
            _apply_aliases(config, key_path, text.as_table(key_path, value), text)
    return config


def _flag(key_path: KeyPath, value: object, text: ConfigText, inherited: bool) -> bool:
    # Luau's reader of `.luaurc` does not tell `"true"` from `true`.
    if key_path[0] != "luau" and value in ("true", "false"):
        return value == "true"
    flag = text.as_boolean(key_path, value)
    return inherited if flag is None else flag


def _apply_lints(
    config: LuauConfig, key_path: KeyPath, table: dict[str, object], text: ConfigText, is_luau: bool
) -> None:
    known = lint_names()
    # A Luau table has no order, so its keys are sorted, which applies `*` first.
    for name in sorted(table) if is_luau else list(table):
        if name != _EVERY_LINT and name not in known:
            text.unknown_key((*key_path, name), "lint", known)
            continue
        reported = len(text.diagnostics)
        is_on = _flag((*key_path, name), table[name], text, True)
        if len(text.diagnostics) == reported:
            config.lints.update(dict.fromkeys(known if name == _EVERY_LINT else [name], is_on))


def _apply_aliases(config: LuauConfig, key_path: KeyPath, table: dict[str, object], text: ConfigText) -> None:
    for name, written in table.items():
        value = text.as_string((*key_path, name), written)
        if not re.fullmatch(_ALIAS_NAME, name):
            help = "use only letters, digits, `.`, `-` and `_`"
            text.report(
                "invalid-setting", text.key_span((*key_path, name)), f"{quote(name)} cannot name an alias", help
            )
        elif value is not None:
            config.aliases[name.removeprefix("@").lower()] = RequireAlias(name.removeprefix("@"), value, config)
