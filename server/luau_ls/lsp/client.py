"""The editor at the other end: what it supports, and what the server tells it unasked."""

from __future__ import annotations

import re
from typing import Any, Final

from lsprotocol import types

from luau_ls.lsp.connection import Connection, Reply
from luau_ls.lsp.json_values import Json, lookup, optional

# Cheapest first: offsets are UTF-8 bytes already.
_ENCODINGS: Final = ("utf-8", "utf-32", "utf-16")
_CODE_SPAN: Final = re.compile(r"`([^`\n]+)`")


class Client:
    def __init__(self, connection: Connection, capabilities: Json) -> None:
        self._connection = connection
        self._capabilities = capabilities
        offered = self.choices("general.positionEncodings")
        self.encoding = next((encoding for encoding in _ENCODINGS if encoding in offered), "utf-16")
        self.pulls_diagnostics = self.supports("textDocument.diagnostic")

    def supports(self, capability: str) -> bool:
        """Whether the capability at a dotted path is true or is an object, even an empty one."""
        value = lookup(self._capabilities, capability)
        return value is not None and value is not False

    def choices(self, capability: str) -> list[Any]:
        """The list at a dotted path, such as a `valueSet`. Empty where the client gave none."""
        return optional(self._capabilities, capability, [])

    def notify(self, method: str, params: Json | None = None) -> None:
        self._connection.notify(method, params)

    def request(self, method: str, params: Json | None = None) -> Reply:
        return self._connection.send_request(method, params)

    def warn(self, message: str) -> None:
        """Editors show it as plain text, so code in backticks gets quotes instead."""
        plain = _CODE_SPAN.sub(r'"\1"', message)
        self.notify(types.WINDOW_SHOW_MESSAGE, {"type": types.MessageType.Warning, "message": f"luau-ls: {plain}"})

    def refresh(self, feature: str) -> None:
        """Asks the client to request all of its `inlayHint` or `semanticTokens` again, if it can."""
        if self.supports(f"workspace.{feature}.refreshSupport"):
            self.request(f"workspace/{feature}/refresh")

    def register(self, method: str, options: Json) -> None:
        registration = {"id": method, "method": method, "registerOptions": options}
        self.request(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})
