"""`luau-ls runtime probe` and `luau-ls runtime init`."""

from __future__ import annotations

import json
import re
import sys
from typing import Final

from luau_ls.cli.runtime_process import probe
from luau_ls.runtimes.conformance import Breach, check_values
from luau_ls.runtimes.shapes import NIL, Shape, member_named
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL
from luau_ls.runtimes.template import definition_text
from luau_ls.runtimes.versions import VERSION_GLOBAL
from luau_ls.text_format import printable, quoted

# What can be a file's name, and follow `-- luau-ls: runtime`.
_NAME: Final = r"[a-z0-9_][a-z0-9_.-]*"


class InitError(Exception):
    """No file was written. The message says why."""


def run_probe(command: list[str], timeout: float, as_json: bool) -> int:
    values = probe(command, timeout)
    is_set = _sets_runtime(values)
    breaches = check_values(values) if is_set else []
    name = _name_in(values)
    if as_json:
        answer = {
            "name": name,
            "version": _version_in(values),
            "setsRuntime": is_set,
            "problems": [
                {"code": one.code, "path": one.path, "message": one.message, "help": one.help} for one in breaches
            ],
        }
        print(json.dumps(answer, indent=2))
    elif not is_set:
        print(_not_set(command, values))
    else:
        for breach in breaches:
            print(_line(breach))
        count = len(breaches)
        verdict = f"breaks the specification in {count} way{'s' * (count > 1)}" if count else "meets the specification"
        print(f"{printable(name or command[0])} {verdict}")
    return 0 if is_set and not breaches else 1


def run_init(name: str | None, command: list[str], timeout: float, output: str | None, force: bool) -> int:
    values = probe(command, timeout) if command else {}
    if command:
        if not _sets_runtime(values):
            raise InitError(_not_set(command, values) + ". Give a name and no command to start from the specification")
        for breach in check_values(values):
            print(_line(breach), file=sys.stderr)
        probed = _name_in(values)
        if name is not None and probed is not None and name != probed.lower():
            raise InitError(f"the runtime calls itself {quoted(probed)}, not {quoted(name)}")
        name = name or probed
    if name is None:
        raise InitError("the runtime has no name: give one before `--`")
    if name != name.lower():
        raise InitError(f"a runtime's name must be lowercase: use {quoted(name.lower())}")
    if not re.fullmatch(_NAME, name):
        raise InitError(f"{quoted(name)} cannot be a runtime's name here: use letters, digits, `_`, `.` and `-`")
    _write(definition_text(name, values), output or f"{name}.d.luau", force)
    return 0


def _write(text: str, path: str, force: bool) -> None:
    if path == "-":
        sys.stdout.write(text)
        return
    try:
        with open(path, "wb" if force else "xb") as file:
            file.write(text.encode())
    except FileExistsError:
        raise InitError(f"{printable(path)} exists already. `--force` replaces it") from None
    except OSError as error:
        raise InitError(f"cannot write {printable(path)}: {error.strerror}") from None
    print(f"wrote {printable(path)}")


def _sets_runtime(values: dict[str, Shape]) -> bool:
    return values.get(RUNTIME_GLOBAL, Shape(NIL)).kind != NIL


def _name_in(values: dict[str, Shape]) -> str | None:
    member = member_named(values.get(RUNTIME_GLOBAL, Shape(NIL)), NAME_FIELD)
    return None if member is None else member.present.literal


def _version_in(values: dict[str, Shape]) -> str | None:
    return values.get(VERSION_GLOBAL, Shape(NIL)).literal


def _not_set(command: list[str], values: dict[str, Shape]) -> str:
    version = _version_in(values)
    aside = "" if version is None else f" (its `{VERSION_GLOBAL}` is {quoted(version)})"
    return f"`{printable(command[0])}` has no `{RUNTIME_GLOBAL}`{aside}"


def _line(breach: Breach) -> str:
    return f"{breach.code}: {printable(breach.message)}" + (f"\n  help: {breach.help}" if breach.help else "")
