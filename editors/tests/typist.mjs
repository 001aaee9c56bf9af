// Types into VS Code as a person does: key by key, leaving indentation to the editor, with a look before each Enter.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { PATIENCE_MS } from "./workbench.mjs";

// These only set the pace. Whatever must have happened before a key is waited for.
const KEY_MS = 40;
const GLANCE_MS = 250;
const LIST_MS = 2000;

const ENDS_IN_WORD = /\b[A-Za-z_]\w*$/;
const SHOWS_NO_LIST = /^(?:end|else|local \w+)$|^--|^Reads | -- /;

/** Runs in the browser. `mtk1` is the class of plain text. */
function isCursorLineColoured() {
  const editor = document.querySelector(".monaco-editor.focused");
  const { top, height } = editor.querySelector(".cursor").getBoundingClientRect();
  return [...editor.querySelectorAll(".view-line span[class^=mtk]:not(.mtk1)")].some((span) => {
    const box = span.getBoundingClientRect();
    return box.top < top + height / 2 && top + height / 2 < box.bottom;
  });
}

export class Typist {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
    this.list = page.locator(".suggest-widget.visible .monaco-list-row.focused");
  }

  async open(name) {
    this.file = join(this.folder, name);
    await this.page.locator(".explorer-item", { hasText: name }).dblclick();
    await this.page.locator(".tab.active", { hasText: name }).waitFor();
    await this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-lines`).click();
    await this.page.locator('.statusbar-item[id="luau-ls.luau-ls.runtimes"] .codicon-vm').waitFor();
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: KEY_MS });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key, { delay: KEY_MS });
  }

  cursorIsAt(line, column) {
    const hasText = new RegExp(`Ln ${line}, Col ${column}\\b`);
    return this.page.locator('.statusbar-item[id="status.editor.selection"]', { hasText }).waitFor();
  }

  /** VS Code drops a list that comes after the next word has begun. Typing the last letter again asks for another. */
  async waitForList(typed) {
    for (let timeout = LIST_MS; ; timeout *= 2) {
      try {
        return await this.list.waitFor({ timeout });
      } catch (error) {
        if (timeout > PATIENCE_MS / 2) throw error;
        await this.press("Backspace", typed.at(-1));
      }
    }
  }

  /** Types a start, and takes the suggestion that is then first. */
  async accept(start, label, key = "Enter") {
    await this.type(start);
    await this.waitForList(start);
    await this.list.locator(".label-name", { hasText: new RegExp(`^${label}$`) }).waitFor();
    await this.press(key);
  }

  /** VS Code neither indents nor closes brackets in a line until its highlighting has got there. */
  async startLine(code) {
    await this.type(code.slice(0, 1));
    if (/^\w/.test(code)) await this.page.waitForFunction(isCursorLineColoured);
    await this.type(code.slice(1));
  }

  async write(text) {
    const lines = text.trimEnd().split("\n");
    for (const [index, line] of lines.entries()) {
      const code = line.trimStart();
      await this.startLine(code);
      if (code) await this.cursorIsAt(index + 1, line.length + 1);
      // An open list is what could take the Enter.
      if (ENDS_IN_WORD.test(code) && !SHOWS_NO_LIST.test(code)) await this.waitForList(code);
      await pause(GLANCE_MS);
      // The editor has put the partner of a bracket that ended its line on a line of its own.
      if (/^\s*[)}]/.test(lines[index + 1] ?? "")) await this.press("Escape", "ArrowDown", "End", "Home");
      else await this.press("Enter");
    }
  }

  /** Saves until the file is as expected, since an edit of the extension's may be on its way. */
  async expect(text) {
    const deadline = Date.now() + PATIENCE_MS;
    while (readFileSync(this.file, "utf8") !== text && Date.now() < deadline) {
      await this.press("Control+S");
      await pause(GLANCE_MS);
    }
    assert.equal(readFileSync(this.file, "utf8"), text);
  }
}
