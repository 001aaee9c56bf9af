"""The `types` library and the methods of a type."""

import pytest

from luau_ls.types.terms import (
    BOOLEAN,
    NIL,
    NUMBER,
    STRING,
    TABLE,
    Extern,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Property,
    Singleton,
    Table,
    Union,
)
from typefunctions.applying import failure, printed, result, shown, signature, table

KEYS = 'local a, b = types.singleton("a"), types.singleton("b")\n'


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        *[(f"types.{name}", name) for name in ("any", "unknown", "never", "boolean", "number", "thread", "buffer")],
        ('types.singleton("a")', '"a"'),
        ("types.singleton(false)", "false"),
        ("types.singleton(nil)", "nil"),
        ("types.optional(types.number)", "number?"),
        ("types.unionof()", "never"),
        ("types.unionof(types.never, types.number)", "number"),
        ("types.unionof(a, types.unionof(b, a))", '"a" | "b"'),
        ("types.intersectionof()", "unknown"),
        ("types.intersectionof(types.unknown, types.number)", "number"),
        ("types.negationof(a)", '~"a"'),
        ("types.newtable({ [b] = types.number, [a] = { read = b } })", '{ read a: "b", b: number }'),
        ("types.newtable(nil, { index = types.string, readresult = a })", '{ [string]: "a" }'),
        ("types.newfunction()", "() -> ()"),
        ("types.newfunction({ head = { a }, tail = b }, { head = { types.number } })", '("a", ..."b") -> number'),
    ],
)
def test_constructors(expression, expected):
    assert shown(f"{KEYS}return {expression}") == expected


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("types.singleton(1)", "got number"),
        ("types.singleton()", "got nothing"),
        ("types.optional(a, b)", "too many arguments"),
        ("types.unionof(a, nil)", "expected a type, got nil"),
        ("types.negationof(types.newtable())", "table type cannot be negated"),
        ("types.negationof(types.newfunction())", "function type cannot be negated"),
        ("types.newtable({ a = a })", "expected a type, got string"),
        ("types.newtable({ [types.number] = a })", "string singleton"),
        ("types.newtable({ [types.singleton(true)] = a })", "string singleton"),
        ("types.newtable(a)", "expected a table, got type"),
        ("types.newtable(nil, { key = a, value = b })", "indexer's index"),
        ("types.newtable(nil, nil, a)", "expected a table type"),
        ('types.generic("")', "cannot be empty"),
        ("types.newfunction(nil, nil, { a })", "expected a generic type"),
        ('types.newfunction(nil, nil, { types.generic("P", true), types.generic("T") })', "cannot follow"),
        ("types.number:value()", "expected a singleton type, got number"),
        ("a:inner()", "expected a negation type"),
        ("types.negationof(a):components()", "expected a union or intersection"),
        ("a:properties()", "expected a table or extern type"),
        ("a:setproperty(a, b)", "expected a table type"),
        ("types.newtable():setreadindexer(a, b)", "use setindexer"),
        ("types.newtable():setwriteindexer(a, b)", "use setindexer"),
        ("types.newfunction():setreturns()", "too few arguments"),
        ("types.newfunction():setparameters({}, a, b)", "too many arguments"),
        ("types.newtable():readparent()", "expected an extern type"),
        ('a.is("string")', "expected a type, got string"),
        ("a:is()", "expected a string, got nil"),
        ('a.tag = "number"', "attempt to index type with 'tag'"),
    ],
)
def test_misuse_fails_on_its_line(statement, words):
    fault = failure(f"{KEYS}{statement}\nreturn a")
    assert words in fault.message
    assert (fault.calls[0].function.name, fault.calls[0].line, fault.over_budget) == ("F", 2, False)


def test_a_type_is_locked_userdata():
    assert (
        printed("type(t), typeof(t), getmetatable(t), t.other", NUMBER) == "userdata type The metatable is locked nil"
    )


