"""The specification's globals, as defs/specification.d.luau declares them."""

from __future__ import annotations

import os
from functools import cache
from typing import Final

from luau_ls.resources import defs_folder, read_bundled
from luau_ls.runtimes.declared import declared_shape
from luau_ls.runtimes.shapes import Member
from luau_ls.syntax.document import Document

# The global that tells runtimes apart, and the field of it that does so.
RUNTIME_GLOBAL: Final = "_RUNTIME"
NAME_FIELD: Final = "name"


@cache
def specified_globals() -> dict[str, Member]:
    path = os.path.join(defs_folder(), "specification.d.luau")
    document = Document(path, read_bundled(path), is_definition=True)
    found = [declared_shape(document, name) for name in document.declarations().globals]
    return {member.name: member for member in found if member is not None}


def free_table() -> str:
    """The path of the one table whose keys a runtime may choose."""
    members = specified_globals()[RUNTIME_GLOBAL].present.members
    return next(f"{RUNTIME_GLOBAL}.{member.name}" for member in members if member.present.indexed)
