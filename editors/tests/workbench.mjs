// Starts VS Code's real workbench and extension host (code-server), with the packaged extension, in a browser.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";

// Only ends a test that has already failed.
export const PATIENCE_MS = 60_000;

const { EDITOR_TOOLS, CHROMIUM } = process.env;
const { chromium } = createRequire(join(EDITOR_TOOLS, "package.json"))("playwright-core");
const CODE_SERVER = join(EDITOR_TOOLS, "node_modules/code-server/out/node/entry.js");
const EXTENSION = join(import.meta.dirname, "../vscode/luau-ls.vsix");

// Nothing here bears on typing, which is tested as a new user has it.
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  // As on the desktop.
  "files.autoSave": "off",
  "git.enabled": false,
};

/** Opens a new folder with these files for the tests of a suite, and gives the function that declares each. */
export function useWorkbench({ files, settings, prepare }) {
  let folder, page, close;
  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "luau-ls-project-"));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    prepare?.(folder);
    ({ page, close } = await openWorkbench(folder, Object.keys(files)[0], settings));
  });
  after(async () => {
    await close?.();
    rmSync(folder, { recursive: true, force: true });
  });
  return (name, steps) => test(name, () => showingScreen(page, steps(page, folder)));
}

/** A failure shows what was on the screen. */
export function showingScreen(page, steps) {
  return steps.catch(async (error) => {
    throw new Error(`${error.message}\n${await page.locator(".monaco-workbench").innerText()}`);
  });
}

export async function openWorkbench(folder, file, settings = {}, viewport = { width: 1100, height: 650 }) {
  const home = mkdtempSync(join(tmpdir(), "luau-ls-vscode-"));
  mkdirSync(join(home, "User"));
  writeFileSync(join(home, "User/settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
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
