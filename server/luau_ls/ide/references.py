"""Finds every mention of one thing: in its file, or wherever it can be reached."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.identities import Flows, Key, alias_keys, keys_of
from luau_ls.ide.links import links
from luau_ls.ide.mentions import FIELD, TYPE, Mention, mentions_named
from luau_ls.ide.resolution import Lookup, Site, lookup_in, site_of
from luau_ls.ide.staleness import CurrentNodes
from luau_ls.ide.walking import units_of
from luau_ls.syntax import nodes
from luau_ls.syntax.text import encode
from luau_ls.workspace.workspace import Workspace

# Only the mention's own file, by the declarations that each name has there.
IN_FILE: Final = 0
# Every file that has the name. A function that is passed on under its own name is the same thing.
USES: Final = 1
# Also the files that only pass values along, since a rename must miss nothing.
TO_RENAME: Final = 2


@final
class Occurrence:
    def __init__(self, lookup: Lookup, mention: Mention) -> None:
        self.lookup = lookup
        self.mention = mention
        self.keys = keys_of(lookup, mention)
        start, end = mention.span
        self.site = Site(mention.path, start, end)

    @property
    def is_declaration(self) -> bool:
        return Key(self.site) in self.keys


@final
class Search:
    def __init__(self, lookup: Lookup, mention: Mention, reach: int, others: list[Workspace] | None = None) -> None:
        """`others` are further workspaces, whose files may require those of this one."""
        self._start = Occurrence(lookup, mention)
        self._name = mention.name
        self._reach = reach
        self._workspaces = list(dict.fromkeys([lookup.workspace, *(others or [])]))
        self._current = {workspace: CurrentNodes(workspace) for workspace in self._workspaces}
        self._read: set[str] = set()
        self._traced: set[str] = set()
        self._neighbours: dict[Key, list[Key]] = {}
        self._named: list[Occurrence] = []
        self.keys: set[Key] = set()
        self._read_file(lookup.workspace, mention.path)
        self._spread()
        while reach != IN_FILE and self._read_further():
            self._spread()

    def found(self) -> list[Occurrence]:
        """By file, and then in the order of the text."""
        own = [each for each in self._named if not self.keys.isdisjoint(each.keys) or each.site == self._start.site]
        if self._reach == USES:
            own += [other for each in own if each.mention.node is each.lookup.returned() for other in _imported(each)]
        return sorted(own, key=_site_of)

    def strays(self) -> list[Occurrence]:
        """Fields of the same name on values of which nothing is known."""
        loose = [each for each in self._named if each.mention.kind == FIELD and all(key.route for key in each.keys)]
        return sorted([each for each in loose if self.keys.isdisjoint(each.keys)], key=_site_of)

    def _join(self, keys: list[Key]) -> None:
        for key in keys[1:]:
            self._neighbours.setdefault(keys[0], []).append(key)
            self._neighbours.setdefault(key, []).append(keys[0])

    def _spread(self) -> None:
        self.keys = set(self._start.keys)
        pending = list(self.keys)
        while pending:
            for key in self._neighbours.get(pending.pop(), []):
                if key not in self.keys:
                    self.keys.add(key)
                    pending.append(key)

    def _read_further(self) -> bool:
        homes = {key.site.path for key in self.keys if not self._is_private(key)} - self._traced
        self._traced |= homes
        for workspace in self._workspaces:
            for home in sorted(homes):
                for path in files_reaching(workspace, home):
                    self._read_file(workspace, path)
        return bool(homes)

    def _is_private(self, key: Key) -> bool:
        """Whether only its own file can name it, as with a local."""
        for each in self._named:
            if each.mention.kind != FIELD and key in each.keys and key.site.path == each.site.path:
                holder = each.mention.holder
                if each.lookup.module.document.is_definition:
                    return False
                if isinstance(holder, (nodes.TypeAlias, nodes.TypeFunction)):
                    return not holder.exported
                if each.mention.kind != TYPE:
                    return True
        return False

    def _read_file(self, workspace: Workspace, path: str) -> None:
        if path in self._read:
            return
        self._read.add(path)
        workspace.token.poll()
        source = workspace.source(path)
        is_field = self._start.mention.kind == FIELD
        if source is None or not (encode(self._name) in source.data or (is_field and self._reach == TO_RENAME)):
            return
        module = workspace.module(path)
        if module is None:
            return
        lookup = Lookup(workspace, module, self._current[workspace])
        for mention in mentions_named(module.document, self._name):
            workspace.token.poll()
            occurrence = Occurrence(lookup, mention)
            self._named.append(occurrence)
            self._join(occurrence.keys + (alias_keys(lookup, mention) if self._reach == USES else []))
        if is_field and self._reach != IN_FILE and not self._is_external():
            flows = Flows(lookup, self._name)
            for unit in units_of(module.document):
                workspace.token.poll()
                flows.read(unit)
            for group in flows.groups:
                self._join(group)

    def _is_external(self) -> bool:
        """A field of a definition file cannot be renamed, and many unrelated types may happen to match it."""
        keys, lookup = self._start.keys, self._start.lookup
        return bool(keys) and all(is_definition_file(lookup, key.site.path) for key in keys)


def _imported(value: Occurrence) -> list[Occurrence]:
    """The mentions of the locals that other modules give a module's value, whatever they name them."""
    workspace, found = value.lookup.workspace, list[Occurrence]()
    for path in workspace.importers(value.site.path):
        lookup = lookup_in(workspace, path)
        if lookup is None:
            continue
        bindings = lookup.module.bindings
        for symbol in [own for unit in bindings.units.values() for own in unit.declared if own.is_import]:
            imported = None if symbol.declaration is None else lookup.imported(symbol.declaration)
            if imported is not None and imported.interface is not None and imported.interface.path == value.site.path:
                named = mentions_named(lookup.module.document, symbol.name)
                found.extend([Occurrence(lookup, own) for own in named if bindings.symbol(own.holder) is symbol])
    return found


