"""A complete recursive-descent parser for Luau, with error recovery.

Valid text normally goes to tree-sitter. This parser reads what tree-sitter rejects, text that is too long for it, and
single declarations of definition files. It reports what it expected and carries on. On valid text it builds the same
CST as tree-sitter.

Its result depends on the text alone. That is not so for tree-sitter's recovery, which varies with the order of the
edits and can swallow the rest of a file.

Start at `entry`. The grammar functions take the `Parser` as `p`, and leave the nodes that they build on `p.built`.
"""
