"""Every message of the checker. rules/typing.py explains each code."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.diagnostics.diagnostic import Message

# Values of the wrong type. The details are the expected type, the actual type, where they differ, and the help.
WRONG_VALUE: Final = Message("type-mismatch", "expected `{0}`, found `{1}`{2}", "{3}", keeps_negation=True)
WRONG_RETURN: Final = Message("return-mismatch", "expected to return `{0}`, found `{1}`{2}", "{3}", keeps_negation=True)
WRONG_ARGUMENT: Final = Message(
    "argument-mismatch", "expected an argument of type `{0}`, found `{1}`{2}", "{3}", keeps_negation=True
)
UNSUITED_ARGUMENT: Final = Message("argument-mismatch", "{0} does not suit how the function uses it{1}")
WRONG_KEY: Final = Message("type-mismatch", "expected a key of type `{0}`, found `{1}`{2}", "{3}", keeps_negation=True)
WRONG_GENERIC: Final = Message(
    "generic-mismatch", "expected `{0}`, found `{1}`{2}", "callers choose the generics; if this always fits, cast it"
)
FAILING_ARGUMENT: Final = Message(
    "argument-mismatch", "`{0}` needs `{1}` here, and fails at run time on `{2}`", in_nonstrict=True
)
CONFLICTING_USES: Final = Message(
    "argument-mismatch", "{0} must be `{1}` here, but an earlier call needs it to be `{2}`", in_nonstrict=True
)
MISSING_FIELDS: Final = Message("missing-field", "this table lacks {0}, which `{1}` requires")
MISSPELT_FIELD: Final = Message("missing-field", "`{0}` has no field `{1}`, and requires `{2}`", "did you mean `{2}`?")
WRONG_CAST: Final = Message(
    "invalid-cast",
    "no `{0}` is a `{1}`, so this cast cannot hold",
    "if you mean it, cast to `any` first",
    keeps_negation=True,
)

# Variables and modules
UNKNOWN_GLOBAL: Final = Message("unknown-global", "unknown global `{0}`", "{1}", in_nonstrict=True)
NEW_GLOBAL: Final = Message("unknown-global", "unknown global `{0}`", "to make a variable, write `local {0}`")
NO_MODULE_VALUE: Final = Message(
    "module-value", "this module does not return exactly one value", "end it with a `return`", in_nonstrict=True
)
OUTSIDE_SANDBOX: Final = Message("unknown-global", "`{0}` is not available in a type function", in_nonstrict=True)
SUPERSEDED: Final = Message(
    "superseded-name", "`{0}` is from an old draft of type functions: today's is `{1}`", in_nonstrict=True
)

# Fields and keys
UNKNOWN_FIELD: Final = Message("unknown-field", "`{0}` has no field `{1}`", "{2}")
FIELD_OF_SOME: Final = Message(
    "unknown-field", "`{0}` has no field `{1}` when it is `{2}`", "check which case it is first"
)
SEALED: Final = Message("unknown-field", "cannot add the field `{1}` to `{0}`", "{2}")
POSSIBLY_NIL: Final = Message("possibly-nil", "{0} could be nil", "its type is `{1}`: check for nil first")
CERTAINLY_NIL: Final = Message("possibly-nil", "{0} is nil here")
READ_ONLY: Final = Message("read-only", "the field `{1}` of `{0}` is read-only")
READ_ONLY_INDEXER: Final = Message("read-only", "the entries of `{0}` are read-only")
WRITE_ONLY: Final = Message("write-only", "the field `{1}` of `{0}` can be written but not read")
NOT_INDEXABLE: Final = Message("not-indexable", "`{0}` cannot be indexed with `{1}`")

# Calling functions, and what they give back
NOT_CALLABLE: Final = Message("not-callable", "cannot call a value of type `{0}`")
ARGUMENT_COUNT: Final = Message("argument-count", "{0} takes {1}, but {2} given", "{3}")
FAILING_COUNT: Final = Message("argument-count", "{0} takes {1}, but {2} given", "{3}", in_nonstrict=True)
NO_OVERLOAD: Final = Message("no-overload", "no overload of {0} takes `{1}`", "it has {2}")
NOT_GENERIC: Final = Message("type-arguments", "`{0}` is not a single generic function, so it takes no type arguments")
CALL_TYPE_ARGUMENTS: Final = Message("type-arguments", "these type arguments do not fit `{0}`")
VALUE_COUNT: Final = Message("value-count", "this gives {0}, but {1} needed")
RETURN_COUNT: Final = Message("return-mismatch", "expected to return {0}, found {1}")
MISSING_RETURN: Final = Message("missing-return", "this function can end without returning `{0}`")

# Operators and loops
BINARY_OPERATOR: Final = Message("invalid-operator", "cannot apply `{0}` to `{1}` and `{2}`", "{3}")
UNARY_OPERATOR: Final = Message("invalid-operator", "cannot apply `{0}` to `{1}`")
OPERATOR_IN_CALLEE: Final = Message("invalid-operator", "with these arguments, {0} would apply `{1}` to {2}")
NEVER_EQUAL: Final = Message("invalid-comparison", "a `{0}` is never equal to a `{1}`")
NOT_ITERABLE: Final = Message("not-iterable", "cannot iterate over `{0}`")
WRONG_ITERATOR: Final = Message("not-iterable", "the iterator `{0}` cannot be called with `{1}`")

# Annotations and declarations
UNKNOWN_TYPE: Final = Message("unknown-type", "unknown type `{0}`", "{1}", in_nonstrict=True)
PACK_AS_TYPE: Final = Message("unknown-type", "`{0}` is a type pack", "write `{0}...`", in_nonstrict=True)
TYPE_AS_PACK: Final = Message("unknown-type", "`{0}` is a type, not a pack", "write `...{0}`", in_nonstrict=True)
TYPE_ARGUMENTS: Final = Message("type-arguments", "`{0}` takes {1}", in_nonstrict=True)
UNAPPLIED: Final = Message("type-arguments", "`{0}` is a type function", "apply it: `{0}<>`", in_nonstrict=True)
DUPLICATE_TYPE: Final = Message("duplicate-type", "the type `{0}` is already defined", in_nonstrict=True)
DUPLICATE_GENERIC: Final = Message("duplicate-type", "there is already a generic `{0}` here", in_nonstrict=True)
RESERVED_TYPE: Final = Message("duplicate-type", "`{0}` is built in, so no type can take its name", in_nonstrict=True)
CIRCULAR_TYPE: Final = Message(
    "recursive-type", "`{0}` is defined as itself", "a type can contain itself only in a table or a function"
)
EXPANDING_TYPE: Final = Message(
    "recursive-type",
    "`{0}` uses itself with other arguments than its own",
    "it is checked here, but Luau's own checker rejects it",
)
WRONG_PARENT: Final = Message("unknown-type", "`{0}` is not an extern type that this one can extend", in_nonstrict=True)

# Type functions
NO_RESULT: Final = Message("type-function-failed", "`{0}` has no result: {1}", keeps_negation=True)
TYPE_FUNCTION_FAILED: Final = Message("type-function-failed", "{0}", in_nonstrict=True)
TYPE_FUNCTION_BUDGET: Final = Message("type-function-budget", "{0}", in_nonstrict=True)
ALLOWANCE_SPENT: Final = Message(
    "type-function-budget",
    "type function `{0}` needs a long run here, and this file's long runs have used up their budget",
    in_nonstrict=True,
)
UNKNOWN_TAG: Final = Message("unknown-tag", "no type has the tag `{0}`", "{1}", in_nonstrict=True)
TYPE_FUNCTION_PRINT: Final = Message("type-function-print", "{0}", in_nonstrict=True)
TYPE_FUNCTION_SLOW: Final = Message("type-function-slow", "`{0}` is slow to evaluate", in_nonstrict=True)

TOO_COMPLEX: Final = Message(
    "too-complex", "these types are too complex to work out, so this is not checked in full", "add an annotation"
)
TOO_DEEP: Final = Message(
    "too-complex",
    "inferring this function needs more than {0} others in turn, so its result counts as `any`",
    "annotate what it returns",
)
