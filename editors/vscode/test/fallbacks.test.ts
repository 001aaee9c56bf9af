import assert from "node:assert/strict";
import { test } from "node:test";
import { withFallbacks } from "../src/fallbacks";

const unset = { definitions: [], documentation: [], sourcemap: "" };
const theirs: Record<string, unknown> = {
  "types.definitionFiles": { "@game": "types/game.d.luau", "@remote": "https://example.com/remote.d.luau" },
  "types.documentationFiles": ["docs.json"],
  "sourcemap.sourcemapFile": "out/map.json",
};

test("luau-lsp's settings fill the gaps", () => {
  const expected = { definitions: ["types/game.d.luau"], documentation: ["docs.json"], sourcemap: "out/map.json" };
  assert.deepEqual(
    withFallbacks(unset, (key) => theirs[key]),
    expected,
  );
});

test("our own settings win", () => {
  const ours = { definitions: ["a.d.luau"], documentation: ["a.json"], sourcemap: "a.json", runtimes: ["lune"] };
  assert.deepEqual(
    withFallbacks(ours, (key) => theirs[key]),
    ours,
  );
});

test("a sourcemap that is turned off is not used", () => {
  assert.equal(withFallbacks(unset, (key) => key !== "sourcemap.enabled" && theirs[key]).sourcemap, "");
});
