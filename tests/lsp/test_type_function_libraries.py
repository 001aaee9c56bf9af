"""The libraries of examples/type-functions, as their users meet them in an editor."""

from pathlib import Path

import pytest
from lsprotocol import types

EXAMPLE = Path(__file__).parents[2] / "examples" / "type-functions"


@pytest.fixture
def use(editor):
    for name in ("builder.luau", "router.luau", "schema.luau"):
        editor.write(name, (EXAMPLE / name).read_text(encoding="utf-8"))
    return lambda line: editor.open("main.luau", (EXAMPLE / "main.luau").read_text(encoding="utf-8") + line + "\n")


def test_the_example_is_clean(editor, use):
    assert use("").diagnostics() == []
    for name in ("builder.luau", "router.luau", "schema.luau"):
        assert editor.open(name, "--!strict\n" + (EXAMPLE / name).read_text(encoding="utf-8")).diagnostics() == []


@pytest.mark.parametrize(
    ("line", "marked", "words"),
    [
        ('print(start:set("host", "a"):build())', "build", 'set "port" first'),
        ('print(start:set("port", 1):set("port", 2))', "set", '"port" is already set'),
        ('print(start:set("hots", "a"))', '"hots"', 'did you mean `"host"`?'),
        ('router.get("users", tostring)', 'router.get("users", tostring)', "must start with a slash"),
        ('router.get("/:id", function(p) return p.idd end)', "idd", "did you mean `id`?"),
        ("print(schema.object({ a = 1 }))", "schema.object({ a = 1 })", "in `Infer(number)`, from `InferFields("),
        ("print(user.age + 1)", "user.age", "could be nil"),
    ],
)
def test_a_mistake_is_one_error(use, line, marked, words):
    main = use(line)
    [found] = main.diagnostics()
    assert main.text_at(found.range) == marked and words in found.message


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        ('print(start:set("host", "a"):set("port", 1).fields.‸)', {"host", "port"}),
        ('print(start:set("‸"))', {"host", "port", "secure"}),
        ('router.get("/:team/:seat#", function(p) return p.‸ end)', {"team", "seat"}),
        ("print(user.‸)", {"name", "age", "homes"}),
        ("print(User:list():optional():‸)", {"parse", "optional", "list"}),
    ],
)
def test_completion_offers_the_computed_names(use, line, labels):
    assert {item.label for item in use(line).ask(types.TEXT_DOCUMENT_COMPLETION).items} == labels


def test_hover_shows_the_computed_type(use):
    text = use("print(user.ho‸mes)").ask(types.TEXT_DOCUMENT_HOVER).contents.value
    assert "{ { city: string } }" in text
