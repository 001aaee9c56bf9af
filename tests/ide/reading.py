"""Asks for hover, completion and signature help at the `‸` in a file of a project."""

from luau_ls.ide.completion.dispatch import complete, describe_item
from luau_ls.ide.completion.items import Preferences
from luau_ls.ide.hover import hover
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.ide.signature_help import signature_help
from luau_ls.stack import run_with_deep_stack
from projects import STRICT

CURSOR = "‸"


def ask(project, feature, text, name="main.luau"):
    before, cursor, after = text.partition(CURSOR)
    assert cursor, "the text marks no cursor"
    project.write({".luaurc": STRICT} if not (project.root / ".luaurc").exists() else {})
    project.write({name: before + after})
    offset = len(before.encode())
    return run_with_deep_stack(lambda: feature(cursor_at(project.workspace, project.path(name), offset)))


def hovered(project, text, name="main.luau"):
    """The code and the paragraphs, as one text. None where there is no hover."""
    found = ask(project, hover, text, name)
    return found and "\n\n".join([found.description.code, *found.description.paragraphs])


def offered(project, text, name="main.luau", trigger="", **preferences):
    """The items by label, best first."""
    completions = ask(project, lambda cursor: complete(cursor, Preferences(**preferences), trigger), text, name)
    return {item.label: item for item in sorted(completions.items, key=lambda item: item.order())}


def resolved(project, text, label):
    def describe(cursor):
        completions = complete(cursor, Preferences())
        return describe_item(completions, next(item for item in completions.items if item.label == label)).markdown()

    return ask(project, describe, text)


def accepted(project, text, label, name="main.luau"):
    """The file's text once an editor without snippets has taken an item."""

    def accept(cursor):
        completions = complete(cursor, Preferences())
        (item,) = [item for item in completions.items if item.label == label]
        start, end = item.span or (completions.context.word_start, cursor.offset)
        edits = [(edit.start, edit.end, edit.text) for edit in item.edits] + [(start, end, item.text or item.label)]
        data = cursor.data
        for start, end, new in sorted(edits, key=lambda edit: edit[0])[::-1]:
            data = data[:start] + new.encode() + data[end:]
        return data.decode()

    return ask(project, accept, text, name)


def signatures(project, text):
    """Each label, with `[...]` around its active parameter and `>` before the active one."""
    found = ask(project, signature_help, text)
    shown = []
    for index, signature in enumerate(found.signatures if found else []):
        label = signature.label
        for active in signature.parameters[signature.active : signature.active + 1]:
            label = f"{label[: active.start]}[{label[active.start : active.end]}]{label[active.end :]}"
        shown.append(">" + label if index == found.active and len(found.signatures) > 1 else label)
    return shown
