"""Programs to mutate: the project's own, or those in the folder that LUAU_LS_TEST_CORPUS names."""

import os
from pathlib import Path

from syntax.parsing import random_edit

CHECKOUT = Path(__file__).parents[2]
# Multiplies the work of each seeded test that imports it.
SCALE = int(os.environ.get("LUAU_LS_TEST_SCALE", "1"))
# More text around a mutation only takes longer.
LARGEST_PROGRAM = 8000


def programs():
    named = os.environ.get("LUAU_LS_TEST_CORPUS")
    folders = [Path(named)] if named else [CHECKOUT / name for name in ("examples", "server/luau_ls", "tests")]
    paths = sorted(path for folder in folders for path in folder.rglob("*.lua*") if path.suffix in (".lua", ".luau"))
    texts = [path.read_bytes() for path in paths if path.is_file() and not path.stem.endswith(".d")]
    return [text for text in texts if len(text) <= LARGEST_PROGRAM]


def mutated(generator, data, edits):
    for _ in range(edits):
        start, end, new = random_edit(generator, data)
        data = data[:start] + new + data[end:]
    return data
