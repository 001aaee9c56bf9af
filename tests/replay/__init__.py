"""Replays typing on a copy of any folder of Luau, against a real server. See docs/reliability.md."""
