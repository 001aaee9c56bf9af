"""The rules about files, settings and requires, and the report of an internal error in luau-ls."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import ERROR, HINT, WARNING
from luau_ls.rules.rule import Rule

RULES: Final[tuple[Rule, ...]] = (
    Rule(
        "unknown-require",
        "TypeError",
        ERROR,
        "The path in a `require` names no module, so the call fails when it runs. A path starts with `./`, `../` or "
        "an alias. In an `init.luau`, `./` means the folder above, and `@self/` the file's own. "
        "In nonstrict mode, where Luau says nothing, this is a hint.",
        'local json = require("./jsno")',
    ),
    Rule(
        "ambiguous-require",
        "TypeError",
        ERROR,
        "The path in a `require` fits two things, such as `util.luau` and `util.lua`, or a file and a folder of the "
        "same name. Luau refuses to choose. In nonstrict mode this is a hint.",
        '-- With both util.luau and util.lua in this folder:\nlocal util = require("./util")',
    ),
    Rule(
        "require-cycle",
        "TypeError",
        ERROR,
        "The required module requires this one, directly or through others, so neither can finish loading first. "
        "The value is `any` inside the cycle. Move what they share into a third module. A `require` that only runs "
        "later, inside a function, is safe: cast it with `:: any` to say so.",
        '-- In a.luau, where b.luau requires a.luau:\nlocal b = require("./b")',
    ),
    Rule(
        "require-of-non-module",
        "TypeError",
        ERROR,
        "Roblox can only require a `ModuleScript`, and the sourcemap gives this instance another class.",
        'local storage = require(game:GetService("ReplicatedStorage"))',
    ),
    Rule(
        "nonstandard-require",
        "Portability",
        WARNING,
        "The path in a `require` ends in a file extension, names an `init` file, as in `./pkg/init`, or uses `@self` "
        "for the folder of a file that is not an `init.luau`. Some runtimes accept that, but Luau's own rules do not. "
        "It also reports a path that encodes an accent differently from the name on disk, which only macOS accepts.",
        'local util = require("./util.luau")',
    ),
    Rule(
        "missing-types",
        "ConfigError",
        HINT,
        "A runtime's modules or globals are known by name, but their types are not on this machine, so they are "
        "`any`. The message says how to get them. `check` says so once for each run, and the editor once in a file.",
        'local fs = require("@lune/fs")',
    ),
    Rule(
        "config-syntax",
        "ConfigError",
        ERROR,
        "A `.luaurc`, `luau-ls.toml` or sourcemap cannot be parsed, or a `.config.luau` fails or runs out of its "
        "budget. Checking goes on without the settings that could not be read.",
        '{ "languageMode": "strict" "globals": [] }',
        language="json",
    ),
    Rule(
        "unknown-setting",
        "ConfigError",
        ERROR,
        "A config file has a key that means nothing, so the setting that was meant is not in force.",
        '{ "langaugeMode": "strict" }',
        language="json",
    ),
    Rule(
        "invalid-setting",
        "ConfigError",
        ERROR,
        "A setting has a value of the wrong kind, or names a file or runtime that does not exist. It is left out, "
        "and the other settings still apply.",
        '{ "languageMode": "strickt" }',
        language="json",
    ),
    Rule(
        "conflicting-configs",
        "ConfigError",
        ERROR,
        "A folder has both a `.luaurc` and a `.config.luau`. Luau refuses to resolve aliases there. luau-ls applies "
        "both, the `.config.luau` last.",
        "project/.luaurc\nproject/.config.luau",
        language="text",
    ),
    Rule(
        "invalid-directive",
        "ConfigError",
        WARNING,
        "A `-- luau-ls:` comment is misspelled, or names a rule or runtime that does not exist, so it does nothing.",
        "-- luau-ls: ignore[TypeEror]",
    ),
    Rule(
        "refused-by-luau",
        "ConfigError",
        WARNING,
        "luau-ls can read this file, but Luau itself would refuse or misread it. The usual cause is a byte-order mark "
        "or UTF-16, which some Windows tools write. If lines end in a carriage return alone, Luau counts them all as "
        "one. Save the file as plain UTF-8, with LF or CRLF line endings.",
        'PS> echo "return 1" > main.luau',
        language="console",
    ),
    Rule(
        "unreadable-file",
        "ConfigError",
        ERROR,
        "A file is not checked because it cannot be opened, is binary, or is over 16 MB (256 MB for a sourcemap). "
        "A module that cannot be read is `any` where it is required. A folder that cannot be listed is reported too.",
        "$ luau-compile --binary main.luau > compiled.luau",
        language="console",
    ),
    Rule(
        "internal-error",
        "InternalError",
        ERROR,
        "luau-ls itself failed on this file. The fault is not in your code, and other files are still checked. Please "
        "report it, with the file and the traceback that the command below prints.",
        "$ LUAU_LS_TRACEBACK=1 luau-ls check main.luau",
        language="console",
    ),
)
