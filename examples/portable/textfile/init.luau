-- Reads and writes text files, with the same two functions on lune, lute and seal.

local platform = require("@self/platform")

export type TextFile = {
	read: (path: string) -> string,
	write: (path: string, text: string) -> (),
}

local function load(): TextFile
	if platform.isLune then
		return require("@self/lune")
	elseif platform.isSeal then
		-- lute and seal both have a `@std/fs`. The guard says whose this is.
		local fs = require("@std/fs")
		return { read = fs.readfile, write = fs.writefile }
	end
	local fs = require("@std/fs")
	return { read = fs.readFileToString, write = fs.writeStringToFile }
end

return load()
