type Section = Record<string, unknown>;

/** Our settings, with the gaps filled from the `luau-lsp` section that the user may already have. */
export function withFallbacks(ours: Section, luauLsp: (key: string) => unknown): Section {
  const sourcemap = luauLsp("sourcemap.enabled") === false ? undefined : luauLsp("sourcemap.sourcemapFile");
  const fallbacks = {
    definitions: localPaths(luauLsp("types.definitionFiles")),
    documentation: localPaths(luauLsp("types.documentationFiles")),
    sourcemap: typeof sourcemap === "string" ? sourcemap : "",
  };
  const gaps = Object.entries(fallbacks).filter(([key]) => isEmpty(ours[key]));
  return { ...ours, ...Object.fromEntries(gaps) };
}

function isEmpty(value: unknown): boolean {
  return !value || (Array.isArray(value) && value.length === 0);
}

/** luau-lsp takes a list, or an object from names to paths. It also takes URLs, which this server never fetches. */
function localPaths(value: unknown): string[] {
  const items: unknown[] = value && typeof value === "object" ? Object.values(value) : [];
  return items.filter((item): item is string => typeof item === "string" && !/^https?:/.test(item));
}
