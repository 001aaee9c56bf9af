import pytest

from luau_ls.ide.render.doc_comments import read_comment
from luau_ls.ide.render.markup import as_plain_text, escaped

MOONWAVE = """@within Queue
@yields
@since v1.2
Waits for a value.

@param timeout number? -- Seconds to wait,
    at most.
@param quiet
@return T -- The value.
@error "closed" -- It was closed."""


def test_moonwave_tags_become_sections():
    found = read_comment(MOONWAVE)
    assert found.text.split("\n\n") == [
        "**Yields** · **Since** v1.2",
        "Waits for a value.",
        "**Parameters**",
        "- `timeout: number?`: Seconds to wait, at most.\n- `quiet`",
        "**Returns**",
        "- `T`: The value.",
        "**Throws**",
        '- `"closed"`: It was closed.',
    ]
    assert found.parameters == {"timeout": "Seconds to wait, at most."}


@pytest.mark.parametrize(
    ("comment", "markdown"),
    [
        ("@param path The file to read", "**Parameters**\n\n- `path`: The file to read"),
        ("@return The text of it", "**Returns**\n\n- The text of it"),
        ("@deprecated v2 -- Use `other`.", "**Deprecated** v2: Use `other`."),
        ("@interface P\n.x number -- Across.", "**Fields**\n\n- `x: number`: Across."),
        ("```lua\n@native <b>\n```", "```lua\n@native <b>\n```"),
        ("```lua\nopen", "```lua\nopen\n```"),
        ("An Array<T>, or `Map<K>`", "An Array\\<T>, or `Map<K>`"),
        (":::caution\nHot.\n:::", "**Caution**\n\nHot."),
        ("Text.\n@see other", "Text.\n\n*@see* other"),
    ],
)
def test_other_forms(comment, markdown):
    assert read_comment(comment).text == markdown


def test_plain_text_drops_the_marks():
    assert as_plain_text("**Returns** a \\<T> `a\\_b`\n```lua\nf()\n```\n") == "Returns a <T> `a\\_b`\nf()\n"


def test_plain_text_undoes_each_escape():
    text = "`a` is in C:\\ and *not* [b]"
    assert as_plain_text(escaped(text)) == text


def test_plain_text_leaves_a_block_of_code_alone():
    code = 'print("\\\\", "\\*")\n'
    assert as_plain_text(f"```luau\n{code}```\n") == code


def test_a_very_long_line_still_has_its_tags_escaped():
    assert read_comment("See " + "`" * 3000 + " Array<T>").text.endswith(r" Array\<T>")
