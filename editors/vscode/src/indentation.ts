import * as vscode from "vscode";
import { closesBlock, continuesValue, indentOf } from "./lines";
import { MOST_ATTEMPTS, NO_UNDO_STOPS } from "./onType";

/** VS Code moves a line to the left at the `d` of `end`. This moves it back when that turns out to be `endPos`. */
export class IndentKeeper {
  private cursorLine: { document: vscode.TextDocument; line: number; text: string } | undefined;
  private moved: { document: vscode.TextDocument; line: number; from: string; to: string } | undefined;

  /** To be called after each change and each move of the cursor, so that a change can be compared with before. */
  watch(document: vscode.TextDocument, line: number): void {
    this.cursorLine = { document, line, text: document.lineAt(line).text };
  }

  changed(editor: vscode.TextEditor, change: vscode.TextDocumentContentChangeEvent): void {
    const { document } = editor;
    const line = change.range.start.line;
    const [before, text] = [this.cursorLine, document.lineAt(line).text];
    const isOnOneLine = change.range.isSingleLine && !change.text.includes("\n");
    if (isOnOneLine && before?.document === document && before.line === line) {
      const [from, to] = [indentOf(before.text), indentOf(text)];
      if (from !== to && !closesBlock(before.text) && closesBlock(text)) this.moved = { document, line, from, to };
    }
    this.watch(document, line + change.text.split("\n").length - 1);

    const moved = this.moved;
    if (moved?.document !== document || moved.line !== line || indentOf(text) !== moved.to) {
      this.moved = undefined;
    } else if (
      text.trim() &&
      (!closesBlock(text) || continuesValue(text, document.lineAt(Math.max(line - 1, 0)).text))
    ) {
      // A further key makes the editor refuse this edit, and then leads here again.
      const indent = new vscode.Range(line, 0, line, moved.to.length);
      void editor.edit((edit) => edit.replace(indent, moved.from), NO_UNDO_STOPS);
    }
  }

  forget(): void {
    this.moved = undefined;
  }
}

/** VS Code clears the indentation of a line that Enter leaves blank, but not when a closing bracket was on it. */
export async function clearBlankLine(editor: vscode.TextEditor, line: number): Promise<void> {
  const { document } = editor;
  if (!/^\s*[)}]/.test(document.lineAt(line + 1).text)) return;
  for (let attempt = 0; attempt < MOST_ATTEMPTS && line < document.lineCount; attempt++) {
    const { range, isEmptyOrWhitespace } = document.lineAt(line);
    if (range.isEmpty || !isEmptyOrWhitespace) return;
    if (await editor.edit((edit) => edit.delete(range), NO_UNDO_STOPS)) return;
  }
}
