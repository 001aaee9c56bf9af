"""The semantic model: what the code at a position means.

This is the only part of ide/ that uses the checker, portability or a platform. Features start from
`model.SemanticModel` for a module, or from `position.Cursor` for an offset.
"""
