"""Every cached lint, by what it is given to look at."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from luau_ls.lints.checks import (
    builtin_global_write,
    comparison_precedence,
    deprecated_api,
    deprecated_global,
    duplicate_condition,
    duplicate_function,
    duplicate_local,
    for_range,
    format_string,
    function_unused,
    global_used_as_local,
    implicit_return,
    import_unused,
    integer_parsing,
    local_shadow,
    local_unused,
    misleading_and_or,
    multi_line_statement,
    placeholder_read,
    redundant_native_attribute,
    same_line_statement,
    table_literal,
    table_operations,
    unbalanced_assignment,
    uninitialized_local,
    unknown_global,
    unknown_type,
    unreachable_code,
)
from luau_ls.lints.context import Context
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.lints.variables import Variable

# Each runs again when its unit changes, so it must not read the text or nodes of another body.
UNIT_LINTS: Final[dict[str, Callable[[UnitIndex, Context], None]]] = {
    "ComparisonPrecedence": comparison_precedence.check,
    "DeprecatedApi": deprecated_api.check,
    "DuplicateCondition": duplicate_condition.check,
    "DuplicateFunction": duplicate_function.check,
    "DuplicateLocal": duplicate_local.check,
    "ForRange": for_range.check,
    "FormatString": format_string.check,
    "ImplicitReturn": implicit_return.check,
    "IntegerParsing": integer_parsing.check,
    "MisleadingAndOr": misleading_and_or.check,
    "MultiLineStatement": multi_line_statement.check,
    "PlaceholderRead": placeholder_read.check,
    "RedundantNativeAttribute": redundant_native_attribute.check,
    "SameLineStatement": same_line_statement.check,
    "TableLiteral": table_literal.check,
    "TableOperations": table_operations.check,
    "UnbalancedAssignment": unbalanced_assignment.check,
    "UnknownType": unknown_type.check,
    "UnreachableCode": unreachable_code.check,
}

# Each runs again for a variable when a unit that names it changes.
LOCAL_LINTS: Final[dict[str, Callable[[Variable, Context], None]]] = {
    "FunctionUnused": function_unused.check_local,
    "ImportUnused": import_unused.check,
    "LocalShadow": local_shadow.check,
    "LocalUnused": local_unused.check,
    "UninitializedLocal": uninitialized_local.check,
}
GLOBAL_LINTS: Final[dict[str, Callable[[Variable, Context], None]]] = {
    "BuiltinGlobalWrite": builtin_global_write.check,
    "DeprecatedGlobal": deprecated_global.check,
    "FunctionUnused": function_unused.check_global,
    "GlobalUsedAsLocal": global_used_as_local.check,
    "UnknownGlobal": unknown_global.check,
}
