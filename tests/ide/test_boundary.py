"""Editor features reach the checker only through ide/semantics. import-linter sees imports, and this sees the rest."""

import ast
from pathlib import Path

IDE = Path(__file__).parents[2] / "server" / "luau_ls" / "ide"


def reads_a_check(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    return any(isinstance(node, ast.Attribute) and node.attr == "check" for node in nodes)


def test_only_the_semantic_model_reads_the_check_of_a_module():
    assert {path.parent.name for path in IDE.rglob("*.py") if reads_a_check(path)} == {"semantics"}
