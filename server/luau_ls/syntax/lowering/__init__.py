"""Turns pieces into our own nodes, and checks what Luau's parser checks beyond the grammar."""
