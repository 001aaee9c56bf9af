"""Reports a use of something that not every runtime at that point has, with the guard that would make it safe."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.portability.global_table import RuntimeGlobals, runtime_globals_of
from luau_ls.portability.reachability import around
from luau_ls.runtimes.guards import condition
from luau_ls.runtimes.sets import is_open, names_of
from luau_ls.syntax import ast
from luau_ls.text_format import listed


def _problem(code: str) -> Message:
    return Message(code, "{0}", "{1}", in_nonstrict=True)


ACCESS: Final = _problem("unportable-access")
GLOBAL: Final = _problem("unportable-global")
MODULE: Final = _problem("unportable-module")
OWN_MODULE: Final = _problem("unportable-module")
MISSING_GLOBAL: Final = _problem("missing-global")
UNKNOWN_GLOBAL: Final = _problem("unknown-global")
CODES: Final = (ACCESS.code, GLOBAL.code, MODULE.code, MISSING_GLOBAL.code)


def named(roster: RuntimeGlobals, runtimes: int) -> str:
    """The runtimes that lack something. Of an endless set, only the targets are worth naming."""
    if not is_open(runtimes):
        return listed(names_of(runtimes))
    return listed(names_of(runtimes & roster.chosen)) or "other runtimes"


def report(
    cx: Context, problem: Message, node: ast.Node, subject: str, having: int, lacking: int, guard: str = ""
) -> None:
    """`subject` exists on `having`, and the runtimes `lacking` may get here. The usual guard tests for the former."""
    if not _counts(cx, node, may_be_probe=problem is not UNKNOWN_GLOBAL):
        return
    roster, running = runtime_globals_of(cx.module), cx.flow.runtimes
    where = "is only for" if problem is OWN_MODULE else "exists only on"
    usable = having & running
    if is_open(having):
        message, help = f"{subject} does not exist on {named(roster, lacking)}", ""
    else:
        message = f"{subject} {where} {listed(names_of(having))}"
        verb = "can also run" if usable & roster.concerned(running) else "runs"
        help = f"this line {verb} on {named(roster, lacking)}"
        if problem is UNKNOWN_GLOBAL:
            message = f"unknown global {subject}: it exists only on {listed(names_of(having))}"
            help = "to write for one runtime, name it under `runtimes` in luau-ls.toml"
    if usable and not guard:
        guard = condition(roster.concerned(usable), running & ~having, roster.runtimes, bool(running & roster.unset))
    if guard and (usable or problem is MISSING_GLOBAL):
        cx.facts.guards[node] = guard
        start = "Otherwise guard" if problem is UNKNOWN_GLOBAL else "Guard"
        help = f"{help}. {start} it with `if {guard} then`" if help else f"guard it with `if {guard} then`"
    cx.facts.failing[node] = lacking
    cx.report(problem, node, message, help)


def report_nil(cx: Context, node: ast.Node, path: str, nil: int, is_certain: bool, always_set: int) -> None:
    """A field is read from a value that is nil, or may be, on the runtimes `nil`."""
    if not _counts(cx, node, may_be_probe=False):
        return
    roster = runtime_globals_of(cx.module)
    where = "some runtimes" if is_open(nil) and not nil & roster.chosen else named(roster, nil)
    message = f"{f'`{path}`' if path else 'this value'} {'is' if is_certain else 'could be'} nil on {where}"
    help = f"check for nil first, with `if {path} then`" if path else "check for nil first"
    if always_set > 0:
        help = f"only {listed(names_of(always_set))} can be relied on for it: {help}"
    if path:
        cx.facts.guards[node] = path
    cx.facts.failing[node] = nil
    cx.report(ACCESS, node, message, help)


def _counts(cx: Context, node: ast.Node, may_be_probe: bool) -> bool:
    return not cx.is_trial and cx.module.is_checked and is_run(around(cx, node), may_be_probe)


def is_run(chain: list[ast.Node], may_be_probe: bool) -> bool:
    """A type never runs. And `pcall(function() return ... end)` is how code asks whether something is there."""
    if any(isinstance(own, ast.TypeOf) for own in chain):
        return False
    last = max([index for index, own in enumerate(chain) if isinstance(own, ast.Function)], default=0)
    function, call = chain[last], chain[last - 1]
    if not may_be_probe or not isinstance(function, ast.Function) or len(function.body.statements) != 1:
        return True
    is_protected = isinstance(call, ast.Call) and isinstance(call.callee, ast.Name) and call.callee.name == "pcall"
    return not (is_protected and isinstance(function.body.statements[0], (ast.Return, ast.Assign)))
