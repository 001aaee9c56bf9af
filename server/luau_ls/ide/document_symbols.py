"""Document symbols: the outline of a file."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.semantics.name_refs import name_node, spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import encode, printable
from luau_ls.syntax.visitor import children, skip_casts, skip_parens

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
# A table of settings or constants is worth listing. One with more entries than these is treated as data.
_MOST_LISTED_RECORDS: Final = 10
_MOST_LISTED_VALUES: Final = 200

# Where a node is. In data and inside functions, only types and functions are listed.
_AT_TOP: Final = 0
_IN_DATA: Final = 1
_IN_FUNCTION: Final = 2


@final
class OutlineEntry:
    """One symbol in an outline. Its offsets count from the start of the file."""

    def __init__(self, name: str, kind: str, whole: ast.Node, named: ast.Node) -> None:
        self.name = name
        self.kind = kind
        self.name_start, self.name_end = named.file_start, named.file_end
        self.start, self.end = min(whole.file_start, self.name_start), max(whole.file_end, self.name_end)
        self.detail = ""
        self.children: list[OutlineEntry] = []
        # The name of the parent entry.
        self.container = ""
        # It is local to a function's body, so no other code can refer to it.
        self.is_inner = False

    @property
    def is_callable(self) -> bool:
        return self.kind in (FUNCTION, METHOD)


def outline(document: Document, with_rows: bool = False) -> list[OutlineEntry]:
    """The top level's variables and tables, and every type and named function, nested as in the text.

    The rows of a data table are left out. `with_rows` adds the functions in them.
    """
    meter = current_meter()
    root = OutlineEntry("", MODULE, document.top.block, document.top.block)
    members: dict[tuple[OutlineEntry, str], OutlineEntry] = {}
    # Each node comes with the entry around it, and the kind of place that it is in.
    pending: list[tuple[ast.Node, OutlineEntry, int]] = [(document.top.block, root, _AT_TOP)]
    while pending:
        meter.tick()
        node, parent, place = pending.pop()
        owners: dict[ast.Node, OutlineEntry] = {}
        found = _entries(node, place != _AT_TOP)
        if found and isinstance(node, ast.PropertyType):
            if parent is root or _is_merged(found[0][0], parent, members):
                continue
        elif found and isinstance(node, ast.TableEntry):
            members.setdefault((parent, found[0][0].name), found[0][0])
        for entry, part in found:
            if entry.name:
                entry.container, entry.is_inner = parent.name, place == _IN_FUNCTION
                parent.children.append(entry)
                owners[part] = entry
        around, place = owners.get(node, parent), max(place, _place_in(node))
        is_data = isinstance(node, ast.TableLiteral) and _is_data(node)
        for child in reversed(children(node)):
            meter.tick()
            if not isinstance(child, ast.TableEntry) or not _is_row(child, is_data):
                pending.append((child, owners.get(child, around), place))
            elif with_rows:
                pending.append((child, around, max(place, _IN_DATA)))
    return root.children


def _place_in(node: ast.Node) -> int:
    """Where a node's children are.

    A table that is only passed to a call or stored under a computed key counts as data.
    """
    if isinstance(node, ast.Function):
        return _IN_FUNCTION
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Index):
        return _IN_DATA
    return _IN_DATA if isinstance(node, ast.ExprStat) else _AT_TOP


def _is_merged(
    member: OutlineEntry, parent: OutlineEntry, members: dict[tuple[OutlineEntry, str], OutlineEntry]
) -> bool:
    """Merges a field that several cases of a union have into its first entry, which then shows the type of each."""
    first = members.setdefault((parent, member.name), member)
    if first is member:
        return False
    is_new = member.detail not in first.detail.split(" | ") and member.detail != first.detail
    if is_new and first.kind == FIELD and len(first.detail) <= _LONGEST_TEXT:
        first.detail = _one_line(encode(f"{first.detail} | {member.detail}" if first.detail else member.detail))
    return True


def _is_data(table: ast.TableLiteral) -> bool:
    """Whether a table is data, so that even its named entries are left out.

    It is if it has many records that start with the same key, or very many plain values.
    """
    if len(table.entries) <= _MOST_LISTED_RECORDS:
        return False
    meter = current_meter()
    records: dict[str, int] = {}
    literals = 0
    for entry in table.entries:
        meter.tick()
        value = skip_casts(entry.value)
        if isinstance(value, ast.TableLiteral):
            meter.tick(len(value.entries))
            if not any(_is_function(inner) for inner in value.entries):
                literals += 1
                column = spelling_of(value.entries[0]) if value.entries else ""
                records[column] = records.get(column, 0) + 1
        elif isinstance(value, (ast.String, ast.Number, ast.Boolean, ast.Unary)):
            literals += 1
    alike = max(records.values(), default=0)
    return literals > _MOST_LISTED_VALUES or (alike > _MOST_LISTED_RECORDS and 2 * alike > len(table.entries))


def _is_row(entry: ast.TableEntry, is_in_data: bool) -> bool:
    return (is_in_data or not isinstance(entry.key, (ast.Identifier, ast.String))) and not _is_function(entry)


def _is_function(entry: ast.TableEntry) -> bool:
    return isinstance(skip_parens(entry.value), ast.Function)


def flattened(entries: list[OutlineEntry]) -> list[OutlineEntry]:
    found: list[OutlineEntry] = []
    pending = entries[::-1]
    meter = current_meter()
    while pending:
        meter.tick()
        found.append(pending.pop())
        pending.extend(reversed(found[-1].children))
    return found


def _entries(node: ast.Node, omits_values: bool) -> list[tuple[OutlineEntry, ast.Node]]:
    """The entries that a node declares, each with the child node whose entries are nested under it."""
    if isinstance(node, ast.Local):
        return _assigned(node, [*node.bindings], node.values, omits_values)
    if isinstance(node, ast.Assign):
        return _assigned(node, [*node.targets], node.values, omits_values)
    if isinstance(node, ast.Call):
        return _callbacks(node)
    entry = _declared(node, omits_values)
    return [] if entry is None else [(entry, node)]


def _declared(node: ast.Node, omits_values: bool) -> OutlineEntry | None:
    if isinstance(node, ast.LocalFunction):
        return _function(node.binding.name, node, node.binding, node.function)
    if isinstance(node, ast.FunctionStat):
        name = _text(node.target) if spelling_of(node.target) else ""
        return _function(name, node, name_node(node.target), node.function)
    if isinstance(node, ast.TableEntry) and isinstance(node.key, (ast.Identifier, ast.String)):
        value = skip_parens(node.value)
        if isinstance(value, ast.Function):
            return _function(_spelled(node), node, node.key, value)
        return None if omits_values else _named(node, FIELD)
    if isinstance(node, ast.PropertyType):
        return None if omits_values else _named(node, FIELD, _text(node.value))
    if isinstance(node, ast.TypeAlias):
        return _named(node, ALIAS, "" if isinstance(node.value, ast.TableType) else _text(node.value))
    if isinstance(node, ast.TypeFunction):
        return _named(node, TYPE_FUNCTION, _text(node.function.signature))
    if isinstance(node, ast.DeclareFunction):
        is_method = [parameter.name for parameter in node.signature.parameters[:1]] == ["self"]
        return _named(node, METHOD if is_method else FUNCTION, _text(node.signature))
    if isinstance(node, (ast.DeclareGlobal, ast.DeclareExtern)):
        return _named(node, VARIABLE if isinstance(node, ast.DeclareGlobal) else EXTERN)
    return None


def _named(node: ast.Node, kind: str, detail: str = "") -> OutlineEntry:
    entry = OutlineEntry(_spelled(node), kind, node, name_node(node))
    entry.detail = detail
    return entry


def _function(name: str, whole: ast.Node, named: ast.Node, function: ast.Function) -> OutlineEntry:
    entry = OutlineEntry(name, METHOD if function.is_method else FUNCTION, whole, named)
    entry.detail = _text(function.signature)
    return entry


def _assigned(
    statement: ast.Stat, targets: list[ast.Node], values: list[ast.Expr], omits_values: bool
) -> list[tuple[OutlineEntry, ast.Node]]:
    found: list[tuple[OutlineEntry, ast.Node]] = []
    for index, target in enumerate(targets):
        current_meter().tick()
        written = values[index] if index < len(values) else None
        value = None if written is None else skip_parens(written)
        name = _text(target) if spelling_of(target) else ""
        if isinstance(value, ast.Function):
            found.append((_function(name, statement, name_node(target), value), written or target))
        elif not omits_values and not isinstance(target, (ast.Name, ast.Index)):
            kind = _kind_of_value(statement, value)
            found.append((OutlineEntry(name, kind, statement, name_node(target)), written or target))
    return found


def _kind_of_value(statement: ast.Stat, value: ast.Expr | None) -> str:
    if isinstance(value, ast.Call) and spelling_of(value.callee) == "require":
        return MODULE
    if isinstance(value, ast.TableLiteral):
        return TABLE
    if not isinstance(statement, ast.Local):
        return FIELD
    return CONSTANT if statement.is_const else VARIABLE


def _callbacks(call: ast.Call) -> list[tuple[OutlineEntry, ast.Node]]:
    """The entry for a function that is passed after a title, as in the test `it("works", function() end)`."""
    if len(call.arguments) < 2:
        return []
    title, function = call.arguments[0], call.arguments[-1]
    if not isinstance(title, ast.String) or not isinstance(function, ast.Function):
        return []
    callee = call.method or call.callee
    name = f"{spelling_of(callee)}({_text(title)})"
    return [(OutlineEntry(name, FUNCTION, call, title), function)]


def _spelled(node: ast.Node) -> str:
    return _one_line(encode(spelling_of(node)))


def _text(node: ast.Node) -> str:
    start = node.file_start
    return _one_line(node.unit.source.data[start : min(node.file_end, start + 4 * _LONGEST_TEXT)])


def _one_line(data: bytes) -> str:
    text = " ".join(printable(data).split()).replace("( ", "(").replace(" )", ")")
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "..."
