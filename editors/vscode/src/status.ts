import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { withoutBackticks } from "./messages";
import { requestRuntimes, Runtimes } from "./runtimes";

// Only a comment can change a file's runtimes as it is typed, so there is no need to ask after each key.
const PAUSE_MS = 500;

/** Shows the active file's runtimes, or why there is no server to ask. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("runtimes", vscode.StatusBarAlignment.Right, 100);
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => this.update()),
    // A change of language reopens the document.
    vscode.workspace.onDidOpenTextDocument(({ uri }) => this.updateSoon(uri)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.updateSoon(document.uri)),
  ];
  private timer: NodeJS.Timeout | undefined;
  private latestUpdate = 0;

  constructor(private readonly client: () => LanguageClient | undefined) {
    this.item.name = "Luau Runtimes";
  }

  async update(): Promise<void> {
    const thisUpdate = ++this.latestUpdate;
    const document = vscode.window.activeTextEditor?.document;
    const client = this.client();
    if (document?.languageId !== "luau") {
      this.item.hide();
    } else if (!client || client.state === State.Stopped) {
      this.show("$(warning) luau-ls", "The server is not running. Click to start it.", "luau-ls.restart");
    } else if (client.state === State.Starting) {
      this.show("$(loading~spin) luau-ls", "The server is starting.", "luau-ls.showLog");
    } else {
      // The client logs a failure, and the next update asks again.
      const runtimes = await requestRuntimes(client, document).catch(() => undefined);
      if (runtimes && thisUpdate === this.latestUpdate) {
        const label = runtimes.runtimes.join(", ") || "any runtime";
        this.show(`$(vm) ${label}`, `${explain(runtimes)} Click to change.`, "luau-ls.chooseRuntimes");
      }
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private updateSoon(changed: vscode.Uri): void {
    if (changed.toString() === vscode.window.activeTextEditor?.document.uri.toString()) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.update(), PAUSE_MS);
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}

function explain({ runtimes, reason, isDetected }: Runtimes): string {
  if (!runtimes.length) return "No runtime is named for this file, and none was detected.";
  return `This file is checked for ${runtimes.join(", ")}, ${isDetected ? "detected " : ""}from ${withoutBackticks(reason)}.`;
}
