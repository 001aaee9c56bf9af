"""Applies type functions to terms, with no parser or checker between."""

from luau_ls.meter import Meter, Metering
from luau_ls.typefunctions.budget import Allowance, Budget
from luau_ls.typefunctions.evaluate import evaluate
from luau_ls.typefunctions.user import Dependencies, UserFunction
from luau_ls.types.display import show
from luau_ls.types.terms import Function, Pack, Property, Table

# Small, so that a runaway costs the suite little.
BUDGET = Budget(steps=200_000, memory=16 * 1024 * 1024, seconds=20)


class Uses(Dependencies):
    def __init__(self, names):
        self.names = names

    def get(self):
        return self.names


def function(body, name="F", uses=None):
    """`body` starts on line 1, and its arguments are `t` and `u`."""
    return UserFunction(name, None, f"(t, u)\n{body}\nend", Uses({} if uses is None else uses))


def apply(subject, *arguments, budget=BUDGET, allowance=None, token=None, **uses):
    subject = function(subject, uses=uses) if isinstance(subject, str) else subject
    with Metering(Meter(token)):
        return evaluate(subject, list(arguments), allowance or Allowance(budget))


def result(subject, *arguments, **options):
    outcome = apply(subject, *arguments, **options)
    assert outcome.failure is None, outcome.failure.message
    return outcome.result


def shown(subject, *arguments, **options):
    return show(result(subject, *arguments, **options), room=1000)


def failure(subject, *arguments, **options):
    outcome = apply(subject, *arguments, **options)
    assert outcome.result is None, show(outcome.result)
    return outcome.failure


def printed(expressions, *arguments, **options):
    outcome = apply(f"print({expressions}) return types.any", *arguments, **options)
    assert outcome.failure is None, outcome.failure.message
    return " ".join(outcome.prints).replace("\t", " ")


def table(**fields):
    return Table({name: Property(term, term) for name, term in fields.items()})


def signature(parameters, returns, generics=(), names=()):
    return Function(list(generics), Pack(list(parameters)), Pack(list(returns)), list(names))