@pytest.mark.parametrize(
    ("term", "tag"),
    [
        (NIL, "nil"),
        (BOOLEAN, "boolean"),
        (Singleton("a"), "singleton"),
        (Singleton("a", soft=True), "string"),
        (Union([Singleton("a", soft=True), Singleton("b", soft=True)]), "string"),
        (Union([NUMBER, NIL]), "union"),
        (Intersection([table(), table()]), "intersection"),
        (Negation(NIL), "negation"),
        (Metatable(table(), table()), "table"),
        (TABLE, "table"),
        (signature([], []), "function"),
        (Extern("Part", None), "extern"),
    ],
)
def test_tags(term, tag):
    assert printed(f't.tag, t:is("{tag}"), t:is("never")', term) == f"{tag} true false"


def test_values_and_parts():
    assert printed("t:value(), u:value()", Singleton(False), NIL) == "false nil"
    assert printed("t:inner(), table.unpack(u:components())", Negation(STRING), Union([NUMBER, NIL])) == (
        "string number nil"
    )


def test_each_side_of_a_property_is_set_and_removed_alone():
    body = KEYS + "t:setreadproperty(a, types.string) t:setwriteproperty(b, nil) return t"
    changed = result(body, table(a=NUMBER, b=NUMBER)).properties
    assert [(member.read, member.write) for member in changed.values()] == [(STRING, NUMBER), (NUMBER, None)]
    body = KEYS + "t:setreadproperty(a) t:setwriteproperty(a) t:setproperty(b, nil) return t"
    assert result(body, table(a=NUMBER, b=NUMBER)).properties == {}
    only_written = Table({"a": Property(None, NUMBER)})
    assert printed("t:readproperty(u), t:writeproperty(u)", only_written, Singleton("a")) == "nil number"


def test_indexers():
    array = Table({}, Indexer(NUMBER, STRING, read_only=True))
    assert printed("t:indexer().index, t:readindexer().result, u:writeindexer()", array, table()) == "number string nil"
    assert result("t:setindexer(types.never, u) return t", array, NUMBER).indexer is None
    assert result("t:setproperty(u, u) return t", array, Singleton("a")).indexer.read_only


def test_metatables():
    meta = table(__len=NUMBER)
    made = result("t:setmetatable(u) return t", table(a=STRING), meta)
    assert made.metatable is meta
    assert list(made.table.properties) == ["a"]
    assert result("return t:metatable()", made) is meta


def test_a_signature_has_no_head_when_it_is_empty():
    variadic = Function([], Pack([], STRING), Pack([NUMBER]), [])
    assert printed("t:parameters().head, t:parameters().tail, #t:returns().head, t:returns().tail", variadic) == (
        "nil string 1 nil"
    )


def test_a_part_is_a_copy_but_a_whole_holds_its_parts_by_reference():
    outer = table(a=table())
    assert result(KEYS + "t:readproperty(a):setproperty(b, b) return t", outer) is outer
    body = "local inner = types.newtable() t:setproperty(a, inner) inner:setproperty(b, b) return t"
    assert shown(KEYS + body, table()) == '{ a: { b: "b" } }'


def test_a_copy_is_deep():
    body = """
        local inner = types.newtable()
        local copy = types.copy(types.newtable({ [a] = inner }))
        inner:setproperty(b, b)
        types.copy(t):setproperty(a, a)
        copy:setproperty(b, t)
        return copy
    """
    assert shown(KEYS + body, table(c=NUMBER)) == "{ a: {}, b: { c: number } }"


def test_externs_keep_their_identity_and_show_their_members():
    base = Extern("Base", None)
    part = Extern("Part", base)
    part.properties["size"] = Property(NUMBER, None)
    part.indexer = Indexer(STRING, part)
    part.metatable = table(__add=NUMBER)
    assert result("return types.copy(t)", part) is part
    assert result("return t:readparent()", part) is base
    assert result("return t:indexer().readresult", part) is part
    assert shown("return types.newtable(t:properties())", part) == "{ read size: number }"
    assert printed("t:metatable(), t:writeparent():readparent(), t == u", part, Extern("Part", base)) == (
        "{ __add: number } nil false"
    )


