import pytest

from luau_ls.syntax.doc_comments import doc_comment
from luau_ls.syntax.visitor import path_at
from syntax.parsing import parse, with_cursor


@pytest.mark.parametrize("tail", ["", "\nlocal"], ids=["valid", "broken"])
def test_comments_are_found_everywhere_but_in_strings(tail):
    text = "--a\nf(--[[b]]'--', `--{x--[=[c]=]}`, function(--d\n)--e\n  g.--f\nh(--[[g]]) --h\r\nend)--i" + tail
    comments = parse(text).comments()
    assert [comment.text.strip("-[=]") for comment in comments] == list("abcdefghi")
    assert all(text[comment.start : comment.end] == comment.text for comment in comments)


def test_hot_comments_know_whether_they_are_in_the_header():
    document = parse("#!luau\n--!strict \n--[[ a ]]\n--!nolint A\nfunction f()\n  --!native\nend --!late\n--[[!no]]")
    assert [(hot.text, hot.is_header) for hot in document.hot_comments()] == [
        ("strict", True),
        ("nolint A", True),
        ("native", False),
        ("late", False),
    ]


@pytest.mark.parametrize(
    ("text", "doc"),
    [
        ("--- One.\r\n---\r\n---     code\r\nlocal ‸a = 1", "One.\n\n    code"),
        ("--- Old.\n\n-- plain\n--- New.\nfunction a.b:‸c() end", "New."),
        ("--- Fast.\n@native\nlocal function ‸f() end", "Fast."),
        ("--[=[\n    One.\n\n    @param a b[[1]]\n]=]\nexport type ‸A = B", "One.\n\n@param a b[[1]]"),
        ("--[[ One.\n  Two.\n--]]\ndeclare ‸a: B", "One.\nTwo."),
        ("type A = {\n    --- Size.\n    read ‸b: C,\n}", "Size."),
        ("---------\n--- Ruled.\n---------\nM.‸a = 1", "Ruled."),
        ("--- The function's.\nlocal function f(‸a) end", ""),
        ("--- The table's.\ntype A = { ‸b: C }", ""),
        ("--- Apart.\n\nlocal ‸a", ""),
        ("-- Plain.\nlocal ‸a", ""),
        ("f() --[[ Trailing. ]]\nlocal ‸a", ""),
        ("--[[ Other. ]]\nlocal b = c[d[1]]\nlocal ‸a", ""),
    ],
)
def test_doc_comments(text, doc):
    document, offset = with_cursor(text)
    assert doc_comment(path_at(document.top, offset)[-1]) == doc
