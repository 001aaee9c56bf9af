import argparse
import math
import shlex
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from lsp.harness import SERVER

from . import __doc__ as description
from .run import copy_project, replay


def main():
    parser = argparse.ArgumentParser(prog="python -m replay", description=description)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--edits", type=int, default=2000, help="for each folder (default: 2000)")
    parser.add_argument("--seconds", type=float, default=math.inf, help="end a folder's run early after this long")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--server", type=shlex.split, default=SERVER, help="its command (default: this Python's)")
    options = parser.parse_args()
    total = Counter(faults=0)
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
        root = Path(tempfile.mkdtemp(prefix="replay-")).resolve() / "project"
        copy_project(folder, root)
        counts, faults = replay(options.server, root, options.seed, options.edits, options.seconds)
        total.update(counts, faults=faults.total())
        print(f"{folder}: {counts['edits']} edits, {faults.total()} faults", flush=True)
        for fault, count in faults.items():
            print(f"  {count} times: {fault}")
        if faults:
            print(f"  the logs and the evidence are in {root.parent}", flush=True)
        else:
            shutil.rmtree(root.parent)
    for name, count in sorted(total.items()):
        print(f"{count:>9} {name}")
    return 1 if total["faults"] else 0


raise SystemExit(main())
