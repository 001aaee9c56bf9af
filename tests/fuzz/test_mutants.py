"""Mutated programs get the real compiler's verdict on their syntax, and never make a later stage fail."""

import random

from fuzz.corpus import SCALE, mutated, programs
from luau_ls import _native
from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax.document import Document
from projects import isolated
from syntax.parsing import check_spans


def test_the_verdict_on_syntax_is_the_compilers():
    generator, count = random.Random(0), 400 * SCALE
    valid = [data for data in programs() if _native.compile_error(data) is None]
    rejected, differences = 0, []
    for _ in range(count):
        document = Document("/main.luau", mutated(generator, generator.choice(valid), generator.choice([1, 1, 2])))
        check_spans(document)
        data, errors = document.source.data, document.errors()
        error = _native.compile_error(data)
        rejected += error is not None
        if bool(errors) != (error is not None):
            line = error[0] - 1 if error else document.source.lines.line_of(errors[0].start)
            differences.append((error[1] if error else errors[0].message, data.split(b"\n")[line : line + 1]))
    assert not differences, "\n".join(map(str, differences))
    assert count // 5 < rejected < count * 9 // 10


def test_no_mutant_is_an_internal_error(tmp_path, monkeypatch):
    project, generator, texts = isolated(tmp_path, monkeypatch), random.Random(1), programs()
    project.configure(mode="strict")
    workspace, path, faults = project.workspace, project.path("main.luau"), {}

    def check_mutants():
        for count in range(150 * SCALE):
            data = mutated(generator, generator.choice(texts), generator.choice([1, 3, 10, 30]))
            workspace.open(path, data)
            for found in workspace.diagnostics(path):
                assert 0 <= found.start <= found.end <= len(data)
                if found.code == "internal-error" and found.message not in faults:
                    faults[found.message] = tmp_path / f"mutant-{count}.luau"
                    faults[found.message].write_bytes(data)

    run_with_deep_stack(check_mutants)
    assert not faults
