"""Names from the drafts of type functions that came before today's, which old articles still show."""

from __future__ import annotations

from typing import Final

_TAGS: Final = ("string", "number", "boolean", "table", "thread", "function", "buffer", "nil")

# Each value is code to write in place of the name. A method's is written as a call on `t`.
REPLACEMENTS: Final[dict[str, str]] = {
    "lType": "types",
    **{f"is{tag}": f't:is("{tag}")' for tag in _TAGS},
    "isclass": 't:is("extern")',
    "isbooleansingleton": 't:is("singleton") and type(t:value()) == "boolean"',
    "isstringsingleton": 't:is("singleton") and type(t:value()) == "string"',
    "isa": "t == other",
    "gettype": "t.tag",
    "getvalue": "t:value()",
    "getprops": "t:properties()",
    "getindexer": "t:indexer()",
    "getname": "tostring(t)",
    "getparent": "t:readparent()",
    # The draft's examples spell these four differently from its tables.
    "getValue": "t:value()",
    "getProps": "t:properties()",
    "getIndexer": "t:indexer()",
    "isTable": 't:is("table")',
}
