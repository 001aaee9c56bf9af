"""Digests all that a module's diagnostics depend on, apart from other modules, without parsing anything."""

from __future__ import annotations

from typing import Final, final

from luau_ls.workspace.config.targets import targets_of
from luau_ls.workspace.definitions.loader import Definitions
from luau_ls.workspace.project import Place, Project
from luau_ls.workspace.resolver.resolve import Resolver, written_requests

try:
    # The same function as hashlib's, without the 5 ms that loading OpenSSL takes.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

_DIGEST_BYTES: Final = 16


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=_DIGEST_BYTES).hexdigest()


def digest_of(values: object) -> str:
    """The digest of a value whose `repr` shows all of its state."""
    return digest(ascii(values).encode())


@final
class Inputs:
    """Computes the digest of each module's inputs. It caches parts, so the project's files must not change."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self.resolver = Resolver(project)
        self._places: dict[Place, str] = {}
        self._definitions: dict[Definitions, str] = {}
        self._files: dict[str, str] = {}

    def of(self, path: str, requests: list[str]) -> str:
        project = self._project
        place = project.place(path)
        text = project.files.read(path)
        return digest_of(
            (
                (digest(text.data), text.encoding_warning, text.failure, project.is_definition(path, text.data)),
                self._of_place(place),
                targets_of(project, place, text.data, []),
                self.resolver.resolve_all(path, requests),
            )
        )

    def _of_place(self, place: Place) -> str:
        if place not in self._places:
            project = self._project
            configs = [(path, self._of_file(path)) for path in place.config_files]
            # A library outside the project has the project's `luau-ls.toml`, though it is not under it.
            toml = digest(place.config.text.data)
            self._places[place] = digest_of((configs, toml, self._of_definitions(project.definitions(place))))
        return self._places[place]

    def _of_file(self, path: str) -> str:
        if path not in self._files:
            self._files[path] = digest(self._project.text_of(path))
        return self._files[path]

    def _of_definitions(self, definitions: Definitions) -> str:
        if definitions not in self._definitions:
            parts = [
                (each.path, digest(each.data), self.resolver.resolve_all(each.path, written_requests(each.data)))
                for each in definitions.files
            ]
            self._definitions[definitions] = digest_of(parts)
        return self._definitions[definitions]
