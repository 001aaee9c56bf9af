"""The checker needs neither a platform nor the runtime analysis."""

from luau_ls.binder.module import ModuleBindings
from luau_ls.checker.extensions import Platform, Portability
from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.checker.module import ModuleCheck
from luau_ls.checker.resolver import STRICT, ModuleResolver, ModuleSettings
from luau_ls.runtimes.targets import NO_TARGETS
from luau_ls.syntax.document import Document
from luau_ls.typefunctions.budget import Budget

DEFINITIONS = """
declare extern type Door with
    is_open: boolean
end
declare door: Door
"""
PROGRAM = """local count: number = select("#", 1, 2)
local flag = count > 1 and door.is_open
if flag then print(string.format("%d", "text")) end
print(door.colour, missing)
local _kind: Enum.Kind = if flag then 1 else 2
"""


def test_the_default_hooks_check_plain_luau():
    resolver = ModuleResolver()
    definitions = DefinitionFile(Document("/project/door.d.luau", DEFINITIONS.encode(), True), resolver, ())
    environment = Environment([definitions], {}, None, Platform(), Portability())
    document = Document("/project/main.luau", PROGRAM.encode(), False)
    document.sync()
    settings = ModuleSettings(STRICT, (), NO_TARGETS, Budget())
    check = ModuleCheck(document, ModuleBindings(document.top), environment, settings, resolver)

    actual = [(document.source.lines.line_of(each.start) + 1, each.code) for each in check.diagnostics()]
    assert actual == [(3, "argument-mismatch"), (4, "unknown-field"), (4, "unknown-global"), (5, "unknown-type")]
    assert check.internal_errors() == []
