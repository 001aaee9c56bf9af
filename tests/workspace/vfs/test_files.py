"""Files as people save them, and which of them are reported on."""

import os
import random
import subprocess

import pytest

from luau_ls.syntax.errors import MAX_FILE_BYTES
from luau_ls.workspace.vfs.disk import Disk
from luau_ls.workspace.vfs.encoding import decode
from luau_ls.workspace.vfs.gitignore import Patterns
from projects import STRICT

REFUSED = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
ACCEPTED = ["utf-8", "cp1252"]
SAVINGS = [(encoding, newline) for encoding in REFUSED + ACCEPTED for newline in ("\n", "\r\n", "\r")]


def saved(text, encoding, newline):
    return text.replace("\n", newline).encode(encoding)


@pytest.mark.parametrize(("encoding", "newline"), SAVINGS)
def test_a_source_reads_the_same_however_it_is_saved(project, encoding, newline):
    project.write(
        {"a.luau": saved('--!strict\n-- café €\nlocal _a: "é" = "é"\nlocal _b: number = _a', encoding, newline)}
    )
    assert project.error_lines("a.luau") == [4]
    assert ((1, "refused-by-luau") in project.found("a.luau")) == (encoding in REFUSED or newline == "\r")
    assert "café €".encode() in project.workspace.source(project.path("a.luau")).data


@pytest.mark.parametrize(("encoding", "newline"), SAVINGS)
def test_so_do_configs_definitions_and_sourcemaps(project, encoding, newline):
    texts = {
        ".luaurc": '{\n// é\n"languageMode": "strict"\n}\n',
        "sub/.config.luau": '-- é\nreturn { luau = { globals = { "extra" } } }\n',
        "luau-ls.toml": '# é\ndefinitions = ["é.d.luau"]\n',
        "é.d.luau": "-- é\ndeclare port: number\n",
        "sourcemap.json": '{"name": "G", "className": "DataModel",\n"children": '
        '[{"name": "é", "className": "ModuleScript", "filePaths": ["é.luau"]}]}\n',
    }
    project.write({name: saved(text, encoding, newline) for name, text in texts.items()})
    project.write({"é.luau": "return 1", "sub/a.luau": "print(extra)\nlocal _s: string = port"})
    assert project.error_lines("sub/a.luau") == [2]
    assert "number" in project.only("sub/a.luau").message
    assert project.resolve("sub/a.luau", "@game/é") == "é.luau"
    warned = {name: project.found(name) for name in texts if project.found(name)}
    read_by_luau = [".luaurc", "sub/.config.luau"] if encoding in REFUSED else []
    assert warned == {name: [(1, "refused-by-luau")] for name in read_by_luau}


@pytest.mark.parametrize("is_open", [False, True])
def test_lone_carriage_returns_add_one_warning_and_nothing_else(project, is_open):
    texts = {
        "nova.d.luau": "-- a host\r-- luau-ls: runtime nova\rdeclare port: number\r",
        "a.luau": "--!strict\r-- luau-ls: runtime nova, lune\rprint(1)\rprint(port)\r",
    }
    project.write(texts)
    for name in texts if is_open else []:
        project.open(name)
    assert project.found("a.luau") == [(1, "refused-by-luau"), (4, "unportable-global")]
    assert project.found("nova.d.luau") == []


def test_edits_that_split_and_join_line_endings_keep_the_editors_lines(project):
    generator, path, text = random.Random(3), project.path("a.luau"), b""
    project.open("a.luau", "")
    for _ in range(500):
        start = generator.randint(0, len(text))
        end = min(start + generator.randrange(4), len(text))
        new = b"".join(generator.choices([b"\r", b"\n", b"\r\n", b"a"], k=generator.randrange(3)))
        text = text[:start] + new + text[end:]
        project.workspace.edit(path, start, end, new)
        assert project.workspace.source(path).data == decode(text).data


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("luau-ls.toml", 'runtimes =\u00a0["lune"]', "non-breaking space"),
        ("luau-ls.toml", '\u00a0runtimes = ["lune"]\n', "non-breaking space"),
        ("luau-ls.toml", "runtimes = [\u201clune\u201d]", "curly quote"),
        ("luau-ls.toml", 'sourcemap = "a.json\u201d\n', "curly quote"),
        ("luau-ls.toml", 'sourcemap = "a.json\u201d', "curly quote"),
        ("luau-ls.toml", "sourcemap = a # \u201cb\u201d", "invalid value"),
        (".luaurc", '{"languageMode":\u00a0"strict"}', "non-breaking space"),
        (".luaurc", '{\u201clanguageMode\u201d: "strict"}', "curly quote"),
        (".luaurc", '{"languageMode": "strict\u201d}', "curly quote"),
        (".luaurc", '{\u200b"languageMode": "strict"}', "invisible character"),
    ],
)
def test_a_pasted_lookalike_in_a_config_is_named(project, name, text, cause):
    project.write({name: text})
    assert cause in project.only(name).message


def test_stray_bytes_spare_the_text_around_them():
    assert decode("é".encode() + b" \xe9 \x81").data.decode() == "é é \ufffd"


