// A user's first minutes in a real VS Code. `editors/ci` runs it, with a copy of examples/unguarded in EXAMPLE.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test as plainTest } from "node:test";
import { openWorkbench, showingScreen } from "./workbench.mjs";

const { EXAMPLE } = process.env;

let page, close;
before(async () => ({ page, close } = await openWorkbench(EXAMPLE, "main.luau")));
after(() => close?.());

const test = (name, steps) => plainTest(name, () => showingScreen(page, steps()));

const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const problem = () => page.locator(".squiggly-warning, .squiggly-error").first();
const status = (hasText) => page.locator('.statusbar-item[id="luau-ls.luau-ls.runtimes"]', { hasText });

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function goToLastStatement() {
  await page.locator(".view-line", { hasText: "extra.jit" }).click();
  await press("Home");
}

async function pick(hasText) {
  await page.locator(".quick-input-list .monaco-list-row", { hasText }).first().click();
}

test("the unportable access is reported", () => problem().waitFor());

test("the status item names the runtimes", () => status(/seal, eryx|eryx, seal/).waitFor());

test("hover describes _RUNTIME, and gives the diagnostic", async () => {
  await goToLastStatement();
  await press(...Array("print(_R".length).fill("ArrowRight"), "Control+K", "Control+I");
  await see(".monaco-hover:visible", /_RUNTIME[^]*name/);
  await press("Escape");
});

test("completion offers its fields", async () => {
  await goToLastStatement();
  await page.keyboard.type("if _RUNTIME.");
  await page.locator(".suggest-widget .label-name", { hasText: /^name$/ }).waitFor();
  await press("Escape");
});

test("the guard clears the diagnostic", async () => {
  await page.keyboard.type('name == "seal" then ');
  await press("End");
  await page.keyboard.type(" end");
  await press("Escape");
  await see(".view-line", /^if\s_RUNTIME\.name\s==\s"seal"\sthen\sprint\(_RUNTIME\.extra\.jit\)\send$/);
  await problem().waitFor({ state: "detached" });
});

test("a hint shows an inferred type, and F2 renames", async () => {
  // Enter would accept a suggestion that came late.
  await press("End");
  await page.keyboard.insertText("\nlocal began = os.clock(); print(began)");
  await see(".view-line", /began:\snumber/);
  await press("ArrowLeft", "F2");
  await page.locator(".rename-input").fill("start");
  await press("Enter");
  await see(".view-line", /local\sstart.*print\(start\)/);
});

test("the status item changes the project's runtimes", async () => {
  await status(/seal/).click();
  await pick(/^lune$/);
  await page.locator(".quick-input-action", { hasText: "OK" }).click();
  await pick("The project");
  await status(/lune/).waitFor();
  assert.match(readFileSync(join(EXAMPLE, "luau-ls.toml"), "utf8"), /^runtimes = \[.*"lune"/);
  // lune does not set `_RUNTIME`.
  await problem().waitFor();
});

test("the server restarts", async () => {
  for (const command of ["Luau: Restart Server", "Luau: Show Server Log"]) {
    await press("F1");
    await page.locator(".quick-input-box input").fill(`>${command}`);
    await pick(command);
  }
  await page
    .locator(".panel .view-line", { hasText: /serves/ })
    .nth(1)
    .waitFor();
  await status(/lune/).waitFor();
});
