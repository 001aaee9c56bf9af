import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { createClient } from "./client";
import { chooseRuntimes } from "./runtimes";
import { findServer } from "./serverPath";
import { Status } from "./status";

const PATH_SETTING = "luau-ls.server.path";

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("luau-ls");
  const status = new Status(() => client);
  // One at a time, so that two restarts never leave two servers.
  let restarts = Promise.resolve();
  const restart = () => (restarts = restarts.then(deactivate).then(() => start(log, status)));

  context.subscriptions.push(
    log,
    status,
    vscode.commands.registerCommand("luau-ls.restart", restart),
    vscode.commands.registerCommand("luau-ls.showLog", () => log.show()),
    vscode.commands.registerCommand("luau-ls.chooseRuntimes", () => {
      const document = vscode.window.activeTextEditor?.document;
      return client?.isRunning() && document ? chooseRuntimes(client, document) : restart();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(PATH_SETTING) && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  // It fails for a server that has crashed or hangs, and the client then ends the process itself.
  await stopping?.dispose().catch(() => {});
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
