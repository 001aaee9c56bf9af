import * as vscode from "vscode";
import { CloseAction, LanguageClient, StaticFeature } from "vscode-languageclient/node";
import { Section, withFallbacks } from "./fallbacks";
import { withoutBackticks } from "./messages";
import { alignClosers } from "./typing";

const KEPT_OUTPUT_CHARACTERS = 4000;

/** The server may say that a file's runtimes have changed, and may have a completion run these commands. */
const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    const own = { projectChanged: true, triggerParameterHints: true, completeCall: true };
    capabilities.experimental = { ...capabilities.experimental, ...own };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** Until the server has started, it only logs failures and does not try again, so that the caller can report one. */
export class Client extends LanguageClient {
  /** The end of what the server wrote to standard error. */
  errorOutput = "";
  private hasStarted = false;

  constructor(command: string, log: vscode.OutputChannel) {
    super(
      "luau-ls",
      "luau-ls",
      { command, args: ["--stdio"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "luau" })),
        // The library appends the server's output as it comes, and its own messages by the line.
        outputChannel: Object.create(log, { append: { value: (text: string) => this.keepOutput(log, text) } }),
        initializationFailedHandler: () => false,
        errorHandler: {
          error: (...details) => restarting.error(...details),
          closed: () => (this.hasStarted ? restarting.closed() : { action: CloseAction.DoNotRestart }),
        },
        middleware: {
          workspace: {
            configuration: ({ items }) =>
              items.map(({ scopeUri }) => settingsFor(scopeUri ? vscode.Uri.parse(scopeUri) : null)),
          },
          provideCompletionItem: async (document, position, context, token, next) => {
            // A slow request gives way to the next key. VS Code would not ask again until the key after that.
            for (;;) {
              const { version } = document;
              const result = await next(document, position, context, token);
              if (result || token.isCancellationRequested || document.version === version) {
                return alignClosers(result, document, position);
              }
            }
          },
          // `Typing` asks for these edits. VS Code would need `editor.formatOnType`, and drops them at the next key.
          provideOnTypeFormattingEdits: () => [],
          prepareRename: (document, position, token, next) => plainRefusal(next(document, position, token)),
          provideRenameEdits: (document, position, name, token, next) =>
            plainRefusal(next(document, position, name, token)),
        },
      },
    );
    const restarting = this.createDefaultErrorHandler();
    this.registerFeature(ownCapabilities);
  }

  override async start(): Promise<void> {
    await super.start();
    this.hasStarted = true;
  }

  override error(message: string, data?: unknown, showNotification: boolean | "force" = true): void {
    super.error(message, data, this.hasStarted && showNotification);
  }

  private keepOutput(log: vscode.OutputChannel, text: string): void {
    this.errorOutput = (this.errorOutput + text).slice(-KEPT_OUTPUT_CHARACTERS);
    log.append(text);
  }
}

async function plainRefusal<Result>(answer: vscode.ProviderResult<Result>): Promise<Result | null | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof Error) error.message = withoutBackticks(error.message);
    throw error;
  }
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
