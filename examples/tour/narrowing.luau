--!strict
-- luau-ls.toml says that this folder must run on seal and on eryx. Only seal reports whether it has a JIT.

if _RUNTIME.name == "seal" then
	print("JIT:", _RUNTIME.extra.jit)
end

-- Deliberate mistake: the same line, with no guard.
print("JIT:", _RUNTIME.extra.jit)
