--[[
Reads a command line.
]]
type Options = {
	wantsHelp: boolean,
	rest: { string },
}

local function helper(words: { string }): Options
	local options = {
		wantsHelp = false,
		rest = {},
	}
	local endPos, elsewhere = 0, 0
	repeat
		endPos += 1
		elsewhere = endPos
		local s = words[elsewhere]
		if s == "--help" then
			options.wantsHelp = true
		elseif s ~= nil then -- anything else
			table.insert(options.rest, s)
		end
	until endPos >= #words
	return options
end

return helper
