"""A project in a temporary folder, for tests of the workspace and the command line."""

import os
import shutil
from contextlib import suppress

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.meter import STEPS_BETWEEN_POLLS, current_meter
from luau_ls.stack import run_with_deep_stack
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.workspace import Workspace

STRICT = '{"languageMode": "strict"}'


def isolated(tmp_path, monkeypatch):
    """A project that is the working folder, with a home folder and a cache of its own."""
    home = tmp_path.resolve() / "home"
    home.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setenv("LUAU_LS_CACHE", str(home / "cache"))
    monkeypatch.setenv("LUAU_LS_TRACEBACK", "1")
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    # The meter's token is restored after the test, so that a `Fuse` which the test installs does not outlive it.
    monkeypatch.setattr(current_meter(), "token", CancelToken())
    project = Project(tmp_path.resolve() / "project")
    monkeypatch.chdir(project.root)
    return project


class Fuse(CancelToken):
    """Cancels, or fails, at one poll."""

    def __init__(self, exception=Cancelled):
        self.exception = exception
        self.left = 0

    def poll(self):
        self.left -= 1
        if self.left == 0:
            raise self.exception


class StepFuse(Fuse):
    """While it is lit the meter polls it at every step, so it can cancel at any of them."""

    def light(self, steps):
        self.left = 0
        current_meter().poll()
        self.left = steps
        current_meter().steps += STEPS_BETWEEN_POLLS

    def poll(self):
        current_meter().steps += STEPS_BETWEEN_POLLS if self.left > 0 else 0
        super().poll()


def with_cancellations(fuse, generator, work, times):
    """Cancels `work` at random steps, early and late, until it has ended or has been cancelled that many times."""
    for _ in range(times):
        fuse.light(generator.randint(1, generator.choice([10, 100, 1000, 5000])))
        with suppress(Cancelled):
            work()
            break
    fuse.left = 0


class Project:
    """Files are named from the root, with forward slashes. Each change is announced to the workspace."""

    def __init__(self, root):
        root.mkdir()
        self.root = root
        self.workspace = self.cold()

    def cold(self, token=None, **options):
        if token is not None:
            current_meter().token = token
        return Workspace(str(self.root), Options(**options))

    def configure(self, **options):
        self.workspace = self.cold(**options)

    def path(self, name):
        return os.path.normpath(self.root / name)

    def name(self, path):
        return os.path.relpath(path, self.root).replace(os.sep, "/")

    def write(self, files):
        for name, content in files.items():
            file = self.root / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content if isinstance(content, bytes) else content.encode())
        self.workspace.changed_on_disk([self.path(name) for name in files])

    def remove(self, name):
        (shutil.rmtree if os.path.isdir(self.path(name)) else os.remove)(self.path(name))
        self.workspace.changed_on_disk([self.path(name)])

    def move(self, old, new):
        os.rename(self.path(old), self.path(new))
        self.workspace.changed_on_disk([self.path(old), self.path(new)])

    def open(self, name, text=None):
        self.workspace.open(self.path(name), (self.root / name).read_bytes() if text is None else text.encode())

    def replace(self, name, old, new):
        """Edits an open file."""
        start = self.workspace.source(self.path(name)).data.index(old.encode())
        self.workspace.edit(self.path(name), start, start + len(old.encode()), new.encode())

    def module(self, name):
        return run_with_deep_stack(lambda: self.workspace.module(self.path(name)))

    def diagnostics(self, name):
        return run_with_deep_stack(lambda: self.workspace.diagnostics(self.path(name)))

    def found(self, name):
        """The line and code of each diagnostic, apart from unused names."""
        diagnostics = [each for each in self.diagnostics(name) if not each.code.endswith("Unused")]
        lines = self.workspace.source(self.path(name)).lines
        return [(lines.line_of(each.start) + 1, each.code) for each in diagnostics]

    def error_lines(self, name):
        lines = self.workspace.source(self.path(name)).lines
        assert "internal-error" not in [each.code for each in self.diagnostics(name)]
        return [lines.line_of(each.start) + 1 for each in self.diagnostics(name) if each.severity == "error"]

    def only(self, name):
        (diagnostic,) = [each for each in self.diagnostics(name) if not each.code.endswith("Unused")]
        return diagnostic

    def marked(self, name, diagnostic):
        return self.workspace.source(self.path(name)).data[diagnostic.start : diagnostic.end].decode()

    def resolve(self, name, text):
        found = self.workspace.resolve_require(self.path(name), text)
        return found and self.name(found)

    def sources(self):
        return [self.name(path) for path in self.workspace.source_files()]
