"""The units of one file. After an edit it lowers as few as it can, with the same result as a fresh parse."""

from __future__ import annotations

from bisect import bisect_left
from typing import TYPE_CHECKING, Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.metered import metered
from luau_ls.resumable import HUGE_BYTES
from luau_ls.syntax import ast, cst, tree_sitter
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import ParseError
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.incremental import split_functions
from luau_ls.syntax.incremental.unit_data import Body, UnitSyntax, whole_file
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.lowering import statements
from luau_ls.syntax.lowering.context import Lowering, Outermost
from luau_ls.syntax.parser import entry
from luau_ls.syntax.text import Source
from luau_ls.syntax.tree_sitter import Reader
from luau_ls.syntax.visitor import same_shape

if TYPE_CHECKING:
    from tree_sitter import Tree

# Put before a function's signature, body and `end`, this makes a file that can be parsed alone.
_FUNCTION_PREFIX: Final = b"return function"


@final
class Reparse:
    """What an update changed. If `top`, there is a new top-level unit. Otherwise only `bodies` have a new block."""

    def __init__(self, top: bool, bodies: list[Unit]) -> None:
        self.top = top
        self.bodies = bodies

    def then(self, later: Reparse) -> Reparse:
        if self.top or later.top:
            return Reparse(True, [])
        return Reparse(False, list(dict.fromkeys(self.bodies + later.bodies)))


@final
class Dirty:
    """One range that covers a series of edits."""

    def __init__(self, start: int, old_end: int, new_end: int) -> None:
        self.start = start
        self.old_end = old_end
        self.new_end = new_end

    def widen(self, start: int, old_end: int, new_end: int) -> None:
        beyond = max(old_end - self.new_end, 0)
        self.start = min(self.start, start)
        self.old_end += beyond
        self.new_end += beyond + new_end - old_end


