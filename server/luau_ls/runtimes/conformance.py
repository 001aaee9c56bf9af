"""Checks a declared or probed `_RUNTIME` and `_LUAU` against the specification."""

from __future__ import annotations

from typing import NamedTuple, final

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.runtimes.declared import declared_shape
from luau_ls.runtimes.shapes import NIL, OPAQUE, STRING, TABLE, Member, Shape, Span, member_named
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL, free_table, specified_globals
from luau_ls.spelling import did_you_mean
from luau_ls.syntax.document import Document
from luau_ls.text_format import listed, quoted


class Breach(NamedTuple):
    code: str
    # Such as `_RUNTIME.version.git`.
    path: str
    message: str
    help: str
    span: Span
    fix: Fix | None = None


def check_definitions(document: Document) -> list[Diagnostic]:
    data = document.source.data
    if b"_RUNTIME" not in data and b"_LUAU" not in data:
        return []
    comparison = _Comparison(is_declared=True)
    for name, expected in specified_globals().items():
        declared = declared_shape(document, name)
        if declared is not None:
            # A declaration may allow for runtimes that set neither global.
            comparison.compare(name, declared, Member(name, (*expected.options, Shape(NIL))))
    # An alias that two branches share is reported once.
    found: dict[tuple[int, str], Diagnostic] = {}
    for breach in comparison.breaches:
        start = breach.span.start
        end = start + len(data[start : breach.span.end].partition(b"\n")[0].rstrip())
        fixes = () if breach.fix is None else (breach.fix,)
        diagnostic = Diagnostic(breach.code, start, end, breach.message, breach.help, fixes=fixes)
        found.setdefault((start, breach.code), diagnostic)
    return [found[key] for key in sorted(found)]


def check_values(values: dict[str, Shape]) -> list[Breach]:
    """Checks the values that a probe saw. They are given by the name of each global."""
    comparison = _Comparison(is_declared=False)
    for name, expected in specified_globals().items():
        comparison.compare(name, Member(name, (values.get(name, Shape(NIL)),)), expected)
    return comparison.breaches


@final
class _Comparison:
    """Shapes are finite trees no deeper than their readers allow, which bounds this recursion."""

    def __init__(self, is_declared: bool) -> None:
        self.is_declared = is_declared
        self.breaches: list[Breach] = []
        # The ids of the tables already visited. An alias may use one type argument many times.
        self.walked: set[int] = set()

    def report(self, code: str, path: str, span: Span, message: str, help: str = "", fix: Fix | None = None) -> None:
        self.breaches.append(Breach(code, path, message, help, span, fix))

    def compare(self, path: str, actual: Member, expected: Member) -> None:
        allowed = [option.kind for option in expected.options]
        wrong = [option.kind for option in actual.options if option.kind != OPAQUE and option.kind not in allowed]
        if wrong:
            verb = "is" if len(actual.options) == 1 else "can be"
            message = f"`{path}` must be {_a(expected.present.kind)}, but {verb} {_a(wrong[0])}"
            self.report("spec-field-type", path, actual.span, message)
        for option in actual.options:
            if option.kind == TABLE and TABLE in allowed:
                self.table(path, option, expected.present)
            elif option.literal is not None and path == f"{RUNTIME_GLOBAL}.{NAME_FIELD}":
                self.name(path, option.literal, option.span)

    def name(self, path: str, name: str, span: Span) -> None:
        if name != name.lower():
            lower = quoted(name.lower())
            fix = Fix(f"Change to {lower}", (TextEdit(span.start, span.end, lower),))
            message = f"a runtime's name must be lowercase, and `{quoted(name)}` is not"
            self.report("spec-name-case", path, span, message, f"use `{lower}`", fix)

    def table(self, path: str, actual: Shape, specified: Shape) -> None:
        if specified.indexed:
            for entry in actual.indexed:
                if entry.name not in (STRING, OPAQUE):
                    message = f"the keys of `{path}` must be strings, but one is {_a(entry.name)}"
                    self.report("spec-field-type", path, entry.span, message)
            self.read_only_throughout(path, actual)
            return
        self.frozen(path, actual)
        self.missing(path, actual, specified)
        for member in actual.members:
            inner = f"{path}.{member.name}"
            expected = member_named(specified, member.name)
            if expected is None:
                suggestion = did_you_mean(member.name, [other.name for other in specified.members])
                message = f"`{inner}` is not in the specification, which reserves all other keys"
                self.report(
                    "spec-reserved-key", inner, member.span, message, suggestion or f"move it into `{free_table()}`"
                )
            else:
                self.read_only(inner, member)
                self.compare(inner, member, expected)
        for entry in actual.indexed[:1]:
            message = f"`{path}` has keys beyond the specification's, which reserves them"
            self.report("spec-reserved-key", path, entry.span, message, f"move them into `{free_table()}`")

    def missing(self, path: str, actual: Shape, expected: Shape) -> None:
        absent = [member for member in expected.members if member_named(actual, member.name) is None]
        required = [f"`{member.name}`" for member in absent if not member.is_optional]
        # Only a declaration must spell out an omitted field. In a probed table, a nil field is simply absent.
        optional = [f"`{member.name}`" for member in absent if member.is_optional and self.is_declared]
        complaints: list[str] = []
        if required:
            complaints.append(f"lacks {listed(required)}, which the specification requires")
        if optional:
            complaints.append(f"leaves out {listed(optional)}, but an omitted field must be typed `nil`")
        if complaints:
            lines = [f"`read {member.name}: {_suggested_type(member)}`" for member in absent]
            help = f"add {listed(lines)}" if self.is_declared else ""
            code = "spec-missing-field" if required else "spec-omitted-field"
            self.report(code, path, actual.span, f"`{path}` " + ", and ".join(complaints), help)

    def frozen(self, path: str, table: Shape) -> None:
        if not table.is_frozen:
            help = "freeze each table, with `lua_setreadonly` or `table.freeze`"
            self.report("spec-writable", path, table.span, f"`{path}` is not frozen", help)

    def read_only(self, path: str, member: Member) -> None:
        if member.access != "read":
            start = member.span.start
            fix = Fix(
                "Mark as `read`", (TextEdit(start, start + len(member.access), "read" if member.access else "read "),)
            )
            message = f"`{path}` must be marked `read`, since its table is frozen"
            self.report("spec-writable", path, member.span, message, "", fix)

    def read_only_throughout(self, path: str, table: Shape) -> None:
        """An indexer need not be `read`: the specification's own is not."""
        self.frozen(path, table)
        inner = [(f"{path}[{entry.name}]", entry) for entry in table.indexed]
        for member in table.members:
            self.read_only(f"{path}.{member.name}", member)
            inner.append((f"{path}.{member.name}", member))
        for inner_path, member in inner:
            for option in member.options:
                if option.kind == TABLE and id(option) not in self.walked:
                    self.walked.add(id(option))
                    self.read_only_throughout(inner_path, option)


def _suggested_type(member: Member) -> str:
    if member.is_optional:
        return NIL
    return "{ ... }" if member.present.kind == TABLE else member.present.kind


def _a(kind: str) -> str:
    return kind if kind in (NIL, "unknown", "userdata") else f"a {kind}"
