from pathlib import Path

from luau_ls.rules.catalog import all_rules
from luau_ls.syntax.document import Document

PAGE = Path(__file__).parents[2] / "docs" / "rules.md"


def test_every_rule_has_one_code_a_reason_and_an_example(run):
    codes = [rule.code for rule in all_rules()]
    assert len({code.lower() for code in codes}) == len(codes)
    listing = run("explain")[1].split()
    for rule in all_rules():
        status, output, _ = run("explain", rule.code.upper())
        assert status == 0 and rule.code in listing
        assert " ".join(rule.reason.split()) in " ".join(output.split())
        assert rule.example.split()[0] in output.partition("Example:")[2]


def test_a_kind_lists_its_rules(run):
    listing = run("explain", "ConfigError")[1].split()
    assert "config-syntax" in listing and "unknown-require" not in listing


def test_a_type_error_says_which_mode_shows_it(run):
    assert "--!strict" in run("explain", "type-mismatch")[1]
    assert "--!strict" not in run("explain", "LocalUnused")[1]


def test_the_page_of_rules_is_current(run):
    assert PAGE.read_text(encoding="utf-8") == run("explain", "--markdown")[1], "run `luau-ls explain --markdown`"


def test_only_luau_is_fenced_as_luau():
    for rule in all_rules():
        if rule.kind != "SyntaxError":
            errors = Document("/a.d.luau", rule.example.encode(), "declare " in rule.example).errors()
            assert (rule.language == "luau") == (errors == []), rule.code
