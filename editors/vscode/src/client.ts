import * as vscode from "vscode";
import { LanguageClient, StaticFeature } from "vscode-languageclient/node";
import { Section, withFallbacks } from "./fallbacks";

/** The server may say that a file's runtimes have changed, and may have a completion open the parameter hints. */
const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ...capabilities.experimental, projectChanged: true, triggerParameterHints: true };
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
      middleware: {
        workspace: {
          configuration: ({ items }) =>
            items.map(({ scopeUri }) => settingsFor(scopeUri ? vscode.Uri.parse(scopeUri) : null)),
        },
      },
    },
  );
  client.registerFeature(ownCapabilities);
  return client;
}

export function settingsFor(scope: vscode.Uri | null): Section {
  const configuration = vscode.workspace.getConfiguration(undefined, scope);
  // Only what the user wrote counts, and not the defaults of either extension.
  const written = (key: string) => {
    const values = configuration.inspect(key);
    return values?.workspaceFolderValue ?? values?.workspaceValue ?? values?.globalValue;
  };
  return withFallbacks(configuration.get("luau-ls", {}), written);
}
