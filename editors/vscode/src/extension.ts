import { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { Client, settingsFor } from "./client";
import { describeFailedStart, withoutLinks } from "./messages";
import { watchSourcemap } from "./rojo";
import { chooseRuntimes } from "./runtimes";
import { findServer } from "./serverPath";
import { Status } from "./status";
import { Typing } from "./typing";

const PATH_SETTING = "luau-ls.server.path";
const SETTLING_MS = 500;
const ROJO_SETTINGS = ["luau-ls.rojo", "luau-ls.sourcemap", "luau-lsp.sourcemap"];

type Command = [name: string, ...args: unknown[]];

let client: Client | undefined;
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
    new Typing(() => client, settingsFor),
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
    const starting = (client = new Client(command, log));
    client.onDidChangeState(() => status.update());
    client.onNotification("luau-ls/projectChanged", () => status.update());
    await client.start().catch((error) => void explainFailedStart(command, starting, error));
  } else {
    void explainMissingServer(setting);
  }
  await status.update();
}

async function explainFailedStart(command: string, failed: Client, error: unknown): Promise<void> {
  // Its last words can arrive after the news that it has ended.
  await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
  await offerRemedies(describeFailedStart(command, failed.errorOutput, error), { "Show Log": ["luau-ls.showLog"] });
}

function explainMissingServer(setting: string): Promise<void> {
  const problem = setting
    ? `The setting ${PATH_SETTING} names ${withoutLinks(setting)}, which is not an executable.`
    : 'The luau-ls server was not found. Install it with "pipx install ." in its checkout, or set its path.';
  const trust = vscode.workspace.isTrusted ? "" : " This workspace is not trusted, so no server inside it is used.";
  return offerRemedies(problem + trust);
}

async function offerRemedies(problem: string, more: Record<string, Command> = {}): Promise<void> {
  const commands: Record<string, Command> = {
    "Try Again": ["luau-ls.restart"],
    "Set Path": openPathSetting(),
    ...more,
  };
  const choice = await vscode.window.showErrorMessage(problem, ...Object.keys(commands));
  const command = commands[choice ?? ""];
  if (command) await vscode.commands.executeCommand(...command);
}

/** The tab whose value counts. In a remote window, the user's own tab does not even list the setting. */
function openPathSetting(): Command {
  const isInWorkspace = vscode.workspace.getConfiguration().inspect(PATH_SETTING)?.workspaceValue !== undefined;
  const tab = isInWorkspace && vscode.workspace.isTrusted ? "Workspace" : vscode.env.remoteName ? "Remote" : "";
  return [`workbench.action.open${tab}Settings`, { query: PATH_SETTING }];
}
