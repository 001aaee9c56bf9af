import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { hasRuntimeComment, setRuntimeComment, setRuntimesKey, Splice } from "./runtimeEdits";

const CONFIG_FILE = "luau-ls.toml";

/** The result of `luau-ls/runtimes`. */
export interface Runtimes {
  runtimes: string[];
  reason: string;
  isDetected: boolean;
  known: string[];
}

export function requestRuntimes(client: LanguageClient, document: vscode.TextDocument): Promise<Runtimes> {
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  return client.sendRequest("luau-ls/runtimes", { textDocument });
}

/** Asks which runtimes and for which files, and records that where `luau-ls check` reads it too. */
export async function chooseRuntimes(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const current = await requestRuntimes(client, document);
  const items = [...new Set([...current.known, ...current.runtimes])].map((label) => ({
    label,
    picked: current.runtimes.includes(label),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    title: "Which runtimes must this code work on?",
    placeHolder: "Choose none to have them detected from the project",
  });
  if (!picked) return;
  const names = picked.map((item) => item.label);

  const config = await nearestConfig(document.uri);
  const places = [
    ...(config ? [{ label: "The project", description: vscode.workspace.asRelativePath(config), config }] : []),
    { label: "This file", description: "a comment at its top", config: undefined },
  ];
  const place = await vscode.window.showQuickPick(places, { title: "Where does that apply?" });
  if (!place) return;
  if (place.config) {
    await writeConfig(place.config, names);
    warnIfOverridden(document);
  } else {
    await apply(document, setRuntimeComment(document.getText(), names));
  }
}

/** The config file that governs a file, or else where its workspace folder's would be. */
async function nearestConfig(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  const root = vscode.workspace.getWorkspaceFolder(file)?.uri;
  if (!root) return undefined;
  const parent = (uri: vscode.Uri) => vscode.Uri.joinPath(uri, "..");
  for (let folder = parent(file); folder.path.length > root.path.length; folder = parent(folder)) {
    const config = vscode.Uri.joinPath(folder, CONFIG_FILE);
    if (await exists(config)) return config;
  }
  return vscode.Uri.joinPath(root, CONFIG_FILE);
}

async function writeConfig(config: vscode.Uri, names: string[]): Promise<void> {
  if (await exists(config)) {
    const document = await vscode.workspace.openTextDocument(config);
    await apply(document, setRuntimesKey(document.getText(), names));
    await document.save();
  } else if (names.length) {
    await vscode.workspace.fs.writeFile(config, Buffer.from(setRuntimesKey("", names).text));
  }
}

function warnIfOverridden(document: vscode.TextDocument): void {
  if (hasRuntimeComment(document.getText())) {
    void vscode.window.showWarningMessage(`This file's "-- luau-ls: runtime" comment overrides ${CONFIG_FILE}.`);
  } else if (vscode.workspace.getConfiguration("luau-ls", document).get<string[]>("runtimes")?.length) {
    void vscode.window.showWarningMessage(`The setting luau-ls.runtimes overrides ${CONFIG_FILE}.`);
  }
}

async function apply(document: vscode.TextDocument, { start, end, text }: Splice): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  if (!(await vscode.workspace.applyEdit(edit))) {
    throw new Error(`${vscode.workspace.asRelativePath(document.uri)} could not be edited`);
  }
}

async function exists(file: vscode.Uri): Promise<boolean> {
  try {
    await vscode.workspace.fs.stat(file);
    return true;
  } catch {
    return false;
  }
}
