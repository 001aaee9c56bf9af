"""UnknownGlobal: a global that nothing sets."""

from __future__ import annotations

from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit
from luau_ls.lints.variables import Variable
from luau_ls.metered import metered
from luau_ls.spelling import nearest
from luau_ls.types.terms import ERROR

# A name written more often than this is probably no typo, and a spelling search for each read would be slow.
_MOST_READS_OF_A_TYPO: Final = 3


def check(variable: Variable, context: Context) -> None:
    name = variable.name
    if context.is_builtin(name) or variable.writes():
        return
    reads = variable.reads()
    for read in metered(reads):
        # Under a guard for a runtime, the checker knows that runtime's globals too.
        if not variable.symbol.writes and context.type_of(read) not in (None, ERROR):
            continue
        diagnostic = context.report(read, f"unknown global `{name}`", "declare it with `local`, or assign it first")
        if len(reads) > _MOST_READS_OF_A_TYPO:
            continue
        meant = nearest(name, [*context.bindings.visible_symbols(read.file_start), *context.builtins()])
        if meant is not None:
            diagnostic.help = f"did you mean `{meant}`?"
            diagnostic.add_fix(f"Change to `{meant}`", [Edit(read, meant)])
