from luau_ls.syntax.doc_comments import doc_comment
from syntax.parsing import parse, sample, sketch, text_of


def names(text):
    declarations = parse(text, True).declarations()
    return list(declarations.globals), list(declarations.types), list(declarations.locals)


def test_the_index_gives_what_a_whole_parse_does():
    document = sample("sample.d.luau")
    index = document.declarations()
    assert names(document.source.data.decode()) == (["clock", "wait"], ["Id", "Same", "Part", "Old"], ["shapes"])
    found = [declared.statement() for part in (index.locals, index.globals, index.types) for declared in part.values()]
    assert [(text_of(one), sketch(one)) for one in found] == [
        (text_of(one), sketch(one)) for one in document.top.block.statements
    ]
    assert all(one.start == 0 and one.unit.start == one.file_start for one in found)
    assert index.globals["clock"].statement() is found[1] and doc_comment(found[1]) == "The clock."


def test_layout_does_not_matter():
    text = "declare a: A declare function b(); type C<T> = T\n\t declare\n class\n D end local e, f = 1, 2"
    assert names(text) == (["a", "b"], ["C", "D"], ["e", "f"])


def test_comments_strings_and_members_are_not_declarations():
    text = """
        -- declare a: A
        --[[
        type B = C ]]
        declare d: { type: "declare e: F", subtype: G, redeclare: [[ local h ]] }
        declare class I
            kind: type
            J: K
        end
    """
    assert names(text) == (["d"], ["I"], [])


def test_a_comment_above_does_not_lend_its_words():
    index = parse("-- see @native\ndeclare function f()\n-- do not export\ntype A = B", True).declarations()
    assert index.globals["f"].statement().attributes == [] and not index.types["A"].statement().exported


def test_a_broken_declaration_spares_the_others():
    index = parse("type function F()\n  return 1\n\ndeclare a: {\n  b: C,\ndeclare d: E\n", True).declarations()
    assert index.types["F"].statement().text == ""
    assert sketch(index.globals["a"].statement()) == "DeclareGlobal(a, TableType(PropertyType(b, C)))"
    assert sketch(index.globals["d"].statement()) == "DeclareGlobal(d, E)"


def test_the_index_follows_edits():
    document = parse("declare a: A", True)
    old = document.declarations().globals["a"]
    document.edit(8, 9, b"longer")
    assert list(document.declarations().globals) == ["longer"]
    assert text_of(old.statement()) == "declare a: A"
