"""Work-done progress that the server begins by itself."""

from __future__ import annotations

import uuid

from lsprotocol import types

from luau_ls.lsp.client import Client
from luau_ls.lsp.json_values import Json


class Progress:
    """One bar in the editor. Nothing is sent until the client has accepted its token."""

    def __init__(self, client: Client, title: str) -> None:
        self._client = client
        self._title = title
        self._token = str(uuid.uuid4())
        self._created = client.request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": self._token})
        self._percentage: int | None = None

    def report(self, done: int, total: int) -> None:
        # A pass can start again, but a bar must not go back.
        percentage = max(100 * done // total, self._percentage or 0)
        if percentage == self._percentage or not self._created.done() or self._created.exception():
            return
        stage = {"kind": "begin", "title": self._title} if self._percentage is None else {"kind": "report"}
        self._send({**stage, "message": f"{done}/{total} files", "percentage": percentage})
        self._percentage = percentage

    def end(self) -> None:
        if self._percentage is not None:
            self._send({"kind": "end"})

    def _send(self, value: Json) -> None:
        self._client.notify(types.PROGRESS, {"token": self._token, "value": value})
