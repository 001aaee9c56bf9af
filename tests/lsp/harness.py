"""Drives a real server process through pytest-lsp, which checks every reply against the protocol's types."""

import asyncio
import re
import sys
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient as BaseClient
from pytest_lsp import make_test_lsp_client

CURSOR = "‸"
SERVER = [sys.executable, "-m", "luau_ls", "--stdio"]
# Only ends a test that has already failed.
PATIENCE_SECONDS = 60

MARKUP = ["markdown", "plaintext"]
SYMBOL_KINDS = {"valueSet": [kind.value for kind in types.SymbolKind]}
FULL_CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "workspace": {
        "configuration": True,
        "workspaceFolders": True,
        "workspaceEdit": {"documentChanges": True},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
        "fileOperations": {"willRename": True, "didRename": True},
        "symbol": {"symbolKind": SYMBOL_KINDS},
        "diagnostics": {"refreshSupport": True},
        "inlayHint": {"refreshSupport": True},
        "semanticTokens": {"refreshSupport": True},
    },
    "textDocument": {
        "diagnostic": {},
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True, "tagSupport": {"valueSet": [1, 2]}},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
        "hover": {"contentFormat": MARKUP},
        "completion": {
            "contextSupport": True,
            "completionItemKind": {"valueSet": [kind.value for kind in types.CompletionItemKind]},
            "completionItem": {
                "snippetSupport": True,
                "documentationFormat": MARKUP,
                "deprecatedSupport": True,
                "preselectSupport": True,
                "labelDetailsSupport": True,
                "insertReplaceSupport": True,
                "tagSupport": {"valueSet": [1]},
                "resolveSupport": {"properties": ["documentation", "detail", "additionalTextEdits"]},
            },
        },
        "signatureHelp": {
            "contextSupport": True,
            "signatureInformation": {
                "documentationFormat": MARKUP,
                "activeParameterSupport": True,
                "parameterInformation": {"labelOffsetSupport": True},
            },
        },
        "definition": {"linkSupport": True},
        "typeDefinition": {"linkSupport": True},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True, "symbolKind": SYMBOL_KINDS},
        "documentLink": {"tooltipSupport": True},
        "rename": {"prepareSupport": True},
        "callHierarchy": {},
        "foldingRange": {"lineFoldingOnly": True},
        "selectionRange": {},
        "colorProvider": {},
        "inlayHint": {},
        "semanticTokens": {
            "requests": {"full": True, "range": True},
            "formats": ["relative"],
            "tokenTypes": [kind.value for kind in types.SemanticTokenTypes],
            "tokenModifiers": [kind.value for kind in types.SemanticTokenModifiers],
        },
    },
}


class ServerProcess:
    """One initialized server. Its event loop runs only while a test waits for something."""

    def __init__(self, capabilities, **initialize):
        self._loop = asyncio.new_event_loop()
        self.client = make_test_lsp_client()
        # The methods and parameters of the server's requests that pytest-lsp does not record itself.
        self.asked = []
        # Kept apart, since a shared server registers only once, and tests may clear `asked`.
        self.registrations = []
        self.pushes = []
        self.log = []
        for method in ("workspace/inlayHint/refresh", "workspace/semanticTokens/refresh"):
            self.client.feature(method)(self._recorder(method))
        self.client.feature("client/registerCapability")(lambda params: self.registrations.extend(params.registrations))
        self.client.protocol.fm.features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = self.pushes.append
        self._run(BaseClient.start_io(self.client, *SERVER))
        self._log_reader = self._loop.create_task(self._read_log())
        params = self._typed(types.INITIALIZE, {"capabilities": capabilities, **initialize})
        self.capabilities = self._run(self.client.initialize_session(params)).capabilities

    def request(self, method, params):
        """The result, as lsprotocol's classes. A refusal is raised as pygls's JsonRpcException."""
        return self._run(self.client.protocol.send_request_async(method, self._typed(method, params)))

    def notify(self, method, params):
        self.client.protocol.notify(method, self._typed(method, params))

    def as_json(self, result):
        """For sending a part of a result back."""
        return self.client.protocol._converter.unstructure(result)

    def wait_until(self, condition):
        """Serves the server's messages until `condition` gives something true, and returns that."""

        async def wait():
            while not (result := condition()):
                await asyncio.sleep(0.005)
            return result

        return self._run(wait())

    def stop(self):
        self._run(self.client.shutdown_session())
        self._run(self.client.stop())
        self._run(self._log_reader)
        self._loop.close()

    def _recorder(self, method):
        return lambda params: self.asked.append((method, params))

    async def _read_log(self):
        async for line in self.client._server.stderr:
            self.log.append(line.decode())

    def _typed(self, method, params):
        kind = types.METHOD_TO_TYPES.get(method, (None, None, None))[2]
        return params if kind is None else self.client.protocol._converter.structure(params, kind)

    def _run(self, awaitable):
        return self._loop.run_until_complete(asyncio.wait_for(awaitable, PATIENCE_SECONDS))


