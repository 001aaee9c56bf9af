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


def _template(code: str) -> Message:
    return Message(code, "{0}", "{1}", in_nonstrict=True)


ACCESS: Final = _template("unportable-access")
GLOBAL: Final = _template("unportable-global")
MODULE: Final = _template("unportable-module")
PROJECT_MODULE: Final = _template("unportable-module")
MISSING_GLOBAL: Final = _template("missing-global")
UNKNOWN_GLOBAL: Final = _template("unknown-global")
CODES: Final = (ACCESS.code, GLOBAL.code, MODULE.code, MISSING_GLOBAL.code)


def named(global_table: RuntimeGlobals, runtimes: int) -> str:
    """Lists runtimes in words. An open set has no end, so only the targets in it are named."""
    if not is_open(runtimes):
        return listed(names_of(runtimes))
    return listed(names_of(runtimes & global_table.chosen)) or "other runtimes"


def report(
    cx: Context,
    template: Message,
    node: ast.Node,
    subject: str,
    having: int,
    lacking: int,
    guard: str = "",
    unnamed: str = "",
) -> None:
    """Reports a use of something that exists only on `having`, in code that the runtimes `lacking` can reach.

    Unless a `guard` is given, the suggested one tests for `having`.
    """
    if not _is_reportable(cx, node, may_be_probe=template is not UNKNOWN_GLOBAL):
        return
    global_table, running = runtime_globals_of(cx.module), cx.flow.runtimes
    described = f"`{subject}`" if subject else unnamed
    where = "is only for" if template is PROJECT_MODULE else "exists only on"
    usable = having & running
    if is_open(having):
        message, help = f"{described} does not exist on {named(global_table, lacking)}", ""
    else:
        message = f"{described} {where} {listed(names_of(having))}"
        verb = "can also run" if usable & global_table.concerned(running) else "runs"
        help = f"this line {verb} on {named(global_table, lacking)}"
        if template is UNKNOWN_GLOBAL:
            message = f"unknown global {described}: it exists only on {listed(names_of(having))}"
            help = "to write for one runtime, name it under `runtimes` in luau-ls.toml"
    if usable and not guard:
        guard = condition(
            global_table.concerned(usable), running & ~having, global_table.runtimes, bool(running & global_table.unset)
        )
    if guard and (usable or template is MISSING_GLOBAL):
        cx.facts.guards[node] = guard
        start = "Otherwise guard" if template is UNKNOWN_GLOBAL else "Guard"
        help = f"{help}. {start} it with `if {guard} then`" if help else f"guard it with `if {guard} then`"
    cx.facts.failing[node] = lacking
    diagnostic = cx.report(template, node, message, help)
    if diagnostic is not None and template is not UNKNOWN_GLOBAL:
        diagnostic.subject = subject


def report_nil(cx: Context, node: ast.Node, path: str, nil: int, is_certain: bool, always_set: int) -> None:
    """Reports a read of a field from a value that is nil, or may be, on the runtimes `nil`."""
    if not _is_reportable(cx, node, may_be_probe=False):
        return
    global_table = runtime_globals_of(cx.module)
    where = "some runtimes" if is_open(nil) and not nil & global_table.chosen else named(global_table, nil)
    message = f"{f'`{path}`' if path else 'this value'} {'is' if is_certain else 'could be'} nil on {where}"
    help = f"check for nil first, with `if {path} then`" if path else "check for nil first"
    if always_set > 0:
        help = f"only {listed(names_of(always_set))} can be relied on for it: {help}"
    if path:
        cx.facts.guards[node] = path
    cx.facts.failing[node] = nil
    diagnostic = cx.report(ACCESS, node, message, help)
    if diagnostic is not None:
        diagnostic.subject = path


def _is_reportable(cx: Context, node: ast.Node, may_be_probe: bool) -> bool:
    return not cx.is_trial and cx.module.is_checked and is_run(around(cx, node), may_be_probe)


def is_run(chain: list[ast.Node], may_be_probe: bool) -> bool:
    """Whether the code inside these nodes runs, and can fail.

    Code in `typeof(...)` never runs. With `may_be_probe`, `pcall(function() return ... end)` is exempt too, since that
    is how code tests whether something exists.
    """
    if any(isinstance(node, ast.TypeOf) for node in chain):
        return False
    last = max([index for index, node in enumerate(chain) if isinstance(node, ast.Function)], default=0)
    function, call = chain[last], chain[last - 1]
    if not may_be_probe or not isinstance(function, ast.Function) or len(function.body.statements) != 1:
        return True
    is_protected = isinstance(call, ast.Call) and isinstance(call.callee, ast.Name) and call.callee.name == "pcall"
    return not (is_protected and isinstance(function.body.statements[0], (ast.Return, ast.Assign)))
