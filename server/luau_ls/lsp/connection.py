"""JSON-RPC through pygls's public hooks, with LSP's rules on which messages may come when.

pygls reads the messages, and sends our own notifications and requests. We answer the client's requests ourselves,
because pygls cannot cancel a handler once it runs on another thread, and drops a result that is not JSON.
"""

from __future__ import annotations

import json
import logging
import re
import threading
import traceback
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
    JsonRpcInternalError,
    JsonRpcInvalidRequest,
    JsonRpcParseError,
    JsonRpcRequestCancelled,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import JsonRPCProtocol, JsonRPCResponseMessage
from pygls.server import JsonRPCServer

from luau_ls.lsp.json_values import Json, lookup, optional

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


class _Endpoint(JsonRPCServer):
    """The server object that a pygls protocol reports to when it cannot send a message."""

    def report_server_error(self, error: Exception, source: object) -> None:
        _logger.error("internal error in a message", exc_info=error)


class Connection(JsonRPCProtocol):
    """Leaves messages as plain JSON: converting them to classes costs more than checking an edit does."""

    def __init__(self, receive: Receiver, outgoing: BinaryIO) -> None:
        super().__init__(_Endpoint(JsonRPCProtocol, _plain_converter), _plain_converter())
        self.closed = threading.Event()
        self.is_shut_down = False
        self._is_initialized = False
        self._receive = receive
        self._unanswered: dict[int | str, Reply] = {}
        self._output = _Output(outgoing, self.closed)
        self.set_writer(self._output)

    def listen(self, incoming: BinaryIO) -> None:
        """Reads messages until `exit` or the end of the input."""
        try:
            io_.run(self.closed, _Input(incoming), self, error_handler=self._refuse_unreadable)
        finally:
            self.closed.set()

    def cancel_requests(self, but: Reply) -> None:
        """Ends every other request of the client's, so that none is left unanswered."""
        for reply in list(self._unanswered.values()):
            if reply is not but:
                reply.cancel()

    def structure_message(self, data: Json) -> Json:
        return data

    def handle_message(self, message: Any) -> None:
        method, identifier = lookup(message, "method"), lookup(message, "id")
        has_identifier = isinstance(identifier, int | str)
        if isinstance(method, str) and has_identifier:
            self._on_request(identifier, method, optional(message, "params", {}))
        elif isinstance(method, str) and "id" not in message:
            self._on_notification(method, optional(message, "params", {}))
        elif isinstance(message, dict) and method is None and ("result" in message or "error" in message):
            if has_identifier:
                super().handle_message(_as_response(identifier, message))
        else:
            self._refuse(identifier if has_identifier else None, JsonRpcInvalidRequest("not a JSON-RPC message"))

    def _on_request(self, identifier: int | str, method: str, params: Json) -> None:
        is_first = method == types.INITIALIZE
        if self.is_shut_down:
            self._refuse(identifier, JsonRpcInvalidRequest("the server has shut down"))
        elif is_first and self._is_initialized:
            self._refuse(identifier, JsonRpcInvalidRequest("the server is already initialized"))
        elif not is_first and not self._is_initialized:
            self._refuse(identifier, JsonRpcServerNotInitialized("`initialize` must come first"))
        else:
            self._is_initialized = True
            self.is_shut_down = method == types.SHUTDOWN
            # It stays pending while the work runs, so that it can always be cancelled and answered at once.
            reply: Reply = Future()
            self._unanswered[identifier] = reply
            reply.add_done_callback(partial(self._answer, identifier))
            self._receive(method, params, reply)

    def _on_notification(self, method: str, params: Json) -> None:
        if method == types.EXIT:
            self.closed.set()
        elif method == types.CANCEL_REQUEST:
            identifier = params.get("id")
            reply = self._unanswered.get(identifier) if isinstance(identifier, int | str) else None
            if reply is not None:
                reply.cancel()
        elif self._is_initialized and not self.is_shut_down:
            self._receive(method, params, None)

    def _answer(self, identifier: int | str, reply: Reply) -> None:
        """Runs on whichever thread settled or cancelled the reply."""
        self._unanswered.pop(identifier, None)
        error = (
            JsonRpcRequestCancelled(f'Request with id "{identifier}" is canceled')
            if reply.cancelled()
            else reply.exception()
        )
        if isinstance(error, JsonRpcException):
            self._write_error(identifier, error)
        elif error is not None:
            summary = "".join(traceback.format_exception_only(error)).strip()
            details = {"traceback": traceback.format_tb(error.__traceback__)}
            self._write_error(identifier, JsonRpcInternalError(summary, data=details))
        else:
            try:
                self._write_response(identifier, "result", reply.result())
            except (TypeError, ValueError) as not_json:
                _logger.exception("internal error in a message")
                self._refuse(identifier, JsonRpcException(f"internal error in the result: {not_json!r}"))

    def _refuse_unreadable(self, error: Exception, _source: object) -> None:
        self._refuse(None, JsonRpcParseError(f"the message is not JSON: {error}"))

    def _refuse(self, identifier: int | str | None, error: JsonRpcException) -> None:
        _logger.warning("refused a message: %s", error.message)
        self._write_error(identifier, error)

    def _write_error(self, identifier: int | str | None, error: JsonRpcException) -> None:
        self._write_response(identifier, "error", _without_nulls(error.to_response_error()))

    def _write_response(self, identifier: int | str | None, field: str, value: object) -> None:
        response = {"jsonrpc": self.VERSION, "id": identifier, field: value}
        body = json.dumps(response, allow_nan=False, separators=(",", ":")).encode()
        self._output.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))


def _plain_converter() -> cattrs.Converter:
    """Unwraps pygls's envelopes and leaves their contents alone, since those are JSON already."""
    converter = cattrs.Converter()
    converter.register_unstructure_hook_func(attrs.has, _without_nulls)
    return converter


def _without_nulls(envelope: Any) -> Json:
    return {name: value for name, value in attrs.asdict(envelope, recurse=False).items() if value is not None}


def _as_response(identifier: int | str, message: Json) -> Any:
    """The client's answer to a request of ours, in the form by which pygls settles that request's future."""
    if message.get("error") is None:
        return JsonRPCResponseMessage(identifier, JsonRPCProtocol.VERSION, message.get("result"))
    error = types.ResponseError(types.LSPErrorCodes.RequestFailed, optional(message, "error.message", ""))
    return types.ResponseErrorMessage(identifier, error)
