// What the text of one line says about the key that was just pressed in it.

import language from "../language-configuration.json";

const CLOSES_BLOCK = new RegExp(language.indentationRules.decreaseIndentPattern);
const OPEN_IF_VALUE = /^\s*then\s+[^\s-]|(?:[=(,]|\breturn)\s*if\b(?!.*\belse\b)/;
const NAMING = /(?:^|[\s;])(?:local|const|type)\s+\w*$/;

export const CLOSERS = ["end", "else", "elseif", "until"];

export function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}

/** Whether VS Code moves such a line to the left. `elsei` counts, so that `elseif` does not jump to and fro. */
export function closesBlock(line: string): boolean {
  return CLOSES_BLOCK.test(line) || /^\s*elsei\b/.test(line);
}

/** Whether a line is a branch of an if-expression that the line above leaves open. */
export function continuesValue(line: string, above: string): boolean {
  return /^\s*(?:then|else|elseif)\b/.test(line) && OPEN_IF_VALUE.test(above);
}

/** Whether the text before the cursor ends in a name that is being declared. */
export function isNaming(before: string): boolean {
  return NAMING.test(before);
}
