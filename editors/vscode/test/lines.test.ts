import assert from "node:assert/strict";
import { test } from "node:test";
import language from "../language-configuration.json";
import { closesBlock, continuesValue, isNaming } from "../src/lines";

const opens = new RegExp(language.indentationRules.increaseIndentPattern);

test("a line that opens a block indents the next", () => {
  const lines = [
    "if a then -- why",
    "local function f<T>(a: T): T",
    "spawn(function()",
    "t = {",
    "else",
    "if",
    "): { string }",
    'if s == "--help" then',
    "if s == '\\'--' then",
    "for _ in s:gmatch(`--{a}`) do",
    'on("end", function(a: "end")',
    "while a - 1 > -b do",
    "declare extern type A extends B with",
  ];
  for (const line of lines) assert.match(line, opens);
});

test("no other line does", () => {
  const lines = [
    "if a then b() end",
    "f(function() end)",
    "-- do",
    "a() -- then",
    "declare function f()",
    'print("function(")',
    "local a = b.with",
    "):next()",
    "declare extern type A with end",
  ];
  for (const line of lines) assert.doesNotMatch(line, opens);
});

test("a name that starts like a keyword closes nothing", () => {
  assert.deepEqual(["\tend)", "\telsei", "\tthen"].map(closesBlock), [true, true, true]);
  assert.deepEqual(["\tendPos", "\telsewhere", "\tthen 1"].map(closesBlock), [false, false, false]);
});

test("a branch of an if-expression is told from that of a statement", () => {
  const above = ["\tthen 1", "local a = if b then 1", "return if b", "local a = if b then 1 else 2", "if b then c()"];
  assert.deepEqual(
    above.map((line) => continuesValue("\telse", line)),
    [true, true, true, false, false],
  );
});

test("a name is being declared only right after its keyword", () => {
  assert.deepEqual(["local ", "\tlocal func", "export type F"].map(isNaming), [true, true, true]);
  assert.deepEqual(["local", "local a = b", "nonlocal a"].map(isNaming), [false, false, false]);
});
