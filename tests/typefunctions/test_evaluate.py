"""What goes into an application and what comes out, and when it is remembered."""

import pytest

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.typefunctions.budget import RUNS_PER_FILE, Allowance, Budget
from luau_ls.typefunctions.evaluate import MAX_NESTING
from luau_ls.typefunctions.machine import Ending
from luau_ls.typefunctions.memo import MEMO, Memo, Recording
from luau_ls.typefunctions.serialize import PAGE_RECORDS
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.terms import ERROR, NIL, NUMBER, STRING, Extern, Generic, Property, Singleton, Table
from typefunctions.applying import BUDGET, Uses, apply, failure, function, printed, result, shown, signature, table

SPIN = "while t do end"


@pytest.fixture(autouse=True)
def empty_memo():
    MEMO.clear()


def test_an_unchanged_type_comes_back_as_the_same_term():
    callback = signature([NUMBER], [], names=["count"])
    holder = table(callback=callback)
    assert result("return t", holder) is holder
    assert result("return types.copy(t)", holder) is holder
    assert result("return t:readproperty(u)", holder, Singleton("callback")) is callback


def test_a_changed_type_keeps_its_names_and_origins():
    callback = signature([NUMBER], [], names=["count"])
    callback.origin = "the function"
    changed = result("t:setreturns({ u }) return t", callback, STRING)
    assert (changed.names, changed.origin, callback.returns.head) == (["count"], "the function", [])
    assert result("t:setparameters({ u, u }) return t", callback, STRING).names == []

    body = "local new = types.newtable() for key in t:properties() do new:setproperty(key, u) end return new"
    mapped = result(body, Table({"a": Property(NUMBER, NUMBER, "the field")}), STRING).properties["a"]
    assert (mapped.read, mapped.origin) == (STRING, "the field")


def test_a_cycle_survives():
    node = result("local node = types.newtable() node:setproperty(t, types.optional(node)) return node", Singleton("a"))
    assert node.properties["a"].read.members == [node, NIL]


def test_strings_cross_byte_for_byte():
    value = "é\0\udcff"
    assert printed("#t:value()", Singleton(value)) == "4"
    assert result("return types.singleton(t:value())", Singleton(value)).value == value
    assert printed("t:value()", Singleton(value)) == "é\0\ufffd"


def chain(length, leaf):
    for _ in range(length):
        leaf = table(next=leaf)
    return leaf


def test_an_argument_larger_than_a_page_is_read_to_its_end():
    walk = 'while t:is("table") do t = t:readproperty(u) end return t'
    assert result(walk, chain(PAGE_RECORDS * 3, NUMBER), Singleton("next")) is NUMBER
    assert result(walk, chain(PAGE_RECORDS * 3, STRING), Singleton("next")) is STRING


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("", "returned nothing"),
        ("return 5", "returned a value of type `number`"),
        ("return nil", "returned a value of type `nil`"),
        ("return t, t", "returned several types"),
    ],
)
def test_exactly_one_type_comes_back(body, words):
    assert failure(body, NUMBER).message == f"type function `F` must return one type, but {words}"


def test_the_message_that_assert_also_returns_is_let_through():
    assert result('return assert(t, "needs a type")', NUMBER) is NUMBER


@pytest.mark.parametrize(
    ("body", "ending"),
    [
        ('error("needs a table")', "failed: needs a table"),
        ('assert(false, "needs a table")', "failed: needs a table"),
        ("error({})", "failed: a value of type table was raised"),
        ('error("stack overflow")', "failed: stack overflow"),
        ("t:istable()", '(`istable` is from a superseded draft: write `t:is("table")`)'),
    ],
)
def test_a_failure_has_the_authors_words(body, ending):
    fault = failure(body, NUMBER)
    assert fault.message.startswith("type function `F` failed: ")
    assert fault.message.endswith(ending)
    assert not fault.over_budget


def test_a_failure_is_placed_in_the_function_that_raised_it():
    namesake = function('\n\nerror("no")', name="F")
    fault = failure("return Helper()", Helper=namesake)
    assert (fault.calls[0].function, fault.calls[0].line) == (namesake, 3)


def test_prints_survive_a_failure():
    assert apply(f'print("tag", t.tag, nil) {SPIN}', NUMBER).prints == ["tag\tnumber\tnil"]


def test_functions_call_each_other_and_each_sees_its_own_names():
    names = {}
    names["Even"] = function("return if t == 0 then types.number else Odd(t - 1)", "Even", names)
    names["Odd"] = function("return if t == 0 then types.string else Even(t - 1)", "Odd", names)
    assert result("assert(Odd == nil) return Even(5)", Even=names["Even"]) is STRING


def test_a_syntax_error_is_not_reported_twice():
    broken = UserFunction("Broken", None, "", Uses({}))
    assert result(broken) is ERROR
    assert result("return Broken()", Broken=broken) is ERROR


