"""Quick fixes, refactorings and actions on a whole file."""
