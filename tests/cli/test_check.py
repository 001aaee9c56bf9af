import io
import json
import os
import re
import signal
import subprocess
import sys

import pytest

from luau_ls import __version__
from luau_ls.cli.terminal import ProgressBar, safe

COMMAND = [sys.executable, "-m", "luau_ls"]
MISSING = 'print("é😀", require("./nope"))'
SAID = "cannot find the module `./nope`; there is no `nope.luau`"

posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no such names, streams or locales")


def rows(run, *arguments):
    return json.loads(run("check", "--format", "json", *arguments)[1])


def paths(run, *arguments):
    return [row["path"] for row in rows(run, *arguments)]


def test_json(project, run):
    project.write({"a.luau": "\n" + MISSING})
    place = {"path": "a.luau", "line": 2, "column": 21, "endLine": 2, "endColumn": 29}
    assert rows(run) == [
        {**place, "severity": "error", "kind": "TypeError", "code": "unknown-require", "message": SAID}
    ]


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("plain", f"a.luau:1:21: error: TypeError: {SAID} [unknown-require]"),
        ("gnu", f"a.luau:1.21-1.28: error: TypeError: {SAID} [unknown-require]"),
        (
            "github",
            f"::error file=a.luau,line=1,endLine=1,col=21,endColumn=28,title=TypeError (unknown-require)::{SAID}",
        ),
    ],
)
def test_line_formats(project, run, name, line):
    project.write({"a.luau": MISSING})
    assert run("check", "--format", name) == (1, line + "\n", "")


def test_pretty(project, run):
    project.write({"a.luau": "\t" + MISSING, "b.luau": "return 1".encode("utf-16")})
    assert run("check")[1] == (
        "error[unknown-require]: cannot find the module `./nope`\n"
        " --> a.luau:1:22\n"
        '1 |     print("é😀", require("./nope"))\n'
        "  |                          ^^^^^^^^\n"
        "  = help: there is no `nope.luau`\n\n"
        "warning[refused-by-luau]: this file is saved as UTF-16, so Luau itself would refuse it\n"
        " --> b.luau:1:1\n"
        "  = help: save it as plain UTF-8\n\n"
        "Checked 2 files: 1 error, 1 warning\n"
    )


def test_a_long_line_is_cut_around_the_diagnostic(project, run):
    project.write({"a.luau": "print(" + "1, " * 5000 + 'require("./nope")' + ", 1" * 5000 + ")"})
    excerpt, carets = run("check")[1].split("\n")[2:4]
    assert len(excerpt) < 160 and excerpt.index('"./nope"') == carets.index("^")


def test_colour(project, run, monkeypatch):
    assert run("check") == (0, "Checked 0 files: no problems\n", "")
    assert "\x1b[" in run("check", "--color", "always")[1]
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[" in run("check")[1]
    monkeypatch.setenv("FORCE_COLOR", "0")
    assert "\x1b[" not in run("check")[1]
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[" not in run("check")[1]


@pytest.mark.parametrize("name", ["pretty", "plain", "gnu", "github", "json"])
def test_text_from_a_file_stays_text(project, run, name):
    project.write({"a.luau": 'return require("./\\27[2J\\n::error::x\\r%0A##[error]\\u{202e}\\xff") -- \x1b[0m\x9b'})
    output = run("check", "--format", name)[1]
    assert output.replace("\n", "").isprintable()
    assert len(re.findall(r"(?m)^\s*::", output)) == (name == "github")
    assert name == "json" or "##[" not in output
    assert name != "github" or "%250A" in output


@posix_only
@pytest.mark.parametrize("command", ["check --format plain", "analyze .", "runtime report"])
def test_a_file_name_cannot_start_a_command(project, run, command):
    project.write({"::error::x.luau": MISSING})
    _, output, errors = run(*command.split())
    assert "./::error::x.luau" in output + errors
    assert not re.search(r"(?m)^\s*::", output + errors)


def test_safe_keeps_ordinary_text():
    assert safe("naïve 日本 `x`") == "naïve 日本 `x`"


def test_warnings_do_not_fail_the_run(project, run):
    project.write({"a.luau": "local unused = 1"})
    assert run("check", "--format", "plain")[0] == 0
    assert [row["kind"] for row in rows(run)] == ["LocalUnused"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "usage"),
        (["chekc"], "`check`"),
        (["main.luau"], "luau-ls check main.luau"),
        (["check", "mian.luau"], "`main.luau`"),
        (["check", "--format", "xml"], "invalid choice"),
        (["check", "--jobs", "0"], "positive"),
        (["check", "--definitions", "nope"], "no definition file"),
        (["check", "--sourcemap", "nope"], "no sourcemap"),
        (["check", "--sourcemap", "."], "is a folder"),
        (["check", ""], "no file or folder"),
        (["check", "--formatter=plain"], "did you mean `--format`?"),
        (["check", "--\x1b[2J"], "`--\\x1b[2J`; `luau-ls check --help`"),
        (["check", "--runtime", "lnue"], "`lune`"),
        (["explain", "unknown-requier"], "`unknown-require`"),
        (["runtime", "nothing"], "luau-ls runtime"),
    ],
)
def test_a_wrong_call(project, run, arguments, words):
    project.write({"main.luau": ""})
    status, output, errors = run(*arguments)
    assert (status, output) == (2, "")
    assert words in errors


@posix_only
def test_a_named_link_must_lead_somewhere(project, run):
    os.symlink("loop.luau", "loop.luau")
    assert run("check", "loop.luau") == (2, "", "luau-ls: there is no file or folder `loop.luau`\n")


