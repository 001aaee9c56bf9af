import assert from "node:assert/strict";
import { test } from "node:test";
import { describeFailedStart } from "../src/messages";

test("a failed start gives the path and the last line of the output", () => {
  const message = describeFailedStart("/bin/ls", "Traceback:\n  line 1\nNo module `x`\n", new Error("closed"));
  assert.equal(message, 'The server at /bin/ls did not start: No module "x"');
});

test("with no output it gives the client's error", () => {
  assert.match(describeFailedStart("/bin/ls", "", new Error("spawn EACCES")), /: spawn EACCES$/);
});

test("the output cannot make a link", () => {
  assert.doesNotMatch(describeFailedStart("/bin/ls", "[a](command:b)", undefined), /\]\(/);
});
