"""The grammar's C code, built with AddressSanitizer and UndefinedBehaviorSanitizer."""

import os
import subprocess
import sys

import pytest

from fuzz.corpus import CHECKOUT, SCALE


@pytest.mark.skipif(sys.platform != "linux", reason="the sanitizer is loaded into Python through LD_PRELOAD")
def test_no_text_trips_a_sanitizer(tmp_path):
    source, library, count = CHECKOUT / "server/grammar/src", tmp_path / "grammar.so", 4000 * SCALE
    flags = ["-shared", "-fPIC", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-I", source]
    subprocess.run(["gcc", *flags, source / "parser.c", source / "scanner.c", "-o", library], check=True)
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    # Python leaves its own memory to the system at exit, and hides small blocks from the sanitizer unless told not to.
    sanitized = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
    command = [sys.executable, "-m", "fuzz.scanning", library, str(count)]
    run = subprocess.run(command, cwd=CHECKOUT / "tests", env=os.environ | sanitized, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert int(run.stdout) > count // 100
