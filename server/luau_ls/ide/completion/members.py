"""What follows `.` or `:` after a value."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, Item, in_snippet, mark_lacking
from luau_ls.ide.completion.render import Values
from luau_ls.ide.completion.tags import rank_for_tags
from luau_ls.ide.semantics import definition, roblox
from luau_ls.ide.semantics.definition import Definition
from luau_ls.ide.semantics.expected_type import expected_of, is_telling, strings_in
from luau_ls.ide.semantics.narrowing import TAG, Narrowed
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.display import is_identifier, quote
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property, overloads_of, value_at
from luau_ls.types.simplify import varies_by_runtime
from luau_ls.types.substitution import is_concrete
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import NEVER, Function, Intersection, Property, Type, TypeVariable, Union, follow


def fields_of(offer: CompletionList, owner: Type) -> dict[str, Property]:
    """Those of any case, each with the type that a read gives."""
    if isinstance(owner, TypeVariable):
        # All that is known of a parameter with no annotation is how it is used.
        found = {} if owner.shape is None else dict(owner.shape.properties)
        for bound in owner.upper:
            found.update(all_properties(bound))
        return found
    cases = definition.present(owner)
    whole = cases[0] if len(cases) == 1 else Union(cases)
    found = all_properties(whole)
    if len(cases) > 1 or isinstance(follow(whole), Intersection):
        for name in found:
            current_meter().tick(len(cases))
            merged = find_property(whole, name)
            # One case with an indexer of `unknown` would hide what the others declare.
            if merged is not None and merged.read is not None and is_telling(merged.read):
                found[name] = Property(merged.read, merged.write, found[name].origin)
    module = offer.cursor.module
    for case in cases:
        current_meter().tick()
        for indexer in find_indexers(case):
            for name in strings_in(indexer.key):
                found.setdefault(name, Property(indexer.value, indexer.value))
        for name, child in roblox.undeclared_children(module, case).items():
            found.setdefault(name, Property(child, None))
    return found


def offer_members(offer: CompletionList, node: ast.Field | ast.Call) -> None:
    lead = offer.lead
    owner, typed = (node.owner, node.name) if isinstance(node, ast.Field) else (node.callee, node.method)
    is_method, parent = lead.kind == ":", lead.chain[-2]
    # After `a.`, the start of the next line can pass for the name.
    is_joined = typed is not None and typed.file_start > offer.cursor.offset
    is_target = isinstance(parent, ast.FunctionStat) or (
        isinstance(parent, ast.Assign) and node in parent.targets and not is_joined
    )
    is_value = not is_method and not isinstance(parent, ast.ExprStat)
    values = Values(offer, None if is_target else expected_of(offer.lookup, lead.chain), not is_target, is_value)
    owners = offer.lookup.likely_types(owner)
    # What a class declares says more than what the body's own uses imply.
    known = len(owners)
    guesses = _selves_of(owners[-1]) if known > 1 and isinstance(owners[0], TypeVariable) else []
    owners = [*owners[1:], *owners[:1], *guesses]
    owner_name, taken = definition.owner_name(owner, owners, is_method), {""}
    narrowed, meter = Narrowed(offer.cursor, offer.lookup, lead.chain), current_meter()
    tag = narrowed.field(owner, TAG) if offer.cursor.type_function() is not None else None
    tags = [] if tag is None else strings_in(tag)
    for position, value in enumerate(owners):
        cases, is_varying = definition.present(value), varies_by_runtime(value)
        for name, member in fields_of(offer, value).items():
            meter.tick()
            is_guess = member.origin is None and (isinstance(value, TypeVariable) or position >= known)
            if name in taken or member.origin is node or (is_guess and typed is not None and name == typed.text):
                continue
            rank = _method_rank(member, value, name) if is_method else _field_rank(member, name)
            if rank is None:
                continue
            taken.add(name)
            subject = field_subject(name, member)
            subject.owner, subject.owner_name, subject.is_method = owner, owner_name, is_method
            subject.owner_type = value
            subject.type = narrowed.field(owner, name) or subject.type
            item = values.add(subject, items.FIELD, rank)
            item.rank = rank_for_tags(name, tags, item.rank)
            if not is_identifier(name):
                _bracket(offer, item)
            if is_varying:
                mark_lacking(item, offer.runtimes.field_availability(value, name).lacking)
            elif len(cases) > 1 and any(find_property(case, name) is None for case in cases):
                item.rank, item.remark = items.UNLIKELY, "in some cases"


def _selves_of(class_table: Type) -> list[Type]:
    """What each method with no annotation on its `self` does with it. So a field that one sets, another completes."""
    methods = [member.read for member in all_properties(class_table).values() if isinstance(member.read, Function)]
    return [own.parameters.head[0] for own in methods if own.guessed and own.takes_self]


def field_subject(name: str, member: Property) -> Definition:
    subject = Definition(definition.FIELD, name, member.read or member.write)
    subject.member, subject.origins = member, [member.origin]
    return subject


def _field_rank(member: Property, name: str) -> int:
    value = member.read
    is_method = isinstance(value, Function) and value.takes_self
    return items.UNLIKELY if is_method or name.startswith("__") else items.FAR if name.startswith("_") else items.NEAR


def _method_rank(member: Property, owner: Type, name: str) -> int | None:
    """None for what `owner:name()` cannot call."""
    value = member.read
    if value is None or not is_identifier(name) or definition.is_extern(member.read):
        return None
    if definition.is_vague(value):
        return items.UNLIKELY
    functions = [function for case in definition.present(value) for function in overloads_of(case)]
    if any(_takes_self(function, owner) for function in functions):
        return items.UNLIKELY if name.startswith("__") else items.FAR if name.startswith("_") else items.NEAR
    may_take = any(not is_telling(value_at(function.parameters, 0) or NEVER) for function in functions)
    return items.UNLIKELY if may_take else None


def _takes_self(function: Function, owner: Type) -> bool:
    first = value_at(function.parameters, 0)
    if function.takes_self:
        return True
    if first is None or not is_telling(first):
        return False
    cases = definition.present(owner)
    if function.guessed or not is_concrete(first):
        return any(kinds_of(case) & kinds_of(first) for case in cases)
    return any(is_subtype(case, first) for case in cases)


def _bracket(offer: CompletionList, item: Item) -> None:
    """A name that cannot follow a dot takes the dot's place."""
    key = f"[{quote(item.label)}]"
    item.snippet = item.snippet and in_snippet(key) + item.snippet.removeprefix(in_snippet(item.label))
    item.text, item.filter, item.span = key, "." + item.label, (offer.lead.start, offer.cursor.offset)
    if offer.lead.is_on_new_line:
        offer.items.pop()
