"""Random files that depend on each other in every way that a file can."""

import json

from projects import STRICT

MODULES = ["a.luau", "b.luau", "c.luau", "sub/init.luau", "sub/d.luau", "c.lua"]
PATHS = ["./a", "./b", "./c", "./sub", "../a", "@lib/d", "@self/d", "@game/A", "@lune/fs"]
VALUES = ["1", "'s'", "true", "port", "dep.value", "dep.get()", "{ x = 1 }", "unknown", "extra"]
TYPES = ["number", "string", "any", "Port", "dep.Own"]
COMMENTS = ["", "", "", "-- luau-ls: ignore", "-- luau-ls: runtime lune", "--!nocheck", "--!nonstrict"]
OTHERS = {
    ".luaurc": [STRICT, '{"languageMode": "strict", "aliases": {"lib": "./sub"}, "globals": ["extra"]}', "{"],
    "sub/.luaurc": ['{"aliases": {"lib": "./"}}', '{"lintErrors": true, "typeErrors": false}'],
    "luau-ls.toml": ['runtimes = ["lune", "seal"]', "definitions = []", '[severity]\nTypeError = "hint"', "x = 1"],
    "host.d.luau": [
        "export type Port = number\ndeclare port: Port",
        "export type Port = string\ndeclare port: Port",
        'declare port: typeof(require("./b").value)',
        "return 1",
    ],
    "sourcemap.json": [
        json.dumps(
            {
                "name": "G",
                "className": "DataModel",
                "children": [{"name": "A", "className": "ModuleScript", "filePaths": [name]}],
            }
        )
        for name in ("a.luau", "sub/d.luau")
    ],
    "../home/.lune/.typedefs/1/fs.luau": ["return { value = 1 }", "return { value = 's' }"],
}


def random_lines(generator):
    pick = generator.choice
    required = f'require("{pick(PATHS)}")'
    return [
        pick(COMMENTS),
        f"local dep = {pick([required, required, required + ' :: any', '{ value = 1 }'])}",
        f"export type Own = {pick(TYPES)}",
        f"local M = {{ value = {pick(VALUES)} }}",
        "function M.get()",
        f"    local _a: {pick(TYPES)} = {pick([*VALUES, required])} {pick(COMMENTS)}",
        f"    return {pick(VALUES)}",
        pick(["end"] * 9 + [""]),
        f"function M.other(): {pick(TYPES)}",
        f"    return {pick([*VALUES, 'M.get()'])}",
        "end",
        "return M",
    ]


def random_text(generator, name):
    return generator.choice(OTHERS[name]) if name in OTHERS else "\n".join(random_lines(generator))
