import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { Section } from "./fallbacks";
import { clearBlankLine, IndentKeeper } from "./indentation";
import { CLOSERS, isNaming } from "./lines";
import { followKey } from "./onType";

const REINDENT = { title: "Reindent", command: "editor.action.reindentselectedlines" };

/** What happens at a keystroke, beyond what the language configuration can say. */
export class Typing implements vscode.Disposable {
  private readonly indentKeeper = new IndentKeeper();
  private wasNaming = false;
  private readonly listeners = [
    vscode.commands.registerCommand("luau-ls.completeCall", completeCall),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.cursorMoved(textEditor)),
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.cursorMoved(editor)),
    vscode.workspace.onDidChangeTextDocument((event) => this.textChanged(event)),
  ];

  constructor(
    private readonly client: () => LanguageClient | undefined,
    private readonly settingsFor: (scope: vscode.Uri) => Section,
  ) {}

  dispose(): void {
    vscode.Disposable.from(...this.listeners).dispose();
  }

  private cursorMoved({ document, selection: { active } }: vscode.TextEditor): void {
    if (document.languageId !== "luau" || active.line >= document.lineCount) return;
    this.indentKeeper.watch(document, active.line);
    // After `local func`, Enter keeps the name and only Tab takes `function`. package.json binds the key.
    const naming = isNaming(document.lineAt(active).text.slice(0, active.character));
    if (naming !== this.wasNaming) void vscode.commands.executeCommand("setContext", "luau-ls.isNaming", naming);
    this.wasNaming = naming;
  }

  private textChanged({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    // The changes come last first. Beside a key's own, there may be one that trims the line above.
    const [change] = contentChanges;
    if (!change || editor?.document !== document || document.languageId !== "luau") return;
    if (reason !== undefined || editor.selections.length > 1) return this.indentKeeper.forget();
    this.indentKeeper.changed(editor, change);

    const key = /^\r?\n[ \t]*$/.test(change.text) ? "\n" : /^\{\}?$/.test(change.text) ? "{" : "";
    if (key === "\n") void clearBlankLine(editor, change.range.start.line);
    const client = this.client();
    if (!key || !client?.isRunning()) return;
    const { autoEnd, convertQuotes } = (this.settingsFor(document.uri).typing ?? {}) as Section;
    if (key === "\n" ? autoEnd : convertQuotes) {
      const { start } = change.range;
      const indent = change.text.replace(/^\r?\n/, "");
      const cursor = key === "{" ? start.translate(0, 1) : new vscode.Position(start.line + 1, indent.length);
      followKey(client, editor, key, cursor).catch((error) => client.error(`No edit follows a key.`, error, false));
    }
  }
}

/** Follows a function's name that was accepted from the list. */
async function completeCall(snippet: string, hasParameters: boolean): Promise<void> {
  await vscode.commands.executeCommand("editor.action.insertSnippet", { snippet });
  if (hasParameters) await vscode.commands.executeCommand("editor.action.triggerParameterHints");
}

/** VS Code moves a line to the left when `end` is typed, but not when it is accepted from the list. */
export function alignClosers<Result extends vscode.CompletionItem[] | vscode.CompletionList | null | undefined>(
  result: Result,
  document: vscode.TextDocument,
  position: vscode.Position,
): Result {
  if (result && /^\s*\w*$/.test(document.lineAt(position).text.slice(0, position.character))) {
    for (const item of Array.isArray(result) ? result : result.items) {
      if (typeof item.label === "string" && CLOSERS.includes(item.label)) item.command = REINDENT;
    }
  }
  return result;
}
