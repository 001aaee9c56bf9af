import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { findServer } from "../src/serverPath";

const root = mkdtempSync(path.join(tmpdir(), "luau-ls-"));
after(() => rmSync(root, { recursive: true }));

function install(...folder: string[]): string {
  const file = path.join(root, ...folder, process.platform === "win32" ? "luau-ls.exe" : "luau-ls");
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode: 0o755 });
  return file;
}

const project = path.join(root, "project");
const inEnvironment = install("project", ".venv", process.platform === "win32" ? "Scripts" : "bin");
const inTools = install("project", "tools");
const onPath = install("bin");
const trusted = { setting: "", trustedFolders: [project], searchPath: path.dirname(onPath) };
const untrusted = { ...trusted, trustedFolders: [] };

test("the setting comes first, then the virtual environment, then the PATH", () => {
  assert.equal(findServer({ ...trusted, setting: inTools }), inTools);
  assert.equal(findServer({ ...trusted, setting: "${workspaceFolder}/tools/luau-ls" }), inTools);
  assert.equal(findServer({ ...trusted, setting: "luau-ls" }), onPath);
  assert.equal(findServer(trusted), inEnvironment);
  assert.equal(findServer({ ...trusted, trustedFolders: [root] }), onPath);
});

test("a wrong setting finds nothing", () => {
  assert.equal(findServer({ ...trusted, setting: "tools/missing" }), undefined);
  assert.equal(findServer({ ...trusted, setting: project }), undefined);
});

test("nothing in an untrusted workspace is found", () => {
  assert.equal(findServer(untrusted), onPath);
  assert.equal(findServer({ ...untrusted, setting: "tools/luau-ls" }), undefined);
  assert.equal(findServer({ ...untrusted, searchPath: path.relative(".", path.dirname(inTools)) }), undefined);
});
