import { copyFileSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
});
copyFileSync("../../server/luau_ls/workspace/luau-ls.schema.json", "dist/luau-ls.schema.json");
copyFileSync("../../LICENSE", "LICENSE");
