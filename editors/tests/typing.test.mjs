// Ordinary code, typed key by key into a real VS Code, comes out as it was meant.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";
import { Typist } from "./typist.mjs";
import { useWorkbench } from "./workbench.mjs";

// The last requires the first.
const MODULES = ["stack.luau", "options.luau", "report.luau"];

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

describe("with the default settings", () => {
  // `Reducer` is there to be imported, which `Red` must not do.
  const test = useWorkbench({ files: { ...empty(...MODULES, "accepted.luau"), "Reducer.luau": "return {}\n" } });

  for (const name of MODULES) {
    test(`${name} is typed`, async (page, folder) => {
      const typist = new Typist(page, folder);
      // VS Code indents a new file with four spaces.
      const text = readFileSync(join(import.meta.dirname, "modules", name), "utf8").replaceAll("\t", "    ");
      await typist.open(name);
      await typist.write(text);
      await typist.expect(text);
    });
  }

  test("Enter and Tab still complete an unfinished word", async (page, folder) => {
    const typist = new Typist(page, folder);
    await typist.open("accepted.luau");
    await typist.accept("local fu", "function", "Tab");
    await typist.type(" f(enemy)\n");
    await typist.startLine("return ");
    await typist.accept("tostr", "tostring");
    await page.locator(".parameter-hints-widget.visible").waitFor();
    await typist.type("enemy)\n");
    await typist.startLine("e");
    await typist.accept("n", "end");
    await typist.expect("local function f(enemy)\n    return tostring(enemy)\nend");
  });
});

describe("with automatic end and backticks", () => {
  const settings = { "luau-ls.typing.autoEnd": true, "luau-lsp.format.convertQuotes": true };
  const test = useWorkbench({ files: empty("main.luau"), settings });

  test("blocks are closed and quotes converted, while typing goes on", async (page, folder) => {
    const typist = new Typist(page, folder);
    await typist.open("main.luau");
    const lines = ["local function f(name)", "    if name then", "        pcall(function()"];
    const closers = ["end", "    end", "        end)"];
    for (const [index, line] of lines.entries()) {
      await typist.startLine(line.trimStart() + "\n");
      await page
        .locator(".view-line", { hasText: /^\s*end/ })
        .nth(index)
        .waitFor();
    }
    await typist.startLine('print("hello {name}');
    await typist.expect([...lines, "            print(`hello {name}`)", ...closers.reverse()].join("\n"));
  });
});
