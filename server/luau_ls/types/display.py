"""Writes types as Luau source, with alias names kept and long ones cut short."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types.simplify import intersection_of, union_members
from luau_ls.types.terms import (
    BOOLEAN,
    ERROR,
    NIL,
    STRING,
    UNKNOWN,
    AliasType,
    Deferred,
    Extern,
    Function,
    Generic,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Primitive,
    Property,
    Singleton,
    Table,
    Type,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
    Union,
    follow,
)

# About as much of a type as a message can carry.
SHORT: Final = 120
# A table with more fields than this goes by its variable's name where it has one.
_FEW_FIELDS: Final = 4
_LONGEST_STRING: Final = 60
_DEEPEST: Final = 30
# Once the room is used up, nothing deeper than this is opened. A shared type could otherwise double at each level.
_DEEPEST_WITHOUT_ROOM: Final = 3
_ESCAPES: Final = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_KEYWORDS: Final = frozenset(
    "and break do else elseif end false for function if in local nil not or repeat return then true until while".split()  # noqa: SIM905
)


def show(term: TypeOrPack, expand: bool = False, room: int = SHORT, multiline: bool = False) -> str:
    """With `expand`, an alias or type function at the top is opened. `room` is roughly the most characters."""
    printer = Printer(room, multiline)
    if isinstance(term, Pack):
        return printer.results(term)
    if not isinstance(term, Type):
        return ""
    if expand:
        printer.expanded = term = follow(term)
    return printer.type(term)


def show_value(term: TypeOrPack) -> str:
    """The type of a value, for a message. It leaves out what tests have excluded, which no annotation could say."""
    printer = Printer(SHORT, False)
    printer.omits_negations = True
    return printer.results(term) if isinstance(term, Pack) else printer.type(term) if isinstance(term, Type) else ""


def is_identifier(name: str) -> bool:
    return name.isascii() and name.isidentifier() and name not in _KEYWORDS


def quote(text: str) -> str:
    """A Luau string literal in which nothing is invisible."""
    pieces: list[str] = []
    for character in text:
        code = ord(character)
        if character in _ESCAPES:
            pieces.append(_ESCAPES[character])
        elif 0xDC80 <= code <= 0xDCFF or code < 0x20 or code == 0x7F:
            pieces.append(f"\\x{code & 0xFF:02X}")
        else:
            pieces.append(character if character.isprintable() else f"\\u{{{code:X}}}")
    return '"' + "".join(pieces) + '"'


@final
class Printer:
    def __init__(self, room: int, multiline: bool) -> None:
        self.room = room
        self.multiline = multiline
        self.indent = 0
        self.active: list[Type] = []
        self.expanded: Type | None = None
        self.omits_negations = False

    def word(self, text: str) -> str:
        self.room -= len(text) + 2
        return text

    def type(self, term: Type) -> str:
        if isinstance(term, (Primitive, Generic, Extern)):
            return self.word(term.name)
        if isinstance(term, Singleton):
            return self.word(_singleton(term))
        current_meter().tick()
        if term in self.active or len(self.active) > (_DEEPEST if self.room >= 0 else _DEEPEST_WITHOUT_ROOM):
            return self.word(f"typeof({term.name})" if isinstance(term, Table) and term.name else "...")
        self.active.append(term)
        text = self._composite(term)
        self.active.pop()
        return text

    def _composite(self, term: Type) -> str:
        if isinstance(term, AliasType):
            return self._application(term.alias.name, term.arguments, bool(term.arguments))
        if isinstance(term, TypeFunctionCall):
            target = term.resolve()
            if target is term or target is ERROR:
                return self._application(term.function.name, term.arguments, True)
            # A negation that a type function made is one that the user asked for.
            omitted, self.omits_negations = self.omits_negations, False
            text = self.type(target)
            self.omits_negations = omitted
            return text
        if isinstance(term, Table):
            return self._table(term)
        if isinstance(term, Function):
            parameters = ", ".join(self.parameters(term, 0, declared=False))
            return f"{self.generics(term.generics)}({parameters}) -> {self.results(term.returns)}"
        if isinstance(term, Union):
            return self._union(term)
        if isinstance(term, Intersection):
            members = [member for member in term.members if not self._is_omitted(member)] or [UNKNOWN]
            return self.type(members[0]) if len(members) == 1 else self._joined(members, " & ")
        if isinstance(term, Metatable):
            return f"setmetatable<{self.type(term.table)}, {self._metatable(term.metatable)}>"
        if self._is_omitted(term):
            return self.type(UNKNOWN)
        if isinstance(term, Negation):
            return "~" + self._operand(term.inner, bracket_optional=True)
        if isinstance(term, TypeVariable):
            known = term.solution or (intersection_of(term.upper) if term.upper else term.shape)
            return self.word("any") if known is None else self.type(known)
        return self.type(follow(term)) if isinstance(term, Deferred) and follow(term) is not term else "any"

    def _is_omitted(self, term: Type) -> bool:
        return self.omits_negations and isinstance(term, Negation)

    def _metatable(self, term: Type) -> str:
        table = term.table if isinstance(term, Metatable) else term
        return self.word(f"typeof({table.name})") if isinstance(table, Table) and table.name else self.type(term)

    def _application(self, name: str, arguments: list[TypeOrPack], has_brackets: bool) -> str:
        self.word(name)
        if not has_brackets:
            return name
        shown: list[str] = []
        for argument in arguments:
            if self.room < 0:
                shown.append("...")
            elif isinstance(argument, Pack):
                text = ", ".join(self._values(argument))
                shown.append(text if not argument.head and not argument.is_finite else f"({text})")
            elif isinstance(argument, Type):
                shown.append(self.type(argument))
        return f"{name}<{', '.join(shown)}>"

    def _operand(self, term: Type, bracket_optional: bool = False) -> str:
        text = self.type(term)
        while isinstance(term, TypeVariable) and term.solution is not None:
            term = term.solution
        if isinstance(term, TypeFunctionCall):
            term = term.resolve()
        is_compound = isinstance(term, (Union, Intersection)) and (
            " | " in text or " & " in text or (bracket_optional and text.endswith("?"))
        )
        return f"({text})" if is_compound or isinstance(term, Function) else text

    def _joined(self, members: list[Type], separator: str) -> str:
        shown: dict[str, None] = {}
        for index, member in enumerate(members):
            if self.room < 0 and index > 0:
                shown[f"... {len(members) - index} more"] = None
                break
            shown[self._operand(member, bracket_optional=True)] = None
        return separator.join(shown)

    def _union(self, union: Union) -> str:
        members: list[Type] = []
        for member in union.members:
            members.extend(union_members(member) if isinstance(member, Union) else [member])
        if any(self._is_omitted(member) for member in members):
            return self.type(UNKNOWN)
        soft = {member.base for member in members if isinstance(member, Singleton) and member.soft}
        if union.runtimes is not None and any(_is_open_string(member) for member in members):
            soft.add(STRING)
        kept: dict[Type, None] = {}
        current_meter().tick(len(members))
        for member in members:
            if isinstance(member, Singleton) and member.base in soft:
                kept[member.base] = None
            elif member is not NIL and member is not ERROR:
                kept[STRING if STRING in soft and _is_open_string(member) else member] = None
        shown = list(kept)
        if len(shown) == 2 and all(isinstance(member, Singleton) and member.base is BOOLEAN for member in shown):
            shown = [BOOLEAN]
        if NIL not in members:
            return self.type(shown[0]) if len(shown) == 1 else self._joined(shown, " | ") or "any"
        if len(shown) <= 1:
            return self._operand(shown[0]) + "?" if shown else "nil"
        return f"({self._joined(shown, ' | ')})?"

    def _table(self, table: Table) -> str:
        if table.name and table is not self.expanded and len(table.properties) > _FEW_FIELDS:
            return self.word(f"typeof({table.name})")
        indexer = table.indexer
        access = "read " if indexer is not None and indexer.read_only else ""
        if not table.properties:
            if indexer is None:
                return self.word("{}")
            if isinstance(indexer.key, Primitive) and indexer.key.name == "number":
                return f"{{ {access}{self.type(indexer.value)} }}"
        if self.room < 0:
            return "{ ... }"
        is_broken = (
            self.multiline and len(table.properties) > 1 and not any(isinstance(t, Function) for t in self.active)
        )
        self.indent += 1 if is_broken else 0
        fields: list[str] = []
        if indexer is not None:
            fields.append(f"{access}[{self.type(indexer.key)}]: {self.type(indexer.value)}")
        for index, name in enumerate(table.properties):
            if self.room < 0:
                fields.append(f"... {len(table.properties) - index} more")
                break
            fields.append(self._field(name, table.properties[name]))
        if not is_broken:
            return "{ " + ", ".join(fields) + " }"
        self.indent -= 1
        margin = "\n" + "    " * self.indent
        return "{" + "".join([f"{margin}    {field}," for field in fields]) + margin + "}"

    def _field(self, name: str, member: Property) -> str:
        key = self.word(name if is_identifier(name) else f"[{quote(name)}]")
        if member.read is not None and member.read is member.write:
            return f"{key}: {self.type(member.read)}"
        halves = [] if member.read is None else [f"read {key}: {self.type(member.read)}"]
        return ", ".join(halves if member.write is None else [*halves, f"write {key}: {self.type(member.write)}"])

    def generics(self, generics: list[Generic]) -> str:
        names = [self.word(generic.name + ("..." if generic.is_pack else "")) for generic in generics]
        return f"<{', '.join(names)}>" if names else ""

    def parameters(self, function: Function, first: int, declared: bool) -> list[str]:
        """Each parameter with its name. `declared` writes a variadic one as a declaration does."""
        pack, names = function.parameters, function.names
        shown: list[str] = []
        for index in range(first, len(pack.head)):
            if self.room < 0 and not declared:
                return [*shown, "..."]
            name = names[index] if index < len(names) else ""
            text = self.type(pack.head[index])
            shown.append(f"{self.word(name)}: {text}" if name else text)
        if pack.rest is not None and declared:
            return [*shown, f"...: {self.type(pack.rest)}"]
        return shown + [
            f"...: {tail}" if declared else tail for tail in self._values(Pack([], pack.rest, pack.generic))
        ]

    def _values(self, pack: Pack) -> list[str]:
        shown: list[str] = []
        for value in pack.head:
            if self.room < -SHORT:
                return [*shown, "..."]
            shown.append(self.type(value))
        if pack.rest is not None:
            shown.append("..." + self._operand(pack.rest))
        elif pack.generic is not None:
            shown.append(self.word(pack.generic.name + "..."))
        return shown

    def results(self, pack: Pack) -> str:
        shown = self._values(pack)
        return shown[0] if len(shown) == 1 else f"({', '.join(shown)})"


def _is_open_string(term: Type) -> bool:
    target = follow(term)
    return target is STRING or (isinstance(target, Intersection) and any(follow(m) is STRING for m in target.members))


def _singleton(term: Singleton) -> str:
    if term.soft:
        return term.base.name
    if not isinstance(term.value, str):
        return "true" if term.value else "false"
    return quote(term.value) if len(term.value) <= _LONGEST_STRING else quote(term.value[:_LONGEST_STRING] + "...")
