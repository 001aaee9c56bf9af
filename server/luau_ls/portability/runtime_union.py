"""Merges what the definition files declare of `_RUNTIME` and `_LUAU`: a branch for each runtime, and an open one."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from luau_ls.checker.flow.per_runtime import Case, cases_of
from luau_ls.runtimes.sets import ALL, bit
from luau_ls.runtimes.shapes import DEEPEST
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_property
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import ANY, STRING, Property, Singleton, Table, Type, follow

if TYPE_CHECKING:
    from luau_ls.checker.globals.environment import Environment


@final
class RuntimeShapes:
    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._branches: dict[str, list[Case]] = {}
        # Every table in those branches with a path to it, such as "_RUNTIME.extra", and the same by path.
        self._paths: dict[Type, str] = {}
        self._tables: dict[str, list[Case]] = {}
        for name in environment.specification.index.globals:
            branches = self._branches[name] = self._merged(name)
            for case in branches:
                self._register(name, case.value, case.runtimes, [])

    def branches(self, name: str) -> list[Case]:
        return self._branches[name]

    def path_of(self, value: Type) -> str:
        """The path of a table inside `_RUNTIME` or `_LUAU`. It is empty for any other value."""
        for case in cases_of(value):
            for part in union_members(case.value):
                path = self._paths.get(follow(part))
                if path is not None:
                    return path
        return ""

    def tables_at(self, path: str) -> list[Case]:
        return self._tables.get(path, [])

    def _merged(self, name: str) -> list[Case]:
        environment = self._environment
        cases: list[Case] = []
        rest = ALL
        for runtime in sorted(environment.runtimes):
            for scope in environment.scopes_declaring(name, runtime):
                declared = scope.global_named(name) or ANY
                branches = [part for part in _tables(declared) if runtime in _names(part)]
                if name != RUNTIME_GLOBAL:
                    branches = [declared] if _tables(declared) else []
                if branches:
                    cases.extend([Case(part, bit(runtime)) for part in branches])
                    rest &= ~bit(runtime)
                    break
        return [*cases, Case(self._open_branch(name), rest)]

    def _open_branch(self, name: str) -> Type:
        environment = self._environment
        for scope in environment.scopes:
            declared = scope.global_named(name) or ANY
            if name != RUNTIME_GLOBAL and not scope.file.runtimes and _tables(declared):
                return declared
            for part in _tables(declared) if name == RUNTIME_GLOBAL else []:
                table = follow(part)
                if isinstance(table, Table) and NAME_FIELD in table.properties and not _names(table):
                    return _with_any_name(table)
        return environment.specification.global_named(name) or ANY

    def _register(self, path: str, value: Type, runtimes: int, around: list[Type]) -> None:
        for part in _tables(value):
            table = follow(part)
            cases = self._tables.setdefault(path, [])
            cases.append(Case(table, runtimes))
            # A table type that is used twice is opened once for each runtime, or a few aliases could unfold for ever.
            if table in around or path.count(".") > DEEPEST:
                continue
            around.append(table)
            self._paths.setdefault(table, path)
            for name, member in all_properties(table, raw=True).items():
                self._register(f"{path}.{name}", member.read or ANY, runtimes, around)


def _tables(value: Type) -> list[Type]:
    return [part for part in union_members(value) if kinds_of(part) == kinds.TABLE]


def _names(branch: Type) -> list[str]:
    member = find_property(branch, NAME_FIELD)
    values = [] if member is None or member.read is None else [follow(part) for part in union_members(member.read)]
    return [value.value for value in values if isinstance(value, Singleton) and isinstance(value.value, str)]


def _with_any_name(branch: Table) -> Table:
    """Gives the open branch a `name` of type `string`.

    A declared negation would also allow a number. The runtime set already records that the name is not that of another
    branch.
    """
    table = Table(dict(branch.properties), branch.indexer)
    table.properties[NAME_FIELD] = Property(STRING, None, branch.properties[NAME_FIELD].origin)
    table.closed, table.origin = True, branch.origin
    return table