def test_any_bytes_decode_to_utf8_or_fail():
    generator = random.Random(1)
    pieces = [b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\0", b"a\0", b"\0\xd8", b"\xc3", b"\xa9", b"\x1a", b"x"]
    for _ in range(3000):
        text = decode(b"".join(generator.choices(pieces, k=generator.randrange(8))))
        assert text.data.decode().encode() == text.data
        assert not (text.failure and text.data)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"\x06\x03\0\0\x01\x02\0\xff\x80" * 9, "binary"), (b" " * (MAX_FILE_BYTES + 1), "16 MB")],
    ids=["binary", "huge"],
)
def test_a_file_with_no_text_gets_one_message_and_is_any(project, content, cause):
    project.write({"bad.luau": content, "a.luau": '--!strict\nlocal _n: number = require("./bad").x'})
    assert project.only("bad.luau").code == "unreadable-file"
    assert cause in project.only("bad.luau").message
    assert project.found("a.luau") == []


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_not_waited_for(project):
    os.mkfifo(project.path("pipe.luau"))
    assert "regular file" in project.only("pipe.luau").message


def test_link_loops_end(project):
    project.write(
        {
            "src/a.luau": 'return { require("./one/b"), require("./two/b") }',
            "src/b.luau": 'return require("./one/two/c")',
        }
    )
    project.write({"src/c.luau": "return 1"})
    for name, target in {
        "src/one": "src",
        "src/two": "src",
        "alias": "src",
        "up": "..",
        "self.luau": "self.luau",
    }.items():
        os.symlink(project.path(target), project.path(name), target_is_directory=True)
    project.configure()
    assert project.sources() == ["src/a.luau", "src/b.luau", "src/c.luau"]
    assert project.resolve("src/a.luau", "./one/two/one/b") == "src/b.luau"
    assert project.found("src/a.luau") == []


def test_packages_and_ignored_files_are_read_but_not_listed(project):
    hidden = ["Packages/p.luau", "node_modules/n.luau", "luau_packages/l.luau", "out/o.luau", "src/x.gen.luau"]
    hidden += ["vendor/v.luau", ".seal/typedefs/std/fs.luau", "target/t.luau", "src/local.luau"]
    shown = [".lune/task.luau", "lib/Packages/own.luau", "src/a.lua", "src/keep.gen.luau"]
    project.write(dict.fromkeys(hidden + shown, "return 1"))
    project.write(
        {"wally.toml": "", "pesde.toml": "", "target/CACHEDIR.TAG": "", "luau-ls.toml": 'exclude = ["vendor"]'}
    )
    project.write(
        {".gitignore": "/out/\r\n*.gen.luau\r\n", "src/.gitignore": "!keep.*", ".git/info/exclude": "local.luau"}
    )
    assert project.sources() == shown
    project.write({"main.luau": '--!strict\nlocal _s: string = require("./Packages/p")'})
    assert project.error_lines("main.luau") == [2]
    project.write({".gitignore": ""})
    assert "out/o.luau" in project.sources()


def test_only_the_users_definition_files_are_listed(project):
    project.write({"globalTypes.d.luau": "declare game: DataModel", "own.d.luau": "declare own: number"})
    assert project.sources() == ["own.d.luau"]


def test_patterns_agree_with_git(project):
    names = [f"{a}{b}{c}" for a in ("", "a/", "b/") for b in ("", "a/", "ab/") for c in ("x.luau", "y.lua", "[x]")]
    project.write(dict.fromkeys(names, ""))
    subprocess.run(["git", "init", "-q"], check=True)
    steps = ["a", "b", "*", "**", "a*", "?", "*.luau", "x.*", "[ab]", "[^a]", "[!x].lua", r"\[x\]"]
    generator = random.Random(2)
    for _ in range(120):
        lines = [
            generator.choice(["", "", "/", "!"])
            + "/".join(generator.choices(steps, k=generator.randint(1, 3)))
            + generator.choice(["", "", "/", " "])
            for _ in range(generator.randint(1, 3))
        ]
        project.write({".gitignore": "\n".join(lines)})
        by_git = subprocess.run(["git", "check-ignore", *names], capture_output=True, text=True).stdout.split()
        patterns = Patterns(str(project.root), lines)
        assert [name for name in names if patterns.covers(project.path(name))] == by_git, lines


def test_an_open_file_keeps_the_warning_about_how_it_is_saved(project):
    project.write({".luaurc": STRICT, "a.luau": "return 1".encode("utf-16")})
    project.open("a.luau", "return 1")
    assert project.found("a.luau") == [(1, "refused-by-luau")]
    project.write({"a.luau": "return 1"})
    assert project.found("a.luau") == []


def test_a_file_that_understates_its_size_is_read_only_to_the_limit(project, monkeypatch):
    project.write({"endless.luau": "-" * 2000})
    path, status = project.path("endless.luau"), os.stat(project.path("endless.luau"))
    empty = os.stat_result((*status[:6], 0, *status[7:]), {"st_mtime_ns": 0, "st_ctime_ns": 0})
    monkeypatch.setattr(os, "stat", lambda *_, **__: empty)
    assert (len(Disk().read(path, 2000).data), Disk().read(path, 1000).data) == (2000, b"")
