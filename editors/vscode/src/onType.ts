import * as vscode from "vscode";
import { DocumentOnTypeFormattingRequest, LanguageClient } from "vscode-languageclient/node";

/** One undo takes back a key and what followed it. */
export const NO_UNDO_STOPS = { undoStopBefore: false, undoStopAfter: false };
/** The editor refuses an edit if a key came in between. */
export const MOST_ATTEMPTS = 20;

/**
 * Asks the server what should follow a key, and makes those edits. The user types on meanwhile, at `cursor`. So an
 * edit before it keeps its distance from the start of the text, and one after it its distance from the end.
 */
export async function followKey(
  client: LanguageClient,
  editor: vscode.TextEditor,
  key: string,
  cursor: vscode.Position,
): Promise<void> {
  const { document, options } = editor;
  const { version } = document;
  const [text, lineCount, at] = [document.getText(), document.lineCount, document.offsetAt(cursor)];
  const lines = text.split("\n");
  const offsetOf = ({ line, character }: { line: number; character: number }) =>
    lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  // The client's own listener has yet to pass the key on.
  await new Promise((resolve) => setTimeout(resolve));
  if (document.version !== version) return;
  const edits = await client.sendRequest(DocumentOnTypeFormattingRequest.type, {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    position: client.code2ProtocolConverter.asPosition(cursor),
    ch: key,
    options: { tabSize: Number(options.tabSize), insertSpaces: Boolean(options.insertSpaces) },
  });

  for (let attempt = 0; edits?.length && attempt < MOST_ATTEMPTS; attempt++) {
    const now = document.getText();
    const growth = now.length - text.length;
    const isIntact = growth >= 0 && now.startsWith(text.slice(0, at)) && now.endsWith(text.slice(at));
    // After another Enter, the user may have closed the block.
    if (!isIntact || (key === "\n" && document.lineCount !== lineCount)) return;
    const placed = edits.map(({ range, newText }) => {
      const [start, end] = [offsetOf(range.start), offsetOf(range.end)];
      const shift = start < at ? 0 : growth;
      const moved = new vscode.Range(document.positionAt(start + shift), document.positionAt(end + shift));
      return vscode.TextEdit.replace(moved, newText);
    });
    if (await apply(editor, placed)) return;
  }
}

function apply(editor: vscode.TextEditor, edits: vscode.TextEdit[]): Thenable<boolean> {
  const [first] = edits;
  const cursor = editor.selection.active;
  if (edits.length === 1 && first?.range.isEmpty && first.range.start.isEqual(cursor)) {
    // Only a snippet leaves the cursor before its text. From the start of the line, it is given no more indentation.
    const line = new vscode.Range(cursor.with({ character: 0 }), cursor);
    const snippet = new vscode.SnippetString().appendText(editor.document.getText(line));
    return editor.insertSnippet(snippet.appendTabstop(0).appendText(first.newText), line, NO_UNDO_STOPS);
  }
  return editor.edit(
    (builder) => edits.forEach(({ range, newText }) => builder.replace(range, newText)),
    NO_UNDO_STOPS,
  );
}
