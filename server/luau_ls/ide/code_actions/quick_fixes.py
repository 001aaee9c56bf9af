"""Quick fixes that need more than the checker knows, such as the project's modules or the file's layout.

Each is chosen by a diagnostic's code, span and data. None reads the text of its message or help.
"""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.ide.code_actions.add_runtime_guard import guard_fixes
from luau_ls.ide.code_actions.edits import deletion, indent_at, indent_step, key_text, newline_of
from luau_ls.ide.code_actions.evaluation_order import EffectReader
from luau_ls.ide.code_actions.make_local import make_local
from luau_ls.ide.imports.importer import imports_named
from luau_ls.ide.semantics.expected_type import written_keys
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.lints.layout import precedes_parenthesis
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import chain_to, has_effects, statement_in
from luau_ls.types.display import quote, show
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.members import all_properties
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import BOOLEAN, NUMBER, STRING, Function, Intersection, Singleton, Table, Type, follow
from luau_ls.workspace.resolver.resolve import MISSING_TYPES

UNUSED_CODES: Final = ("LocalUnused", "FunctionUnused", "ImportUnused")

_UNKNOWN_NAME_CODES: Final = ("unknown-global", "UnknownGlobal", "unknown-type")
_DECLARATIONS: Final = (ast.Local, ast.LocalFunction, ast.FunctionStat)
_USED_AS_LOCAL: Final = "GlobalUsedAsLocal"
_PATH_CODES: Final = ("unknown-require", "nonstandard-require")
_PLACEHOLDERS: Final[dict[Type, str]] = {NUMBER: "0", STRING: '""', BOOLEAN: "false"}
# A table of required fields is filled in too, down to this depth.
_DEEPEST_PLACEHOLDER: Final = 2


def import_fixes(model: SemanticModel, diagnostic: Diagnostic) -> list[Fix]:
    """One fix for each module or service that an unknown name could be."""
    if diagnostic.code not in _UNKNOWN_NAME_CODES:
        return []
    chain = chain_to(model.module.document.top, diagnostic.start, diagnostic.end)
    name = chain[-2].module if len(chain) > 1 and isinstance(chain[-2], ast.TypeName) else chain[-1]
    symbol = None if name is None else model.module.bindings.symbol(name)
    if symbol is None or symbol.declaration is not None or symbol.writes:
        return []
    found = imports_named(model.workspace, model.module, symbol.name, diagnostic.start)
    return [Fix(f"Add `local {symbol.name} = {importable.source}`", tuple(importable.edits)) for importable in found]


def attached_fixes(model: SemanticModel, diagnostic: Diagnostic) -> list[Fix]:
    """The fixes that come with a diagnostic.

    The lint for a global that is used as a local cannot see calls, so its fix is dropped for that of `computed_fixes`.
    """
    if diagnostic.code == _USED_AS_LOCAL:
        chain = chain_to(model.module.document.top, diagnostic.start, diagnostic.end)
        if isinstance(statement_in(chain), ast.Assign):
            return []
    return list(diagnostic.fixes)


def computed_fixes(model: SemanticModel, diagnostic: Diagnostic) -> list[Fix]:
    chain = chain_to(model.module.document.top, diagnostic.start, diagnostic.end)
    node, code = chain[-1], diagnostic.code
    if code == "missing-field" and isinstance(node, ast.TableLiteral):
        return _field_fixes(model, node)
    if code in _PATH_CODES and isinstance(node, ast.String):
        return _path_fixes(node, diagnostic.suggestion)
    if code in ("unknown-global", _USED_AS_LOCAL):
        return _local_fixes(model, node, statement_in(chain))
    if code in UNUSED_CODES:
        return removal_fixes(EffectReader(model, None), diagnostic)
    # A note on missing types can have the same span as an unportable use.
    return [] if code == MISSING_TYPES else guard_fixes(model, diagnostic)


def _path_fixes(path: ast.String, suggestion: str) -> list[Fix]:
    if not suggestion or quote(suggestion) != f'"{suggestion}"':
        return []
    return [Fix(f"Change to `{suggestion}`", (TextEdit(path.file_start, path.file_end, quote(suggestion)),))]


