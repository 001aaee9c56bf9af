"""Keeps a project's results in the user's cache folder: one file of JSON, after a line with its checksum.

The cache only saves time, so a failure to read or write it is ignored.
"""

from __future__ import annotations

import json
import os
import sys
import time
from contextlib import suppress
from typing import Final, final

import luau_ls
from luau_ls.file_guard import MEGABYTE, Unreadable, read_file
from luau_ls.resources import defs_folder
from luau_ls.workspace.batch.cache_entry import CacheEntry, decode_entries, encode_entries
from luau_ls.workspace.batch.fingerprint import digest, digest_of
from luau_ls.workspace.config.options import Options

_FOLDER_VARIABLE: Final = "LUAU_LS_CACHE"
_PREFIX: Final = "results-"
_LARGEST_CACHE: Final = 256 * MEGABYTE
_SECONDS_KEPT_UNUSED: Final = 30 * 24 * 60 * 60


@final
class Cache:
    def __init__(self, root: str, options: Options) -> None:
        self._folder = cache_folder()
        self._path = os.path.join(self._folder, _PREFIX + digest_of((root, options)))
        self._build = _build().encode()

    def load(self) -> dict[str, CacheEntry]:
        try:
            checksum, _, body = read_file(self._path, _LARGEST_CACHE).partition(b"\n")
            os.utime(self._path)
        except (Unreadable, OSError):
            return {}
        return decode_entries(json.loads(body)) if checksum == self._checksum(body) else {}

    def save(self, entries: dict[str, CacheEntry]) -> None:
        body = json.dumps(encode_entries(entries), separators=(",", ":")).encode()
        # Another run sees the old file or the new one, and never part of one.
        temporary = f"{self._path}.{os.urandom(8).hex()}"
        try:
            os.makedirs(self._folder, mode=0o700, exist_ok=True)
            if not os.path.exists(self._path):
                self._remove_unused()
            with open(temporary, "xb") as file:
                file.write(self._checksum(body) + b"\n" + body)
            os.replace(temporary, self._path)
        except OSError:
            with suppress(OSError):
                os.remove(temporary)

    def _checksum(self, body: bytes) -> bytes:
        """The checksum includes the build, so a cache that another build wrote does not match."""
        return digest(self._build + body).encode()

    def _remove_unused(self) -> None:
        for name in os.listdir(self._folder):
            path = os.path.join(self._folder, name)
            with suppress(OSError):
                if name.startswith(_PREFIX) and time.time() - os.path.getmtime(path) > _SECONDS_KEPT_UNUSED:
                    os.remove(path)


def cache_folder() -> str:
    chosen = os.environ.get(_FOLDER_VARIABLE)
    if chosen:
        return chosen
    home = os.path.expanduser("~")
    usual = {"win32": os.environ.get("LOCALAPPDATA"), "darwin": os.path.join(home, "Library", "Caches")}
    base = os.environ.get("XDG_CACHE_HOME") or usual.get(sys.platform) or os.path.join(home, ".cache")
    return os.path.join(base, "luau-ls")


def _build() -> str:
    """The version, and the state of our own files, since two builds from a checkout share a version."""
    stamps: list[tuple[str, int, int]] = []
    folders = [os.path.dirname(luau_ls.__file__), defs_folder()]
    while folders:
        with os.scandir(folders.pop()) as entries:
            for entry in entries:
                if not entry.is_dir():
                    with suppress(OSError):
                        stamps.append((entry.name, entry.stat().st_size, entry.stat().st_mtime_ns))
                elif entry.name != "__pycache__":
                    folders.append(entry.path)
    return digest_of((luau_ls.__version__, sorted(stamps)))
