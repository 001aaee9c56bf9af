import inspect
import io
import json
import math
import re

import pytest
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCProtocol

from luau_ls.lsp.connection import Connection


@pytest.mark.parametrize("result", [math.nan, b"bytes", {1, 2}])
def test_a_result_that_is_not_json_still_answers_its_request(result):
    sent = io.BytesIO()
    connection = Connection(lambda _method, _params, reply: reply.set_result([result]), sent)
    connection.handle_message({"id": 7, "method": "initialize"})
    reply = json.loads(sent.getvalue().partition(b"\r\n\r\n")[2])
    assert (reply["id"], reply["error"]["code"]) == (7, -32603)


def messages(sent):
    return [json.loads(body) for body in re.split(rb"Content-Length:.*?\r\n\r\n", sent.getvalue(), flags=re.S)[1:]]


def test_no_private_member_of_pygls_is_used():
    members = {*vars(JsonRPCProtocol), *vars(JsonRPCProtocol(None, None))}
    private = {name for name in members if name.startswith("_") and not name.endswith("__")}
    assert private
    assert not private & set(re.findall(r"\w+", inspect.getsource(Connection)))


def test_a_cancelled_request_is_answered_once():
    sent = io.BytesIO()
    connection = Connection(lambda *_: None, sent)
    connection.handle_message({"id": "a", "method": "initialize"})
    for _ in range(2):
        connection.handle_message({"method": "$/cancelRequest", "params": {"id": "a"}})
    assert [(message["id"], message["error"]["code"]) for message in messages(sent)] == [("a", -32800)]


def test_an_unexpected_exception_becomes_an_internal_error():
    sent = io.BytesIO()
    connection = Connection(lambda _method, _params, reply: reply.set_exception(KeyError("k")), sent)
    connection.handle_message({"id": 1, "method": "initialize"})
    (reply,) = messages(sent)
    assert (reply["error"]["code"], reply["error"]["message"]) == (-32603, "KeyError: 'k'")


def test_the_clients_answers_settle_our_requests():
    sent = io.BytesIO()
    connection = Connection(lambda *_: None, sent)
    answered, refused = connection.send_request("a", {"value": None}), connection.send_request("b")
    first, second = messages(sent)
    assert first["params"] == {"value": None} and "params" not in second
    connection.handle_message({"id": first["id"], "result": {"jsonrpc": 1}})
    connection.handle_message({"id": second["id"], "error": {"message": "no"}})
    assert answered.result(0) == {"jsonrpc": 1}
    with pytest.raises(JsonRpcException, match="no"):
        refused.result(0)


def test_a_notification_that_is_not_json_is_logged(caplog):
    sent = io.BytesIO()
    Connection(lambda *_: None, sent).notify("a", {"value": b"bytes"})
    assert sent.getvalue() == b""
    assert "internal error in a message" in caplog.text
