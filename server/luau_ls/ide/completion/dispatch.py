"""Decides, from the token before the cursor and the node that holds it, what may be typed there."""

from __future__ import annotations

from typing import Final

from luau_ls.ide.completion import directives, items, literals, members, paths, scope, table_keys
from luau_ls.ide.completion import type_names as types
from luau_ls.ide.completion.items import CompletionList, Item, Preferences
from luau_ls.ide.on_type_formatting import lacks_closer
from luau_ls.ide.render.description import Description, describe
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics import token_context as leads
from luau_ls.ide.semantics.expected_type import expected_after, expected_of
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.token_context import TokenContext
from luau_ls.ide.semantics.type_definition import meaning_of, type_subject
from luau_ls.syntax import ast, lexer
from luau_ls.syntax.lowering.functions import ATTRIBUTES
from luau_ls.syntax.node_search import LOOPS
from luau_ls.syntax.visitor import reach

_ATOMS: Final = frozenset([lexer.NAME, lexer.NUMBER, lexer.STRING, lexer.OPEN_STRING, "...", "nil", "true", "false"])
_ENDS_VALUE: Final = _ATOMS | {")", "]", "}", "?", "end"}
_OPENS_BLOCK: Final = frozenset([leads.START, ";", "do", "then", "else", "repeat", "break"])
_STARTS_TYPE: Final = frozenset([":", "::", "->", "|", "&"])
# Any other `]` closes a list of attributes.
_KEYED: Final = (ast.Index, ast.TableEntry, ast.IndexerType, ast.PropertyType, ast.BrokenExpr, ast.Block)
# The keywords that may follow a word which is a keyword only at the start of a declaration.
_AFTER_WORD: Final = {"export": "type", "type": "function", "const": "function", "declare": "function extern"}


def complete(cursor: Cursor, preferences: Preferences, trigger: str = "") -> CompletionList:
    """`trigger` is the character whose typing made the editor ask. Where it means nothing, nothing is offered."""
    offer = CompletionList(cursor, preferences)
    lead = offer.lead
    if lead.comment_start >= 0:
        directives.offer_in_comment(offer)
    elif lead.string_start >= 0:
        _in_string(offer)
    elif cursor.data[lead.word_start - 1 : lead.word_start] == b"@" and not lead.is_in_literal:
        offer.keywords(" ".join(ATTRIBUTES), items.NEAR)
    elif not lead.is_in_literal and trigger in ("", lead.kind) and trigger != "/":
        _in_code(offer)
        for item in offer.items:
            item.is_typed = item.label == lead.word and not item.edits
    return offer


def describe_item(offer: CompletionList, item: Item) -> Description | None:
    subject = item.subject
    if subject is not None and subject.role == definition.TYPE and subject.meaning is None:
        # Listing a type needs only its name, and a host declares thousands.
        meaning = meaning_of(offer.cursor, subject.name)
        subject = None if meaning is None else type_subject(subject.name, meaning, None)
    return None if subject is None else describe(offer.cursor, offer.lookup, subject)


def _in_string(offer: CompletionList) -> None:
    lead, cursor = offer.lead, offer.cursor
    node, opening = cursor.node, lead.string_start
    if not isinstance(node, ast.String) or node.file_start != opening or cursor.data.startswith(b"[", opening):
        return
    is_closed = node.file_end > cursor.offset and cursor.data[node.file_end - 1] == cursor.data[opening]
    span = opening + 1, node.file_end - 1 if is_closed else cursor.offset
    if b"\n" in cursor.data[span[0] : span[1]]:
        # An item can replace only a part of one line.
        return
    call = cursor.above()
    if isinstance(call, ast.Call) and call in cursor.module.bindings.of(call.unit).requires:
        paths.offer_paths(offer, span)
        return
    if isinstance(call, ast.Call) and call.unit.absolute(call.arguments_start) == opening:
        # With no parentheses, the token before the string is the callee's.
        lead.chain, lead.holder = cursor.chain[:-1], call
    literals.offer_strings(offer, expected_of(offer.lookup, cursor.chain), span)


