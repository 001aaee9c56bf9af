import { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { createClient, settingsFor } from "./client";
import { watchSourcemap } from "./rojo";
import { chooseRuntimes } from "./runtimes";
import { findServer } from "./serverPath";
import { Status } from "./status";

const PATH_SETTING = "luau-ls.server.path";
const SETTLING_MS = 500;
const ROJO_SETTINGS = ["luau-ls.rojo", "luau-ls.sourcemap", "luau-lsp.sourcemap"];

let client: LanguageClient | undefined;
let rojos: ChildProcess[] = [];

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("luau-ls");
  const status = new Status(() => client);
  // One at a time, so that two restarts never leave two servers.
  let restarts = Promise.resolve();
  const restart = () => (restarts = restarts.then(deactivate).then(() => start(log, status)));
  // The client is still telling the old server of the change, and would show an error if it were stopped now.
  let timer: NodeJS.Timeout | undefined;
  const restartSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(restart, SETTLING_MS);
  };

  context.subscriptions.push(
    log,
    status,
    vscode.commands.registerCommand("luau-ls.restart", restart),
    vscode.commands.registerCommand("luau-ls.showLog", () => log.show(true)),
    vscode.commands.registerCommand("luau-ls.chooseRuntimes", () => {
      const document = vscode.window.activeTextEditor?.document;
      return client?.isRunning() && document ? chooseRuntimes(client, document) : restart();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(() => startRojo(log)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(PATH_SETTING)) restartSoon();
      else if (ROJO_SETTINGS.some((key) => event.affectsConfiguration(key))) startRojo(log);
    }),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  stopRojo();
  const stopping = client;
  client = undefined;
  // It fails for a server that has crashed or hangs, and the client then ends the process itself.
  await stopping?.dispose().catch(() => {});
}

function stopRojo(): void {
  for (const rojo of rojos) rojo.kill();
  rojos = [];
}

function startRojo(log: vscode.OutputChannel): void {
  stopRojo();
  for (const { uri } of (vscode.workspace.isTrusted && vscode.workspace.workspaceFolders) || []) {
    const { rojo, sourcemap } = settingsFor(uri) as { rojo?: { project?: unknown }; sourcemap?: unknown };
    const project = { folder: uri.fsPath, project: String(rojo?.project ?? ""), sourcemap: String(sourcemap ?? "") };
    const child = watchSourcemap(project, process.env.PATH ?? "", (line) => log.appendLine(line));
    if (child) rojos.push(child);
  }
}

async function start(log: vscode.OutputChannel, status: Status): Promise<void> {
  const setting = vscode.workspace.getConfiguration().get(PATH_SETTING, "");
  const folders = vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? [];
  const command = findServer({
    setting,
    trustedFolders: vscode.workspace.isTrusted ? folders : [],
    searchPath: process.env.PATH ?? "",
  });
  if (command) {
    log.appendLine(`Starting ${command}`);
    startRojo(log);
    client = createClient(command, log);
    client.onDidChangeState(() => status.update());
    client.onNotification("luau-ls/projectChanged", () => status.update());
    // The client tells the user why it could not start.
    await client.start().catch(() => {});
  } else {
    void explainMissingServer(setting);
  }
  await status.update();
}

async function explainMissingServer(setting: string): Promise<void> {
  const problem = setting
    ? `The setting ${PATH_SETTING} names no executable.`
    : "The luau-ls server was not found. Install it with `pipx install .` in its checkout, or set its path.";
  const trust = vscode.workspace.isTrusted ? "" : " This workspace is not trusted, so no server inside it is used.";
  const commands: Record<string, [string, ...string[]]> = {
    "Try Again": ["luau-ls.restart"],
    "Set Path": ["workbench.action.openSettings", PATH_SETTING],
  };
  const choice = await vscode.window.showErrorMessage(problem + trust, ...Object.keys(commands));
  const command = commands[choice ?? ""];
  if (command) await vscode.commands.executeCommand(...command);
}
