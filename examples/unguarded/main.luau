--!strict
-- Open this folder in an editor. The last line works on seal, and would fail on eryx.
-- Put it under a guard for seal, and the warning goes.

print(`running on {_RUNTIME.name}`)

print(_RUNTIME.extra.jit)
