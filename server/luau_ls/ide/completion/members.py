"""Completes the fields and methods after `.` or `:`."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, Item, in_snippet, mark_unavailable
from luau_ls.ide.completion.render import ValueItems
from luau_ls.ide.completion.tags import rank_for_tags
from luau_ls.ide.semantics import definitions, roblox
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.expected_type import expected_of, is_informative, strings_in
from luau_ls.ide.semantics.narrowing import TAG, NarrowedTypes
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.display import is_identifier, quote
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property, overloads_of, value_at
from luau_ls.types.simplify import varies_by_runtime
from luau_ls.types.substitution import is_concrete
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import NEVER, Function, Intersection, Property, Type, TypeVariable, Union, follow


def fields_of(completions: CompletionList, owner: Type) -> dict[str, Property]:
    """The fields that any case of a type has, each with the type that reading it gives."""
    if isinstance(owner, TypeVariable):
        # All that is known of a parameter with no annotation is how it is used.
        found = {} if owner.shape is None else dict(owner.shape.properties)
        for bound in owner.upper:
            found.update(all_properties(bound))
        return found
    cases = definitions.non_nil_cases(owner)
    whole = cases[0] if len(cases) == 1 else Union(cases)
    found = all_properties(whole)
    if len(cases) > 1 or isinstance(follow(whole), Intersection):
        for name in found:
            current_meter().tick(len(cases))
            merged = find_property(whole, name)
            # If one case has an indexer of `unknown`, the merged type says nothing, so the declared type is kept.
            if merged is not None and merged.read is not None and is_informative(merged.read):
                found[name] = Property(merged.read, merged.write, found[name].origin)
    module = completions.cursor.module
    for case in cases:
        current_meter().tick()
        for indexer in find_indexers(case):
            for name in strings_in(indexer.key):
                found.setdefault(name, Property(indexer.value, indexer.value))
        for name, child in roblox.undeclared_children(module, case).items():
            found.setdefault(name, Property(child, None))
    return found


def offer_members(completions: CompletionList, node: ast.Field | ast.Call) -> None:
    context = completions.context
    owner, typed = (node.owner, node.name) if isinstance(node, ast.Field) else (node.callee, node.method)
    is_method, parent = context.kind == ":", context.chain[-2]
    # After `a.`, the parser may have taken the first word of the next line for the field's name.
    is_joined = typed is not None and typed.file_start > completions.cursor.offset
    is_target = isinstance(parent, ast.FunctionStat) or (
        isinstance(parent, ast.Assign) and node in parent.targets and not is_joined
    )
    is_value = not is_method and not isinstance(parent, ast.ExprStat)
    values = ValueItems(
        completions, None if is_target else expected_of(completions.model, context.chain), not is_target, is_value
    )
    owners = completions.model.likely_types(owner)
    # The class's types go first, since they say more than the type inferred from the body's uses of `self`.
    declared_count = len(owners)
    inferred_selves = _selves_of(owners[-1]) if declared_count > 1 and isinstance(owners[0], TypeVariable) else []
    owners = [*owners[1:], *owners[:1], *inferred_selves]
    owner_name, taken = definitions.owner_name(owner, owners, is_method), {""}
    narrowed, meter = NarrowedTypes(completions.cursor, completions.model, context.chain), current_meter()
    tag = narrowed.field(owner, TAG) if completions.cursor.type_function() is not None else None
    tags = [] if tag is None else strings_in(tag)
    for position, value in enumerate(owners):
        cases, is_varying = definitions.non_nil_cases(value), varies_by_runtime(value)
        for name, member in fields_of(completions, value).items():
            meter.tick()
            is_inferred = member.origin is None and (isinstance(value, TypeVariable) or position >= declared_count)
            if name in taken or member.origin is node or (is_inferred and typed is not None and name == typed.text):
                continue
            rank = _method_rank(member, value, name) if is_method else _field_rank(member, name)
            if rank is None:
                continue
            taken.add(name)
            definition = definition_of_member(name, member)
            definition.owner, definition.owner_name, definition.is_method = owner, owner_name, is_method
            definition.owner_type = value
            definition.type = narrowed.field(owner, name) or definition.type
            item = values.add(definition, items.FIELD, rank)
            item.rank = rank_for_tags(name, tags, item.rank)
            if not is_identifier(name):
                _bracket(completions, item)
            if is_varying:
                mark_unavailable(item, completions.runtimes.field_availability(value, name).lacking)
            elif len(cases) > 1 and any(find_property(case, name) is None for case in cases):
                item.rank, item.remark = items.UNLIKELY, "in some cases"


def _selves_of(class_table: Type) -> list[Type]:
    """The inferred `self` of each unannotated method, so that a field which one method sets is completed in another."""
    methods = [member.read for member in all_properties(class_table).values() if isinstance(member.read, Function)]
    return [method.parameters.head[0] for method in methods if method.guessed and method.takes_self]


def definition_of_member(name: str, member: Property) -> Definition:
    definition = Definition(definitions.FIELD, name, member.read or member.write)
    definition.member, definition.origins = member, [member.origin]
    return definition


def _field_rank(member: Property, name: str) -> int:
    value = member.read
    is_method = isinstance(value, Function) and value.takes_self
    return items.UNLIKELY if is_method or name.startswith("__") else items.FAR if name.startswith("_") else items.NEAR


def _method_rank(member: Property, owner: Type, name: str) -> int | None:
    """The rank of a member after `:`, or None if `owner:name()` cannot call it."""
    value = member.read
    if value is None or not is_identifier(name) or definitions.is_extern(member.read):
        return None
    if definitions.is_vague(value):
        return items.UNLIKELY
    functions = [function for case in definitions.non_nil_cases(value) for function in overloads_of(case)]
    if any(_takes_self(function, owner) for function in functions):
        return items.UNLIKELY if name.startswith("__") else items.FAR if name.startswith("_") else items.NEAR
    may_take = any(not is_informative(value_at(function.parameters, 0) or NEVER) for function in functions)
    return items.UNLIKELY if may_take else None


def _takes_self(function: Function, owner: Type) -> bool:
    first = value_at(function.parameters, 0)
    if function.takes_self:
        return True
    if first is None or not is_informative(first):
        return False
    cases = definitions.non_nil_cases(owner)
    if function.guessed or not is_concrete(first):
        return any(kinds_of(case) & kinds_of(first) for case in cases)
    return any(is_subtype(case, first) for case in cases)


def _bracket(completions: CompletionList, item: Item) -> None:
    """Rewrites an item whose name is not an identifier, so that `["name"]` replaces the dot."""
    key = f"[{quote(item.label)}]"
    item.snippet = item.snippet and in_snippet(key) + item.snippet.removeprefix(in_snippet(item.label))
    item.text, item.filter, item.span = key, "." + item.label, (completions.context.start, completions.cursor.offset)
    if completions.context.is_on_new_line:
        completions.items.pop()
