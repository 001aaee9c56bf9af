import assert from "node:assert/strict";
import { test } from "node:test";
import { withFallbacks } from "../src/fallbacks";

const defaults = {
  definitions: [],
  documentation: [],
  sourcemap: "",
  rojo: { project: "default.project.json" },
  inlayHints: { parameterNames: true, returnTypes: true },
};
const theirs = {
  "luau-lsp.types.definitionFiles": { "@game": "types/game.d.luau", "@remote": "https://example.com/remote.d.luau" },
  "luau-lsp.types.documentationFiles": ["docs.json"],
  "luau-lsp.sourcemap.sourcemapFile": "out/map.json",
  "luau-lsp.sourcemap.rojoProjectFile": "dev.project.json",
  "luau-lsp.inlayHints.parameterNames": "none",
};

const settings = (written: Record<string, unknown>) => withFallbacks(defaults, (key) => written[key]);

test("luau-lsp's settings fill the gaps", () => {
  assert.deepEqual(settings(theirs), {
    definitions: ["types/game.d.luau"],
    documentation: ["docs.json"],
    sourcemap: "out/map.json",
    rojo: { project: "dev.project.json" },
    inlayHints: { parameterNames: false, returnTypes: true },
  });
});

test("our own settings win", () => {
  const keys = ["definitions", "documentation", "sourcemap", "rojo.project", "inlayHints.parameterNames"];
  assert.deepEqual(settings({ ...theirs, ...Object.fromEntries(keys.map((key) => [`luau-ls.${key}`, ""])) }), defaults);
});

test("a sourcemap that is turned off is neither used nor made", () => {
  const { sourcemap, rojo } = settings({ ...theirs, "luau-lsp.sourcemap.enabled": false });
  assert.deepEqual([sourcemap, rojo], ["", { project: "" }]);
});

test("what luau-lsp did while typing goes on", () => {
  const { typing } = settings({ "luau-lsp.autocompleteEnd": true, "luau-lsp.format.convertQuotes": true });
  assert.deepEqual(typing, { autoEnd: true, convertQuotes: true });
});
