"""Checks function bodies and infers their signatures.

A body is checked when the function around it ends, so that it sees the finished tables and variables. It is checked
earlier if something needs a part of its signature that is not annotated.
"""

from __future__ import annotations

from typing import Final, cast, final

from luau_ls.binder.symbols import UnitBindings
from luau_ls.checker.context import INFER_RESULTS, Context, Frame, ModuleState, Visit
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.flow.state import FlowState, Refinement, Variable
from luau_ls.checker.infer import generalization, returns, statements, variables
from luau_ls.checker.infer.annotations import declarations, lowering
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.checker.undo_log import Change, Seal
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.members import overloads_of, value_at
from luau_ls.types.simplify import suppressed, union_members
from luau_ls.types.substitution import like
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    EMPTY_PACK,
    ERROR_PACK,
    NIL,
    Function,
    Generic,
    Inference,
    Pack,
    Type,
    follow,
)

# Inferring a signature may need another one first, and each such step uses stack. This limits the chain.
DEEPEST_INFERENCE: Final = 150

WAITING: Final = 0
RUNNING: Final = 1
DONE: Final = 2


@final
class FunctionBody(Inference):
    """A function literal or statement whose body is waiting to be checked, is being checked, or has been."""

    def __init__(self, cx: Context, node: ast.Function, function: Function, written: list[Type | None]) -> None:
        self.cx = cx
        self.node = node
        self.function = function
        self.parent = cx.frame
        self.flow = cx.flow
        self.is_trial = cx.is_trial
        # The signature as far as it is annotated or expected. None is left to inference.
        self.generics: list[Generic] = []
        self.parameters = written
        self.varargs: Pack | None = EMPTY_PACK
        self.returns: Pack | None = None
        self.type_function = cx.frame.type_function
        self.is_statement = False
        self.state = WAITING
        self.is_outermost = node.is_split or isinstance(node.content, Unit)
        # For an outermost function: the context with its diagnostics, and its range in the undo log, if it has one.
        self.context: Context | None = None
        self.began = -1
        self.ended = -1

    @property
    def bindings(self) -> UnitBindings:
        content = self.node.content
        return self.cx.module.units[content] if isinstance(content, Unit) else self.cx.bindings

    def needs_inference(self) -> bool:
        if None in self.parameters or self.varargs is None:
            return True
        if self.returns is None:
            return self.node in self.bindings.functions_with_results or returns.ends_in_error(self.node)
        # A function that tests the runtime needs its body checked, since an annotation such as `boolean` hides that.
        return self.cx.module.portability.may_be_guard(self.node.signature, self.returns)

    def run(self) -> None:
        module = self.cx.module
        if self.state == RUNNING:
            if module.running is not None and self.is_outermost:
                module.running.is_provisional = True
        elif self.state == WAITING:
            if module.depth >= DEEPEST_INFERENCE:
                (module.running or self.cx).is_provisional = True
                self.cx.report(messages.TOO_DEEP, self.node.signature, DEEPEST_INFERENCE)
            elif not self.is_outermost:
                self.state, self.function.pending = RUNNING, None
                check_body(self.cx, self, self.function)
                self.state = DONE
            elif module.replay is not None:
                module.replay.skip(self.began, self.ended)
            else:
                self.infer()

    def infer(self) -> None:
        """Checks an outermost function for its signature and its effects."""
        undo_log = self.cx.module.undo_log
        self.began = len(undo_log.changes)
        undo_log.apply(Began(self))
        if self.node.is_split:
            self._check_split_function()
        else:
            self.context = self.check_unit(self.function)
        undo_log.apply(Ended(self))
        self.ended = len(undo_log.changes)

    def _check_split_function(self) -> None:
        module = self.cx.module
        outer, module.running = module.running, self.cx
        try:
            check_body(self.cx, self, self.function)
        finally:
            module.running = outer

    def check_unit(self, function: Function) -> Context:
        module = self.cx.module
        cx = Context(module, self.bindings, self.cx, self.flow)
        outer, module.running = module.running, cx
        module.units_checked += 1
        try:
            cx.meter.poll()
            check_body(cx, self, function)
        except Exception as error:  # noqa: BLE001
            cx.internal_error = error
            self.reset(function)
        finally:
            module.running = outer
        return cx

    def check_again(self) -> None:
        """Checks an outermost function against the module's final state, which it then cannot change."""
        scratch = like(self.function)
        self.context = self.check_unit(scratch)
        self.context.is_final = True

    def reset(self, function: Function) -> None:
        head = [parameter or ANY for parameter in self.parameters]
        tail = self.varargs or ANY_PACK
        unknown = ERROR_PACK if self.node in self.bindings.functions_with_results else EMPTY_PACK
        function.define(self.generics, Pack(head, tail.rest, tail.generic), self.returns or unknown)


