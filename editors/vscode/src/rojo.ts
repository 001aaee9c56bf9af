import { ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { findServer } from "./serverPath";

export interface RojoProject {
  folder: string;
  project: string;
  sourcemap: string;
}

/** Keeps a folder's sourcemap current until the process is killed. Does nothing without the project or `rojo`. */
export function watchSourcemap(
  { folder, project, sourcemap }: RojoProject,
  searchPath: string,
  log: (line: string) => void,
): ChildProcess | undefined {
  const projectFile = path.resolve(folder, project);
  if (!project || !existsSync(projectFile)) return undefined;
  const rojo = findServer({ setting: "rojo", trustedFolders: [], searchPath });
  if (!rojo) {
    log(`rojo is not on the PATH, so no sourcemap is made from ${project}`);
    return undefined;
  }
  const output = path.resolve(folder, sourcemap.replace(/^\$\{workspaceFolder\}/, ".") || "sourcemap.json");
  const command = ["sourcemap", projectFile, "--output", output, "--include-non-scripts", "--watch"];
  const child = spawn(rojo, command, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  child.stderr.on("data", (text) => log(`rojo: ${String(text).trimEnd()}`));
  child.on("error", (error) => log(`rojo could not start: ${error.message}`));
  child.on("exit", (code) => code && log(`rojo ended with the code ${code}. "Luau: Restart Server" starts it again`));
  return child;
}
