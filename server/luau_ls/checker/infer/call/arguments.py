"""The arguments of one call, and their match against a list of parameters."""

from __future__ import annotations

from typing import final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.checker.diagnostics.formatting import callee_name, counted_with_verb
from luau_ls.checker.infer import assignability, expressions
from luau_ls.syntax import ast
from luau_ls.text_format import counted
from luau_ls.types import kinds
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import value_at
from luau_ls.types.simplify import is_suppressed, widen_literals
from luau_ls.types.subtyping.relation import Relation
from luau_ls.types.terms import ANY, EMPTY_PACK, NEVER, NIL, UNKNOWN, Function, Pack, Type, follow
from luau_ls.types.truthiness import without_nil


@final
class Arguments:
    """The arguments of a call. Each is inferred once, as late as possible, so that it can have a contextual type."""

    def __init__(self, call: ast.Call, receiver: Type | None) -> None:
        self.call = call
        self.nodes: list[ast.Expr] = list(call.arguments)
        self.types: list[Type | None] = [None] * len(call.arguments)
        # How many come before those in the parentheses: a method's receiver, and the table for `__call`.
        self.implicit = 0
        # How many are written one by one. It does not count the values of a final call or `...`.
        self.written = len(self.nodes)
        # What follows `types`: a variadic or generic tail.
        self.tail = EMPTY_PACK
        # The callee is one case of a union, so the receiver is the matching case and needs no check.
        self.trusts_receiver = False
        if receiver is not None:
            self.prepend(receiver)

    def prepend(self, receiver: Type) -> None:
        self.nodes.insert(0, self.call.callee)
        self.types.insert(0, receiver)
        self.implicit += 1
        self.written += 1

    def drop_first(self) -> None:
        del self.nodes[0], self.types[0]
        self.implicit -= 1
        self.written -= 1

    def check(self, cx: Context, index: int, expected: Type | None) -> None:
        if index >= len(self.types) or self.types[index] is not None:
            return
        node = self.nodes[index]
        if index < len(self.nodes) - 1 or not expressions.is_multiple(node):
            self.types[index] = expressions.value_of(cx, node, expected)
            return
        pack = expressions.pack_of(cx, node, expected)
        del self.nodes[index], self.types[index]
        self.written -= 1
        self.nodes.extend([node] * len(pack.head))
        self.types.extend(pack.head)
        self.tail = EMPTY_PACK if pack.is_finite else Pack([], pack.rest, pack.generic)

    def check_plain(self, cx: Context) -> None:
        """Infers the arguments that need no contextual type."""
        for index in range(len(self.nodes)):
            if index < len(self.nodes) and not is_contextual(self.nodes[index]):
                self.check(cx, index, None)

    def check_all(self, cx: Context, parameters: Pack | None) -> None:
        for index in range(len(self.nodes)):
            self.check(cx, index, None if parameters is None else expected_at(parameters, index))

    def at(self, index: int) -> Type:
        found = self.types[index]
        return ANY if found is None or (index == 0 and self.trusts_receiver) else found

    def pack(self, first: int = 0) -> Pack:
        return Pack([self.at(index) for index in range(first, len(self.types))], self.tail.rest, self.tail.generic)


def is_contextual(node: ast.Expr) -> bool:
    while isinstance(node, ast.Group):
        node = node.inner
    if isinstance(node, ast.TableLiteral):
        return bool(node.entries)
    return isinstance(node, ast.Function)


def expected_at(parameters: Pack, index: int) -> Type | None:
    return parameters.head[index] if index < len(parameters.head) else parameters.rest


def least_count(parameters: Pack) -> int:
    count = len(parameters.head)
    while count and accepts_nil(parameters.head[count - 1]):
        count -= 1
    return count


def has_valid_count(arguments: Arguments, function: Function) -> bool:
    parameters = function.parameters
    given = len(arguments.types)
    if given < len(parameters.head):
        if not arguments.tail.is_finite or given >= least_count(parameters):
            return True
        return any(argument is not None and follow(argument) is NEVER for argument in arguments.types)
    # A Luau function ignores extra arguments, but a declared one may not. The extra values of a final call are allowed.
    ignores_more = isinstance(function.origin, ast.Function) and function.origin.signature.varargs is None
    return (
        ignores_more
        or function.intrinsic in ("pcall", "xpcall")
        or not parameters.is_finite
        or arguments.written <= len(parameters.head)
    )


def relate(relation: Relation, arguments: Arguments, function: Function, index: int) -> bool:
    expected = expected_at(function.parameters, index)
    if expected is None:
        return True
    # A method of the embedding program copies the tables that it is given, so they are compared covariantly.
    is_copied = arguments.implicit > 0 and isinstance(function.origin, ast.DeclareFunction)
    relation.covariant = function.guessed or is_copied or isinstance(arguments.nodes[index], ast.TableLiteral)
    actual = arguments.at(index)
    if index >= max(len(function.parameters.head), arguments.written) and not function.generics and actual is not NIL:
        # The values of a final call may be nil where they fill a `...`, as in `string.char(tonumber(digits, 16))`.
        actual = without_nil(actual)
    return relation.subtype(actual, expected)


