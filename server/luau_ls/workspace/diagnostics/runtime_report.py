"""Finds the first thing that keeps a file from running on each runtime."""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.checker.resolver import NOCHECK
from luau_ls.diagnostics import Diagnostic
from luau_ls.portability.availability import runtimes_at
from luau_ls.portability.reporting import CODES, is_run
from luau_ls.rules.catalog import INTERNAL_ERROR, SYNTAX_ERROR, rule
from luau_ls.runtimes.sets import ALL, NONE, bit
from luau_ls.syntax.visitor import path_at
from luau_ls.workspace.graph.module import Module
from luau_ls.workspace.workspace import Workspace

# The codes of the blockers that are not ordinary diagnostics.
STOPS: Final = "stops"
BLOCKED_REQUIRE: Final = "blocked-require"


class Blocker(NamedTuple):
    diagnostic: Diagnostic
    # For a require of a blocked file: the file at the end of the chain.
    origin: str = ""


class _Require(NamedTuple):
    start: int
    end: int
    path: str
    runtimes: int


@final
class _File:
    def __init__(self) -> None:
        self.is_checked = False
        # Each diagnostic, with the runtimes on which it stops the file from running.
        self.blockers: list[tuple[Diagnostic, int]] = []
        self.requires: list[_Require] = []


@final
class Readiness:
    """The workspace must give every file all the runtimes in question as its targets."""

    def __init__(self, workspace: Workspace, paths: list[str]) -> None:
        self._workspace = workspace
        self._files: dict[str, _File] = {}
        pending = list(paths)
        while pending:
            path = pending.pop()
            if path not in self._files:
                file = self._files[path] = self._read(path)
                pending += [each.path for each in file.requires]

    def is_checked(self, path: str) -> bool:
        return self._files[path].is_checked

    def blockers(self, runtime: str) -> dict[str, Blocker]:
        """The first blocker of each file that cannot run on `runtime`.

        It is a diagnostic, or a require of another such file.
        """
        runtime_bit = bit(runtime)
        found: dict[str, Blocker] = {}
        importers: dict[str, list[tuple[str, _Require]]] = {}
        for path, file in sorted(self._files.items()):
            blocking = [diagnostic for diagnostic, failing in file.blockers if failing & runtime_bit]
            if blocking:
                found[path] = Blocker(min(blocking, key=_start_of))
            for require in [each for each in file.requires if each.runtimes & runtime_bit]:
                importers.setdefault(require.path, []).append((path, require))
        origins = {path: path for path in found}
        pending = list(found)
        while pending:
            blocked = pending.pop()
            for path, require in importers.get(blocked, []):
                if path not in found or require.start < found[path].diagnostic.start:
                    message = f"this requires a module that cannot run on {runtime}"
                    found[path] = Blocker(
                        Diagnostic(BLOCKED_REQUIRE, require.start, require.end, message), origins[blocked]
                    )
                if path not in origins:
                    origins[path] = origins[blocked]
                    pending.append(path)
        return found

    def _read(self, path: str) -> _File:
        file = _File()
        diagnostics = self._workspace.diagnostics(path)
        module = self._workspace.module(path)
        kinds = [rule(each.code).kind for each in diagnostics]
        file.blockers = [(each, ALL) for each, kind in zip(diagnostics, kinds, strict=True) if kind == SYNTAX_ERROR]
        if module is None or module.settings.mode == NOCHECK or INTERNAL_ERROR in kinds:
            return file
        file.is_checked = True
        failing: dict[tuple[int, int], int] = {}
        for unit in module.bindings.units:
            facts = module.check.facts(unit)
            failing.update({(node.file_start, node.file_end): where for node, where in facts.failing.items()})
            for call, imported in facts.imports.items():
                # A built-in module's file holds only its types.
                if imported.interface is not None and imported.runtimes == ALL:
                    chain = path_at(module.document.top, call.file_start)
                    runtimes = runtimes_at(module.check, chain, call.file_start) if is_run(chain, True) else NONE
                    file.requires.append(_Require(call.file_start, call.file_end, imported.interface.path, runtimes))
        # Start from the diagnostics, so that those which the user has silenced are left out.
        file.blockers += [
            (each, failing.get((each.start, each.end), NONE)) for each in diagnostics if each.code in CODES
        ]
        file.blockers += _stops(module)
        return file


def _stops(module: Module) -> list[tuple[Diagnostic, int]]:
    """The top-level statements that some runtimes never get past, such as `assert(_RUNTIME.name == ...)`."""
    top = module.check.top
    returns = module.check.state.top.returned_on
    finishing = top.flow.runtimes if not top.flow.is_dead else NONE if returns else ALL
    for _, runtimes in returns:
        finishing |= runtimes
    found: list[tuple[Diagnostic, int]] = []
    statements = module.document.top.block.statements
    for statement in statements:
        passing = top.kept_facts.runtimes.get(statement, NONE if statement is statements[-1] else ALL)
        diagnostic = Diagnostic(STOPS, statement.file_start, statement.file_end, "the file stops here on this runtime")
        if ~(passing | finishing):
            found.append((diagnostic, ~(passing | finishing)))
    return found


def _start_of(diagnostic: Diagnostic) -> int:
    return diagnostic.start
