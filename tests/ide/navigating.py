"""Fixtures as text: `>>> name` starts a file, `‸` is the cursor, and `«»` go round each place that is expected."""

import re
from textwrap import dedent

from luau_ls.ide.semantics.model import semantic_model_of
from luau_ls.ide.semantics.name_refs import name_ref_at
from projects import STRICT

MARKS = "‸«»"


def without(marks, text):
    return re.sub(f"[{marks}]", "", text)


class Scene:
    """Text before any `>>>` is `main.luau`."""

    def __init__(self, project, text):
        first, *rest = re.split(r"(?m)^>>> (.*)\n", dedent(text).lstrip("\n"))
        self.files = ({"main.luau": first} if first else {}) | dict(zip(rest[::2], rest[1::2], strict=True))
        self.project = project
        self.workspace = project.workspace
        project.write({".luaurc": STRICT} | {name: without(MARKS, text) for name, text in self.files.items()})
        self.name = next((name for name in self.files if "‸" in self.files[name]), next(iter(self.files)))
        self.path = project.path(self.name)
        self.offset = len(without("«»", self.files[self.name]).partition("‸")[0].encode())

    @property
    def model(self):
        return semantic_model_of(self.workspace, self.path)

    @property
    def document(self):
        return self.model.module.document

    @property
    def name_ref(self):
        return name_ref_at(self.document, self.offset)

    def text(self, path):
        return self.workspace.source(path).data

    def edited(self, edits):
        """The text of each file that `edits` change, by its name."""
        return {self.project.name(path): spliced(self.text(path), changes) for path, changes in edits.items()}

    def assert_marked(self, sites):
        marks = {}
        for path, start, end in sites:
            marks.setdefault(path, []).append((start, end, f"«{self.text(path)[start:end].decode()}»"))
        expected = {name: without("‸", text) for name, text in self.files.items() if "«" in text}
        found = self.edited(marks)
        assert found == expected, found


def spliced(data, edits):
    triples = [edit if isinstance(edit, tuple) else (edit.start, edit.end, edit.text) for edit in edits]
    for start, end, text in sorted(triples, key=lambda triple: triple[:2])[::-1]:
        data = data[:start] + text.encode() + data[end:]
    return data.decode()
