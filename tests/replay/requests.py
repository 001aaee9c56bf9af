"""Every kind of request that the server offers, and those that follow from their answers."""

# By the capability that offers them. A method is listed as often as it should be picked.
METHODS = {
    "hoverProvider": ["textDocument/hover"] * 4,
    "completionProvider": ["textDocument/completion"] * 6,
    "signatureHelpProvider": ["textDocument/signatureHelp"] * 3,
    "definitionProvider": ["textDocument/definition"] * 2,
    "declarationProvider": ["textDocument/declaration"],
    "typeDefinitionProvider": ["textDocument/typeDefinition"],
    "implementationProvider": ["textDocument/implementation"],
    "referencesProvider": ["textDocument/references"],
    "documentHighlightProvider": ["textDocument/documentHighlight"] * 2,
    "renameProvider": ["textDocument/prepareRename", "textDocument/rename"],
    "documentSymbolProvider": ["textDocument/documentSymbol"],
    "workspaceSymbolProvider": ["workspace/symbol"],
    "codeActionProvider": ["textDocument/codeAction"] * 2,
    "codeLensProvider": ["textDocument/codeLens"],
    "documentLinkProvider": ["textDocument/documentLink"],
    "colorProvider": ["textDocument/documentColor", "textDocument/colorPresentation"],
    "foldingRangeProvider": ["textDocument/foldingRange"],
    "selectionRangeProvider": ["textDocument/selectionRange"],
    "callHierarchyProvider": ["textDocument/prepareCallHierarchy"],
    "semanticTokensProvider": ["textDocument/semanticTokens/full", "textDocument/semanticTokens/range"],
    "inlayHintProvider": ["textDocument/inlayHint"],
    "documentOnTypeFormattingProvider": ["textDocument/onTypeFormatting"],
    "diagnosticProvider": ["luau-ls/runtimes"],
}
# These may say no, with a reason for the user.
REFUSABLE = ("textDocument/prepareRename", "textDocument/rename")


def offered(capabilities):
    """A capability that is not in the table is a KeyError, so a new feature cannot go untried."""
    return [method for name in capabilities if name.endswith("Provider") for method in METHODS[name]]


def position(text, at):
    start = text.rfind("\n", 0, at) + 1
    return {"line": text.count("\n", 0, start), "character": len(text[start:at].encode("utf-16-le")) // 2}


def span(text, start, end):
    return {"start": position(text, start), "end": position(text, end)}


def parameters(generator, uri, text, at):
    """One object serves every method, since each reads only its own fields."""
    where = position(text, at)
    return {
        "textDocument": {"uri": uri},
        "position": where,
        "positions": [where],
        "range": span(text, at, min(at + generator.choice([0, 5, 2000]), len(text))),
        "context": {"diagnostics": [], "includeDeclaration": True, "triggerKind": 1, "isRetrigger": False},
        "newName": "renamed",
        "query": text[at : at + 3],
        "color": {"red": 1, "green": 0.5, "blue": 0, "alpha": 1},
        "ch": "\n",
        "options": {"tabSize": 4, "insertSpaces": True},
    }


def follow_up(generator, capabilities, method, result):
    """The method and parameters that an editor might send next, or None."""
    items = result.get("items") if isinstance(result, dict) else result
    if not items:
        return None
    if method == "textDocument/completion" and capabilities["completionProvider"].get("resolveProvider"):
        return "completionItem/resolve", generator.choice(items)
    if method == "textDocument/prepareCallHierarchy":
        return generator.choice(["callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"]), {"item": items[0]}
    return None
