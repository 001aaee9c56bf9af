/** Offsets are indexes into the text. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

const COMMENT = /^[ \t]*--[ \t]*luau-ls:[ \t]*runtime\b.*(?:\r?\n)?/m;
const SHEBANG_AND_HOT_COMMENTS = /^(?:(?:#!|--!).*(?:\r?\n|$))*/;
const TOML_KEY = /^[ \t]*["']?runtimes["']?[ \t]*=[ \t]*(?:\[(?:[^\]#]|#.*$)*\]|.*)[ \t]*(?:\r?\n)?/m;
const TOML_TABLE = /^[ \t]*\[/m;
const TOML_HEADER_COMMENTS = /^(?:#.*(?:\r?\n|$))*/;

export function hasRuntimeComment(source: string): boolean {
  return COMMENT.test(source);
}

/** Sets a Luau file's runtime comment. With no names, removes it. */
export function setRuntimeComment(source: string, names: string[]): Splice {
  const line = names.length ? `-- luau-ls: runtime ${names.join(", ")}` : "";
  return setLine(source, COMMENT.exec(source), SHEBANG_AND_HOT_COMMENTS, line);
}

/** Sets `runtimes` in a `luau-ls.toml`, and leaves the rest as it was written. With no names, removes it. */
export function setRuntimesKey(toml: string, names: string[]): Splice {
  const line = names.length ? `runtimes = [${names.map((name) => JSON.stringify(name)).join(", ")}]` : "";
  const topLevel = toml.slice(0, TOML_TABLE.exec(toml)?.index);
  return setLine(toml, TOML_KEY.exec(topLevel), TOML_HEADER_COMMENTS, line);
}

function setLine(text: string, old: RegExpExecArray | null, header: RegExp, line: string): Splice {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  if (old) {
    return { start: old.index, end: old.index + old[0].length, text: line && line + newline };
  }
  const start = header.exec(text)?.[0].length ?? 0;
  const before = start > 0 && text[start - 1] !== "\n" ? newline : "";
  return { start, end: start, text: line && before + line + newline };
}
