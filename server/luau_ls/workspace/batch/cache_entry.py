"""What is remembered about one module between runs, and its form as plain JSON values."""

from __future__ import annotations

from typing import Any, final

from luau_ls.diagnostics import Diagnostic, Related


@final
class CacheEntry:
    """An entry is valid while the module's inputs are unchanged and each of its imports has the same signature."""

    def __init__(
        self,
        inputs: str,
        requests: list[str],
        imports: dict[str, str],
        signature: str,
        diagnostics: list[Diagnostic] | None,
    ) -> None:
        self.inputs = inputs
        self.requests = requests
        # The signature that each import had.
        self.imports = imports
        # A digest of all that its importers can see.
        self.signature = signature
        # None for a module that was only read for its types.
        self.diagnostics = diagnostics


def encode_entries(entries: dict[str, CacheEntry]) -> dict[str, list[object]]:
    return {
        path: [
            each.inputs,
            each.requests,
            each.imports,
            each.signature,
            None if each.diagnostics is None else [_encode_diagnostic(diagnostic) for diagnostic in each.diagnostics],
        ]
        for path, each in entries.items()
    }


def decode_entries(values: dict[str, list[Any]]) -> dict[str, CacheEntry]:
    return {
        path: CacheEntry(inputs, requests, imports, signature, None if found is None else _decode_diagnostics(found))
        for path, (inputs, requests, imports, signature, found) in values.items()
    }


def _encode_diagnostic(diagnostic: Diagnostic) -> list[object]:
    """Without its fixes, which only an editor offers."""
    related = [[each.path, each.start, each.end, each.message] for each in diagnostic.related]
    span = [diagnostic.start, diagnostic.end]
    return [
        diagnostic.code,
        *span,
        diagnostic.message,
        diagnostic.help,
        related,
        diagnostic.severity,
        diagnostic.suggestion,
        diagnostic.subject,
    ]


def _decode_diagnostics(values: list[list[Any]]) -> list[Diagnostic]:
    return [
        Diagnostic(code, start, end, message, help, tuple([Related(*each) for each in related]), (), severity, *data)
        for code, start, end, message, help, related, severity, *data in values
    ]
