export type Section = Record<string, unknown>;

/** Our switches, each with the one of luau-lsp that means the same. */
const SWITCHES = {
  "completion.parentheses": "completion.addParentheses",
  "completion.arguments": "completion.fillCallArguments",
  "inlayHints.variableTypes": "inlayHints.variableTypes",
  "inlayHints.parameterTypes": "inlayHints.parameterTypes",
  "inlayHints.returnTypes": "inlayHints.functionReturnTypes",
  "inlayHints.parameterNames": "inlayHints.parameterNames",
};

/** The same for those that are off by default. luau-lsp still reads an older name for one. */
const OPT_INS = {
  "typing.autoEnd": ["completion.autocompleteEnd", "autocompleteEnd"],
  "typing.convertQuotes": ["format.convertQuotes"],
};

/**
 * Our settings, with the gaps filled from the `luau-lsp` section that the user may already have.
 * `written` gives what the user wrote for a setting's full name.
 */
export function withFallbacks(ours: Section, written: (key: string) => unknown): Section {
  const theirs = (key: string) => written(`luau-lsp.${key}`);
  const hasSourcemap = theirs("sourcemap.enabled") !== false;
  const text = (key: string) => (hasSourcemap && typeof theirs(key) === "string" ? theirs(key) : undefined);
  const fallbacks: Section = {
    definitions: localPaths(theirs("types.definitionFiles")),
    documentation: localPaths(theirs("types.documentationFiles")),
    sourcemap: text("sourcemap.sourcemapFile"),
    "rojo.project": hasSourcemap && theirs("sourcemap.autogenerate") !== false ? text("sourcemap.rojoProjectFile") : "",
  };
  for (const [key, other] of Object.entries(SWITCHES)) {
    if (theirs(other) === false || theirs(other) === "none") fallbacks[key] = false;
  }
  for (const [key, others] of Object.entries(OPT_INS)) {
    if (others.some((other) => theirs(other) === true)) fallbacks[key] = true;
  }
  const settings: Section = JSON.parse(JSON.stringify(ours));
  for (const [key, value] of Object.entries(fallbacks)) {
    const [first, second] = key.split(".") as [string, string?];
    if (value !== undefined && written(`luau-ls.${key}`) === undefined) {
      settings[first] = second ? { ...(settings[first] as Section), [second]: value } : value;
    }
  }
  return settings;
}

/** luau-lsp takes a list, or an object from names to paths. It also takes URLs, which this server never fetches. */
function localPaths(value: unknown): string[] {
  const items: unknown[] = value && typeof value === "object" ? Object.values(value) : [];
  return items.filter((item): item is string => typeof item === "string" && !/^https?:/.test(item));
}
