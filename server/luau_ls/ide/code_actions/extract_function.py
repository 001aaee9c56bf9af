"""Moves statements into a function of their own, where that keeps the meaning."""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.symbols import Symbol
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.code_actions.code_motion import can_hoist, late_accesses
from luau_ls.ide.code_actions.edits import (
    above_comments,
    fresh_name,
    indent_at,
    indent_step,
    newline_of,
    reindented,
    replacement,
    text_of,
)
from luau_ls.ide.code_actions.evaluation_order import EffectReader, function_in
from luau_ls.ide.code_actions.selected_statements import SelectedStatements, selected_statements
from luau_ls.ide.code_actions.trial import first_harmless
from luau_ls.ide.render.annotation import annotation_for
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property
from luau_ls.types.simplify import union_of
from luau_ls.types.terms import ANY, Type

_TITLE: Final = "Extract to a function"
# Each narrowed field costs a pass over the selection, and a parameter.
_MOST_NARROWED_FIELDS: Final = 8


def extract_function(model: SemanticModel, start: int, end: int) -> Fix | None:
    """Places the new function above the top-level statement that contains the selection.

    If the types that the code relies on would be lost there, the function goes where the selection was. If that fails
    too, it goes above with unannotated parameters.
    """
    selected = selected_statements(model, start, end)
    if selected is None or not selected.can_be_a_function():
        return None
    extraction = _Extraction(model, selected)
    if extraction.changes_order():
        return None
    return first_harmless(model, [extraction.hoisted(True), *extraction.in_place(), extraction.hoisted(False)])


