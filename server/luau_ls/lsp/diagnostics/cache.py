"""Each file's latest diagnostics in the protocol's form, and which of them the client has been sent."""

from __future__ import annotations

import itertools
import logging
from dataclasses import dataclass
from typing import Final

from lsprotocol import types

from luau_ls.cancellation import Cancelled
from luau_ls.diagnostics import Diagnostic
from luau_ls.lsp.client import Client
from luau_ls.lsp.convert import Converter
from luau_ls.lsp.json_values import Json
from luau_ls.lsp.workspace_folders import Folders
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.workspace.diagnostics.internal_error import internal_error

# Converting fewer than this fits between two keystrokes.
_MANY_DIAGNOSTICS: Final = 500
_STEPS_TO_CONVERT: Final = 8

_logger: Final = logging.getLogger(__name__)


@dataclass(frozen=True)
class Report:
    # A file keeps it for as long as its items stay the same.
    result_id: str
    items: list[Json]

    def since(self, previous_id: object) -> Json:
        """The answer to a pull, for a client that holds the report `previous_id`."""
        if previous_id == self.result_id:
            return {"kind": types.DocumentDiagnosticReportKind.Unchanged, "resultId": self.result_id}
        return {"kind": types.DocumentDiagnosticReportKind.Full, "resultId": self.result_id, "items": self.items}


@dataclass(frozen=True)
class _Conversion:
    """A long list of diagnostics, and as many of them as have been converted."""

    data: bytes
    uri: str
    diagnostics: list[Diagnostic]
    items: list[Json]


class Reports:
    def __init__(self, client: Client, folders: Folders) -> None:
        self._client = client
        self._folders = folders
        self._ids = itertools.count(1)
        self._latest: dict[str, Report] = {}
        self._conversions: dict[str, _Conversion] = {}
        # The URI, version and items of each file's last push.
        self._pushed: dict[str, tuple[str, int | None, list[Json]]] = {}

    def latest(self, path: str) -> Report | None:
        return self._latest.get(path)

    def update(self, path: str) -> Report:
        items = self._analyse(path)
        report = self._latest.get(path)
        if report is None or report.items != items:
            report = self._latest[path] = Report(str(next(self._ids)), items)
        return report

    def push(self, path: str) -> None:
        """Sends a file's diagnostics if they, or the version of its text, are new to the client."""
        items = self.update(path).items
        document = self._folders.versioned(path)
        uri, version = document["uri"], document["version"]
        if (uri, version, items) != self._pushed.get(path, (uri, None, [])):
            self._pushed[path] = (uri, version, items)
            params: Json = {"uri": uri, "diagnostics": items}
            if version is not None:
                params["version"] = version
            self._client.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def withdraw(self, path: str) -> None:
        self._latest.pop(path, None)
        self._conversions.pop(path, None)
        pushed = self._pushed.pop(path, None)
        if pushed is not None and pushed[2]:
            self._client.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, {"uri": pushed[0], "diagnostics": []})

    def _analyse(self, path: str) -> list[Json]:
        convert = Converter(self._client, self._folders)
        try:
            diagnostics = self._folders.owner(path).workspace.diagnostics(path)
            items, meter = self._converted(path, diagnostics), current_meter()
            for diagnostic in diagnostics[len(items) :]:
                meter.tick(_STEPS_TO_CONVERT)
                items.append(convert.diagnostic(path, diagnostic))
            return items
        except Cancelled:
            raise
        except BaseException as error:  # A panic in native code is not an Exception.
            _logger.exception("internal error while checking %s", path)
            return [convert.diagnostic(path, internal_error("checking", path, error))]

    def _converted(self, path: str, diagnostics: list[Diagnostic]) -> list[Json]:
        """The items of an earlier attempt, if they still hold."""
        earlier = self._conversions.pop(path, None)
        source = self._folders.owner(path).workspace.source(path) if len(diagnostics) > _MANY_DIAGNOSTICS else None
        if source is None or any(
            place.path != path for diagnostic in metered(diagnostics) for place in diagnostic.related
        ):
            return []
        uri = self._folders.uri(path)
        if earlier is None or (earlier.data, earlier.uri, earlier.diagnostics) != (source.data, uri, diagnostics):
            earlier = _Conversion(source.data, uri, diagnostics, [])
        self._conversions[path] = earlier
        return earlier.items
