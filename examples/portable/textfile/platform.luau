-- Works out once where the code is running. luau-ls follows these flags into the modules that test them.

return table.freeze({
	-- Of the three, only seal sets `_RUNTIME`.
	isSeal = _RUNTIME ~= nil and _RUNTIME.name == "seal",
	isLune = _VERSION:match("^Lune") ~= nil,
})