def _in_code(offer: CompletionList) -> None:
    lead = offer.lead
    holder, kind = lead.holder, lead.kind
    if isinstance(holder, ast.TableType) and kind in ("{", ",", ";"):
        offer.keywords("read write")
    if (kind == "." or kind == ":") and isinstance(holder, (ast.Field, ast.Call)):
        members.offer_members(offer, holder)
    elif kind == ".":
        if isinstance(holder, ast.TypeName) and holder.module is not None:
            types.offer_exported_types(offer, holder.module)
    elif kind == lexer.ATTRIBUTE or (kind == "]" and not isinstance(holder, _KEYED)):
        offer.keywords("function local const" + (" declare" if offer.cursor.module.document.is_definition else ""))
    elif _starts_type(lead):
        types.offer_types(offer)
    elif _names_something_new(offer):
        pass
    elif isinstance(holder, ast.TableLiteral) and kind != "}":
        if table_keys.offer_keys(offer, lead.chain):
            # The word may be a new key, which no import should replace.
            _offer_value(offer, with_imports=False)
    elif kind in _OPENS_BLOCK and not isinstance(holder, ast.IfElse):
        _offer_statement(offer, lead.chain[:-1] if kind == "break" else lead.chain)
    elif kind in _ENDS_VALUE or (kind == ">" and not isinstance(holder, ast.Binary)):
        _after_value(offer)
    else:
        _offer_value(offer)


def _starts_type(lead: TokenContext) -> bool:
    holder, kind = lead.holder, lead.kind
    if kind in _STARTS_TYPE:
        return True
    if kind == "=":
        return isinstance(holder, (ast.TypeAlias, ast.GenericParameter))
    if kind == "<" or kind == ",":
        if isinstance(holder, ast.Call):
            return lead.start < holder.unit.absolute(holder.arguments_start)
        is_parameter = isinstance(holder, ast.FunctionType) and lead.start >= holder.parameters.file_start
        return is_parameter or isinstance(holder, (ast.TypeName, ast.PackList, ast.Instantiation))
    if kind == "(":
        return isinstance(holder, (ast.PackList, ast.GroupType, ast.FunctionType))
    if kind == "{":
        return isinstance(holder, ast.TableType)
    if kind == "[":
        return isinstance(holder, (ast.IndexerType, ast.TableType))
    if kind == lexer.NAME:
        return lead.text == "extends" and isinstance(holder, ast.DeclareExtern)
    return kind == "..." and isinstance(holder, ast.VariadicPack)


def _names_something_new(offer: CompletionList) -> bool:
    """Whether the next word is a name of the author's choosing. It offers the keywords that may come instead."""
    lead = offer.lead
    holder, kind = lead.holder, lead.kind
    if kind == "local":
        _offer_instead_of_name(offer, "function")
    elif kind == "function":
        if len(lead.chain) > 1 and isinstance(lead.chain[-2], ast.FunctionStat):
            scope.offer_names(offer, lead.start, None, may_call=False)
    elif kind == lexer.NAME:
        # Until more follows, such a word is read as a statement of one name.
        is_alone = isinstance(holder, ast.Name) and isinstance(lead.chain[-2], ast.ExprStat)
        is_keyword = is_alone or isinstance(holder, (ast.Stat, ast.Function))
        if lead.text not in _AFTER_WORD or lead.is_on_new_line or not is_keyword:
            return False
        _offer_instead_of_name(offer, _AFTER_WORD[lead.text])
    elif kind == "," and isinstance(holder, (ast.Local, ast.GenericFor)):
        return lead.start <= holder.bindings[-1].file_start
    elif kind in ("(", ",", "<", ";"):
        return isinstance(holder, (ast.Signature, ast.TableType, ast.TypeAlias, ast.FunctionType))
    return kind in ("local", "function", "for", lexer.NAME)


def _offer_instead_of_name(offer: CompletionList, keywords: str) -> None:
    """Only those that the word is the start of: `fn` is a name, and not short for `function`."""
    offer.keywords(" ".join([word for word in keywords.split() if word.startswith(offer.lead.word)]), items.NEAR)


