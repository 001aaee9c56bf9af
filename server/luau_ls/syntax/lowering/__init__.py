"""Turns the CST into the AST, and checks what Luau's parser checks beyond the grammar."""
