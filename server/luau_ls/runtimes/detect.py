"""Works out a file's targets where the user has listed none.

Markers say which runtimes a project uses, and not that each file runs on all of them: a Roblox game keeps build
scripts for lune. So where there is a choice, what the file itself uses decides.
"""

from __future__ import annotations

import re
from typing import Final

from mypy_extensions import mypyc_attr

from luau_ls.runtimes.catalog import ALIAS, PATH, PESDE, Marker, Runtime
from luau_ls.runtimes.targets import NO_TARGETS, Targets

_REQUIRE: Final = rb"""require[ \t(]*["'`](@[\w./-]+)"""
# Not indented and not part of a larger expression, so almost surely under no guard.
_PLAIN_START: Final = rb"(?m)^(?:(?:local|const)[ \t][^=\r\n]*=[ \t]*)?"
_PLAIN_REQUIRE: Final = _PLAIN_START + _REQUIRE
_COMMON_GLOBALS: Final = ("_RUNTIME", "_LUAU")


@mypyc_attr(allow_interpreted_subclasses=True)
class ProjectSigns:
    """The signs around one file that point to a runtime. This base class has none."""

    def aliases(self) -> list[str]:
        """The require aliases in force, without their `@`."""
        return []

    def has_path(self, name: str) -> bool:
        """Whether the file's folder, or one above it in the project, holds a file or folder of this name."""
        return False

    def pesde_environment(self) -> str:
        """`target.environment` in the nearest pesde.toml, or the empty string."""
        return ""

    def text(self) -> bytes:
        """The file's text. It is asked for only when the markers leave more than one possible runtime."""
        return b""


def detect_targets(signs: ProjectSigns, known: dict[str, Runtime]) -> Targets:
    shown: dict[str, Marker] = {}
    for name in sorted(known):
        found = [marker for marker in known[name].markers if _is_present(marker, signs)]
        if found:
            shown[name] = next((marker for marker in found if marker.kind != ALIAS), found[0])
    if not shown:
        return NO_TARGETS
    companions = sorted({name for marked in shown for name in known[marked].companions if name in known} - set(shown))
    if len(shown) == 1 and not companions:
        return _from_markers(list(shown), shown)
    return _choose(signs.text(), shown, companions, known)


def _is_present(marker: Marker, signs: ProjectSigns) -> bool:
    if marker.kind == ALIAS:
        return marker.value.lower() in [alias.lower() for alias in signs.aliases()]
    if marker.kind == PATH:
        return signs.has_path(marker.value)
    return marker.kind == PESDE and signs.pesde_environment() == marker.value


def _choose(text: bytes, shown: dict[str, Marker], companions: list[str], known: dict[str, Runtime]) -> Targets:
    plain = _modules(_PLAIN_REQUIRE, text)
    for names in (list(shown), companions):
        for module in plain:
            owners = [name for name in names if known[name].has_module(module)]
            if owners:
                return Targets(tuple(owners), False, f"its require of `{module}`")
    for name in companions:
        # A runtime with no modules keeps its libraries in a global of its own name.
        if name in known[name].globals and re.search(_PLAIN_START + re.escape(name.encode()) + rb"\.", text):
            return Targets((name,), False, f"its use of `{name}`")
    # An alias only shows that some file needs the runtime. Other markers apply to the whole project.
    main = [name for name in shown if shown[name].kind != ALIAS] or list(shown)
    modules = _modules(_REQUIRE, text)
    if len(main) > 1 or modules:
        for names in (main, list(shown)):
            used = [name for name in names if _is_used(known[name], text, modules)]
            if used:
                return _from_markers(used, shown)
    return _from_markers(main, shown)


def _modules(pattern: bytes, text: bytes) -> list[str]:
    return [module.decode() for module in re.findall(pattern, text)] if b"@" in text else []


def _is_used(runtime: Runtime, text: bytes, modules: list[str]) -> bool:
    if any(runtime.has_module(module) for module in modules):
        return True
    names = "|".join([name for name in runtime.globals if name not in _COMMON_GLOBALS])
    return bool(names) and re.search(rf"(?<![\w.@/])(?:{names})\b".encode(), text) is not None


def _from_markers(names: list[str], shown: dict[str, Marker]) -> Targets:
    return Targets(tuple(names), False, " and ".join([_describe(shown[name]) for name in names]))


def _describe(marker: Marker) -> str:
    if marker.kind == ALIAS:
        return f"the alias `{marker.value}`"
    if marker.kind == PESDE:
        return f"the environment `{marker.value}` in pesde.toml"
    return f"`{marker.value}` in the project"
