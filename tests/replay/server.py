"""A server process and a bare client for it, which is quick enough to keep the server busy."""

import itertools
import json
import os
import queue
import subprocess
import threading

# Only ends a run that has already failed.
PATIENCE_SECONDS = 300


class ServerLost(Exception):
    """It died, or it hangs."""


class Server:
    def __init__(self, command, capabilities, log):
        environment = {**os.environ, "LUAU_LS_TRACEBACK": "1"}
        with open(log, "wb") as errors:
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, env=environment
            )
        self._ids = itertools.count(1)
        self._messages = queue.SimpleQueue()
        self._replies = {}
        threading.Thread(target=self._read, daemon=True).start()
        self.capabilities = self.request("initialize", {"capabilities": capabilities})["result"]["capabilities"]
        self.notify("initialized", {})

    def notify(self, method, params):
        self._write({"method": method, "params": params})

    def send(self, method, params):
        """Gives the request's id, to pass to `wait`."""
        identifier = next(self._ids)
        self._write({"id": identifier, "method": method, "params": params})
        return identifier

    def request(self, method, params):
        return self.wait(self.send(method, params))

    def wait(self, identifier):
        """The whole reply, with its `result` or its `error`."""
        while identifier not in self._replies:
            try:
                message = self._messages.get(timeout=PATIENCE_SECONDS)
            except queue.Empty:
                raise ServerLost(f"the server sent nothing for {PATIENCE_SECONDS} seconds") from None
            if message is None:
                raise ServerLost(f"the server ended with the code {self.process.wait()}")
            if "method" not in message:
                self._replies[message["id"]] = message
            elif "id" in message:
                self._write({"id": message["id"], "result": None})
        return self._replies.pop(identifier)

    def change_folder(self, how, root):
        event = {"added": [], "removed": [], how: [{"uri": root.as_uri(), "name": root.name}]}
        self.notify("workspace/didChangeWorkspaceFolders", {"event": event})

    def open(self, path, text):
        item = {"uri": path.as_uri(), "languageId": "luau", "version": 0, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def close(self, path):
        self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _write(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        try:
            self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            self.process.stdin.flush()
        except OSError:
            raise ServerLost(f"the server ended with the code {self.process.wait()}") from None

    def _read(self):
        with self.process.stdout as stream:
            while header := stream.readline():
                while stream.readline().strip():
                    pass
                self._messages.put(json.loads(stream.read(int(header.split(b":")[1]))))
        self._messages.put(None)
