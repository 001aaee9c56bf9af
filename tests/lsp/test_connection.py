import io
import json
import math

import pytest

from luau_ls.lsp.connection import Connection


@pytest.mark.parametrize("result", [math.nan, b"bytes", {1, 2}])
def test_a_result_that_is_not_json_still_answers_its_request(result):
    sent = io.BytesIO()
    connection = Connection(lambda _method, _params, reply: reply.set_result([result]), sent)
    connection.handle_message({"id": 7, "method": "initialize"})
    reply = json.loads(sent.getvalue().partition(b"\r\n\r\n")[2])
    assert (reply["id"], reply["error"]["code"]) == (7, -32603)
