"""The editor features. They work in paths, byte offsets and plain values, and know nothing of the protocol.

Each feature has a file or a folder of its name. Only `semantics` may use the checker, portability or a platform.
"""