def test_a_failure_over_a_part_that_is_in_error_is_not_reported():
    assert result("return t:readproperty(u):inner()", table(a=ERROR), Singleton("a")) is ERROR


def test_a_limit_of_the_compiler_is_reported():
    crowded = function("\n".join(f"local v{index} = t" for index in range(300)))
    assert "cannot be compiled" in failure(crowded).message
    assert "uses a function that cannot be compiled" in failure("return G()", G=crowded).message


def runs_for(*arguments, **options):
    before = MEMO.runs
    return result(*arguments, **options), MEMO.runs - before


def test_a_remembered_run_gives_the_new_terms():
    first, second = table(a=NUMBER), table(a=NUMBER)
    assert runs_for("return t", first) == (first, 1)
    assert runs_for("return t", second) == (second, 0)
    assert runs_for("return t", table(a=STRING))[1] == 1
    assert [apply('print("hello") return t', NUMBER).prints for _ in range(2)] == [["hello"], ["hello"]]


def test_a_changed_dependency_runs_again():
    assert runs_for("return G()", G=function("return types.number", "G")) == (NUMBER, 1)
    assert runs_for("return G()", G=function("return types.number", "G")) == (NUMBER, 0)
    assert runs_for("return G()", G=function("return types.string", "G")) == (STRING, 1)


def test_a_changed_extern_runs_again():
    for expected in (NUMBER, STRING):
        part = Extern("Part", None)
        part.properties["size"] = Property(expected, expected)
        assert result("return select(2, next(t:properties())).read", part) is expected


def test_a_remembered_generic_is_the_new_one():
    for _ in range(2):
        item = Generic("T")
        made = result("t:setreturns(t:parameters().head) return t", signature([item], [], [item]))
        assert made.returns.head == made.parameters.head == made.generics


def test_the_memo_drops_the_least_recently_used():
    memo = Memo(max_bytes=25)
    for key in "ab":
        memo.put(key, Recording((), Ending("ok", (), 0, 0.0, 10, "", 0)))
    memo.put("c", memo.get("a"))
    assert [memo.get(key) is not None for key in "abc"] == [True, False, True]


def test_a_function_that_ran_away_gets_only_short_runs_in_that_file():
    subject = function('while t:is("singleton") do end return t')

    def refusals():
        allowance = Allowance(BUDGET)
        outcomes = [apply(subject, Singleton(str(index)), allowance=allowance) for index in range(12)]
        assert shown(subject, NUMBER, allowance=allowance) == "number"
        assert len({outcome.failure.message for outcome in outcomes}) == 1
        assert allowance.steps > BUDGET.steps * (RUNS_PER_FILE - 1.5)
        return [outcome.was_refused for outcome in outcomes]

    assert refusals() == [False] + [True] * 11
    # Remembered runs cost the same.
    assert refusals() == [False] + [True] * 11


def test_a_spent_allowance_refuses_long_runs_and_never_short_ones():
    allowance = Allowance(BUDGET)
    outcomes = [apply(SPIN, Singleton(str(index)), allowance=allowance) for index in range(RUNS_PER_FILE + 2)]
    assert [outcome.was_refused for outcome in outcomes] == [False] * RUNS_PER_FILE + [True] * 2
    assert shown("return t", NUMBER, allowance=allowance) == "number"


def test_repeating_an_application_costs_the_file_nothing_more():
    allowance = Allowance(BUDGET)
    for _ in range(RUNS_PER_FILE + 2):
        assert "steps" in failure(SPIN, NUMBER, allowance=allowance).message
    assert shown("return t", NUMBER, allowance=allowance) == "number"


def test_a_slow_run_is_flagged():
    assert apply(f"for _ = 1, {BUDGET.steps // 2} do end return t", NUMBER).is_slow
    assert not apply("return t", NUMBER).is_slow


class CancelAfter(CancelToken):
    def __init__(self, polls):
        self.polls = polls

    def poll(self):
        self.polls -= 1
        if self.polls < 0:
            raise Cancelled


def test_a_cancelled_run_stops_through_pcall_and_is_not_remembered():
    runs = MEMO.runs
    with pytest.raises(Cancelled):
        apply(
            f"while true do pcall(function() {SPIN} end) end",
            NUMBER,
            budget=Budget(10**12, seconds=60),
            token=CancelAfter(2),
        )
    assert MEMO.runs == runs


def test_applications_nest_only_so_deep():
    faults, allowance = [], Allowance(BUDGET)

    class Reenters(Uses):
        def get(self):
            assert allowance.nesting <= MAX_NESTING
            faults.append(apply(subject, NUMBER, allowance=allowance).failure)
            return {}

    subject = UserFunction("F", None, "(t) return Next or t end", Reenters({}))
    assert result(subject, NUMBER, allowance=allowance) is NUMBER
    assert [fault.over_budget for fault in faults if fault] == [True]
    assert len(faults) == MAX_NESTING
