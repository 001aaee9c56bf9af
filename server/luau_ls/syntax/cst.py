"""The concrete syntax tree (CST) that lowering reads. Its kinds and shapes are those of `grammar.js`.

Nodes come from tree-sitter for valid text (see `tree_sitter`), and from `parser` for broken text. They leave out
comments and punctuation. Every block is present, even an empty one, and spans from its opener to its closer.
"""

from __future__ import annotations

from typing import Any, Final, final

from luau_ls.syntax.errors import ParseError

IDENTIFIER: Final = 1
FIELD: Final = 2
CALL: Final = 3
ARGUMENTS: Final = 4
METHOD_NAME: Final = 5
STRING: Final = 6
NUMBER: Final = 7
BINARY: Final = 8
UNARY: Final = 9
INDEX: Final = 10
TABLE: Final = 11
NAMED_ENTRY: Final = 12
KEYED_ENTRY: Final = 13
NIL: Final = 14
TRUE: Final = 15
FALSE: Final = 16
VARARGS: Final = 17
GROUP: Final = 18
CAST: Final = 19
IF_EXPRESSION: Final = 20
FUNCTION_EXPRESSION: Final = 21
INSTANTIATION: Final = 22
INTERPOLATED_STRING: Final = 23
INTERPOLATION: Final = 24
STRING_CONTENT: Final = 25

CHUNK: Final = 30
SHEBANG: Final = 31
BLOCK: Final = 32
LOCAL_DECLARATION: Final = 33
LOCAL_FUNCTION: Final = 34
FUNCTION_DECLARATION: Final = 35
FUNCTION_NAME: Final = 36
ASSIGNMENT: Final = 37
COMPOUND_ASSIGNMENT: Final = 38
DO_STATEMENT: Final = 39
IF_STATEMENT: Final = 40
WHILE_STATEMENT: Final = 41
REPEAT_STATEMENT: Final = 42
NUMERIC_FOR: Final = 43
GENERIC_FOR: Final = 44
RETURN_STATEMENT: Final = 45
BREAK_STATEMENT: Final = 46
CONTINUE_STATEMENT: Final = 47
TYPE_ALIAS: Final = 48
TYPE_FUNCTION: Final = 49
DECLARE_GLOBAL: Final = 50
DECLARE_FUNCTION: Final = 51
DECLARE_EXTERN: Final = 52
DECLARE_METHOD: Final = 53

BINDING: Final = 60
SIGNATURE: Final = 61
PARAMETERS: Final = 62
VARIADIC_PARAMETER: Final = 63
ATTRIBUTES: Final = 64
ATTRIBUTE: Final = 65
LISTED_ATTRIBUTE: Final = 66
GENERICS: Final = 67
GENERIC: Final = 68

TYPE_NAME: Final = 70
TYPE_ARGUMENTS: Final = 71
COMPOSITE_TYPE: Final = 72
TYPEOF_TYPE: Final = 73
TABLE_TYPE: Final = 74
PROPERTY_TYPE: Final = 75
INDEXER_TYPE: Final = 76
ELEMENT_TYPE: Final = 77
ACCESS: Final = 78
FUNCTION_TYPE: Final = 79
GROUP_TYPE: Final = 80
TYPE_LIST: Final = 81
NAMED_TYPE: Final = 82
VARIADIC_PACK: Final = 83
GENERIC_PACK: Final = 84

COMMENT: Final = 90
# An operator, the `=` of an assignment, or the `const` of a function. Its `text` says which.
TOKEN: Final = 91
# Only in broken text: what is missing or malformed. Its children are the expressions that could be saved.
BROKEN: Final = 92
# A string that the line or the file ended before its closing quote.
OPEN_STRING: Final = 93

# The `text` of a function's block that the parser skipped, because it was known to be valid.
UNREAD: Final = "<unread>"


@final
class CstNode:
    def __init__(self, kind: int, start: int, end: int, node: Any) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        # The tree-sitter node whose children are yet to be read, or None.
        self.node = node
        self.children: list[CstNode] | None = None
        self.text = ""
        # For a function's signature or block: the errors that the parser found in it.
        self.errors: list[ParseError] | None = None
