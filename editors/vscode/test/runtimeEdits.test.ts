import assert from "node:assert/strict";
import { test } from "node:test";
import { setRuntimeComment, setRuntimesKey } from "../src/runtimeEdits";

function edited(set: typeof setRuntimeComment, before: string, ...names: string[]): string {
  const { start, end, text } = set(before, names);
  return before.slice(0, start) + text + before.slice(end);
}

test("the comment goes below a shebang and hot comments", () => {
  const after = edited(setRuntimeComment, "#!/bin/lune\r\n--!strict\r\nreturn 1\r\n", "lune", "seal");
  assert.equal(after, "#!/bin/lune\r\n--!strict\r\n-- luau-ls: runtime lune, seal\r\nreturn 1\r\n");
  assert.equal(edited(setRuntimeComment, "--!strict", "lune"), "--!strict\n-- luau-ls: runtime lune\n");
});

test("an earlier comment is replaced or removed", () => {
  const before = "--!strict\n-- luau-ls: runtime zune\nreturn 1\n";
  assert.equal(edited(setRuntimeComment, before, "lune"), before.replace("zune", "lune"));
  assert.equal(edited(setRuntimeComment, before), "--!strict\nreturn 1\n");
  assert.equal(edited(setRuntimeComment, "return 1"), "return 1");
});

test("the key is set at the top level, and the rest of the file is kept", () => {
  const tables = '[rules]\nruntimes = "off"\n';
  assert.equal(edited(setRuntimesKey, `# Ours\n${tables}`, "lune"), `# Ours\nruntimes = ["lune"]\n${tables}`);
  const list = 'runtimes = [\n  "zune", # see [1]\n  "lute",\n]\nexclude = ["out"]\n';
  assert.equal(edited(setRuntimesKey, list, "lune", "seal"), 'runtimes = ["lune", "seal"]\nexclude = ["out"]\n');
  assert.equal(edited(setRuntimesKey, list), 'exclude = ["out"]\n');
});
