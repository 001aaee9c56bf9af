-- luau-ls: runtime lune
-- That comment lets this file use lune freely, and makes whoever requires it write a guard.

local fs = require("@lune/fs")

return { read = fs.readFile, write = fs.writeFile }