def _offer_value(offer: CompletionList, with_imports: bool = True) -> None:
    expected = expected_after(offer.lookup, offer.lead)
    may_call = not isinstance(offer.lead.holder, ast.TypeOf)
    # At the end of an unfinished header, the cursor is already in the block.
    taken = scope.offer_names(offer, offer.lead.start, expected, may_call, is_value=True)
    literals.offer_literals(offer, expected, taken)
    offer.keywords("function if not")
    if offer.lead.kind == "return":
        _offer_closers(offer, offer.lead.chain[:-1])
    if with_imports:
        scope.offer_imports(offer, taken)


def _after_value(offer: CompletionList) -> None:
    lead = offer.lead
    chain = lead.chain
    for index in range(len(chain) - 1, 0, -1):
        node, parent = chain[index], chain[index - 1]
        if isinstance(node, ast.Signature) and reach(node) == lead.end:
            _offer_statement(offer, chain[:index])
            return
        if isinstance(node, ast.Stat):
            if _may_go_on(chain) and not isinstance(node, ast.ExprStat):
                offer.keywords("and or", items.UNLIKELY if lead.is_on_new_line else items.WORD)
            _offer_statement(offer, chain[:index])
            return
        # A line that starts with `(` or `.` goes on from the one above, until a statement is typed between them.
        if reach(node) > lead.end and not (lead.is_on_new_line and _is_suffixed(node, chain[index + 1 :])):
            break
        awaited = _awaited(parent, node)
        if awaited:
            offer.keywords(awaited, items.ASKED_FOR)
            break
        if isinstance(parent, ast.TableLiteral) and lead.is_on_new_line:
            # The comma after the last entry is yet to come.
            table_keys.offer_keys(offer, chain[:index])
            return
    if _may_go_on(chain):
        offer.keywords("and or")


def _is_suffixed(node: ast.Node, below: list[ast.Node]) -> bool:
    return isinstance(node, (ast.Call, ast.Field)) and bool(below) and below[0].start == node.start


def _may_go_on(chain: list[ast.Node]) -> bool:
    """Whether the chain ends in a value, and not in a type or a declared name."""
    return isinstance(chain[-2] if isinstance(chain[-1], ast.Identifier) else chain[-1], ast.Expr)


def _awaited(parent: ast.Node, part: ast.Node) -> str:
    """The keywords that must follow a finished part of a header."""
    if isinstance(parent, (ast.If, ast.IfElse)) and part in parent.conditions:
        return "then"
    if isinstance(parent, ast.IfElse):
        return "" if part is parent.otherwise else "else elseif"
    if isinstance(parent, ast.GenericFor):
        return "in" if isinstance(part, ast.Binding) else "do"
    if isinstance(parent, ast.NumericFor):
        return "do" if part is parent.last or part is parent.step else ""
    return "do" if isinstance(parent, ast.While) else ""


def _offer_statement(offer: CompletionList, around: list[ast.Node]) -> None:
    """`around` ends in the block that gets the statement, or in what has that block."""
    taken = scope.offer_names(offer, offer.cursor.offset, None)
    offer.keywords("local function if for while repeat do return const")
    offer.keywords("type export" if len(around) == 1 else "" if "type" in taken else "type")
    _offer_closers(offer, around)
    loop = next((node for node in reversed(around) if isinstance(node, (*LOOPS, ast.Function))), None)
    if isinstance(loop, LOOPS):
        offer.keywords("break continue")
    if offer.cursor.module.document.is_definition and len(around) == 1:
        offer.keywords("declare")
    scope.offer_imports(offer, taken)


def _offer_closers(offer: CompletionList, around: list[ast.Node]) -> None:
    """A closer that is already typed stays on offer, or the Enter after it would accept some other word."""
    owner = next((node for node in reversed(around) if not isinstance(node, ast.Block)), None)
    if owner is None:
        return
    lead = offer.lead
    is_likely = bool(lead.word) and (lead.kind != "return" or lead.is_on_new_line)
    is_due = is_likely and lacks_closer(offer.cursor.data, owner)
    offer.keywords("until" if isinstance(owner, ast.Repeat) else "end", items.ASKED_FOR if is_due else items.WORD)
    if isinstance(owner, ast.If) and (owner.otherwise is None or lead.end < owner.otherwise.file_start):
        offer.keywords("else elseif", items.FITS if is_likely else items.WORD)
