"""One seeded run, on a copy of a folder."""

import random
import shutil
import time
from contextlib import ExitStack

from lsp.harness import FULL_CAPABILITIES

from .author import SETTINGS, SOURCES, Author
from .editor import Editor
from .server import Server, ServerLost

COPIED = (*SOURCES, *SETTINGS, ".json", ".toml", ".gitignore")
# For even seeds and for odd ones.
CAPABILITIES = (FULL_CAPABILITIES, {"textDocument": {"diagnostic": {}}})


def copy_project(folder, root):
    for path in folder.rglob("*"):
        if path.name.endswith(COPIED) and path.is_file():
            copy = root / path.relative_to(folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)


def replay(command, root, seed, edits, seconds):
    """Gives the counts and the faults. Logs and evidence go beside `root`, whose files it changes."""
    evidence, deadline = root.parent, time.monotonic() + seconds
    with ExitStack() as stack:
        servers = []
        for name in ("server", "cold"):
            servers.append(Server(command, CAPABILITIES[seed % 2], evidence / f"{name}.log"))
            stack.callback(servers[-1].stop)
        editor = Editor(*servers, root, random.Random(seed), evidence)
        author = Author(editor)
        try:
            for step in author.steps:
                author.step(step)
            while editor.counts["edits"] < edits and time.monotonic() < deadline:
                author.step()
        except ServerLost as loss:
            editor.fault(str(loss), *[(None, ""), *editor.texts.items()][-1], None)
    # Faults in background work reach the log alone.
    for line in (evidence / "server.log").read_text(encoding="utf-8", errors="replace").splitlines():
        if " ERROR " in line or line.startswith("luau-ls failed"):
            editor.faults[f"logged: {line.rpartition(' ERROR ')[2]}"] += 1
    return editor.counts, editor.faults
