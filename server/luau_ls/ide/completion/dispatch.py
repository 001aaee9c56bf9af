"""Decides, from the token before the cursor and the node that holds it, what may be typed there."""

from __future__ import annotations

from typing import Final

from luau_ls.ide.completion import directives, items, literals, members, paths, scope, table_keys, type_names
from luau_ls.ide.completion.items import CompletionList, Item, Preferences
from luau_ls.ide.on_type_formatting import lacks_closer
from luau_ls.ide.render.description import Description, describe
from luau_ls.ide.semantics import definitions, token_context
from luau_ls.ide.semantics.expected_type import expected_after, expected_of
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.token_context import TokenContext
from luau_ls.ide.semantics.type_definition import definition_of_type, meaning_of
from luau_ls.syntax import ast, lexer
from luau_ls.syntax.lowering.functions import ATTRIBUTES
from luau_ls.syntax.visitor import LOOPS, reach

_ATOMS: Final = frozenset([lexer.NAME, lexer.NUMBER, lexer.STRING, lexer.OPEN_STRING, "...", "nil", "true", "false"])
_ENDS_VALUE: Final = _ATOMS | {")", "]", "}", "?", "end"}
_OPENS_BLOCK: Final = frozenset([token_context.START, ";", "do", "then", "else", "repeat", "break"])
_STARTS_TYPE: Final = frozenset([":", "::", "->", "|", "&"])
# Any other `]` closes a list of attributes.
_KEYED: Final = (ast.Index, ast.TableEntry, ast.IndexerType, ast.PropertyType, ast.BrokenExpr, ast.Block)
# For each contextual keyword, the keywords that may follow it.
_AFTER_WORD: Final = {"export": "type", "type": "function", "const": "function", "declare": "function extern"}


def complete(cursor: Cursor, preferences: Preferences, trigger: str = "") -> CompletionList:
    """`trigger` is the typed character that made the editor ask. If it means nothing here, the list is empty."""
    completions = CompletionList(cursor, preferences)
    context = completions.context
    if context.comment_start >= 0:
        directives.offer_in_comment(completions)
    elif context.string_start >= 0:
        _in_string(completions)
    elif cursor.data[context.word_start - 1 : context.word_start] == b"@" and not context.is_in_literal:
        completions.keywords(" ".join(ATTRIBUTES), items.NEAR)
    elif not context.is_in_literal and trigger in ("", context.kind) and trigger != "/":
        _in_code(completions)
        for item in completions.items:
            item.is_typed = item.label == context.word and not item.edits
    return completions


def describe_item(completions: CompletionList, item: Item) -> Description | None:
    definition = item.definition
    if definition is not None and definition.kind == definitions.TYPE and definition.meaning is None:
        # A type is resolved only when its item is described, since definition files may declare thousands.
        meaning = meaning_of(completions.cursor, definition.name)
        definition = None if meaning is None else definition_of_type(definition.name, meaning, None)
    return None if definition is None else describe(completions.cursor, completions.model, definition)


def _in_string(completions: CompletionList) -> None:
    context, cursor = completions.context, completions.cursor
    node, opening = cursor.node, context.string_start
    if not isinstance(node, ast.String) or node.file_start != opening or cursor.data.startswith(b"[", opening):
        return
    is_closed = node.file_end > cursor.offset and cursor.data[node.file_end - 1] == cursor.data[opening]
    span = opening + 1, node.file_end - 1 if is_closed else cursor.offset
    if b"\n" in cursor.data[span[0] : span[1]]:
        # An item can replace only a part of one line.
        return
    call = cursor.above()
    if isinstance(call, ast.Call) and call in cursor.module.bindings.of(call.unit).requires:
        paths.offer_paths(completions, span)
        return
    if isinstance(call, ast.Call) and call.unit.absolute(call.arguments_start) == opening:
        # With no parentheses, the token before the string is the callee's.
        context.chain, context.holder = cursor.chain[:-1], call
    literals.offer_strings(completions, expected_of(completions.model, cursor.chain), span)