def _local_fixes(model: SemanticModel, name: ast.Node, statement: ast.Stat | None) -> list[Fix]:
    if not isinstance(name, ast.Name) or not isinstance(statement, ast.Assign) or name not in statement.targets:
        return []
    fix = make_local(model, name)
    return [] if fix is None else [fix]


def removal_fixes(reader: EffectReader, diagnostic: Diagnostic) -> list[Fix]:
    """Removes an unused declaration. A call in its value is kept for its effects, unless it only requires."""
    module = reader.model.module
    chain = chain_to(module.document.top, diagnostic.start, diagnostic.end)
    statement, symbol = statement_in(chain), module.bindings.symbol(chain[-1])
    if statement is None or statement is not chain[-2] or symbol is None:
        return []
    if not isinstance(statement, _DECLARATIONS) or symbol.writes > isinstance(statement, ast.FunctionStat):
        return []
    edit = None if precedes_parenthesis(statement) else deletion(statement)
    if isinstance(statement, ast.Local):
        if len(statement.bindings) > 1 or len(statement.values) > 1:
            return []
        value = statement.values[0] if statement.values else None
        if value is not None and not symbol.is_import and _must_run(reader, value):
            # A statement that began with a parenthesis would continue the one before.
            if not isinstance(value, ast.Call) or value.unit.source.data[value.file_start] == ord("("):
                return []
            edit = TextEdit(statement.file_start, value.file_start, "")
    return [] if edit is None else [Fix(f"Remove {'the import ' if symbol.is_import else ''}`{symbol.name}`", (edit,))]


def _must_run(reader: EffectReader, value: ast.Expr) -> bool:
    """Whether an unused value must still be evaluated. Even a pure call may be there to fail on a bad argument."""
    return has_effects(value) or reader.effects_of(value).is_observable


def _field_fixes(model: SemanticModel, literal: ast.TableLiteral) -> list[Fix]:
    shapes = model.table_shapes(literal)
    data, close = literal.unit.source.data, literal.file_end - 1
    fields = _required_fields(shapes[0], written_keys(literal), 0) if shapes else []
    last = literal.entries[-1] if literal.entries else None
    end = literal.file_start + 1 if last is None else last.file_end
    # A half-typed constructor has no closing brace to insert before.
    if not fields or end > close or data[close] != ord("}"):
        return []
    edits: list[TextEdit] = []
    if b"\n" not in data[end:close]:
        separator = " " if last is None else ", "
        is_blank = not data[end:close].strip()
        edits.append(
            TextEdit(end, close if is_blank else end, separator + ", ".join(fields) + (" " if is_blank else ""))
        )
    else:
        if last is not None and data[end:close].lstrip()[:1] not in (b",", b";"):
            edits.append(TextEdit(end, end, ","))
        line = data.rfind(b"\n", end, close) + 1
        outer = indent_at(data, close)
        indent = outer + indent_step(data) if last is None else indent_at(data, last.file_start)
        edits.append(TextEdit(line, line, "".join([f"{indent}{field},{newline_of(data)}" for field in fields])))
    return [Fix("Add the missing field" + ("s" if len(fields) > 1 else ""), tuple(edits))]


def _required_fields(shape: Type, written: set[str], depth: int) -> list[str]:
    found: list[str] = []
    for name, member in all_properties(shape, raw=True).items():
        current_meter().tick()
        if name not in written and member.read is not None and not accepts_nil(member.read):
            found.append(f"{key_text(name)} = {_placeholder(member.read, depth)}")
    return found


def _placeholder(expected: Type, depth: int) -> str:
    """Some value of the expected type.

    Where none can be made up it is `nil`, so that an error marks what to fill in.
    """
    cases = union_members(expected)
    target = follow(cases[0] if cases else expected)
    if isinstance(target, Singleton):
        return _PLACEHOLDERS[target.base] if target.soft else show(target)
    if isinstance(target, Function):
        names = target.names[: len(target.parameters.head)]
        return f"function({', '.join([name or '_' for name in names])}) end"
    if isinstance(target, (Table, Intersection)):
        fields = _required_fields(target, set(), depth + 1) if depth < _DEEPEST_PLACEHOLDER else []
        return f"{{ {', '.join(fields)} }}" if fields else "{}"
    return _PLACEHOLDERS.get(target, "nil")
