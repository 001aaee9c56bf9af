"""Turns each message into a job for the analysis thread."""

from __future__ import annotations

import logging
from functools import partial
from typing import BinaryIO, Final

from lsprotocol import types
from pygls.exceptions import JsonRpcMethodNotFound, JsonRpcServerNotInitialized

from luau_ls import __version__
from luau_ls.lsp.client import Client
from luau_ls.lsp.connection import Connection, Reply
from luau_ls.lsp.features import FEATURES
from luau_ls.lsp.json_values import Json, optional
from luau_ls.lsp.parent_process import is_running
from luau_ls.lsp.scheduler import NEVER, Job, Scheduler, answer
from luau_ls.lsp.session import NOTIFICATIONS, PULLS, Session
from luau_ls.workspace.config.options import Options

# How long a request may keep an edit waiting. An answer for the older text is still of use, above all a completion.
_GRACE_SECONDS: Final = 0.04
_AUTOMATIC_GRACE_SECONDS: Final = 0.02

_FEATURES: Final = {feature.method: feature for feature in FEATURES}

_logger: Final = logging.getLogger(__name__)


class Server:
    def __init__(self, options: Options, outgoing: BinaryIO) -> None:
        self.scheduler = Scheduler()
        self.connection = Connection(self._receive, outgoing)
        self.client_process: int | None = None
        self._options = options
        self._session: Session | None = None

    def _receive(self, method: str, params: Json, reply: Reply | None) -> None:
        """The only method here that runs on the reading thread."""
        uri = _document(params)
        if reply is not None:
            run = partial(self._request, method, params, reply)
            self.scheduler.submit(Job(method, run, reply, _grace(method), uri=uri))
        elif method in NOTIFICATIONS:
            is_edit = method == types.TEXT_DOCUMENT_DID_CHANGE
            self.scheduler.submit(Job(method, partial(self._notification, method, params), is_edit=is_edit, uri=uri))

    def _notification(self, method: str, params: Json) -> None:
        NOTIFICATIONS[method](self._started(), params)

    def _request(self, method: str, params: Json, reply: Reply) -> None:
        if method in _FEATURES:
            answer(reply, self._started().use(_FEATURES[method], params))
        elif method in PULLS:
            PULLS[method](self._started(), params, reply)
        elif method == types.INITIALIZE:
            answer(reply, self._initialize(params))
        elif method == types.SHUTDOWN:
            self.scheduler.background_tasks = ()
            self.connection.cancel_requests(but=reply)
            answer(reply, None)
        else:
            raise JsonRpcMethodNotFound(f"luau-ls has no method `{method}`")

    def _initialize(self, params: Json) -> Json:
        client = Client(self.connection, optional(params, "capabilities", {}))
        self._session = Session(client, self.scheduler, self._options, params)
        # From inside a container the editor's process cannot be seen, which does not mean that it has ended.
        process = optional(params, "processId", 0)
        if process > 0 and is_running(process):
            self.client_process = process
        _logger.info("luau-ls %s serves %s", __version__, optional(params, "clientInfo.name", "an unnamed client"))
        return {"capabilities": self._session.capabilities(), "serverInfo": {"name": "luau-ls", "version": __version__}}

    def _started(self) -> Session:
        if self._session is None:
            raise JsonRpcServerNotInitialized("`initialize` failed")
        return self._session


def _document(params: Json) -> str:
    """The URI of a message's document. A follow-up request has it in the item that it sends back."""
    return next(filter(None, (optional(params, f"{part}.uri", "") for part in ("textDocument", "item", "data"))), "")


def _grace(method: str) -> float:
    if method not in _FEATURES:
        return NEVER
    return _AUTOMATIC_GRACE_SECONDS if _FEATURES[method].is_automatic else _GRACE_SECONDS
