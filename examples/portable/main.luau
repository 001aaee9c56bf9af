-- Run it from this folder with `lune run main.luau`, `lute main.luau` or `seal main.luau`.
-- `luau-ls runtime report` shows that each can, and `luau-ls runtime report --runtime zune` why zune cannot.

local textfile = require("./textfile")

-- lute has no `warn`.
local complain = warn or print

local text = textfile.read("luau-ls.toml")
if text == "" then
	complain("luau-ls.toml is empty")
end
print(`{_VERSION} read {#text} bytes`)
