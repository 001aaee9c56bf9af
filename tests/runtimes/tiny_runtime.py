"""A Luau runtime for tests, on the real VM: `tiny_runtime.py FILE...` runs the files as one script."""

import sys
from pathlib import Path

from luau_ls import _native

PRINT = b'local function print(...) require("./host").ask(table.concat({ ... }, "\\t")) end\n'


class Host:
    def ask(self, line):
        sys.stdout.buffer.write(line + b"\n")
        sys.stdout.flush()
        return True

    def poll(self):
        return True


def main():
    script = b"\n".join(Path(path).read_bytes() for path in sys.argv[1:])
    bytecode = _native.compile(PRINT + b"return function()\n" + script + b"\nreturn true end", False)
    if not isinstance(bytecode, bytes):
        sys.exit(f"line {bytecode[0]}: {bytecode[1]}")
    status, value, *_ = _native.run([("main", bytecode)], True, 1 << 60, 1 << 28, Host())
    if status != "ok":
        sys.exit(f"{status}: {value}")


if __name__ == "__main__":
    main()
