"""One file open in a language server. It uses no LSP library, whose overhead would blur a reply of 1 ms."""

from __future__ import annotations

import json
import subprocess
import time
from pathlib import Path
from typing import Any

Json = Any

_CAPABILITIES = {
    "workspace": {"configuration": True, "didChangeWatchedFiles": {"dynamicRegistration": True}},
    "window": {"workDoneProgress": True},
    "textDocument": {"diagnostic": {}, "hover": {"contentFormat": ["markdown"]}},
}
# Without these luau-lsp would look for Roblox's definitions and for Rojo.
_SETTINGS = {"luau-lsp": {"platform": {"type": "standard"}, "sourcemap": {"enabled": False}}}


class Editor:
    def __init__(self, command: list[str], root: Path, file: str) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, cwd=root, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        assert self._process.stdin is not None and self._process.stdout is not None
        self._to_server, self._from_server = self._process.stdin, self._process.stdout
        self._document = {"uri": (root / file).as_uri()}
        self._version = self._requests = 0
        self._typed: dict[int, str] = {}
        # The requests that the server has yet to answer.
        self.pending: set[int] = set()
        folders = [{"uri": root.as_uri(), "name": root.name}]
        self._ask("initialize", rootUri=root.as_uri(), workspaceFolders=folders, capabilities=_CAPABILITIES)
        self._send(method="initialized", params={})
        item = {**self._document, "languageId": "luau", "version": 0, "text": (root / file).read_text("utf-8")}
        self._send(method="textDocument/didOpen", params={"textDocument": item})

    def close(self) -> None:
        with self._process:
            self._process.kill()

    def type(self, line: int, text: str) -> None:
        """Makes a new line before `line`, which counts from 1, or types over the one that it made before."""
        old = self._typed.get(line)
        span = {"start": _position(line, 0), "end": _position(line, len(old or ""))}
        self._typed[line] = text
        self._version += 1
        changes = [{"range": span, "text": text + ("\n" if old is None else "")}]
        params = {"textDocument": {**self._document, "version": self._version}, "contentChanges": changes}
        self._send(method="textDocument/didChange", params=params)

    def error_lines(self) -> set[int]:
        items = self._ask("textDocument/diagnostic", textDocument=self._document)["items"]
        return {item["range"]["start"]["line"] + 1 for item in items if item.get("severity") == 1}

    def hover(self, line: int, column: int) -> Json:
        return self._ask("textDocument/hover", textDocument=self._document, position=_position(line, column))

    def completions(self, line: int, column: int) -> list[Json]:
        result = self._ask("textDocument/completion", textDocument=self._document, position=_position(line, column))
        return list(result["items"] if isinstance(result, dict) else result or [])

    def request(self, method: str, **params: Json) -> int:
        """Asks without waiting."""
        self._requests += 1
        self.pending.add(self._requests)
        self._send(id=self._requests, method=method, params=params)
        return self._requests

    def megabytes(self, field: str) -> float:
        """`VmRSS` is the memory in use, and `VmHWM` its peak."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.partition(f"{field}:")[2].split()[0]) / 1024

    def _ask(self, method: str, **params: Json) -> Json:
        asked = self.request(method, **params)
        while True:
            message = self._receive()
            if "method" not in message:
                self.pending.remove(message["id"])
                if "error" in message:
                    raise RuntimeError(f"{self._process.args!r} refused a request: {message['error']}")
                if message["id"] == asked:
                    return message["result"]
            elif message["method"] == "workspace/configuration":
                sections = [item.get("section") for item in message["params"]["items"]]
                self._send(id=message["id"], result=[_SETTINGS.get(section) for section in sections])
            elif "id" in message:
                self._send(id=message["id"], result=None)

    def _send(self, **message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._to_server.write(b"Content-Length: %d\r\n\r\n" % len(body) + body)
        self._to_server.flush()

    def _receive(self) -> Json:
        size = 0
        while header := self._from_server.readline().strip():
            name, _, value = header.partition(b":")
            size = int(value) if name.lower() == b"content-length" else size
        if not size:
            raise RuntimeError(f"{self._process.args!r} has ended")
        return json.loads(self._from_server.read(size))


def _position(line: int, column: int) -> Json:
    return {"line": line - 1, "character": column}


class Stopwatch:
    def __init__(self) -> None:
        self._began = time.perf_counter()

    def milliseconds(self) -> float:
        return (time.perf_counter() - self._began) * 1000