@final
class Began(Change):
    def __init__(self, body: FunctionBody) -> None:
        self.body = body

    def redo(self) -> None:
        self.body.state = RUNNING

    def undo(self) -> None:
        self.body.state = WAITING


@final
class Ended(Change):
    def __init__(self, body: FunctionBody) -> None:
        self.body = body
        function = body.function
        self.pending, function.pending = function.pending, None
        self.generics, self.parameters, self.returns = function.generics, function.parameters, function.returns
        # The signature as far as it is written. Every replay of an earlier body needs it.
        self.written: Function | None = None

    def redo(self) -> None:
        self.body.state, self.body.function.pending = DONE, None
        self.body.function.define(self.generics, self.parameters, self.returns)

    def undo(self) -> None:
        body, written = self.body, self.written
        if written is None:
            written = self.written = Function([], EMPTY_PACK, EMPTY_PACK, [])
            body.reset(written)
        body.state, body.function.pending = RUNNING, self.pending
        body.function.define(written.generics, written.parameters, written.returns)


def bodies(module: ModuleState) -> dict[Unit, FunctionBody]:
    """The module's outermost functions. context.py is below this file, so it knows them only by their base class."""
    return cast("dict[Unit, FunctionBody]", module.bodies)


def split_bodies(module: ModuleState) -> list[FunctionBody]:
    return cast("list[FunctionBody]", module.split_functions)


def create(cx: Context, node: ast.Function, expected: Type | None) -> Function:
    return _create(cx, node, expected).function


def create_named(cx: Context, node: ast.Function, expected: Type | None) -> Function:
    """For a function statement."""
    body = _create(cx, node, expected)
    body.is_statement = True
    return body.function


def _create(cx: Context, node: ast.Function, expected: Type | None) -> FunctionBody:
    signature, mentioned = node.signature, len(cx.mentions)
    names = (["self"] if node.is_method else []) + [parameter.name for parameter in signature.parameters]
    function = Function([], EMPTY_PACK, EMPTY_PACK, names)
    generics = lowering.declare_generics(cx, signature.generics)
    written: list[Type | None] = [None] if node.is_method else []
    for parameter in signature.parameters:
        written.append(None if parameter.annotation is None else lowering.resolve(cx, parameter.annotation))
    body = FunctionBody(cx, node, function, written)
    body.generics = generics
    if signature.varargs is not None:
        tail = signature.varargs_annotation
        body.varargs = None if tail is None else lowering.resolve_pack(cx, tail)
    if signature.returns is not None:
        body.returns = lowering.resolve_pack(cx, signature.returns)
    if expected is not None:
        _adopt(body, expected)
    body.reset(function)
    lowering.finish_function(cx, function, node, node.attributes, mentioned)
    del cx.mentions[mentioned:]
    function.closed = not cx.frame.is_open
    function.guessed = None in body.parameters
    cx.facts.types[node] = function
    if body.needs_inference() and not (cx.is_trial and body.is_outermost):
        function.pending = body
    if not cx.is_trial:
        cx.frame.bodies.append(body)
        if isinstance(node.content, Unit):
            cx.module.bodies[node.content] = body
        elif node.is_split:
            cx.module.split_functions.append(body)
    return body


def _adopt(body: FunctionBody, expected: Type) -> None:
    """Fills in the unannotated parts of a signature from the expected function type."""
    options = [overload for case in union_members(expected) for overload in overloads_of(case)]
    count = len(body.parameters)
    matching = [
        option for option in options if not option.parameters.is_finite or len(option.parameters.head) >= count
    ] or options
    if not matching:
        return
    if len(matching) > 1 or (matching[0].generics and body.generics):
        body.parameters = [parameter or ANY for parameter in body.parameters]
        body.varargs = body.varargs or ANY_PACK
        return
    signature = matching[0]
    given = signature.parameters
    if signature.generics:
        if None not in body.parameters and body.varargs is not None:
            return
        body.generics = signature.generics
    body.parameters = [parameter or value_at(given, index) or ANY for index, parameter in enumerate(body.parameters)]
    if body.varargs is None:
        is_tail = count == len(given.head) and not given.is_finite
        body.varargs = Pack([], given.rest, given.generic) if is_tail else ANY_PACK
    if body.returns is None and signature.returns is not INFER_RESULTS and not signature.guessed:
        has_results = body.node in body.bindings.functions_with_results
        if signature.returns.head or has_results:
            body.returns = signature.returns


