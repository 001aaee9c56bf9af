--!strict
-- Runs a `.config.luau`, and flattens each table in its value to an array of keys and values.

local host = require("./host")
local sandbox = require("./sandbox")

-- Far beyond any real configuration. It also ends a table that contains itself.
local MAX_DEPTH = 32

local coroutines: { [string]: any } = table.clone(coroutine :: any)
coroutines.resume = sandbox.guardResults(coroutine.resume)

local globals = sandbox.globals
globals.coroutine, globals.vector = table.freeze(coroutines), table.freeze(vector)
globals.print = function() end
globals._G = globals

local function flatten(value: any, depth: number): any
	local kind = type(value)
	if kind == "boolean" or kind == "number" or kind == "string" then
		return value
	elseif kind ~= "table" then
		host.stop("error", `a configuration cannot hold a {kind}`)
	elseif depth > MAX_DEPTH then
		host.stop("error", `a table contains itself, or tables nest more than {MAX_DEPTH} deep`)
	end
	local entries = {}
	for key, item in next, value do
		if type(key) ~= "string" and type(key) ~= "number" then
			host.stop("error", `a key must be a string or a number, not a {type(key)}`)
		end
		table.insert(entries, key)
		table.insert(entries, flatten(item, depth + 1))
	end
	return entries
end

return function(request: { any }): any
	local results = table.pack(sandbox.call(host.load(request[2], request[1], globals)))
	if results.n ~= 1 or type(results[1]) ~= "table" then
		host.stop("error", "the file must return exactly one table")
	end
	return flatten(results[1], 1)
end
