"""The mutable state of a check: ModuleState for the module, Context for one unit, and Frame for one function.

A unit is the top level or one outermost function. Each can be checked again without the others.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.symbols import Symbol, UnitBindings
from luau_ls.checker.diagnostics.diagnostic import Message, TypeDiagnostic
from luau_ls.checker.flow.predicates import Predicate
from luau_ls.checker.flow.state import FlowState, Variable
from luau_ls.checker.global_scope import Declarations, GlobalScope
from luau_ls.checker.resolver import NONSTRICT, STRICT, Import, ModuleResolver, ModuleSettings
from luau_ls.checker.results import InferenceResult
from luau_ls.checker.undo_log import Change, Replay, UndoLog
from luau_ls.meter import FULL_BUDGET, current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.types.aliases import LazyAlias
from luau_ls.types.substitution import Substitution
from luau_ls.types.terms import ANY, ANY_PACK, Alias, Generic, Inference, Pack, Table, Type, TypeVariable

# Used as the results of an expected function type, it means that the function literal's results are inferred.
INFER_RESULTS: Final = Pack([], ANY)


@final
class ModuleState:
    def __init__(
        self,
        units: dict[Unit, UnitBindings],
        environment: GlobalScope,
        settings: ModuleSettings,
        resolver: ModuleResolver,
    ) -> None:
        self.units = units
        self.environment = environment
        self.platform = environment.platform
        self.portability = environment.portability
        self.settings = settings
        self.resolver = resolver
        self.is_strict = settings.mode == STRICT
        self.is_checked = settings.mode in (STRICT, NONSTRICT)
        # While one declaration of a definition file is checked: that file, in which names are looked up first.
        self.definitions: Declarations | None = None
        self.is_definition = False
        self.top = Frame(None, None)
        self.globals: dict[Symbol, Variable] = {}
        # The outermost functions, which are units, and the split functions, which are checked with the top level.
        self.bodies: dict[Unit, Inference] = {}
        self.split_functions: list[Inference] = []
        self.undo_log = UndoLog()
        # Set after the first phase, when the top level's tables and variables can no longer change.
        self.is_sealed = False
        self.replay: Replay | None = None
        # The context of the innermost unit that is being checked.
        self.running: Context | None = None
        # These two say where the check can be paused. See `can_pause`.
        self.open_budgets = 0
        self.is_at_rest = False
        # How many bodies are being checked at once, each because the previous one needs its signature.
        self.depth = 0
        self.units_checked = 0

    def can_pause(self) -> bool:
        """Whether the check can be paused at the meter's current step, so that other work may run (resumable.py).

        The meter polls at any step, including deep inside work on something that modules share, such as an alias or
        a global of a definition file. Other work must not see that half computed. So a pause needs two things:

        - The step is a safe point. The checker sets `is_at_rest` around just those steps: at the start of a statement,
          an expression or a body's summary, and while it merges the entries of a table constructor.
        - No shared work encloses the safe point. Such work opens a level on the meter, and so does each statement.
          `open_budgets` counts the levels of this module's statements, so any further level is someone else's.
        """
        return self.is_at_rest and self.open_budgets == current_meter().depth

    def was_built_at_top(self, table: Table) -> bool:
        origin = table.origin
        return table.exact and isinstance(origin, ast.Node) and origin.unit.is_top and origin.unit in self.units


@final
class Frame:
    """The state of one function while its body is checked, or of the top level."""

    def __init__(self, node: ast.Function | None, parent: Frame | None) -> None:
        self.node = node
        self.parent = parent
        # Its own generics and those of the functions around it.
        self.generics: list[Generic] = [] if parent is None else parent.generics
        # Whether the types made here may mention a generic or a type variable.
        self.is_open: bool = parent is not None and parent.is_open
        self.varargs = ANY_PACK
        # The results that it must return, and whether they come from an annotation and not from an expected type.
        self.returns: Pack | None = None
        self.is_annotated = False
        # It is declared by a function statement, and is not a method.
        self.is_helper = False
        self.returned: list[Pack] = []
        # For each pack in `returned`: its statement, and the runtimes that may reach it.
        self.returned_on: list[tuple[ast.Return, int]] = []
        self.last_return: ast.Return | None = None
        self.is_trial = False
        # True for the top level and for a split function. Other units see their tables and variables, so changes to
        # those go in the undo log.
        self.is_shared: bool = node is None or node.is_split
        # How many conditional branches enclose the code that is being checked.
        self.branches = 0
        # The substitutions of its generic calls, by signature and type arguments. Equal calls share their results.
        self.substitutions: dict[object, Substitution] = {}
        # When the function ends, these bodies are checked, aliases resolved, tables sealed and type variables solved.
        self.bodies: list[Inference] = []
        self.aliases: list[LazyAlias] = []
        self.tables: list[Table] = []
        self.type_variables: list[TypeVariable] = []
        # The type variables that the body passes to other unannotated parameters.
        self.passed: list[TypeVariable] = []
        self.type_function: ast.TypeFunction | None = None if parent is None else parent.type_function

    def is_within(self, other: object) -> bool:
        current: Frame | None = self
        while current is not None and current is not other:
            current = current.parent
        return current is not None


@final
class IndirectUse:
    """A type that an expression relies on, and in which a type function may fail."""

    def __init__(
        self, node: ast.Node, term: Type, substitution: Substitution | None = None, alias: Alias | None = None
    ) -> None:
        self.node = node
        self.term = term
        # For a part of a generic signature: what its generics stand for here.
        self.substitution = substitution
        # For a member: the generic alias that declares it.
        self.alias = alias


@final
class Loop:
    def __init__(self) -> None:
        self.breaks: list[FlowState] = []
        self.continues: list[FlowState] = []


@final
class Context:
    """The state of one check of one unit. For a function's unit, `parent` is the context of the top level."""

    def __init__(self, module: ModuleState, bindings: UnitBindings, parent: Context | None, flow: FlowState) -> None:
        self.module = module
        self.bindings = bindings
        self.symbols = bindings.symbols
        self.parent = parent
        self.flow = flow
        self.frame = module.top
        self.loop: Loop | None = None
        # The name of the method call that is being looked up.
        self.method: ast.Node | None = None
        # The expression whose truth is being tested, or the `==` being checked.
        self.tested: ast.Node | None = None
        # The last call that tests something, such as `x:IsA("Part")`: the call, the tested expression and the test.
        self.guard: tuple[ast.Node, ast.Expr, Predicate] | None = None
        self.variables: dict[Symbol, Variable] = {}
        # The Alias, Generic or TypeFunction of each declaring node.
        self.declared: dict[ast.Node, object] = {}
        self.imports: dict[Symbol, Import] = {}
        self.kept_facts = InferenceResult()
        # Where results are recorded: `kept_facts`, or in a trial pass a temporary one.
        self.facts = self.kept_facts
        self.diagnostics: list[TypeDiagnostic] = []
        # Annotations that apply type functions, which are reduced only when diagnostics are requested.
        self.applications: list[tuple[ast.Node, Type]] = []
        # Other types that may hold applications: the signatures of calls, and the members of generic aliases.
        self.indirect_uses: list[IndirectUse] = []
        # infer/budgets.py maintains these: the meter, the budget of each statement, the expression that exhausted the
        # current budget, and how many budgets have been exhausted.
        self.meter = current_meter()
        self.budget = FULL_BUDGET
        self.blamed: ast.Node | None = None
        self.exhaustions = 0
        # A trial pass checks code only to learn its types, as for a loop's second iteration. It reports nothing.
        self.is_trial = False
        # For infer/loop_heads.py: what the trials have seen each loop leave in each place for its next round, with None
        # for the declared type; the same for linked variables; and whether the last trial added to either.
        self.carried: dict[object, Type | None] = {}
        self.carried_outcomes: dict[ast.Stat, dict[tuple[Symbol, ...], list[tuple[int, ...]]]] = {}
        self.has_carried_more = False
        # It used the signature of a function that was still being inferred.
        self.is_provisional = False
        # The exception, from a bug in the checker, that ended this unit's check early.
        self.internal_error: Exception | None = None
        # It ran against the module's final state.
        self.is_final = False
        # The generics that annotations have mentioned, with a None for anything else that may contain a generic. A type
        # is marked `closed` if this list did not grow while it was resolved.
        self.mentions: list[Generic | None] = []
        # Counts the uses of variables before their declarations, which only `typeof` in a hoisted alias can make.
        self.early_reads = 0

    def report(self, message: Message, node: ast.Node, *details: object) -> TypeDiagnostic | None:
        if self.is_trial or not (self.module.is_strict or (message.in_nonstrict and self.module.is_checked)):
            return None
        if self.meter.is_exhausted:
            # After a budget runs out, types are unreliable. The statement gets `too-complex` instead.
            return None
        diagnostic = TypeDiagnostic(message, node, details)
        self.diagnostics.append(diagnostic)
        return diagnostic

    def variable(self, symbol: Symbol) -> Variable | None:
        found = self.variables.get(symbol)
        if found is None and self.parent is not None:
            return self.parent.variables.get(symbol)
        return found

    def declaration(self, node: ast.Node) -> object:
        found = self.declared.get(node)
        if found is None and self.parent is not None:
            return self.parent.declared.get(node)
        return found

    def change(self, owner: object, change: Change) -> None:
        """Makes a change to a table or a variable of the function `owner`."""
        if not isinstance(owner, Frame) or not owner.is_shared:
            change.redo()
        elif not self.module.is_sealed:
            self.module.undo_log.apply(change)

    def is_unsealed(self, table: Table) -> bool:
        """Whether code at this point may add fields to the table."""
        return table.builder is not None and self.frame.is_within(table.builder)

    def owns(self, variable: TypeVariable) -> bool:
        """Whether a use at this point should constrain the type variable of an unannotated parameter."""
        return not self.is_trial and self.frame.is_within(variable.owner)


@final
class Visit:
    """Points a context at another frame and flow state for the length of a `with` block."""

    def __init__(self, cx: Context, frame: Frame, flow: FlowState, is_trial: bool) -> None:
        self.cx = cx
        self.saved = (cx.frame, cx.flow, cx.loop, cx.is_trial, cx.facts, cx.mentions)
        cx.frame, cx.flow, cx.loop, cx.is_trial, cx.mentions = frame, flow, None, is_trial, []
        cx.facts = InferenceResult() if is_trial else cx.kept_facts

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        cx = self.cx
        cx.frame, cx.flow, cx.loop, cx.is_trial, cx.facts, cx.mentions = self.saved