@final
class ParsedFile:
    def __init__(self, source: Source, is_definition: bool, garbage: Garbage) -> None:
        self.source = source
        self._garbage = garbage
        self.is_definition = is_definition
        self.text = ""
        self.top = self._empty_top()
        self.bodies: list[Body] = []
        # The few bodies that a query about the whole file must look at, so that a keystroke need not visit them all.
        self.notable: dict[Body, None] = {}
        # The text between the bodies. Empty before the first parse, and while the file is refused.
        self.skeleton: list[bytes] = []
        # Errors of the file as a whole, in its offsets.
        self.parse_errors: list[ParseError] = []
        # The body that was last edited alone, and its function's own tree.
        self.edited: Body | None = None
        self.edited_tree: Tree | None = None
        # A body that could not be parsed alone, until the whole file has been.
        self._outgrown: Body | None = None
        # An update was cancelled after it began to move the bodies. Their offsets are now wrong, so a body can only be
        # reused by matching its text.
        self.is_torn = False
        # By the last run of our own parser over the whole file. For tests of incrementality.
        self.statements_recovered = 0

    def all_syntax(self) -> list[UnitSyntax]:
        return [self.top] + [body.syntax for body in self.bodies]

    def notable_syntax(self) -> list[UnitSyntax]:
        """Among them are all that have errors, hot comments or directives."""
        return [self.top] + [body.syntax for body in self.notable]

    def _note(self, body: Body) -> None:
        syntax, constants = body.syntax, self.top.constants
        may_err = bool(syntax.free_uses or syntax.constants or (constants and syntax.writes))
        if (
            syntax.parse_errors
            or syntax.hot_comments
            or syntax.directives
            or (body.may_split and split_functions.is_long(body.unit.start, body.unit.end))
            or (may_err and syntax.errors(body.scope, constants))
        ):
            self.notable[body] = None
        else:
            self.notable.pop(body, None)

    def errors(self) -> list[Diagnostic]:
        constants = self.top.constants
        found = self.top.errors(None, constants)
        for body in metered(sorted(self.notable, key=_end_of)):
            found += body.syntax.errors(body.scope, constants)
        whole = whole_file(self.source)
        found += [error.to_diagnostic(whole) for error in metered(self.parse_errors) if not error.is_suppressed]
        return found

    def refuse(self, error: ParseError) -> Reparse:
        self.top, self.bodies, self.skeleton, self.parse_errors = self._empty_top(), [], [], [error]
        self.notable.clear()
        self.is_torn = False
        self.edited = self.edited_tree = None
        return Reparse(True, [])

    def release(self) -> None:
        """Lets go of the nodes. Those that something else holds keep their places."""
        for unit in [self.top.unit, *self.top.unit.bodies]:
            unit.block.statements = []

    def _empty_top(self) -> UnitSyntax:
        unit = whole_file(self.source)
        unit.block = ast.Block(unit, 0, unit.end, [])
        return UnitSyntax(self._lowering(unit, Reader(0, []), True), [])

    def _lowering(self, unit: Unit, reader: Reader, is_variadic: bool) -> Lowering:
        return Lowering(unit, reader, self.text, self.is_definition, is_variadic)

    # An edit inside one body

    def body_around(self, dirty: Dirty) -> int:
        """The index of the body that holds the edits and every unclosed block, under a valid top level. Else -1."""
        index = bisect_left(self.bodies, dirty.old_end, key=_end_of)
        if self.is_torn or self.top.is_repaired or index == len(self.bodies):
            return -1
        unit = self.bodies[index].unit
        for error in self.parse_errors:
            if not error.opener_text or not unit.start <= error.opener < unit.end:
                return -1
        return index if unit.start <= dirty.start else -1

    def bytes_to_read(self, dirty: Dirty) -> int:
        """How much text the update after these edits will most likely parse."""
        index = self.body_around(dirty)
        if index < 0 or self.bodies[index] is self._outgrown:
            return len(self.source.data)
        return len(self.bodies[index].data) + dirty.new_end - dirty.old_end

    def update_body(self, index: int, dirty: Dirty) -> Reparse | None:
        """Parses one function alone. None if that cannot give what a parse of the whole file would."""
        body = self.bodies[index]
        unit, growth = body.unit, dirty.new_end - dirty.old_end
        data, end = self.source.data, unit.end + growth
        if data[unit.start : end] == body.data:
            return Reparse(False, [])
        self.text = data.decode("latin-1")
        reader = Reader(unit.start - body.signature_size - len(_FUNCTION_PREFIX), [])
        block = self._parse_function(body, dirty, reader, end)
        parse_errors: list[ParseError] = []
        if block is None:
            parsed = entry.read_body(self.text, unit.start - body.signature_size, unit.start, end, body.ends_statement)
            if parsed is None:
                self._outgrown = body
                return None
            block, reader.comments, parse_errors = parsed.block, parsed.comments, parsed.end_errors
        body.syntax = self._lower_body(unit, block, reader, body.is_variadic)
        # Up to here a cancellation has changed nothing.
        self.is_torn = True
        self.parse_errors, unit.end = parse_errors, end
        units = self.top.unit.bodies
        for later in range(index + 1, len(units)):
            moved = units[later]
            moved.start += growth
            moved.end += growth
        self.top.unit.end += growth
        body.data = data[unit.start : end]
        self._note(body)
        self.text, self.is_torn = "", False
        return Reparse(False, [unit])

    def hosts_stand(self) -> bool:
        """After `update_body`: whether a parse of the whole file would split the same functions."""
        data = self.source.data
        for body in self.notable:
            if body.may_split and split_functions.has_split_size(data, body.unit.start, body.unit.end):
                return False
        for block in self.top.split_bodies:
            if not split_functions.has_split_size(data, block.file_start, block.file_end):
                return False
        return True

    def _parse_function(self, body: Body, dirty: Dirty, reader: Reader, end: int) -> CstNode | None:
        base = reader.base
        if self.edited is not body:
            self.edited, self.edited_tree = body, None
        if self.edited_tree is not None:
            tree_sitter.edit(self.edited_tree, dirty.start - base, dirty.old_end - base, dirty.new_end - base)
        text = _FUNCTION_PREFIX + self.source.data[base + len(_FUNCTION_PREFIX) : end + len("end")]
        tree = tree_sitter.parse(text, self.edited_tree)
        if tree is None:
            return None
        self.edited_tree = tree
        cst_node = reader.chunk(tree, len(text))
        for kind in (cst.RETURN_STATEMENT, cst.FUNCTION_EXPRESSION):
            cst_node = reader.children(cst_node)[0]
            if cst_node.kind != kind:
                return None
        block = reader.children(cst_node)[-1]
        return block if block.start == body.unit.start and block.end == end else None

    def _lower_body(self, unit: Unit, block: CstNode, reader: Reader, is_variadic: bool) -> UnitSyntax:
        """Takes the body's comments out of those that the reader has so far."""
        cx = self._lowering(unit, reader, is_variadic)
        lowered = statements.block(cx, block)
        syntax = UnitSyntax(cx, [span for span in metered(reader.comments) if block.start <= span[0] < block.end])
        if block.end - block.start >= HUGE_BYTES and hasattr(unit, "block"):
            self._garbage.add(unit.block)
        unit.block = lowered
        return syntax

    # Any other edit

    def update(self, tree: Tree | None, dirty: Dirty | None, intact: dict[int, CstNode]) -> Reparse:
        """Lowers the top level and the bodies that changed. If the text is broken, there is no `tree` but `intact`."""
        data = self.source.data
        self.text = data.decode("latin-1")
        self.edited = self.edited_tree = None
        reader = Reader(0, [])
        if tree is None:
            parsed = entry.read_file(self.text, self._untouched(dirty), intact)
            self.statements_recovered = parsed.statements_read
            chunk, reader.comments, parse_errors = parsed.block, parsed.comments, parsed.end_errors
        else:
            chunk, parse_errors = reader.chunk(tree, len(data)), []
        unit = whole_file(self.source)
        cx = self._lowering(unit, reader, True)
        unit.block = statements.block(cx, chunk)
        comments = _share_comments(reader.comments, unit.bodies)
        top = UnitSyntax(cx, comments.pop())
        skeleton = _skeleton(data, unit.bodies)
        keeps_top = not self.is_torn and skeleton == self.skeleton and self._keeps_top(top)
        self.parse_errors, self.is_torn = parse_errors, True
        if keeps_top:
            reparse = self._update_bodies(top, cx.outermost, reader, comments)
        else:
            reparse = self._replace_top(top, cx.outermost, reader, comments)
        self.skeleton, self.text, self.notable = skeleton, "", {}
        for body in metered(self.bodies):
            self._note(body)
        self.is_torn, self._outgrown = False, None
        return reparse

    def _untouched(self, dirty: Dirty | None) -> dict[int, int]:
        """Where the valid bodies that the edits missed now start and end."""
        known: dict[int, int] = {}
        if dirty is not None and not self.is_torn:
            growth = dirty.new_end - dirty.old_end
            for body in metered(self.bodies):
                unit = body.unit
                if not body.syntax.is_repaired and (unit.end < dirty.start or unit.start > dirty.old_end):
                    moved = growth if unit.start > dirty.old_end else 0
                    if not split_functions.has_split_size(self.source.data, unit.start + moved, unit.end + moved):
                        known[unit.start + moved] = unit.end + moved
        return known

    def _keeps_top(self, top: UnitSyntax) -> bool:
        return not (top.is_repaired or self.top.is_repaired) or same_shape(top.unit.block, self.top.unit.block)

    def _update_bodies(
        self, top: UnitSyntax, functions: list[Outermost], reader: Reader, comments: list[list[tuple[int, int]]]
    ) -> Reparse:
        self.top.parse_errors, self.top.is_repaired, self.top.unit.end = top.parse_errors, top.is_repaired, top.unit.end
        self.top.frame = top.frame if top.is_repaired else self.top.unit
        changed: list[Unit] = []
        for index, body in enumerate(metered(self.bodies)):
            block, reader.comments = body.unit.block, comments[index]
            self._refresh(body, functions[index], reader)
            if body.unit.block is not block:
                changed.append(body.unit)
        return Reparse(False, changed)

    def _replace_top(
        self, top: UnitSyntax, functions: list[Outermost], reader: Reader, comments: list[list[tuple[int, int]]]
    ) -> Reparse:
        spare: dict[bytes, list[Body]] = {}
        for old in metered(self.bodies[::-1]):
            spare.setdefault(old.data, []).append(old)
        bodies: list[Body] = []
        last_values = _last_values(top.unit.block)
        for index, outermost in enumerate(metered(functions)):
            function, block, reader.comments = outermost.function, outermost.block, comments[index]
            data, signature = self.source.data[block.start : block.end], function.signature
            same = spare.get(data) if spare else None
            if same:
                body = same.pop()
                function.content = top.unit.bodies[index] = body.unit
                self._refresh(body, outermost, reader)
            else:
                syntax = self._read_body(top.unit.bodies[index], outermost, reader)
                body = Body(syntax, data, signature.varargs is not None)
            body.scope, body.signature_size = outermost.scope, signature.end - signature.start
            body.ends_statement, body.may_split = function in last_values, outermost.may_split
            bodies.append(body)
        self.top, self.bodies = top, bodies
        return Reparse(True, [])

    def _refresh(self, body: Body, outermost: Outermost, reader: Reader) -> None:
        """Moves a body to its function's place, and lowers it again unless its nodes still hold."""
        unit, block = body.unit, outermost.block
        unit.start, unit.end = block.start, block.end
        data, is_variadic = self.source.data[block.start : block.end], outermost.function.signature.varargs is not None
        is_same = data == body.data and is_variadic == body.is_variadic
        if is_same and not body.syntax.is_repaired and not block.errors:
            return
        old_block = unit.block
        body.syntax, body.data, body.is_variadic = self._read_body(unit, outermost, reader), data, is_variadic
        if is_same and same_shape(old_block, unit.block):
            unit.block = old_block

    def _read_body(self, unit: Unit, outermost: Outermost, reader: Reader) -> UnitSyntax:
        block, signature = outermost.block, outermost.function.signature
        if block.text == cst.UNREAD:
            signature_start = block.start - (signature.end - signature.start)
            parsed = entry.read_body(self.text, signature_start, block.start, block.end, False)
            if parsed is not None:
                block, reader.comments = parsed.block, parsed.comments
        return self._lower_body(unit, block, reader, signature.varargs is not None)