def _in_code(completions: CompletionList) -> None:
    context = completions.context
    holder, kind = context.holder, context.kind
    if isinstance(holder, ast.TableType) and kind in ("{", ",", ";"):
        completions.keywords("read write")
    if (kind == "." or kind == ":") and isinstance(holder, (ast.Field, ast.Call)):
        members.offer_members(completions, holder)
    elif kind == ".":
        if isinstance(holder, ast.TypeName) and holder.module is not None:
            type_names.offer_exported_types(completions, holder.module)
    elif kind == lexer.ATTRIBUTE or (kind == "]" and not isinstance(holder, _KEYED)):
        completions.keywords(
            "function local const" + (" declare" if completions.cursor.module.document.is_definition else "")
        )
    elif _starts_type(context):
        type_names.offer_types(completions)
    elif _names_something_new(completions):
        pass
    elif isinstance(holder, ast.TableLiteral) and kind != "}":
        if table_keys.offer_keys(completions, context.chain):
            # The word may be a new key, which no import should replace.
            _offer_value(completions, with_imports=False)
    elif kind in _OPENS_BLOCK and not isinstance(holder, ast.IfElse):
        _offer_statement(completions, context.chain[:-1] if kind == "break" else context.chain)
    elif kind in _ENDS_VALUE or (kind == ">" and not isinstance(holder, ast.Binary)):
        _after_value(completions)
    else:
        _offer_value(completions)


def _starts_type(context: TokenContext) -> bool:
    holder, kind = context.holder, context.kind
    if kind in _STARTS_TYPE:
        return True
    if kind == "=":
        return isinstance(holder, (ast.TypeAlias, ast.GenericParameter))
    if kind == "<" or kind == ",":
        if isinstance(holder, ast.Call):
            return context.start < holder.unit.absolute(holder.arguments_start)
        is_parameter = isinstance(holder, ast.FunctionType) and context.start >= holder.parameters.file_start
        return is_parameter or isinstance(holder, (ast.TypeName, ast.PackList, ast.Instantiation))
    if kind == "(":
        return isinstance(holder, (ast.PackList, ast.GroupType, ast.FunctionType))
    if kind == "{":
        return isinstance(holder, ast.TableType)
    if kind == "[":
        return isinstance(holder, (ast.IndexerType, ast.TableType))
    if kind == lexer.NAME:
        return context.text == "extends" and isinstance(holder, ast.DeclareExtern)
    return kind == "..." and isinstance(holder, ast.VariadicPack)


def _names_something_new(completions: CompletionList) -> bool:
    """Whether the next word is a new name that the author chooses. If so, adds the keywords that may come instead."""
    context = completions.context
    holder, kind = context.holder, context.kind
    if kind == "local":
        _offer_instead_of_name(completions, "function")
    elif kind == "function":
        if len(context.chain) > 1 and isinstance(context.chain[-2], ast.FunctionStat):
            scope.offer_names(completions, context.start, None, may_call=False)
    elif kind == lexer.NAME:
        # Until more text follows, a contextual keyword parses as a statement that is a single name.
        is_alone = isinstance(holder, ast.Name) and isinstance(context.chain[-2], ast.ExprStat)
        is_keyword = is_alone or isinstance(holder, (ast.Stat, ast.Function))
        if context.text not in _AFTER_WORD or context.is_on_new_line or not is_keyword:
            return False
        _offer_instead_of_name(completions, _AFTER_WORD[context.text])
    elif kind == "," and isinstance(holder, (ast.Local, ast.GenericFor)):
        return context.start <= holder.bindings[-1].file_start
    elif kind in ("(", ",", "<", ";"):
        return isinstance(holder, (ast.Signature, ast.TableType, ast.TypeAlias, ast.FunctionType))
    return kind in ("local", "function", "for", lexer.NAME)


def _offer_instead_of_name(completions: CompletionList, keywords: str) -> None:
    """Adds only the keywords that start with the typed word, since `fn` is a name and not short for `function`."""
    completions.keywords(
        " ".join([word for word in keywords.split() if word.startswith(completions.context.word)]), items.NEAR
    )


