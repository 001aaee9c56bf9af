// Notifications and tooltips are plain text, but for links.

const LONGEST_CAUSE = 300;

export function withoutBackticks(text: string): string {
  return text.replace(/`([^`\n]+)`/g, '"$1"');
}

/** A notification would make a link of `[text](command:name)`. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** The last line of the server's error output names the cause, as that of a traceback does. */
export function describeFailedStart(command: string, errorOutput: string, error: unknown): string {
  const lastLine = errorOutput.trim().split(/\r?\n/).at(-1);
  const cause = lastLine || (error instanceof Error ? error.message : String(error));
  return withoutLinks(`The server at ${command} did not start: ${withoutBackticks(cause.slice(0, LONGEST_CAUSE))}`);
}