def type_function(cx: Context, node: ast.TypeFunction) -> None:
    outer, cx.frame.type_function = cx.frame.type_function, node
    body = _create(cx, node.function, None)
    cx.frame.type_function = outer
    # Only a caller in another type function can pass something that is not a type.
    argument = suppressed(variables.type_of_types(cx))
    body.parameters = [parameter or argument for parameter in body.parameters]
    body.varargs = body.varargs or Pack([], argument)
    body.returns = body.returns or ANY_PACK
    body.flow = FlowState({}, cx.flow.runtimes)
    body.function.pending, body.function.guessed = None, False
    body.reset(body.function)


def _captured(body: FunctionBody) -> FlowState:
    """The flow state where the function was created, without the facts that an assignment may undo before it runs."""
    flow = body.flow
    kept = {}
    current_meter().tick(len(flow.facts))
    for place, fact in flow.facts.items():
        root = place.root()
        if not isinstance(root, Variable):
            continue
        symbol = root.symbol
        if symbol.function is body.parent.node and symbol.last_write >= body.node.start:
            continue
        if symbol.captured_writes:
            # Another closure may undo this fact, but the author who tested or set the value knows whether that can
            # happen. So keep the type, and suppress errors on it.
            if (fact.earlier is not None or root.annotation is not None) and not accepts_nil(fact.type):
                kept[place] = Refinement(suppressed(fact.type))
            continue
        # A variable that is set on only some paths is mostly used under the same condition, so forget that it may be
        # nil.
        may_be_unset = (
            place is root and root.initial is NIL and root.annotation is None and len(union_members(fact.type)) > 1
        )
        if not (may_be_unset and accepts_nil(fact.type)):
            kept[place] = fact
    return flow if kept == flow.facts and not flow.is_dead else FlowState(kept, flow.runtimes)


def check_body(cx: Context, body: FunctionBody, function: Function) -> None:
    """Gives `function` the signature that the body implies."""
    with StatementBudget(cx, body.node.signature):
        _check_body(cx, body, function)
        if cx.meter.is_exhausted:
            body.reset(function)


def _check_body(cx: Context, body: FunctionBody, function: Function) -> None:
    node, module = body.node, cx.module
    frame = Frame(node, body.parent)
    frame.type_function, frame.is_trial = body.type_function, body.is_trial
    frame.returns, frame.is_annotated = body.returns, node.signature.returns is not None
    frame.is_helper = body.is_statement and not body.function.takes_self
    frame.varargs = body.varargs or Pack([], None, Generic("", is_pack=True, inferred=True))
    if body.generics:
        frame.generics = [*frame.generics, *body.generics]
    head = [parameter or generalization.fresh(frame) for parameter in body.parameters]
    frame.is_open = frame.is_open or bool(body.generics or frame.type_variables) or body.varargs is None
    body.reset(function)
    module.depth += 1
    try:
        with Visit(cx, frame, _captured(body), body.is_trial):
            _declare_parameters(cx, body, head)
            statements.block(cx, node.body)
            results = returns.finish(cx, frame, node)
            finish_frame(cx, frame)
    finally:
        module.depth -= 1
    pending, function.pending = function.pending, None
    function.define(body.generics, Pack(head, frame.varargs.rest, frame.varargs.generic), results)
    if frame.type_variables or body.varargs is None:
        generalization.generalize(frame, function, results)
    function.pending = pending
    cx.change(frame, Seal(frame.tables, frame))


def _declare_parameters(cx: Context, body: FunctionBody, head: list[Type]) -> None:
    node = body.node
    declared: list[ast.Node] = [node] if node.is_method else []
    declared.extend(node.signature.parameters)
    for binding, parameter in zip(declared, head, strict=True):
        symbol = body.cx.symbols[binding]
        is_annotated = isinstance(binding, ast.Binding) and binding.annotation is not None
        cx.variables[symbol] = Variable(
            symbol, cx.frame, parameter, parameter if is_annotated or follow(parameter) is ANY else None
        )
        if binding is not node and not cx.is_trial:
            body.cx.kept_facts.types[binding] = parameter


def finish_frame(cx: Context, frame: Frame) -> None:
    declarations.finish(cx, frame)
    for body in cast("list[FunctionBody]", frame.bodies):
        if body.state == WAITING and not (body.is_outermost and frame is cx.module.top):
            body.run()
    frame.bodies, frame.substitutions = [], {}
