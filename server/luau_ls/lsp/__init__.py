"""The Language Server Protocol's front door. Messages are plain JSON values throughout."""
