"""The checker's core, with the hooks that do nothing in place of Roblox and the runtime analysis."""

from luau_ls.binder.module import ModuleBindings
from luau_ls.checker.extensions import Platform, Portability
from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.checker.module import ModuleCheck
from luau_ls.checker.resolver import STRICT, ModuleResolver, ModuleSettings
from luau_ls.runtimes.catalog import known_runtimes
from luau_ls.runtimes.targets import NO_TARGETS
from luau_ls.syntax.document import Document
from luau_ls.typefunctions.budget import Budget
from luau_ls.workspace.graph.environments import bundled_environment, new_environment

DEFINITIONS = b"""
declare class Instance
    Name: string
end
declare Instance: { new: (name: string) -> Instance }
"""


def definition_files():
    return [DefinitionFile(Document("/project/game.d.luau", DEFINITIONS, True), ModuleResolver(), ())]


def extended():
    return new_environment(definition_files(), known_runtimes([]), bundled_environment())


def plain():
    return Environment(definition_files(), {}, None, Platform(), Portability())


def codes(environment, text):
    document = Document("/project/main.luau", text.encode(), False)
    document.sync()
    settings = ModuleSettings(STRICT, (), NO_TARGETS, Budget())
    check = ModuleCheck(document, ModuleBindings(document.top), environment, settings, ModuleResolver())
    return [diagnostic.code for diagnostic in check.diagnostics()]


def test_plain_luau_is_checked_the_same():
    text = "local count: string = math.floor(1.5)\nprint(count, nowhere)"
    assert len(codes(plain(), text)) == 2
    assert codes(plain(), text) == codes(extended(), text)


def test_the_names_of_classes_are_the_platforms_concern():
    text = 'print(Instance.new("Nothing"))'
    assert (codes(plain(), text), codes(extended(), text)) == ([], ["unknown-class"])


def test_the_names_of_runtimes_are_the_concern_of_portability():
    text = 'print(_RUNTIME.name == "Lune")'
    assert (codes(plain(), text), codes(extended(), text)) == (["unknown-global"], ["runtime-name"])
