"""Builds the Rust module, and compiles the core with mypyc. The metadata is in pyproject.toml."""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import find_namespace_packages, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools_rust import RustExtension

SOURCE = Path("server/luau_ls")
# It ships inside the package, where resources.py looks for it.
DEFS = "defs"
# The server builds on pygls, which needs ordinary Python classes and functions.
INTERPRETED_PACKAGE = SOURCE / "lsp"
INTERPRETED_FILES = ("__init__.py", "__main__.py")
GENERATED = Path("build/mypyc")
# Enough C files to keep the cores busy. One for each module would parse the same large headers hundreds of times.
BUNDLES = max(8, os.cpu_count() or 1)

# An installer also runs this file just to read metadata, which needs neither a toolchain nor mypyc's minute.
IS_BUILD = not {"bdist_wheel", "build", "build_ext", "editable_wheel"}.isdisjoint(sys.argv)
IS_COMPILED = IS_BUILD and "editable_wheel" not in sys.argv and os.environ.get("LUAU_LS_PURE") != "1"


def missing_tools() -> list[str]:
    missing = []
    if not shutil.which(os.environ.get("CARGO", "cargo")):
        missing.append("Rust 1.88 or later (`cargo` is not on PATH): install it from https://rustup.rs")
    # On Windows the compiler is found through the registry, and Rust's own installer asks for it.
    if sys.platform != "win32" and not shutil.which(shlex.split(os.environ.get("CXX", "").strip() or "c++")[0]):
        advice = (
            "run `xcode-select --install`"
            if sys.platform == "darwin"
            else "install `build-essential` (Debian, Ubuntu) or `gcc-c++` (Fedora)"
        )
        missing.append(f"a C++17 compiler (`{os.environ.get('CXX') or 'c++'}` is not on PATH): {advice}")
    if IS_COMPILED and not Path(sysconfig.get_path("include"), "Python.h").exists():
        missing.append(
            "Python's headers: install `python3-dev` (Debian, Ubuntu) or `python3-devel` (Fedora), "
            "or set LUAU_LS_PURE=1 for a slower, interpreted install"
        )
    return missing


def compiled_core() -> list[Any]:
    from mypyc.build import mypycify

    paths = [
        str(path)
        for path in sorted(SOURCE.rglob("*.py"))
        if path.name not in INTERPRETED_FILES and INTERPRETED_PACKAGE not in path.parents
    ]
    # The interpreted modules are only read, and their dependencies are not installed for the build.
    options = ["--config-file=", "--follow-imports=silent", "--cache-dir=build/mypy-cache"]
    extensions = mypycify(
        [*options, *paths],
        opt_level="2",
        debug_level="0",
        multi_file=True,
        # The library must stand beside the package: mypyc works out each module's `__file__` from its place.
        group_name="luau_ls",
        target_dir=str(GENERATED),
    )
    for extension in extensions:
        # A newer compiler's new warning must not stop an install.
        extension.extra_compile_args = [flag for flag in extension.extra_compile_args if flag != "-Werror"]
        extension.sources = bundled([str(source) for source in extension.sources])
    return extensions


def bundled(sources: list[str]) -> list[str]:
    """Replaces the modules' C files with a few of about equal size that include them."""
    modules = [source for source in sources if Path(source).name.startswith("__native_luau_ls___")]
    modules.sort(key=os.path.getsize)
    kept = [source for source in sources if source not in modules]
    for index in range(min(BUNDLES, len(modules))):
        bundle = GENERATED / f"bundle{index}.c"
        bundle.write_text("".join(f'#include "{Path(source).name}"\n' for source in modules[index::BUNDLES]))
        kept.insert(0, str(bundle))
    return kept


class ParallelBuild(build_ext):
    """The core is one extension of many C files, which setuptools would compile one after another."""

    def build_extensions(self) -> None:
        compiler: Any = self.compiler
        if compiler.compiler_type != "unix":
            super().build_extensions()
            return
        compile_files = compiler.compile
        with ThreadPoolExecutor(os.cpu_count()) as pool:

            def compile_in_parallel(sources: list[str], **settings: Any) -> list[str]:
                return list(pool.map(lambda source: compile_files([source], **settings)[0], sources))

            compiler.compile = compile_in_parallel
            self.parallel = os.cpu_count()
            super().build_extensions()


class CleanWheel(bdist_wheel):
    """A compiled module that an earlier build left behind would ship, and hide the current source."""

    def run(self) -> None:
        build: Any = self.get_finalized_command("build")
        shutil.rmtree(build.build_lib, ignore_errors=True)
        super().run()


def data_packages() -> list[str]:
    return [f"luau_ls.{DEFS}", *(f"luau_ls.{DEFS}.{name}" for name in find_namespace_packages(DEFS))]


if IS_BUILD and missing_tools():
    sys.exit("\n  - ".join(["luau-ls is built from source, and this machine lacks:", *missing_tools()]))

setup(
    packages=find_namespace_packages("server", include=["luau_ls", "luau_ls.*"]) + data_packages(),
    package_dir={"": "server", f"luau_ls.{DEFS}": DEFS},
    rust_extensions=[
        RustExtension("luau_ls._native", "server/native/Cargo.toml", cargo_manifest_args=["--locked"], debug=False)
    ],
    ext_modules=compiled_core() if IS_COMPILED else [],
    cmdclass={"bdist_wheel": CleanWheel, "build_ext": ParallelBuild},
    # Without the compiled core, one wheel serves every later Python.
    options={} if IS_COMPILED else {"bdist_wheel": {"py_limited_api": "cp311"}},
)
