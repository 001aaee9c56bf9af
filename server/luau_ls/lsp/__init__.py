"""The language server, which speaks the Language Server Protocol. Messages are plain JSON values throughout."""
