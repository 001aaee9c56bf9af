import * as vscode from "vscode";
import { LanguageClient, StaticFeature } from "vscode-languageclient/node";
import { withFallbacks } from "./fallbacks";

/** Asks the server for `luau-ls/projectChanged`, which it sends when a file's runtimes may have changed. */
const projectChanged: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ...capabilities.experimental, projectChanged: true };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

export function createClient(command: string, log: vscode.OutputChannel): LanguageClient {
  const client = new LanguageClient(
    "luau-ls",
    "luau-ls",
    { command, args: ["--stdio"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "luau" })),
      outputChannel: log,
      middleware: { workspace: { configuration: ({ items }) => items.map(({ scopeUri }) => settingsFor(scopeUri)) } },
    },
  );
  client.registerFeature(projectChanged);
  return client;
}

function settingsFor(scopeUri: string | undefined): object {
  const scope = scopeUri ? vscode.Uri.parse(scopeUri) : null;
  const luauLsp = vscode.workspace.getConfiguration("luau-lsp", scope);
  // Only what the user wrote counts, and not the defaults of luau-lsp's extension.
  const written = (key: string) => {
    const values = luauLsp.inspect(key);
    return values?.workspaceFolderValue ?? values?.workspaceValue ?? values?.globalValue;
  };
  return withFallbacks(vscode.workspace.getConfiguration(undefined, scope).get("luau-ls", {}), written);
}
