"""Our own complete parser. It reads what tree-sitter rejects, says what was expected, and goes on.

Its result depends on the text alone. That is not so for tree-sitter's recovery, which varies with the order of
the edits and can swallow the rest of a file. On valid text it gives the same pieces as tree-sitter.
"""
