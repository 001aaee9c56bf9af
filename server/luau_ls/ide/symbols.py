"""The outline of a file."""

from __future__ import annotations

from typing import Final, final

from luau_ls.cancellation import CancelToken
from luau_ls.checker.places import bare
from luau_ls.ide.mentions import name_node, spelling_of
from luau_ls.syntax import nodes
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import encode, printable
from luau_ls.syntax.walk import children

# Spelled as the protocol spells them.
FUNCTION: Final = "Function"
METHOD: Final = "Method"
VARIABLE: Final = "Variable"
CONSTANT: Final = "Constant"
MODULE: Final = "Module"
TABLE: Final = "Object"
FIELD: Final = "Field"
ALIAS: Final = "Interface"
EXTERN: Final = "Class"
TYPE_FUNCTION: Final = "Operator"

_LONGEST_TEXT: Final = 100


@final
class Entry:
    """One line of an outline. Offsets are the file's."""

    def __init__(self, name: str, kind: str, whole: nodes.Node, named: nodes.Node) -> None:
        self.name = name
        self.kind = kind
        self.name_start, self.name_end = named.file_start, named.file_end
        self.start, self.end = min(whole.file_start, self.name_start), max(whole.file_end, self.name_end)
        self.detail = ""
        self.children: list[Entry] = []
        # The name of the entry above it.
        self.container = ""
        # It belongs to one function's body, so nothing else can name it.
        self.is_inner = False

    @property
    def is_callable(self) -> bool:
        return self.kind in (FUNCTION, METHOD)


def outline(document: Document, token: CancelToken) -> list[Entry]:
    """The top level's variables and tables, and every type and named function, nested as in the text."""
    root = Entry("", MODULE, document.top.block, document.top.block)
    # Each node comes with the entry around it, and whether it is inside a function.
    pending: list[tuple[nodes.Node, Entry, bool]] = [(document.top.block, root, False)]
    while pending:
        node, parent, is_inner = pending.pop()
        if isinstance(node, nodes.Stat) and not is_inner:
            token.poll()
        owners: dict[nodes.Node, Entry] = {}
        for entry, part in _entries(node, is_inner):
            if entry.name:
                entry.container, entry.is_inner = parent.name, is_inner
                parent.children.append(entry)
                owners[part] = entry
        is_inner = is_inner or isinstance(node, nodes.Function)
        around = owners.get(node, parent)
        for child in reversed(children(node)):
            pending.append((child, owners.get(child, around), is_inner))
    return root.children


def flattened(entries: list[Entry]) -> list[Entry]:
    found: list[Entry] = []
    pending = entries[::-1]
    while pending:
        found.append(pending.pop())
        pending.extend(reversed(found[-1].children))
    return found


def _entries(node: nodes.Node, is_inner: bool) -> list[tuple[Entry, nodes.Node]]:
    """Those that a node declares, each with the part whose entries go under it."""
    if isinstance(node, nodes.Local):
        return _assigned(node, [*node.bindings], node.values, is_inner)
    if isinstance(node, nodes.Assign):
        return _assigned(node, [*node.targets], node.values, is_inner)
    if isinstance(node, nodes.Call):
        return _callbacks(node)
    entry = _declared(node, is_inner)
    return [] if entry is None else [(entry, node)]


def _declared(node: nodes.Node, is_inner: bool) -> Entry | None:
    if isinstance(node, nodes.LocalFunction):
        return _function(node.binding.name, node, node.binding, node.function)
    if isinstance(node, nodes.FunctionStat):
        name = _text(node.target) if spelling_of(node.target) else ""
        return _function(name, node, name_node(node.target), node.function)
    if isinstance(node, nodes.Entry) and isinstance(node.key, (nodes.Identifier, nodes.String)):
        value = bare(node.value)
        if isinstance(value, nodes.Function):
            return _function(_spelled(node), node, node.key, value)
        return None if is_inner else _named(node, FIELD)
    if isinstance(node, nodes.PropertyType):
        return None if is_inner else _named(node, FIELD, _text(node.value))
    if isinstance(node, nodes.TypeAlias):
        return _named(node, ALIAS, "" if isinstance(node.value, nodes.TableType) else _text(node.value))
    if isinstance(node, nodes.TypeFunction):
        return _named(node, TYPE_FUNCTION, _text(node.function.signature))
    if isinstance(node, nodes.DeclareFunction):
        is_method = [parameter.name for parameter in node.signature.parameters[:1]] == ["self"]
        return _named(node, METHOD if is_method else FUNCTION, _text(node.signature))
    if isinstance(node, (nodes.DeclareGlobal, nodes.DeclareExtern)):
        return _named(node, VARIABLE if isinstance(node, nodes.DeclareGlobal) else EXTERN)
    return None


def _named(node: nodes.Node, kind: str, detail: str = "") -> Entry:
    entry = Entry(_spelled(node), kind, node, name_node(node))
    entry.detail = detail
    return entry


def _function(name: str, whole: nodes.Node, named: nodes.Node, function: nodes.Function) -> Entry:
    entry = Entry(name, METHOD if function.is_method else FUNCTION, whole, named)
    entry.detail = _text(function.signature)
    return entry


def _assigned(
    statement: nodes.Stat, targets: list[nodes.Node], values: list[nodes.Expr], is_inner: bool
) -> list[tuple[Entry, nodes.Node]]:
    found: list[tuple[Entry, nodes.Node]] = []
    for index, target in enumerate(targets):
        written = values[index] if index < len(values) else None
        value = None if written is None else bare(written)
        name = _text(target) if spelling_of(target) else ""
        if isinstance(value, nodes.Function):
            found.append((_function(name, statement, name_node(target), value), written or target))
        elif not is_inner and not isinstance(target, (nodes.Name, nodes.Index)):
            kind = _kind_of_value(statement, value)
            found.append((Entry(name, kind, statement, name_node(target)), written or target))
    return found


def _kind_of_value(statement: nodes.Stat, value: nodes.Expr | None) -> str:
    if isinstance(value, nodes.Call) and spelling_of(value.callee) == "require":
        return MODULE
    if isinstance(value, nodes.TableLiteral):
        return TABLE
    if not isinstance(statement, nodes.Local):
        return FIELD
    return CONSTANT if statement.is_const else VARIABLE


def _callbacks(call: nodes.Call) -> list[tuple[Entry, nodes.Node]]:
    """A function passed after a title, as tests are written."""
    if len(call.arguments) < 2:
        return []
    title, function = call.arguments[0], call.arguments[-1]
    if not isinstance(title, nodes.String) or not isinstance(function, nodes.Function):
        return []
    callee = call.method or call.callee
    name = f"{spelling_of(callee)}({_text(title)})"
    return [(Entry(name, FUNCTION, call, title), function)]


def _spelled(node: nodes.Node) -> str:
    return _one_line(encode(spelling_of(node)))


def _text(node: nodes.Node) -> str:
    start = node.file_start
    return _one_line(node.unit.source.data[start : min(node.file_end, start + 4 * _LONGEST_TEXT)])


def _one_line(data: bytes) -> str:
    text = " ".join(printable(data).split()).replace("( ", "(").replace(" )", ")")
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "..."