def test_what_follows_two_dashes_is_a_path(project, run):
    project.write(dict.fromkeys(["-a.luau", "b.luau", "c.luau"], MISSING))
    assert paths(run, "b.luau", "--", "-a.luau") == ["-a.luau", "b.luau"]


def test_a_list_of_runtimes_may_have_spaces(project, run):
    project.write({"a.luau": "warn()"})
    assert [row["code"] for row in rows(run, "--runtime", "lune, lute,")] == ["unportable-global"]


def test_version_and_help(run):
    assert run("--version") == (0, f"luau-ls {__version__}\n", "")
    assert run("--help")[0] == run("check", "--help")[0] == 0


def test_an_ignored_path_is_reported_when_it_is_named(project, run):
    project.write(dict.fromkeys(["b.luau", "a.luau", "out/x/o.luau", "node_modules/n/n.luau", "script"], MISSING))
    project.write({".gitignore": "out/\nout/**"})
    assert paths(run) == paths(run, "b.luau", ".", "a.luau") == ["a.luau", "b.luau"]
    assert paths(run, "out", "node_modules/n", "script") == ["node_modules/n/n.luau", "out/x/o.luau", "script"]


def test_the_configs_of_a_named_file_are_reported_once(project, run):
    project.write({".luaurc": "{", "a/x.luau": "", "a/y.luau": "", "b/.luaurc": "{"})
    assert paths(run, "a/x.luau", "a/y.luau") == [".luaurc"]
    assert paths(run) == [".luaurc", "b/.luaurc"]


def test_a_path_outside_has_its_own_project(project, run):
    project.write({"here.d.luau": "declare here: number", "../other/there.d.luau": "declare there: number"})
    project.write({"../other/luau-ls.toml": "", "../other/src/a.luau": "--!strict\nprint(there)\nprint(here)"})
    assert [(row["path"], row["line"]) for row in rows(run, "../other/src")] == [("../other/src/a.luau", 3)]


def test_advice_on_missing_types_is_given_once(project, run):
    project.write(dict.fromkeys(["a.luau", "b.luau"], 'return require("@lune/fs")'))
    assert [(row["path"], row["severity"]) for row in rows(run)] == [("a.luau", "hint")]


def test_standard_input(project, run, monkeypatch):
    project.write({"src/lib.luau": "return 1", "src/a.luau": ""})
    text = '--!strict\nlocal _s: string = require("./lib")'

    def piped(*arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        (row,) = rows(run, *arguments)
        return row["path"], row["code"] == "unknown-require"

    assert piped("-") == ("stdin", True)
    assert piped("-", "--stdin-path", "src/a.luau") == piped("--stdin-path", "src/a.luau") == ("src/a.luau", False)


def test_syntax_only(project, run):
    project.write({"a.luau": f"--!strict\n{MISSING}\nlocal = 1"})
    assert [(row["line"], row["kind"]) for row in rows(run, "--syntax-only")] == [(3, "SyntaxError")]


def imported_by(*arguments):
    script = "import sys; from luau_ls.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "check", *arguments], capture_output=True, text=True, check=True
    )
    return set(done.stdout.split())


def test_a_run_imports_only_what_it_needs(project):
    project.write({"a.luau": "return 1"})
    assert "luau_ls.checker.module" not in imported_by("--syntax-only")
    cold = imported_by()
    assert "luau_ls.checker.module" in cold
    assert not cold & {"dataclasses", "hashlib", "lsprotocol", "multiprocessing", "pygls", "shutil", "tomllib"}
    assert not imported_by() & {"luau_ls.checker.module", "tree_sitter"}


def test_a_closed_pipe_ends_the_run_quietly(project):
    project.write({"a.luau": MISSING})
    with subprocess.Popen([*COMMAND, "check"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("tail", "status", "errors"),
    [
        ("- <&-", 2, "luau-ls: standard input is closed\n"),
        (">&-", 1, ""),
        ("2>&-", 1, ""),
        (">/dev/full", 2, "luau-ls: cannot go on: [Errno 28] No space left on device\n"),
    ],
)
def test_a_broken_stream_gives_no_traceback(project, tail, status, errors):
    project.write({"a.luau": MISSING})
    done = subprocess.run(
        ["sh", "-c", f'"$@" check {tail}', "sh", *COMMAND], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (status, errors)


@posix_only
def test_paths_are_utf8_in_any_locale(project):
    project.write({"café.luau": "return 1", "a.luau": 'return require("./café")'})
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([*COMMAND, "check"], env=ascii_only, capture_output=True, check=False)
    assert done.stdout == b"Checked 2 files: no problems\n"


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_ends_the_run_quietly(project):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [*COMMAND, "check", "-"], **pipes, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        # More than a pipe holds, so this returns only once the command is reading.
        process.stdin.write(b" " * 1_000_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stdout.read(), process.stderr.read()) == (130, b"", b"")


def test_the_progress_bar_is_only_for_terminals(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    streams = [(Terminal(), 0.0), (Terminal(), 1000.0), (io.StringIO(), 0.0)]
    for stream, quiet_seconds in streams:
        bar = ProgressBar(4, stream, quiet_seconds)
        bar.tick()
        bar.close()
    shown, *silent = [stream.getvalue() for stream, _ in streams]
    assert re.fullmatch(r"\rChecking \[=+ +\] 1/4\r +\r", shown)
    assert silent == ["", ""]
