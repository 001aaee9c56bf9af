"""Random programs that build, mutate and misuse types. Whatever comes back must be fit for the checker."""

import random

from fuzz.corpus import SCALE
from luau_ls.typefunctions.memo import MEMO
from luau_ls.types.display import show
from luau_ls.types.equivalence import same_type
from luau_ls.types.substitution import is_concrete
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import NIL, NUMBER, Extern, Function, Generic, Metatable, Pack, Property, Union
from typefunctions.applying import apply, result, table

PROGRAMS = 300 * SCALE
# Each `_` is an earlier value, `T` an earlier table, `F` an earlier function, and `K` a key.
EXPRESSIONS = [
    "types.unionof(_, _, _)",
    "types.intersectionof(_, _)",
    "types.negationof(_)",
    "types.optional(_)",
    "types.copy(_)",
    "types.singleton(_ == _)",
    "types.singleton(_:issubtypeof(_))",
    "types.singleton(tostring(_))",
    "types.newtable({ [K] = _, [K] = { write = _ } }, { index = _, readresult = _ })",
    "types.newtable(_:properties(), _:indexer(), T)",
    "types.newfunction({ head = { _, _ }, tail = _ }, F:returns(), F:generics())",
    "types.newfunction(nil, { head = { _ } }, { types.generic('A'), types.generic('P', true) })",
    "types.generic('A')",
    "_:components()[2]",
    "T:readproperty(K)",
    "F:parameters().head[1]",
    "F:parameters().tail",
    "T:setproperty(K, _)",
    "T:setreadproperty(K, _)",
    "T:setindexer(_, _)",
    "T:setmetatable(T)",
    "F:setreturns({ _ }, _)",
    "F:setparameters({ _, _ })",
]
START = """
local all, tables, functions = { t, u, types.never, types.any, types.singleton("a") }, { t, types.newtable() }, { u }
local function pick(list, n) return list[#list - n % #list] end
local function add(make)
    local made, value = pcall(make)
    if made and value then
        table.insert(all, value)
        table.insert(if value:is("table") then tables elseif value:is("function") then functions else {}, value)
    end
end
"""


def program(chance):
    lists = {"_": "all", "T": "tables", "F": "functions"}

    def fill(letter):
        if letter == "K":
            return f'types.singleton("{chance.choice("abc")}")'
        return f"pick({lists[letter]}, {chance.randrange(8)})" if letter in lists else letter

    steps = ["".join(map(fill, chance.choice(EXPRESSIONS))) for _ in range(chance.randrange(1, 30))]
    return (
        START
        + "".join(f"add(function() return {step} end)\n" for step in steps)
        + f"return {fill(chance.choice('_TF'))}"
    )


def arguments():
    inner = table(b=Extern("Part", None))
    inner.properties["a"] = Property(Union([inner, NIL]), None)
    item, rest = Generic("A"), Generic("P", is_pack=True)
    return Metatable(inner, table(c=NUMBER)), Function(
        [item, rest], Pack([table(a=item)], None, rest), Pack([item]), []
    )


def check_program(seed):
    text, given = program(random.Random(seed)), arguments()
    first = apply(text, *given)
    if first.failure is not None:
        assert "generic" in first.failure.message, text
        return False
    assert is_concrete(first.result), text
    remembered = result(text, *given)
    MEMO.clear()
    for again in (remembered, result(text, *given)):
        assert show(again, room=2000) == show(first.result, room=2000), text
        assert same_type(again, first.result), text
    assert is_subtype(first.result, Union([NIL, first.result])), text
    return True


def test_random_programs_give_sound_and_repeatable_results():
    assert sum(check_program(seed) for seed in range(PROGRAMS)) > PROGRAMS // 2
