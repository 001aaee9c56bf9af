"""JSON-RPC through pygls, with LSP's rules on which messages may come when. Nothing here analyses anything."""

from __future__ import annotations

import json
import logging
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, BinaryIO, Final

import attrs
import cattrs
from lsprotocol import types
from pygls import io_
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidRequest,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import JsonRPCProtocol
from pygls.server import JsonRPCServer

from luau_ls.lsp.values import Json, lookup, optional

Reply = Future[Any]
# Given a method, its parameters and, for a request, the reply to settle. It must not block.
Receiver = Callable[[str, Json, Reply | None], None]

_LENGTH_HEADER: Final = re.compile(rb"content-length:[ \t]*(\d{1,9})\s*$", re.IGNORECASE)

_logger: Final = logging.getLogger(__name__)


class _Input:
    """Gives pygls each length header in the one spelling that it knows, even after the remains of a bad message."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def readline(self) -> bytes:
        line = self._stream.readline()
        length = _LENGTH_HEADER.search(line)
        return b"Content-Length: %s\r\n" % length[1] if length else line

    def read(self, n: int) -> bytes:
        return self._stream.read(n)


class _Output:
    """Writes whole messages from any thread, and takes a failure to mean that the client is gone."""

    def __init__(self, stream: BinaryIO, closed: threading.Event) -> None:
        self._stream = stream
        self._closed = closed

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
            self._stream.flush()
        except OSError:
            self.close()

    def close(self) -> None:
        self._closed.set()


class Connection(JsonRPCProtocol):
    """Leaves messages as plain JSON: converting them to classes costs more than checking an edit does."""

    def __init__(self, receive: Receiver, outgoing: BinaryIO) -> None:
        super().__init__(JsonRPCServer(JsonRPCProtocol, cattrs.BaseConverter), cattrs.BaseConverter())  # type: ignore[arg-type]
        self.closed = threading.Event()
        self.is_shut_down = False
        self._is_initialized = False
        self._receive = receive
        self._output = _Output(outgoing, self.closed)

    def listen(self, incoming: BinaryIO) -> None:
        """Reads messages until `exit` or the end of the input."""
        try:
            io_.run(self.closed, _Input(incoming), self, error_handler=self._refuse_unreadable)
        finally:
            self.closed.set()

    def cancel_requests(self, but: Reply) -> None:
        """Ends every other request in flight, so that none is left unanswered."""
        for reply in list(self._request_futures.values()):
            if reply is not but:
                reply.cancel()

    def structure_message(self, data: Json) -> Json:
        return data

    def handle_message(self, message: Any) -> None:
        method, identifier = lookup(message, "method"), lookup(message, "id")
        has_identifier = isinstance(identifier, int | str)
        if isinstance(method, str) and has_identifier:
            self._handle_request(identifier, method, optional(message, "params", {}))
        elif isinstance(method, str) and "id" not in message:
            self._handle_notification(method, optional(message, "params", {}))
        elif isinstance(message, dict) and method is None and ("result" in message or "error" in message):
            if has_identifier:
                self._handle_response(identifier, message.get("result"), _error_of(message))
        else:
            self._refuse(identifier if has_identifier else None, JsonRpcInvalidRequest("not a JSON-RPC message"))

    def _handle_request(self, msg_id: int | str, method_name: str, params: Any) -> None:
        is_first = method_name == types.INITIALIZE
        if self.is_shut_down:
            self._refuse(msg_id, JsonRpcInvalidRequest("the server has shut down"))
        elif is_first and self._is_initialized:
            self._refuse(msg_id, JsonRpcInvalidRequest("the server is already initialized"))
        elif not is_first and not self._is_initialized:
            self._refuse(msg_id, JsonRpcServerNotInitialized("`initialize` must come first"))
        else:
            self._is_initialized = True
            self.is_shut_down = method_name == types.SHUTDOWN
            # It stays pending while the work runs, so that pygls can always cancel it and answer at once.
            reply: Reply = Future()
            self._request_futures[msg_id] = reply
            reply.add_done_callback(partial(self._send_handler_result, msg_id=msg_id))
            self._receive(method_name, params, reply)

    def _handle_notification(self, method_name: str, params: Any) -> None:
        if method_name == types.EXIT:
            self.closed.set()
        elif method_name == types.CANCEL_REQUEST:
            if isinstance(params.get("id"), int | str):
                self._handle_cancel_notification(params["id"])
        elif self._is_initialized and not self.is_shut_down:
            self._receive(method_name, params, None)

    def _send_data(self, data: Any) -> None:
        """pygls would drop a result that is not JSON, and the client would wait for ever."""
        try:
            body = json.dumps(data, default=self._serialize_message, allow_nan=False, separators=(",", ":")).encode()
        except (TypeError, ValueError) as fault:
            _logger.exception("internal error in a message")
            if hasattr(data, "result"):
                self._refuse(data.id, JsonRpcException(f"internal error in the result: {fault!r}"))
        else:
            self._output.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def _serialize_message(self, data: Any) -> Json:
        """Unwraps pygls's envelopes, in which only `id` and `result` may be null."""
        fields = attrs.asdict(data, recurse=False)
        return {name: value for name, value in fields.items() if value is not None or name in ("id", "result")}

    def _refuse_unreadable(self, error: Exception, _source: object) -> None:
        self._refuse(None, JsonRpcParseError(f"the message is not JSON: {error}"))

    def _refuse(self, identifier: Any, error: JsonRpcException) -> None:
        _logger.warning("refused a message: %s", error.message)
        self._send_response(identifier, error=error.to_response_error())


def _error_of(response: Json) -> types.ResponseError | None:
    if response.get("error") is None:
        return None
    return types.ResponseError(types.LSPErrorCodes.RequestFailed, optional(response, "error.message", ""))
