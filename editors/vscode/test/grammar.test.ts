import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const GRAMMAR = "syntaxes/luau.tmLanguage.json";
const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async () => parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR),
});

/** Each case gives a program, and the start of the innermost scope that some of its tokens must have. */
const CASES: [string, Record<string, string>][] = [
  [
    "local a: Map<Key, number>? = make(b)",
    { Map: "entity.name.type", number: "support.type", make: "entity.name.function", b: "variable" },
  ],
  ["local a: Item\nb = 1", { Item: "entity.name.type", b: "variable" }],
  ["list:push(item)", { push: "entity.name.function", item: "variable" }],
  [
    "function a.b:c<T>(d: T, ...: any): (T, U) return e end",
    { c: "entity.name.function", d: "variable.parameter", U: "entity.name.type", e: "variable.other" },
  ],
  [
    "export type A<T = B> =\n  | { read c: lib.D }\n  | <U>(e: U) -> ...F\ng()",
    {
      export: "storage",
      read: "storage",
      c: "variable.other.property",
      lib: "entity.name.namespace",
      F: "entity.name.type",
      g: "entity.name.function",
    },
  ],
  ["type A = typeof(b(c)) & D", { b: "entity.name.function", c: "variable", D: "entity.name.type" }],
  ["type function keep(t) return t end", { type: "storage", keep: "entity.name.function" }],
  ["local a = (b :: C).d + e", { C: "entity.name.type", d: "variable.other.property", e: "variable" }],
  ["for a: A, b in c do continue end", { A: "entity.name.type", b: "variable", continue: "keyword" }],
  ["continue = type(declare)", { continue: "variable", type: "support.function", declare: "variable" }],
  [
    "const a = make<<List<B>>>(c)",
    { const: "storage", make: "entity.name.function", B: "entity.name.type", c: "variable" },
  ],
  [
    "declare extern type A extends B with\n  c: D\nend",
    { declare: "storage", A: "entity.name.type", D: "entity.name.type", end: "keyword" },
  ],
  ["@native function a() end", { "@native": "storage" }],
  [
    "a = `text{b({ c })}more\\n` .. d",
    { b: "entity.name.function", more: "string", "\\n": "constant.character", d: "variable.other.readwrite" },
  ],
  [
    "a = [==[\n]]\n]==] + 0x1F + 1_0.5e3 --[[\nend\n]] b()",
    {
      "]]": "string",
      "0x1F": "constant.numeric",
      "1_0.5e3": "constant.numeric",
      end: "comment",
      b: "entity.name.function",
    },
  ],
  ["--!strict\n--- @param size how big", { "!strict": "keyword", "@param": "storage", size: "variable.parameter" }],
  [
    'a = "unfinished\nlocal b: {\nlocal function c(\nreturn d',
    { b: "variable", c: "entity.name.function", d: "variable.other" },
  ],
];

for (const [program, expected] of CASES) {
  test(JSON.stringify(program), async () => {
    const grammar = (await registry.loadGrammar("source.luau"))!;
    const scopes = new Map<string, string>();
    let stack = INITIAL;
    for (const line of program.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
      for (const token of tokens) {
        const text = line.slice(token.startIndex, token.endIndex);
        if (!scopes.has(text)) scopes.set(text, token.scopes.at(-1)!);
      }
      stack = ruleStack;
    }
    for (const [text, scope] of Object.entries(expected)) {
      assert.ok(scopes.get(text)?.startsWith(scope), `${text} is ${scopes.get(text)}, not ${scope}`);
    }
    assert.equal(stack.depth, 1, "a rule is left open");
  });
}
