"""What an author does in a day, at random. Each step undoes itself, so the project never decays."""

import json
import re

SOURCES = (".luau", ".lua")
SETTINGS = (".luaurc", ".config.luau", "luau-ls.toml", "sourcemap.json", ".d.luau")
MOST_OPEN_FILES = 3
MOST_FILES_IN_A_BRANCH = 400
WORD = re.compile(r"[A-Za-z_]\w*|\d+|\"[^\"\n]*\"")
REQUIRED = re.compile(r"(?<=require\()[^()\n]+")
LINE = re.compile(r"(?<=\n)[^\n]{1,60}\n")


class Author:
    def __init__(self, editor):
        self.editor = editor
        self.generator = editor.generator
        files = sorted(path for path in editor.root.rglob("*") if path.is_file())
        self.settings = [path for path in files if path.name.endswith(SETTINGS)]
        self.sources = [path for path in files if path.suffix in SOURCES and path not in self.settings]
        if not self.sources:
            raise SystemExit("the folder has no Luau files")
        self.steps = {
            self.edit_source: 40,
            self.edit_settings: 4,
            self.create_file: 1,
            self.delete_file: 1,
            self.move_file: 2,
            self.switch_branch: 0.5,
        }

    def step(self, step=None):
        step = step or self.generator.choices(list(self.steps), list(self.steps.values()))[0]
        self.editor.counts[step.__name__.replace("_", " ")] += 1
        step()

    # Typing

    def edit_source(self):
        path = self._visit()
        for _ in range(self.generator.randint(1, 4)):
            self._retype(path, self.generator.choice([WORD, WORD, LINE, LINE, REQUIRED, None, None]))
        self.editor.compare()

    def edit_settings(self):
        """One of the project's own, or one that it lacks."""
        self._visit()
        missing = {path: text.encode() for path, text in self._settings_to_add().items() if not path.exists()}
        path = self.generator.choice([*self.generator.sample(self.settings, min(len(self.settings), 4)), *missing])
        undo = self.editor.write({path: missing[path]} if path in missing else {})
        self.editor.open(path)
        self._retype(path, self.generator.choice([WORD, LINE, None]))
        self.editor.compare()
        self.editor.close(path)
        self.editor.write(undo)
        self.editor.compare()

    def _retype(self, path, pattern):
        """Types other text over a span, and then the first text again."""
        text, generator = self.editor.texts[path], self.generator
        matches = [match.span() for match in pattern.finditer(text)] if pattern else []
        if matches:
            start, end = generator.choice(matches)
            other = text[slice(*generator.choice(matches))][:60]
        else:
            start = generator.randint(0, len(text))
            end, other = min(start + generator.randint(1, 40), len(text)), ""
        self._type_over(path, start, end, other)
        # A stale result would be right again once the first text is back, so this is the sharper test.
        if generator.random() < 0.5:
            self.editor.compare()
        self._type_over(path, start, start + len(other), text[start:end])

    def _type_over(self, path, start, end, new):
        while end > start:
            count = min(self.generator.randint(1, 4), end - start)
            self.editor.edit(path, end - count, end, "")
            end -= count
        while new:
            count = self.generator.randint(1, 3)
            self.editor.edit(path, end, end, new[:count])
            end, new = end + len(new[:count]), new[count:]

    def _visit(self):
        """Opens a source, most often one that the last one may require, so that importers are compared too."""
        editor, candidates = self.editor, self.sources
        if editor.texts and self.generator.random() < 0.7:
            names = set(re.findall(r"[\w-]+", " ".join(REQUIRED.findall([*editor.texts.values()][-1]))))
            candidates = [path for path in candidates if _module_name(path) in names] or candidates
        path = self.generator.choice(candidates)
        editor.close(path if path in editor.texts or len(editor.texts) < MOST_OPEN_FILES else next(iter(editor.texts)))
        editor.open(path)
        return path

    def _settings_to_add(self):
        root = self.editor.root
        scripts = [
            {"name": _module_name(path), "className": "ModuleScript", "filePaths": [path.relative_to(root).as_posix()]}
            for path in self.editor.texts
        ]
        return {
            root / ".luaurc": '{\n"languageMode": "strict",\n"aliases": { "root": "./" }\n}\n',
            root / "luau-ls.toml": 'runtimes = ["lune", "lute"]\n[severity]\nLocalUnused = "hint"\n',
            root / "added.d.luau": "export type Text = string\ndeclare function print(text: Text): ()\n",
            root / "sourcemap.json": json.dumps({"name": "G", "className": "DataModel", "children": scripts}, indent=1),
        }

    # Files

    def create_file(self):
        """Beside a source, with a name that may make a require of it ambiguous."""
        path = self._visit()
        names = [path.with_suffix(".lua"), path.with_suffix("") / "init.luau", path.with_name("created.luau")]
        self._for_a_while({self.generator.choice(names): self.generator.choice(self.sources).read_bytes()})

    def delete_file(self):
        self._for_a_while({self._visit(): None})

    def move_file(self):
        path = self._visit()
        old = path.parent if path.parent != self.editor.root and self.generator.random() < 0.3 else path
        new = old.with_name(f"moved-{old.name}")
        for pair in ((old, new), (new, old)):
            self.editor.move(*pair)
            self.editor.compare(self._some_sources(2))

    def switch_branch(self):
        contents = {}
        for path in self._some_sources(MOST_FILES_IN_A_BRANCH):
            data, roll = path.read_bytes(), self.generator.random()
            lines = data.splitlines(True) or [b""]
            del lines[self.generator.randrange(len(lines))]
            contents[path] = None if roll < 0.05 else b"".join(lines) if roll < 0.5 else data + b"\n-- Changed.\n"
            if roll > 0.95:
                contents[path.with_name(f"new-{path.name}")] = data
        self._for_a_while(contents, 20)

    def _for_a_while(self, contents, closed=2):
        for _ in range(2):
            contents = self.editor.write(contents)
            self.editor.compare(self._some_sources(closed))

    def _some_sources(self, count):
        return self.generator.sample(self.sources, min(count, len(self.sources)))


def _module_name(path):
    return path.parent.name if path.stem == "init" else path.stem