def cycle(leaf):
    node = table(leaf=leaf)
    node.properties["next"] = Property(node, node)
    return node


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (Singleton("a"), Singleton("a"), True),
        (Singleton("a"), STRING, False),
        (Union([NUMBER, STRING]), Union([NUMBER, STRING]), True),
        (Union([NUMBER, STRING]), Union([STRING, NUMBER]), False),
        (table(a=NUMBER), table(a=STRING), False),
        (table(a=NUMBER), Table({"a": Property(NUMBER, None)}), False),
        (table(), Table({}, Indexer(NUMBER, NUMBER)), False),
        # Luau compares the types of properties, and not their names.
        (table(a=NUMBER), table(b=NUMBER), True),
        (signature([NUMBER], []), signature([NUMBER], []), True),
        (signature([NUMBER], []), signature([], [NUMBER]), False),
        (cycle(NUMBER), cycle(NUMBER), True),
        (cycle(NUMBER), cycle(STRING), False),
    ],
)
def test_equality_is_structural(left, right, expected):
    assert printed("t == u", left, right) == str(expected).lower()


def test_issubtypeof_asks_the_checker():
    questions = "t:issubtypeof(u), u:issubtypeof(t), t:issubtypeof(types.optional(t))"
    assert printed(questions, table(a=NUMBER, b=STRING), table(a=NUMBER)) == "true false true"


@pytest.mark.parametrize("iterator", ["t:properties()", "pairs(t:properties())"])
def test_properties_are_iterated_by_name(iterator):
    names = [f"p{index:02}" for index in range(30)]
    body = f"local keys = {{}} for key in {iterator} do table.insert(keys, key) end return types.unionof(unpack(keys))"
    assert [member.value for member in result(body, table(**dict.fromkeys(reversed(names), NUMBER))).members] == names


def test_of_two_keys_with_one_name_the_newer_wins():
    body = "local all = t:properties() for _ = 1, 20 do all[types.singleton('a')] = t end all[types.singleton('a')] = u"
    assert shown(f"{body} return types.newtable(all)", table(a=NUMBER), STRING) == "{ a: string }"


def test_the_table_of_properties_is_an_ordinary_one():
    body = "local all, seen = t:properties(), '' all.extra = 1 for _ in all do seen ..= 'x' end"
    assert shown(f"{body} return types.singleton(seen)", table(a=NUMBER)) == '"xx"'
    assert printed("(next(t:properties())):value()", table(a=NUMBER)) == "a"


def generic_function():
    item, rest = Generic("T"), Generic("Rest", is_pack=True)
    return Function([item, rest], Pack([Table({}, Indexer(NUMBER, item))], None, rest), Pack([item]), ["items"])


def test_generics_are_read():
    reads = "t:generics()[1]:name(), t:generics()[1]:ispack(), t:parameters().tail:ispack()"
    assert printed(reads, generic_function()) == "T false true"
    inferred = Generic("a", inferred=True)
    assert printed("t:generics()[1]:name()", signature([inferred], [], [inferred])) == "nil"


def test_a_generic_signature_is_reused():
    swapped = result("return types.newfunction(t:returns(), t:parameters(), t:generics())", generic_function())
    item, rest = swapped.generics
    assert swapped.parameters.head == [item]
    assert (swapped.returns.head[0].indexer.value, swapped.returns.generic) == (item, rest)


def test_generics_are_bound_by_name():
    made = result(
        'return types.newfunction({ head = t:parameters().head }, nil, { types.generic("T") })', generic_function()
    )
    assert made.parameters.head[0].indexer.value is made.generics[0]


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ('types.generic("T")', "uses the generic `T` outside"),
        ("t:parameters().head[1]", "uses the generic `T` outside"),
        ("types.newfunction({ tail = t:parameters().tail })", "uses the generic `Rest...` outside"),
        ("types.newfunction({ head = { t:parameters().tail } }, nil, t:generics())", "where a single type belongs"),
        ('types.newfunction(nil, nil, { types.generic("T"), types.generic("T", true) })', "`T` twice"),
    ],
)
def test_a_misplaced_generic_fails(expression, words):
    assert words in failure(f"return {expression}", generic_function()).message


def test_a_generic_from_around_the_application_passes_through():
    outer = Generic("T")
    assert result("return types.optional(t)", outer).members == [outer, NIL]
