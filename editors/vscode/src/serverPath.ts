import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const ON_WINDOWS = process.platform === "win32";
const EXECUTABLE = ON_WINDOWS ? "luau-ls.exe" : "luau-ls";
const ENVIRONMENTS = [".venv", "venv"];

export interface Search {
  setting: string;
  /** Empty in an untrusted workspace, so that nothing in it is ever run. */
  trustedFolders: string[];
  searchPath: string;
}

/** A setting that names no executable finds nothing: running some other server in its place would hide the mistake. */
export function findServer({ setting, trustedFolders, searchPath }: Search): string | undefined {
  // A relative entry would be resolved against the workspace.
  const onPath = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  if (setting) {
    const named = setting.replace(/^~(?=[\\/])/, () => homedir()).replace(/^\$\{workspaceFolder\}/, ".");
    const bases = path.isAbsolute(named) ? [""] : path.basename(named) === named ? onPath : trustedFolders;
    const files = bases.map((base) => path.resolve(base, named));
    return files.flatMap((file) => (ON_WINDOWS ? [`${file}.exe`, file] : [file])).find(isExecutable);
  }
  const scripts = ON_WINDOWS ? "Scripts" : "bin";
  const environments = trustedFolders.flatMap((folder) => ENVIRONMENTS.map((name) => path.join(folder, name, scripts)));
  return [...environments, ...onPath].map((folder) => path.join(folder, EXECUTABLE)).find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
