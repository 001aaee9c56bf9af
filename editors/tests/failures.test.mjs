// What a real VS Code shows when the set-up is wrong.

import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";
import { useWorkbench } from "./workbench.mjs";

describe("a server that exits at start", () => {
  const server = ".venv/bin/luau-ls";
  const test = useWorkbench({
    files: { "main.luau": "return 1\n", [server]: "#!/bin/sh\necho 'No module named `pygls`' >&2\nexit 1\n" },
    prepare: (folder) => chmodSync(join(folder, server), 0o755),
  });

  test("gives one notification, with its path and its error", async (page, folder) => {
    await page.locator(".notification-list-item", { hasText: "did not start" }).waitFor();
    // Toasts are few and fade, but the notification centre keeps them all.
    await page.locator('.statusbar-item[id="status.notifications"]').click();
    const messages = page.locator(".notifications-center .notification-list-item-message", { hasText: /server|luau/i });
    await messages.first().waitFor();
    assert.deepEqual(await messages.allInnerTexts(), [
      `The server at ${join(folder, server)} did not start: No module named "pygls"`,
    ]);
  });

  test("Set Path shows the setting in the remote window's tab", async (page) => {
    await page.locator(".notifications-center .monaco-button", { hasText: "Set Path" }).click();
    await page.locator(".settings-tabs-widget .action-label.checked", { hasText: "Remote" }).waitFor();
    await page.locator('.setting-item-contents[data-key="luau-ls.server.path"]').waitFor();
  });
});

describe("a setting that names a missing file", () => {
  const test = useWorkbench({
    files: { "main.luau": "-- luau-ls: runtime lune\nreturn 1\n" },
    settings: { "luau-ls.definitions": ["gone.d.luau"] },
  });

  test("is reported, and neither that nor the status item shows backticks", async (page, folder) => {
    await page.locator('.statusbar-item[id="status.notifications"]').click();
    const hasText = `the setting luau-ls.definitions names ${join(folder, "gone.d.luau")}, which does not exist`;
    await page.locator(".notifications-center .notification-list-item-message", { hasText }).waitFor();
    await page.locator('.statusbar-item[id="luau-ls.luau-ls.runtimes"]', { hasText: "lune" }).hover();
    await page.locator(".workbench-hover", { hasText: `from the file's "luau-ls: runtime" comment` }).waitFor();
  });
});