def relate_tail(relation: Relation, arguments: Arguments, function: Function) -> bool:
    """Compares the variadic or generic tail of the arguments with that of the parameters."""
    parameters, given = function.parameters, len(arguments.types)
    if parameters.generic is None and arguments.tail.is_finite:
        return True
    relation.covariant = function.guessed
    left_over = arguments.pack(len(parameters.head)) if parameters.generic is not None else arguments.tail
    # A variadic tail may be empty, so it is not compared with the optional parameters.
    required = parameters.head[given : least_count(parameters)]
    if parameters.generic is not None and not left_over.head and left_over.rest is ANY:
        return True
    if left_over.rest is not None and parameters.rest is not None and not required:
        # Tests cannot narrow `...`, so it is enough that its type overlaps the expected one.
        return relation.attempt(left_over.rest, parameters.rest) or expressions.may_overlap(
            left_over.rest, parameters.rest
        )
    return relation.pack(left_over, Pack(required, parameters.rest, parameters.generic))


def match(arguments: Arguments, function: Function) -> Relation | None:
    """Compares the arguments with a non-generic function. None on a mismatch. Arguments not yet inferred match."""
    relation = Relation([])
    if not has_valid_count(arguments, function):
        return None
    for index in range(len(arguments.types)):
        if not relate(relation, arguments, function, index):
            return None
    return relation if relate_tail(relation, arguments, function) else None


def _takes_receiver(arguments: Arguments, function: Function) -> bool:
    return relate(Relation([]), arguments, function, 0)


def report_mismatches(cx: Context, arguments: Arguments, function: Function) -> None:
    parameters = function.parameters
    is_miscalled = (
        arguments.call.method is not None and not function.takes_self and not _takes_receiver(arguments, function)
    )
    if not has_valid_count(arguments, function) or (is_miscalled and len(arguments.types) == len(parameters.head) + 1):
        report_count(cx, messages.ARGUMENT_COUNT, arguments, function)
        if is_miscalled or (arguments.call.method is None and function.takes_self):
            return
    for index, node in enumerate(arguments.nodes):
        if not relate(Relation([]), arguments, function, index):
            expected = expected_at(parameters, index) or ANY
            # The later values of a final call have no node of their own to report on.
            has_node = cx.facts.types.get(node) is arguments.types[index]
            assignability.report(
                cx, messages.WRONG_ARGUMENT, node if has_node else arguments.call, arguments.at(index), expected
            )
    if not relate_tail(Relation([]), arguments, function):
        first = min(len(arguments.types), len(parameters.head))
        expected_tail = Pack(parameters.head[first:], parameters.rest, parameters.generic)
        at = arguments.call.arguments[-1] if arguments.call.arguments else arguments.call
        cx.report(messages.WRONG_ARGUMENT, at, expected_tail, arguments.pack(first), "", "")


def report_count(cx: Context, message: Message, arguments: Arguments, function: Function) -> None:
    call, parameters = arguments.call, function.parameters
    if call.arguments_start == call.end:
        return
    hidden = arguments.implicit if len(parameters.head) >= arguments.implicit else 0
    least, most = max(least_count(parameters) - hidden, 0), len(parameters.head) - hidden
    given = len(arguments.types) - hidden
    takes = counted(most, "argument") if least == most else f"{least} to {most} arguments"
    if not parameters.is_finite:
        takes = "at least " + counted(least, "argument")
    advice = ""
    receiver = call.callee.owner if call.method is None and isinstance(call.callee, ast.Field) else call.callee
    is_method = function.takes_self or kinds_of(cx.facts.types.get(receiver, ANY)) == kinds.STRING
    if given < least and len(arguments.types) - arguments.implicit < len(call.arguments):
        advice = "the last argument is a call that returns nothing"
    elif call.method is None and is_method and given < least and isinstance(call.callee, ast.Field):
        advice = f"it is a method: call it as `:{call.callee.name.text}()`"
    elif call.method is not None and not is_method and len(arguments.types) == len(parameters.head) + 1:
        advice = f"it is not a method: call it as `.{call.method.text}()`"
    at: ast.Node = call
    cx.report(message, at, callee_name(call), takes, counted_with_verb(given), advice)


def report_certain_mismatches(cx: Context, arguments: Arguments, function: Function) -> None:
    """Nonstrict mode reports only the calls that must fail at run time."""
    if not has_valid_count(arguments, function):
        report_count(cx, messages.FAILING_COUNT, arguments, function)
    for index, node in enumerate(arguments.nodes):
        actual, expected = widen_literals(arguments.at(index)), value_at(function.parameters, index) or UNKNOWN
        # A variable or field that starts as nil may be set somewhere that we cannot see.
        is_vague = is_suppressed(actual) or (actual is NIL and not isinstance(node, ast.Nil))
        if not is_vague and not expressions.may_overlap(actual, expected):
            cx.report(messages.FAILING_ARGUMENT, node, callee_name(arguments.call).strip("`"), expected, actual)