def is_definition_file(lookup: Lookup, path: str) -> bool:
    environment = lookup.module.environment
    scopes = [*environment.scopes, *environment.base.bundled.values()]
    return any(scope.file.document.source.path == path for scope in scopes)


def files_reaching(workspace: Workspace, home: str) -> list[str]:
    """The files that may be given what one file declares. A definition file reaches them all."""
    modules = workspace.modules()
    entry = modules.entries.get(home)
    outline = None if entry is None else entry.outline
    sources = workspace.source_files()
    is_global = home.endswith((".d.luau", ".d.lua")) if outline is None else outline.document.is_definition
    found = {home: None} if outline is not None or home in sources else {}
    pending = [home]
    while pending and not is_global:
        path = pending.pop()
        is_global = bool(sources) and path in modules.definition_imports(sources[0])
        importers = [each for each in workspace.importers(path) if each not in found]
        found.update(dict.fromkeys(importers))
        pending.extend(importers)
    return list(dict.fromkeys([*found, *sources, *modules.entries])) if is_global else list(found)


def references(lookup: Lookup, mention: Mention, with_declarations: bool, others: list[Workspace]) -> list[Site]:
    found = Search(lookup, mention, USES, others).found()
    if not with_declarations:
        return [each.site for each in found if not each.is_declaration]
    declared = [site_of(node) for node in lookup.declarations(mention) if not isinstance(node, nodes.Function)]
    return list(dict.fromkeys(declared + [each.site for each in found]))


def requires_of(workspace: Workspace, target: str) -> list[Site]:
    """Each `require` of a module."""
    found: list[Site] = []
    for path in workspace.importers(target):
        module = workspace.module(path)
        for link in [] if module is None else links(workspace, module):
            if link.target == target:
                found.append(Site(path, link.start, link.end))
    return found


def _site_of(occurrence: Occurrence) -> Site:
    return occurrence.site
