"""Turns URIs into the absolute paths that the workspace knows files by, and back."""

from __future__ import annotations

import os
import re
from typing import Final
from urllib.parse import quote, quote_from_bytes, unquote, urlsplit

_DRIVE: Final = re.compile(r"/?([A-Za-z]):")
_ON_WINDOWS: Final = os.name == "nt"


def path_of(uri: str, on_windows: bool = _ON_WINDOWS) -> str | None:
    """None unless the URI names a file. Every spelling of a drive gives the one that Windows reports itself."""
    parts = urlsplit(uri)
    if parts.scheme != "file":
        return None
    path = unquote(parts.path, errors="surrogateescape")
    if parts.netloc not in ("", "localhost"):
        path = f"//{unquote(parts.netloc)}{path}"
    elif on_windows and (drive := _DRIVE.match(path)):
        path = f"{drive[1].upper()}:{path[drive.end() :]}"
    path = path.rstrip("/") or "/"
    if on_windows:
        return (path + "/" if _DRIVE.fullmatch(path) else path).replace("/", "\\")
    return path


def uri_of(path: str, on_windows: bool = _ON_WINDOWS) -> str:
    if on_windows:
        path = path.replace("\\", "/")
        if drive := _DRIVE.match(path):
            return f"file:///{drive[0]}{_escape(path[drive.end() :])}"
    return f"file:{_escape(path)}" if path.startswith("//") else f"file://{_escape(path)}"


def stand_in_path(uri: str, folder: str) -> str:
    """A path for a buffer that is no file. In `folder`, it gets that folder's config and can require its modules."""
    name = quote(uri, safe="", errors="replace")
    return os.path.join(folder, name if name.endswith(".luau") else name + ".luau")


def _escape(path: str) -> str:
    return quote_from_bytes(path.encode(errors="surrogateescape"))
