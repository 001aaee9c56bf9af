"""Lints a snippet. In one, each line that should be reported ends with `-- warn`."""

from textwrap import dedent

from luau_ls.binder.module import ModuleBindings
from luau_ls.checker.globals.environment import DefinitionFile
from luau_ls.checker.module import ModuleCheck
from luau_ls.checker.resolver import ModuleResolver, ModuleSettings
from luau_ls.lints.runner import ModuleLints
from luau_ls.rules.lints import DEFAULT_ENABLED
from luau_ls.runtimes.catalog import known_runtimes
from luau_ls.runtimes.targets import NO_TARGETS
from luau_ls.syntax.document import Document
from luau_ls.typefunctions.budget import Budget
from luau_ls.workspace.graph.environments import bundled_environment, new_environment

BUNDLED = bundled_environment()
STANDARD = new_environment([], known_runtimes([]), BUNDLED)


class Module:
    """One file, kept current as the workspace keeps it."""

    def __init__(self, text, mode="nonstrict", definitions="", globals=(), is_definition=False):
        self.document = Document("/project/main.luau", text.encode(), is_definition)
        self.settings = ModuleSettings(mode, globals, NO_TARGETS, Budget())
        self.resolver = ModuleResolver()
        self.environment = STANDARD
        if definitions:
            document = Document("/project/host.d.luau", dedent(definitions).encode(), True)
            self.environment = new_environment(
                [DefinitionFile(document, self.resolver, ())], known_runtimes([]), BUNDLED
            )
        self.document.sync()
        self.start()

    def start(self):
        self.bindings = ModuleBindings(self.document.top)
        self.check = ModuleCheck(self.document, self.bindings, self.environment, self.settings, self.resolver)
        self.lints = ModuleLints(self.document, self.bindings)

    @property
    def text(self):
        return self.document.source.data.decode()

    def diagnostics(self, enabled=DEFAULT_ENABLED):
        self.check.diagnostics()
        return self.lints.diagnostics(frozenset(enabled), self.check)

    def edit(self, start, end, new):
        self.document.edit(start, end, new.encode())
        change = self.document.sync()
        if change.top or not all(self.absorb(body) for body in change.bodies):
            self.start()

    def absorb(self, body):
        self.bindings.rebind(body)
        self.lints.forget(body)
        return self.check.absorb(body)

    def replace(self, old, new):
        start = self.document.source.data.index(old.encode())
        self.edit(start, start + len(old.encode()), new)

    def line(self, offset):
        return self.document.source.lines.line_of(offset) + 1


def found(code, text, **options):
    module = Module(dedent(text), **options)
    assert module.document.errors() == []
    return [diagnostic for diagnostic in module.diagnostics() if diagnostic.code == code]


def expect(code, text, **options):
    """Checks the reported lines, and that each fix leaves valid code with one warning fewer."""
    text = dedent(text)
    diagnostics = found(code, text, **options)
    lines = [text.encode().count(b"\n", 0, diagnostic.start) + 1 for diagnostic in diagnostics]
    assert lines == [number for number, line in enumerate(text.split("\n"), 1) if line.endswith("-- warn")]
    for diagnostic in diagnostics:
        for fix in diagnostic.fixes:
            assert len(found(code, apply(text, fix), **options)) == len(diagnostics) - 1, fix


def fixed(code, text, **options):
    """The text after each fix of its one warning."""
    (diagnostic,) = found(code, text, **options)
    return [apply(dedent(text), fix) for fix in diagnostic.fixes]


def apply(text, fix):
    data = text.encode()
    for edit in sorted(fix.edits, key=lambda edit: edit.start, reverse=True):
        data = data[: edit.start] + edit.text.encode() + data[edit.end :]
    return data.decode()
