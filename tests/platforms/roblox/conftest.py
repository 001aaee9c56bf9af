import json
from pathlib import Path

import pytest

from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import path_at
from luau_ls.types.display import show
from projects import STRICT, isolated

MAIN = "src/main.luau"
# Each row is an instance's way from the root, its class, and its file if it has one.
PLACE = """
ReplicatedStorage ReplicatedStorage
ReplicatedStorage/Shared Folder
ReplicatedStorage/Shared/Main ModuleScript src/main.luau
ReplicatedStorage/Shared/Util ModuleScript src/util.luau
ReplicatedStorage/Shared/Name Folder
ReplicatedStorage/Shared/Novelty ClassOfTomorrow
World Workspace
World/Car Model
World/Car/Wheel Part
World/Floor Part
StarterPlayer StarterPlayer
StarterPlayer/StarterPlayerScripts StarterPlayerScripts
StarterPlayer/StarterPlayerScripts/Input ModuleScript src/input.luau
"""


class Game:
    """A strict Rojo project with the toy engine's definitions. Each question is about a text for its main script."""

    def __init__(self, project):
        self.project = project
        definitions = (Path(__file__).parent / "engine.d.luau").read_text()
        project.write({".luaurc": STRICT, "default.project.json": "{}", "globalTypes.d.luau": definitions})
        project.write({"src/util.luau": "return { size = 1 }", "src/input.luau": "return { size = 1 }", MAIN: ""})
        self.map(PLACE)

    def map(self, rows, root="DataModel"):
        found = {"": {"name": "Place", "className": root, "children": []}}
        for way, class_name, *files in map(str.split, rows.strip().splitlines()):
            parent, _, name = way.rpartition("/")
            found[way] = {"name": name, "className": class_name, "filePaths": files, "children": []}
            found[parent]["children"].append(found[way])
        self.project.write({"sourcemap.json": json.dumps(found[""])})

    def add(self, row):
        self.map(PLACE + row)

    def said(self, text):
        """The code, message and help of each diagnostic."""
        self.project.write({MAIN: text})
        found = [each for each in self.project.diagnostics(MAIN) if not each.code.endswith("Unused")]
        return [f"{each.code}: {each.message}; {each.help}" for each in found]

    def codes(self, text):
        return [each.partition(":")[0] for each in self.said(text)]

    def value(self, text):
        """The type of what a text gives to `print`, or of the text itself. The text must have no error."""
        text = text if "print(" in text else f"print({text})"
        self.project.write({MAIN: text})
        assert self.project.error_lines(MAIN) == []
        module = self.project.module(MAIN)
        chain = path_at(module.document.top, text.index("print("))
        call = next(node for node in reversed(chain) if isinstance(node, ast.Call))
        return run_with_deep_stack(lambda: module.check.facts(call.unit).types[call.arguments[0]])

    def type_of(self, text):
        return show(self.value(text))


@pytest.fixture
def game(tmp_path, monkeypatch):
    return Game(isolated(tmp_path, monkeypatch))
