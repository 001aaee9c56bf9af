import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { watchSourcemap } from "../src/rojo";

const folder = mkdtempSync(join(tmpdir(), "rojo "));
after(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "default.project.json"), "{}");
// It stands in for Rojo, and says how it was called.
writeFileSync(join(folder, "rojo"), '#!/bin/sh\nprintf "%s|" "$@" >&2\n', { mode: 0o755 });

const wanted = { folder, project: "default.project.json", sourcemap: "" };

test("rojo watches the project", async () => {
  const lines: string[] = [];
  await once(
    watchSourcemap(wanted, folder, (line) => lines.push(line))!,
    "close",
  );
  const files = `${join(folder, "default.project.json")}|--output|${join(folder, "sourcemap.json")}`;
  assert.deepEqual(lines, [`rojo: sourcemap|${files}|--include-non-scripts|--watch|`]);
});

test("nothing runs without a project, and a missing rojo is logged", () => {
  const lines: string[] = [];
  const log = (line: string) => lines.push(line);
  assert.equal(watchSourcemap({ ...wanted, project: "" }, folder, log), undefined);
  assert.equal(watchSourcemap({ ...wanted, project: "other.project.json" }, folder, log), undefined);
  assert.equal(watchSourcemap(wanted, "", log), undefined);
  assert.deepEqual(lines, ["rojo is not on the PATH, so no sourcemap is made from default.project.json"]);
});
