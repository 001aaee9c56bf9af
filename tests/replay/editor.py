"""An editor on one folder, which notes each way in which its server lets it down."""

import json
from collections import Counter

from lsprotocol.types import FileChangeType, LSPErrorCodes

from . import requests

DIAGNOSTICS = "textDocument/diagnostic"
# The protocol's answers to a request that an edit has overtaken, or that was cancelled.
OVERTAKEN = (LSPErrorCodes.ContentModified, LSPErrorCodes.RequestCancelled)


class Editor:
    """`cold` is a second server. It is given the folder anew for each comparison, so it has seen no edit."""

    def __init__(self, server, cold, root, generator, evidence):
        self.server = server
        self.cold = cold
        self.root = root
        self.generator = generator
        self.evidence = evidence
        self.texts = {}
        self.counts = Counter()
        self.faults = Counter()
        self._methods = requests.offered(server.capabilities)
        self._unanswered = []
        server.change_folder("added", root)

    # Buffers and files

    def open(self, path):
        if path not in self.texts:
            self.texts[path] = path.read_text(encoding="utf-8", errors="replace")
            self.server.open(path, self.texts[path])

    def close(self, path):
        if self.texts.pop(path, None) is not None:
            self.server.close(path)

    def edit(self, path, start, end, new):
        """One keystroke, with the requests that follow it. In a burst, the next comes before they are answered."""
        text, uri = self.texts[path], path.as_uri()
        self.counts["edits"] += 1
        change = {"range": requests.span(text, start, end), "text": new}
        document = {"uri": uri, "version": self.counts["edits"]}
        self.server.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        text = self.texts[path] = text[:start] + new + text[end:]
        is_burst = self.generator.random() < 0.2
        at = self.generator.choice([start + len(new), self.generator.randint(0, len(text))])
        asked = [
            (self.generator.choice(self._methods), requests.parameters(self.generator, uri, text, at)),
            (DIAGNOSTICS, {"textDocument": {"uri": uri}}),
        ]
        for method, params in self.generator.sample(asked, 2):
            identifier = self.server.send(method, params)
            self._unanswered.append((identifier, method, params, path, text, is_burst))
            if is_burst and self.generator.random() < 0.2:
                self.server.notify("$/cancelRequest", {"id": identifier})
        if not is_burst:
            self._await_answers()

    def write(self, contents):
        """Changes files on disk, all at once. None deletes one. Gives what would undo it."""
        before = {path: path.read_bytes() if path.is_file() else None for path in contents}
        changes = []
        for path, data in contents.items():
            self.close(path)
            if data is None:
                path.unlink(missing_ok=True)
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
            kind = FileChangeType.Created if before[path] is None else FileChangeType.Changed
            changes.append({"uri": path.as_uri(), "type": FileChangeType.Deleted if data is None else kind})
        self.counts["files changed on disk"] += len(changes)
        self.server.notify("workspace/didChangeWatchedFiles", {"changes": changes})
        return before

    def move(self, old, new):
        """Moves a file or a folder."""
        for path in [path for path in self.texts if path.is_relative_to(old)]:
            self.close(path)
        self.ask("workspace/willRenameFiles", {"files": [{"oldUri": old.as_uri(), "newUri": new.as_uri()}]})
        old.rename(new)
        self.counts["moves"] += 1
        changes = [
            {"uri": old.as_uri(), "type": FileChangeType.Deleted},
            {"uri": new.as_uri(), "type": FileChangeType.Created},
        ]
        self.server.notify("workspace/didChangeWatchedFiles", {"changes": changes})

    # Answers

    def ask(self, method, params, path=None):
        reply = self.server.request(method, params)
        return self._judge(reply, method, params, path, self.texts.get(path, ""), False)

    def _await_answers(self):
        unanswered, self._unanswered = self._unanswered, []
        for identifier, method, params, path, text, is_burst in unanswered:
            result = self._judge(self.server.wait(identifier), method, params, path, text, is_burst)
            following = requests.follow_up(self.generator, self.server.capabilities, method, result)
            if following is not None and path in self.texts:
                self.ask(*following, path)

    def _judge(self, reply, method, params, path, text, may_be_overtaken):
        self.counts["requests"] += 1
        self.counts[method] += 1
        error, result = reply.get("error"), reply.get("result")
        if error is not None:
            is_refused = error["code"] == LSPErrorCodes.RequestFailed and method in requests.REFUSABLE
            if not is_refused and not (may_be_overtaken and error["code"] in OVERTAKEN):
                self.fault(f"{method} failed: {error['message']}", path, text, params)
        elif method == DIAGNOSTICS:
            for item in result["items"]:
                if item["code"] == "internal-error":
                    self.fault(item["message"].partition("\n")[0], path, text, params)
        return result

    def compare(self, closed=()):
        """Holds the diagnostics of the open files, and of some closed ones, against a cold check's."""
        self._await_answers()
        self.cold.change_folder("added", self.root)
        for path, text in self.texts.items():
            self.cold.open(path, text)
        for path in [*self.texts, *closed]:
            params = {"textDocument": {"uri": path.as_uri()}}
            warm = (self.ask(DIAGNOSTICS, params, path) or {"items": []})["items"]
            cold = self.cold.request(DIAGNOSTICS, params)["result"]["items"]
            self.counts["comparisons"] += 1
            if warm != cold:
                only = {"warm": [it for it in warm if it not in cold], "cold": [it for it in cold if it not in warm]}
                self.fault(f"{path.name} differs from a cold check", path, self.texts.get(path, ""), only)
        for path in self.texts:
            self.cold.close(path)
        self.cold.change_folder("removed", self.root)

    def fault(self, what, path, text, details):
        """Keeps the evidence for the first of each kind."""
        self.faults[what] += 1
        if self.faults[what] == 1:
            stem = self.evidence / f"fault-{len(self.faults)}"
            record = {"fault": what, "file": str(path), "edit": self.counts["edits"], "details": details}
            stem.with_suffix(".json").write_text(json.dumps(record, indent=1))
            stem.with_suffix(".txt").write_text(text, encoding="utf-8")