def _offer_value(completions: CompletionList, with_imports: bool = True) -> None:
    expected = expected_after(completions.model, completions.context)
    may_call = not isinstance(completions.context.holder, ast.TypeOf)
    # At the end of an unfinished header, the cursor is already in the block.
    taken = scope.offer_names(completions, completions.context.start, expected, may_call, is_value=True)
    literals.offer_literals(completions, expected, taken)
    completions.keywords("function if not")
    if completions.context.kind == "return":
        _offer_closers(completions, completions.context.chain[:-1])
    if with_imports:
        scope.offer_imports(completions, taken)


def _after_value(completions: CompletionList) -> None:
    context = completions.context
    chain = context.chain
    for index in range(len(chain) - 1, 0, -1):
        node, parent = chain[index], chain[index - 1]
        if isinstance(node, ast.Signature) and reach(node) == context.end:
            _offer_statement(completions, chain[:index])
            return
        if isinstance(node, ast.Stat):
            if _may_go_on(chain) and not isinstance(node, ast.ExprStat):
                completions.keywords("and or", items.UNLIKELY if context.is_on_new_line else items.WORD)
            _offer_statement(completions, chain[:index])
            return
        # A line that starts with `(` or `.` continues the one above, until a statement is typed between them.
        if reach(node) > context.end and not (context.is_on_new_line and _is_suffixed(node, chain[index + 1 :])):
            break
        awaited = _awaited(parent, node)
        if awaited:
            completions.keywords(awaited, items.EXPECTED)
            break
        if isinstance(parent, ast.TableLiteral) and context.is_on_new_line:
            # The comma after the last entry has not been typed yet.
            table_keys.offer_keys(completions, chain[:index])
            return
    if _may_go_on(chain):
        completions.keywords("and or")


def _is_suffixed(node: ast.Node, below: list[ast.Node]) -> bool:
    return isinstance(node, (ast.Call, ast.Field)) and bool(below) and below[0].start == node.start


def _may_go_on(chain: list[ast.Node]) -> bool:
    """Whether the chain ends in a value, and not in a type or a declared name."""
    return isinstance(chain[-2] if isinstance(chain[-1], ast.Identifier) else chain[-1], ast.Expr)


def _awaited(parent: ast.Node, part: ast.Node) -> str:
    """The keywords that must follow a finished part of a statement's header, such as `then` after a condition."""
    if isinstance(parent, (ast.If, ast.IfElse)) and part in parent.conditions:
        return "then"
    if isinstance(parent, ast.IfElse):
        return "" if part is parent.otherwise else "else elseif"
    if isinstance(parent, ast.GenericFor):
        return "in" if isinstance(part, ast.Binding) else "do"
    if isinstance(parent, ast.NumericFor):
        return "do" if part is parent.last or part is parent.step else ""
    return "do" if isinstance(parent, ast.While) else ""


def _offer_statement(completions: CompletionList, around: list[ast.Node]) -> None:
    """`around` is a chain that ends in the block that gets the statement, or in the node that owns that block."""
    taken = scope.offer_names(completions, completions.cursor.offset, None)
    completions.keywords("local function if for while repeat do return const")
    completions.keywords("type export" if len(around) == 1 else "" if "type" in taken else "type")
    _offer_closers(completions, around)
    loop = next((node for node in reversed(around) if isinstance(node, (*LOOPS, ast.Function))), None)
    if isinstance(loop, LOOPS):
        completions.keywords("break continue")
    if completions.cursor.module.document.is_definition and len(around) == 1:
        completions.keywords("declare")
    scope.offer_imports(completions, taken)


def _offer_closers(completions: CompletionList, around: list[ast.Node]) -> None:
    """Adds `end`, `until`, `else` and `elseif`. They stay listed once typed, or Enter would accept some other word."""
    owner = next((node for node in reversed(around) if not isinstance(node, ast.Block)), None)
    if owner is None:
        return
    context = completions.context
    is_likely = bool(context.word) and (context.kind != "return" or context.is_on_new_line)
    is_due = is_likely and lacks_closer(completions.cursor.data, owner)
    completions.keywords("until" if isinstance(owner, ast.Repeat) else "end", items.EXPECTED if is_due else items.WORD)
    if isinstance(owner, ast.If) and (owner.otherwise is None or context.end < owner.otherwise.file_start):
        completions.keywords("else elseif", items.MATCHES if is_likely else items.WORD)
