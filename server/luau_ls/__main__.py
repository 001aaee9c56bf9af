"""Lets `python -m luau_ls` stand for the `luau-ls` command."""

import sys

from luau_ls.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
