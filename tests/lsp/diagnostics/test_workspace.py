"""A pass over the workspace ends, however often it is interrupted."""

from contextlib import suppress
from types import SimpleNamespace

from luau_ls.cancellation import Cancelled
from luau_ls.lsp.diagnostics.workspace import WorkspacePass
from luau_ls.lsp.scheduler import NEVER, Scheduler

PATHS = ["a", "b", "c"]


def background(index):
    workspace = SimpleNamespace(config_files=list, source_files=lambda: PATHS)
    folder = SimpleNamespace(root="/", workspace=workspace)
    folders = SimpleNamespace(active=lambda: [folder], owner=lambda _: folder, buffers={})
    client = SimpleNamespace(pulls_diagnostics=True, supports=lambda _: False)
    return WorkspacePass(client, folders, SimpleNamespace(withdraw=lambda _: None), Scheduler(), [index])


def test_an_index_that_is_always_cancelled_does_not_hold_up_the_files_after_it():
    indexed = []

    def index(_workspace, path):
        if path == "a":
            raise Cancelled
        indexed.append(path)

    task = background(index)
    for _ in range(7):
        with suppress(Cancelled):
            task.step()
    assert indexed == ["b", "c"] and task.due() == NEVER


def test_a_change_after_each_file_still_lets_the_pass_reach_the_last():
    indexed = []
    task = background(lambda _workspace, path: indexed.append(path))
    for _ in PATHS:
        task.changed()
        task.step()
        task.step()
    assert indexed == PATHS