def _last_values(block: ast.Block) -> set[ast.Expr | None]:
    """What ends each statement of the top level, and of each split function that itself ends one."""
    found = {_last_value(statement) for statement in metered(block.statements)}
    for value in metered(list(found)):
        if isinstance(value, ast.Function) and value.is_split:
            found |= _last_values(value.body)
    return found


def _last_value(statement: ast.Stat) -> ast.Expr | None:
    if isinstance(statement, (ast.FunctionStat, ast.LocalFunction)):
        return statement.function
    if isinstance(statement, (ast.Local, ast.Assign, ast.Return)) and statement.values:
        return statement.values[-1]
    return None


def _share_comments(comments: list[tuple[int, int]], bodies: list[Unit]) -> list[list[tuple[int, int]]]:
    """A list for each body, and then one for the top level."""
    shares: list[list[tuple[int, int]]] = [[] for _ in range(len(bodies) + 1)]
    index = 0
    for span in metered(sorted(comments)):
        while index < len(bodies) and bodies[index].end <= span[0]:
            index += 1
        shares[index if index < len(bodies) and bodies[index].start <= span[0] else -1].append(span)
    return shares


def _skeleton(data: bytes, bodies: list[Unit]) -> list[bytes]:
    parts: list[bytes] = []
    start = 0
    for body in metered(bodies):
        parts.append(data[start : body.start])
        start = body.end
    parts.append(data[start:])
    return parts


def _end_of(body: Body) -> int:
    return body.unit.end
