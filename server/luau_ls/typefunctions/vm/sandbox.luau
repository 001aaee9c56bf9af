--!strict
-- The globals that a project's code gets, and the guards that hold it to its limits.

local host = require("./host")

-- The VM cannot interrupt a search, whose work can reach the subject's length times the pattern's.
local MAX_SEARCH_WORK = 2 ^ 32
-- Nor can it interrupt `table.move`, which visits every index in its range, present or not.
local MOVES_PER_STEP = 16

local sandbox = {}

-- Raises an error at the line of the project's code that called into the library.
function sandbox.fail(message: string): never
	local level = 2
	while (debug.info(level, "l") or 1) < 1 do
		level += 1
	end
	error(message, level)
end

-- Ends the run if an error means that a limit was reached. `culprit` is the function that raised it.
local function stopAtLimit(problem: any, culprit: any)
	-- The host's own functions raise userdata, and only for lack of memory or after the end.
	local kind: string = typeof(problem)
	if kind == "error" or problem == "not enough memory" then
		host.stop("memory", false)
	elseif type(problem) == "string" and culprit ~= error and culprit ~= assert then
		if string.find(problem, "stack overflow$") or string.find(problem, "stack overflow %(") then
			host.stop("stack", false)
		elseif string.find(problem, "block too big$") then
			host.stop("memory", false)
		end
	end
end

local function watch(problem: any): any
	stopAtLimit(problem, debug.info(2, "f"))
	return problem
end

-- Without memory, the VM may not get as far as the handler.
local function settle(succeeded: boolean, ...: any): (boolean, ...any)
	if not succeeded then
		stopAtLimit(..., error)
	end
	return succeeded, ...
end

local function guardedPcall(callee: any, ...: any): (boolean, ...any)
	return settle(xpcall(callee, watch, ...))
end

local function guardedXpcall(callee: any, handler: any, ...: any): (boolean, ...any)
	if type(handler) ~= "function" then
		sandbox.fail(`invalid argument #2 to 'xpcall' (function expected, got {typeof(handler)})`)
	end
	return settle(xpcall(callee, function(problem: any): any
		stopAtLimit(problem, debug.info(2, "f"))
		local handled, replacement = guardedPcall(handler, problem)
		return if handled then replacement else "error in error handling"
	end, ...))
end

-- Called before an error ends the run, while the stack still shows where it was raised.
sandbox.onError = function() end

local function stopAtError(problem: any)
	stopAtLimit(problem, debug.info(2, "f"))
	sandbox.onError()
	local isText = type(problem) == "string" or type(problem) == "number"
	host.stop("error", if isText then tostring(problem) else `a value of type {typeof(problem)} was raised`)
end

local function finish(succeeded: boolean, ...: any): ...any
	if not succeeded then
		stopAtError(...)
	end
	return ...
end

-- Calls the project's code. An error ends the run, with the place where it was raised.
function sandbox.call(callee: any, ...: any): ...any
	return finish(xpcall(callee, stopAtError, ...))
end

-- Guards a function that returns an error as `false, problem`.
function sandbox.guardResults(callee: (...any) -> ...any): (...any) -> ...any
	local function check(succeeded: boolean, ...: any): ...any
		if not succeeded then
			stopAtLimit(..., nil)
		end
		return succeeded, ...
	end
	return function(...)
		return check(callee(...))
	end
end

local function guardSearch(search: any): any
	return function(subject: any, pattern: any, ...: any): ...any
		if type(subject) == "string" and type(pattern) == "string" and #subject * #pattern > MAX_SEARCH_WORK then
			host.spend(math.huge)
		end
		return search(subject, pattern, ...)
	end
end

local function isLess(left: any, right: any): boolean
	return left < right
end

local strings: { [string]: any } = table.clone(string :: any)
for _, name in { "find", "gmatch", "gsub", "match", "split" } do
	strings[name] = guardSearch(strings[name])
end

local tables: { [string]: any } = table.clone(table :: any)

-- A call from the library counts as a step only if it reaches a Luau function.
local function counted(callback: any): any
	local isNative = type(callback) == "function" and debug.info(callback :: () -> (), "s") == "[C]"
	if not isNative then
		return callback
	end
	return function(first: any, second: any): any
		return ((callback :: any)(first, second))
	end
end

function tables.sort(items: any, precedes: any)
	table.sort(items, if precedes == nil then isLess else counted(precedes))
end

for _, name in { "foreach", "foreachi" } do
	local visit = tables[name]
	tables[name] = function(items: any, callback: any): any
		return visit(items, counted(callback))
	end
end

function tables.move(source: any, first: any, last: any, ...: any): any
	local count = (tonumber(last) or 0) - (tonumber(first) or 0)
	-- The bounds are cut to 32 bits, so a range that looks empty may be vast.
	if not (math.abs(count) <= MOVES_PER_STEP) then
		host.spend(if math.abs(count) < 2 ^ 30 then count / MOVES_PER_STEP else math.huge)
	end
	return table.move(source, first, last, ...)
end

local stringMetatable = getmetatable("" :: any)
stringMetatable.__index = strings
table.freeze(stringMetatable)

math.randomseed(0)

sandbox.globals = {
	_VERSION = "Luau",
	assert = assert,
	bit32 = table.freeze(bit32),
	buffer = table.freeze(buffer),
	error = error,
	getmetatable = getmetatable,
	ipairs = ipairs,
	math = table.freeze(math),
	next = next,
	pairs = pairs,
	pcall = guardedPcall,
	rawequal = rawequal,
	rawget = rawget,
	rawlen = rawlen,
	rawset = rawset,
	select = select,
	setmetatable = setmetatable,
	string = table.freeze(strings),
	table = table.freeze(tables),
	tonumber = tonumber,
	tostring = tostring,
	type = type,
	typeof = typeof,
	unpack = unpack,
	utf8 = table.freeze(utf8),
	xpcall = guardedXpcall,
} :: { [string]: any }

return sandbox