class Editor:
    """One folder in a server, in strict mode unless the test writes its own `.luaurc`."""

    def __init__(self, server, root: Path):
        self.server = server
        self.root = root
        self.request = server.request
        self.documents = {}
        self._folder = {"uri": root.as_uri(), "name": root.name}
        root.mkdir(exist_ok=True)
        (root / ".luaurc").write_text('{"languageMode": "strict"}')
        self._change_folders(added=[self._folder], removed=[])

    def uri(self, name):
        return (self.root / name).as_uri()

    def write(self, name, text):
        """Saves a file, and tells the server as a watcher would."""
        path = self.root / name
        change = types.FileChangeType.Changed if path.exists() else types.FileChangeType.Created
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.replace(CURSOR, "").encode())
        self._tell_watcher(name, change)

    def delete(self, name):
        (self.root / name).unlink()
        self._tell_watcher(name, types.FileChangeType.Deleted)

    def open(self, name, text):
        """Saves and opens a file. A `‸` in the text marks the cursor."""
        self.write(name, text)
        return self.open_unsaved(self.uri(name), text)

    def open_unsaved(self, uri, text):
        document = self.documents[uri] = Document(self, uri, text)
        return document

    def configure(self, settings):
        """Sets this folder's `luau-ls` settings, as nested objects."""
        self.server.client.set_configuration(settings, section="luau-ls", scope_uri=self.root.as_uri())
        self.server.notify(types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"settings": None})

    def edited(self, edit: types.WorkspaceEdit):
        """The text that each file would have after `edit`, by its name."""
        changes = edit.changes or {change.text_document.uri: change.edits for change in edit.document_changes or []}
        files = {self.uri(path): path for path in self.root.rglob("*")}
        texts = {}
        for uri, edits in changes.items():
            text = self.documents[uri].text if uri in self.documents else files[uri].read_bytes().decode()
            texts[files[uri].relative_to(self.root).as_posix()] = apply_edits(text, edits)
        return texts

    def pushed(self, name, accept=lambda items: True):
        """Waits until the latest diagnostics pushed for a file are ones that `accept` takes."""
        return latest_push(self.server, self.uri(name), None, accept)

    def close(self):
        for document in list(self.documents.values()):
            document.close()
        self._change_folders(added=[], removed=[self._folder])

    def _change_folders(self, **event):
        self.server.notify(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, {"event": event})

    def _tell_watcher(self, name, change):
        changes = [{"uri": self.uri(name), "type": change}]
        self.server.notify(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"changes": changes})


class Document:
    def __init__(self, editor, uri, text):
        self._editor = editor
        self._server = editor.server
        self.uri = uri
        self.text = text.replace(CURSOR, "")
        self.cursor = max(text.find(CURSOR), 0)
        self.version = 1
        item = {"uri": uri, "languageId": "luau", "version": self.version, "text": self.text}
        self._server.notify(types.TEXT_DOCUMENT_DID_OPEN, {"textDocument": item})

    def ask(self, method, **more):
        """A request about this file. It gets the cursor as its `position`, and the whole text as its `range`."""
        where = {"position": position(self.text, self.cursor), "range": self.range(0, len(self.text))}
        return self._server.request(method, {"textDocument": {"uri": self.uri}, **where, **more})

    def replace(self, old, new):
        """Types over the first `old`. A `‸` in `new` moves the cursor there."""
        start = self.text.index(old)
        if CURSOR in new:
            self.cursor = start + new.index(CURSOR)
        new = new.replace(CURSOR, "")
        self.change([{"range": self.range(start, start + len(old)), "text": new}], self.text.replace(old, new, 1))

    def change(self, changes, text):
        self.text = text
        self.version += 1
        identifier = {"uri": self.uri, "version": self.version}
        self._server.notify(types.TEXT_DOCUMENT_DID_CHANGE, {"textDocument": identifier, "contentChanges": changes})

    def diagnostics(self, accept=lambda items: True):
        """Those of the current text. Where they are pushed, it waits for ones that `accept` takes."""
        if self._server.capabilities.diagnostic_provider:
            return list(self.ask(types.TEXT_DOCUMENT_DIAGNOSTIC).items)
        return latest_push(self._server, self.uri, self.version, accept)

    def code_actions(self, **context):
        """Those at the cursor, by title."""
        here = self.range(self.cursor, self.cursor)
        actions = self.ask(types.TEXT_DOCUMENT_CODE_ACTION, range=here, context={"diagnostics": [], **context})
        return {action.title: action for action in actions}

    def range(self, start, end):
        return {"start": position(self.text, start), "end": position(self.text, end)}

    def text_at(self, range_: types.Range):
        return self.text[index(self.text, range_.start) : index(self.text, range_.end)]

    def close(self):
        del self._editor.documents[self.uri]
        self._server.notify(types.TEXT_DOCUMENT_DID_CLOSE, {"textDocument": {"uri": self.uri}})


def latest_push(server, uri, version, accept):
    def find():
        last = next((push for push in reversed(server.pushes) if push.uri == uri), None)
        return last if last and version in (None, last.version) and accept(last.diagnostics) else None

    return list(server.wait_until(find).diagnostics)


def line_starts(text):
    return [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", text))]


def position(text, at):
    """The protocol's UTF-16 position of an index into `text`."""
    starts = [start for start in line_starts(text) if start <= at]
    return {"line": len(starts) - 1, "character": len(text[starts[-1] : at].encode("utf-16-le", "surrogatepass")) // 2}


def index(text, where: types.Position):
    start = line_starts(text)[where.line]
    return start + len(text[start:].encode("utf-16-le")[: 2 * where.character].decode("utf-16-le"))


def apply_edits(text, edits):
    for edit in sorted(edits, key=lambda edit: edit.range.start)[::-1]:
        text = text[: index(text, edit.range.start)] + edit.new_text + text[index(text, edit.range.end) :]
    return text