@final
class _Extraction:
    def __init__(self, model: SemanticModel, selected: SelectedStatements) -> None:
        self._model = model
        self._selected = selected
        self._data = model.module.document.source.data
        self._reader = EffectReader(model, function_in([*selected.chain, selected.statements[0]]))
        self._name = fresh_name(model, "extracted")
        self._late = {model.module.bindings.symbol(name) for name in late_accesses(self._reader, selected.statements)}

    def changes_order(self) -> bool:
        """Whether a local that a call may assign would be read at another time as an upvalue."""
        selected = self._selected
        return any(
            symbol in self._late and symbol.declaration is not None and symbol in selected.captured
            for symbol in selected.outer
        )

    def hoisted(self, is_annotated: bool) -> Fix:
        selected, document = self._selected, self._model.module.document
        # Maps each parameter's name to its type and the text of its argument.
        parameters: dict[str, tuple[Type | None, str]] = {}
        rewrites: list[TextEdit] = []
        fields = self._narrowed_fields()
        replaced = {_root(use) for uses in fields.values() for use in uses}
        for symbol, names in selected.outer.items():
            current_meter().tick(len(names))
            if symbol in selected.overwritten:
                rewrites.append(TextEdit(names[0].file_start, names[0].file_start, "local "))
                if is_annotated and len(names) > 1:
                    annotation = self._annotation(self._variable_type(symbol, names))
                    rewrites.append(TextEdit(names[0].file_end, names[0].file_end, annotation))
            elif (symbol in selected.passed or self._is_narrowed(symbol, names[0])) and not replaced.issuperset(names):
                parameters[symbol.name] = (self._variable_type(symbol, names), symbol.name)
        for name, uses in fields.items():
            parameters[name] = (self._model.type_of(uses[0]), text_of(uses[0]))
            rewrites += [TextEdit(use.file_start, use.file_end, name) for use in uses]
        head = [name + (self._annotation(known) if is_annotated else "") for name, (known, _) in parameters.items()]
        changed = [] if selected.returns else selected.changed
        function = self._function(", ".join(head), rewrites, changed, "") + newline_of(self._data) * 2
        call = self._call(", ".join([argument for _, argument in parameters.values()]), changed)
        above = above_comments(document, min(selected.home.file_start, selected.start))
        if above == selected.start:
            return Fix(_TITLE, (replacement(self._data, above, selected.end, function + call),))
        definition = replacement(self._data, above, above, function)
        return Fix(_TITLE, (definition, replacement(self._data, selected.start, selected.end, call)))

    def in_place(self) -> list[Fix]:
        selected = self._selected
        if selected.home is selected.statements[0]:
            return []
        indent = indent_at(self._data, selected.start)
        text = self._function("", [], [], indent) + newline_of(self._data) + indent + self._call("", [])
        return [Fix(_TITLE, (replacement(self._data, selected.start, selected.end, text),))]

    def _function(self, parameters: str, rewrites: list[TextEdit], changed: list[Symbol], indent: str) -> str:
        selected, inner = self._selected, indent + indent_step(self._data)
        body = reindented(self._model.module.document, selected.start, selected.end, inner, rewrites)
        results = ", ".join([symbol.name for symbol in selected.results + changed])
        lines = [f"local function {self._name}({parameters})", inner + body]
        return newline_of(self._data).join([*lines, *([f"{inner}return {results}"] if results else []), indent + "end"])

    def _call(self, arguments: str, changed: list[Symbol]) -> str:
        selected, call = self._selected, f"{self._name}({arguments})"
        if selected.returns:
            return f"return {call}"
        declared = ", ".join([symbol.name + self._kept_annotation(symbol) for symbol in selected.results])
        if not changed:
            keyword = "const" if all(symbol.is_const for symbol in selected.results) else "local"
            return f"{keyword} {declared} = {call}" if declared else call
        assignment = f"{', '.join([symbol.name for symbol in selected.results + changed])} = {call}"
        gap = newline_of(self._data) + indent_at(self._data, selected.start)
        return f"local {declared}{gap}{assignment}" if declared else assignment

    # Types

    def _annotation(self, known: Type | None) -> str:
        return "" if known is None else annotation_for(self._model, self._selected.home.file_start, known)

    def _kept_annotation(self, symbol: Symbol) -> str:
        """A local that is assigned later needs its whole type, and not that of its first value."""
        binding = symbol.declaration
        annotation = binding.annotation if isinstance(binding, ast.Binding) and symbol.writes else None
        return "" if annotation is None else f": {text_of(annotation)}"

    def _variable_type(self, symbol: Symbol, names: list[ast.Name]) -> Type | None:
        """The union of all the types that a variable has in the selection."""
        places: list[ast.Node] = [*names] if symbol.writes else [names[0]]
        # If the first use is an assignment, only the declaration gives the type of the value that is passed in.
        is_passed_unread = names[0] in self._selected.assigned and symbol not in self._selected.overwritten
        if is_passed_unread and symbol.declaration is not None:
            places.append(symbol.declaration)
        found = [self._model.type_of(place) or ANY for place in places]
        return union_of(list(dict.fromkeys(found)))

    def _is_narrowed(self, symbol: Symbol, first: ast.Name) -> bool:
        """Whether a local is narrowed in the selection.

        The new function could see it, but only with its declared type.
        """
        if symbol.declaration is None or symbol.writes or symbol.is_import:
            return False
        declared, actual = self._model.type_of(symbol.declaration), self._model.type_of(first)
        return declared is not None and actual is not None and kinds_of(declared) != kinds_of(actual)

    def _narrowed_fields(self) -> dict[str, list[ast.Expr]]:
        """The paths, such as `x.name`, that a test outside the selection has narrowed, by new parameter name."""
        selected = self._selected
        found: dict[str, list[ast.Expr]] = {}
        tried: list[str] = []
        for path, uses in selected.paths.items():
            current_meter().tick()
            first = uses[0]
            owner, actual = self._model.type_of(first.owner), self._model.type_of(first)
            member = None if owner is None else find_property(owner, first.name.text)
            if member is None or member.read is None or actual is None or kinds_of(member.read) == kinds_of(actual):
                continue
            overlaps = any(f"{path}.".startswith(other) or other.startswith(f"{path}.") for other in tried)
            if overlaps or len(tried) == _MOST_NARROWED_FIELDS:
                continue
            tried.append(f"{path}.")
            name = fresh_name(self._model, first.name.text)
            if name not in found and name != self._name and can_hoist(self._reader, selected.statements, [*uses]):
                found[name] = [*uses]
        return found


def _root(path: ast.Expr) -> ast.Expr:
    while isinstance(path, ast.Field):
        path = path.owner
    return path
