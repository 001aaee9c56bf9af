"""What a well-behaved client never sends, written straight to the server's input."""

import json
import subprocess
import sys
import threading

import pytest

from lsp.harness import PATIENCE_SECONDS, SERVER

SPIN = "--!strict\ntype function Spin(t)\n\twhile t do end\n\treturn t\nend\nlocal _v: Spin<number> = 1\n"


class Wire:
    def __init__(self, root):
        self.uri = (root / "main.luau").as_uri()
        self.process = subprocess.Popen(SERVER, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.skipped = []

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send_bytes(self, body):
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def send(self, **message):
        self.send_bytes(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def read(self):
        headers = dict(line.split(b": ") for line in iter(lambda: self.process.stdout.readline().strip(), b""))
        return json.loads(self.process.stdout.read(int(headers[b"Content-Length"])))

    def reply(self, identifier):
        while "method" in (message := self.read()) or message["id"] != identifier:
            self.skipped.append(message)
        return message

    def ask(self, method, params=None):
        self.send(id=method, method=method, params=params)
        return self.reply(method)

    def start(self, **params):
        assert "result" in self.ask("initialize", {"capabilities": {"textDocument": {"diagnostic": {}}}, **params})
        self.send(method="initialized", params={})

    def open(self, text):
        self.send(method="textDocument/didOpen", params={"textDocument": {"uri": self.uri, "version": 1, "text": text}})

    def runtimes(self):
        return self.ask("luau-ls/runtimes", {"textDocument": {"uri": self.uri}})["result"]["runtimes"]


@pytest.fixture
def wire(tmp_path):
    wire = Wire(tmp_path)
    with wire.process:
        deadline = threading.Timer(PATIENCE_SECONDS, wire.process.kill)
        deadline.start()
        yield wire
        deadline.cancel()
        wire.process.kill()


def test_the_order_of_the_lifecycle_is_enforced(wire):
    assert wire.ask("textDocument/diagnostic")["error"]["code"] == -32002
    wire.start()
    assert wire.ask("initialize")["error"]["code"] == -32600
    assert wire.ask("$/unheard-of")["error"]["code"] == -32601
    assert wire.ask("shutdown") == {"jsonrpc": "2.0", "id": "shutdown", "result": None}
    assert wire.ask("textDocument/diagnostic")["error"]["code"] == -32600
    wire.send(method="exit")
    assert wire.process.wait() == 0


def test_exit_without_shutdown_is_a_failure(wire):
    wire.send(method="exit")
    assert wire.process.wait() == 1


def test_the_server_ends_with_its_input_even_while_it_works(wire):
    wire.start()
    wire.open(SPIN)
    wire.send(id=1, method="textDocument/diagnostic", params={"textDocument": {"uri": wire.uri}})
    wire.process.stdin.close()
    assert wire.process.wait() == 1


def test_the_server_ends_with_the_editors_process(wire):
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as editor:
        wire.start(processId=editor.pid)
    assert wire.process.wait() == 1


def test_no_bad_message_ends_the_server(wire):
    wire.start(initializationOptions=7, workspaceFolders=[None], rootUri=[])
    wire.open("-- luau-ls: runtime lune\n")
    for body, code in [
        (b"{not json", -32700),
        (b'"\xff"', -32700),
        (b"[" * 200_000, -32700),
        (b"[]", -32600),
        (b'{"id": {}, "method": "shutdown"}', -32600),
    ]:
        wire.send_bytes(body)
        assert wire.reply(None)["error"]["code"] == code
    for params in [None, [], {"textDocument": {"uri": 1}}, {"textDocument": {"uri": "file://["}}]:
        assert wire.ask("textDocument/diagnostic", params)["error"]["code"] == -32602
    document = {"uri": wire.uri, "version": 2}
    for method, params in [
        ("textDocument/didChange", {"textDocument": {"uri": "file:///never-opened.luau"}, "contentChanges": []}),
        ("textDocument/didChange", {"textDocument": document, "contentChanges": [{"range": 1, "text": ""}]}),
        ("textDocument/didClose", None),
        ("$/cancelRequest", {"id": []}),
        ("$/cancelRequest", {"id": 404}),
        ("unheard-of", {"jsonrpc": "2.0"}),
    ]:
        wire.send(method=method, params=params)
    wire.send(id=404, result=None)
    assert wire.runtimes() == ["lune"]


def test_the_server_finds_the_next_message_after_a_wrong_length(wire):
    wire.start()
    wire.write(b'content-length: 3\r\n\r\n{"jsonrpc": "2.0"}')
    assert wire.reply(None)["error"]["code"] == -32700
    assert wire.runtimes() == []


def test_an_endless_type_function_holds_up_nothing(wire):
    wire.start()
    wire.open(SPIN)
    pull = {"method": "textDocument/diagnostic", "params": {"textDocument": {"uri": wire.uri}}}
    change = {"textDocument": {"uri": wire.uri, "version": 2}, "contentChanges": [{"text": "return 1\n"}]}
    batch = [
        {"id": 1, **pull},
        {"id": 2, **pull},
        {"method": "$/cancelRequest", "params": {"id": 1}},
        {"method": "textDocument/didChange", "params": change},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in batch]
    wire.write(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies))
    assert wire.reply(1)["error"]["code"] == -32800
    assert wire.reply(2)["result"]["items"] == []


def test_an_edit_to_another_file_fails_no_request(wire):
    wire.start()
    other = {"uri": wire.uri.replace("main", "other"), "version": 1}
    wire.send(method="textDocument/didOpen", params={"textDocument": {**other, "text": ""}})
    wire.open(SPIN)
    wire.send(id=1, method="textDocument/semanticTokens/full", params={"textDocument": {"uri": wire.uri}})
    wire.send(method="textDocument/didChange", params={"textDocument": other, "contentChanges": [{"text": "return 1"}]})
    assert wire.reply(1)["result"]["data"]


def test_settings_that_come_late_apply_unless_newer_ones_have(wire):
    wire.start(capabilities={"workspace": {"configuration": True}})
    wire.send(method="workspace/didChangeConfiguration", params={"settings": None})
    wire.open("return 1\n")
    assert wire.runtimes() == []
    older, newer = [message for message in wire.skipped if message["method"] == "workspace/configuration"]
    wire.send(id=newer["id"], result=[{"runtimes": ["lune"]}])
    wire.send(id=older["id"], result=[{"runtimes": ["zune"]}])
    assert wire.runtimes() == ["lune"]


def test_a_folder_is_known_by_any_spelling_of_its_path(wire, tmp_path):
    (tmp_path / "host.d.luau").write_text("declare function listen(): ()\n")
    wire.start(rootUri=f"{tmp_path.as_uri()}/src/..")
    (found,) = wire.ask("workspace/symbol", {"query": "listen"})["result"]
    assert found["location"]["uri"].endswith("/host.d.luau")


def test_a_folder_that_is_no_uri_is_the_clients_mistake(wire):
    assert wire.ask("initialize", {"capabilities": {}, "rootUri": "file://["})["error"]["code"] == -32602


def test_a_format_that_the_server_does_not_know_is_passed_over(wire):
    wire.start(capabilities={"textDocument": {"hover": {"contentFormat": ["html", "markdown"]}}})
    wire.open("print(1)")
    params = {"textDocument": {"uri": wire.uri}, "position": {"line": 0, "character": 1}}
    assert wire.ask("textDocument/hover", params)["result"]["contents"]["kind"] == "markdown"
