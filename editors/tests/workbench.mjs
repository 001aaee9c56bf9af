// Starts VS Code's real workbench and extension host (code-server), with the packaged extension, in a browser.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

// Only ends a test that has already failed.
export const PATIENCE_MS = 60_000;

const { EDITOR_TOOLS, CHROMIUM } = process.env;
const { chromium } = createRequire(join(EDITOR_TOOLS, "package.json"))("playwright-core");
const CODE_SERVER = join(EDITOR_TOOLS, "node_modules/code-server/out/node/entry.js");
const EXTENSION = join(import.meta.dirname, "../vscode/luau-ls.vsix");

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  // So that typed text is exactly what the buffer gets.
  "editor.autoClosingQuotes": "never",
  "editor.acceptSuggestionOnCommitCharacter": false,
  "files.autoSave": "off",
  "git.enabled": false,
};

export async function openWorkbench(folder, file, viewport = { width: 1100, height: 650 }) {
  const home = mkdtempSync(join(tmpdir(), "luau-ls-vscode-"));
  mkdirSync(join(home, "User"));
  writeFileSync(join(home, "User/settings.json"), JSON.stringify(SETTINGS));
  const command = [CODE_SERVER, "--user-data-dir", home, "--config", join(home, "config.yaml")];
  // VSCODE_CLI keeps this PATH, which would otherwise give way to that of a login shell.
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1" };
  execFileSync(process.execPath, [...command, "--install-extension", EXTENSION], { env });

  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
  const flags = ["--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn(process.execPath, [...command, "--bind-addr=127.0.0.1:0", ...flags], {
    env,
    stdio: ["ignore", "pipe", "inherit"],
    // A process group of its own, so that the extension host and the language server end with it.
    detached: true,
  });
  const ended = once(server, "exit");
  const close = async () => {
    await browser.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    const url = new URL(await addressOf(server));
    url.searchParams.set("folder", folder);
    url.searchParams.set("payload", JSON.stringify([["openFile", `vscode-remote://${url.host}${join(folder, file)}`]]));
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(url.href);
    await page.locator(".view-line").first().waitFor();
    return { page, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error("code-server ended before it listened")));
    createInterface(server.stdout).on("line", (line) => {
      const address = /listening on (http:\S+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
  });
}
