--!strict
-- What helps the author of a type function: `print`, and the calls that led to an error.

local graph = require("./graph")
local host = require("./host")
local values = require("./values")

-- Each line becomes a note in the editor, so a loop that prints must not bury it.
local MAX_PRINTS = 100
local MAX_PRINT_BYTES = 2000
local MAX_ENTRIES = 50
local MAX_DEPTH = 6
-- Of a longer chain of calls, only this many are kept at each end.
local CALLS_AT_EACH_END = 4
local MAX_ARGUMENTS = 6
local MAX_ARGUMENT_BYTES = 200

local debugging = {}

type Writer = { room: number, open: { [any]: boolean } }

local function hasOwnText(subject: any): boolean
	local metatable = getmetatable(subject)
	return type(metatable) == "table" and rawget(metatable, "__tostring") ~= nil
end

local describe: (Writer, any, number) -> string

local function describeKey(writer: Writer, key: any, depth: number): string
	local isName = type(key) == "string" and string.match(key, "^[%a_][%w_]*$") ~= nil
	return if isName then key else `[{describe(writer, key, depth)}]`
end

local function describeTable(writer: Writer, subject: any, depth: number): string
	local length, entries = rawlen(subject), {}
	local named: { { text: string, key: any } } = {}
	for key in next, subject do
		if type(key) ~= "number" or key < 1 or key > length or key % 1 ~= 0 then
			-- A key uses no room until it is shown. Sorting by text keeps addresses out of the order.
			local text = describeKey({ room = MAX_ARGUMENT_BYTES, open = writer.open }, key, MAX_DEPTH)
			table.insert(named, { text = text, key = key })
		end
	end
	table.sort(named, function(left, right)
		return left.text < right.text
	end)
	for index = 1, length + #named do
		if index > MAX_ENTRIES or writer.room < 0 then
			table.insert(entries, `... {length + #named - index + 1} more`)
			break
		end
		local entry = named[index - length]
		local label = if entry then `{entry.text} = ` else ""
		writer.room -= #label + 2
		table.insert(entries, label .. describe(writer, rawget(subject, if entry then entry.key else index), depth + 1))
	end
	return if #entries == 0 then "{}" else `\{ {table.concat(entries, ", ")} }`
end

function describe(writer: Writer, subject: any, depth: number): string
	local text: string
	local node = values.nodeOf[subject]
	if type(subject) == "table" and not hasOwnText(subject) then
		if writer.open[subject] or depth >= MAX_DEPTH then
			return "{ ... }"
		end
		writer.open[subject] = true
		text = describeTable(writer, subject, depth)
		writer.open[subject] = nil
		return text
	elseif type(subject) == "string" or (node and type(node.value) == "string") then
		local quoted = string.format("%q", string.sub(if node then node.value else subject, 1, MAX_PRINT_BYTES))
		text = string.gsub(quoted, "\n", "n")
	elseif type(subject) == "function" or type(subject) == "buffer" then
		-- Their usual text is an address, which differs from run to run.
		text = type(subject)
	else
		text = tostring(subject)
	end
	writer.room -= #text
	return text
end

local prints = 0

function debugging.print(...: any)
	prints += 1
	if prints == MAX_PRINTS + 1 then
		graph.ask("print", `(only the first {MAX_PRINTS} lines are shown)`)
	elseif prints <= MAX_PRINTS then
		local parts, writer = { ... }, { room = MAX_PRINT_BYTES, open = {} }
		for index = 1, select("#", ...) do
			local part = parts[index]
			parts[index] = if type(part) == "string" then part else describe(writer, part, 0)
		end
		local line = table.concat(parts, "\t")
		graph.ask("print", if #line > MAX_PRINT_BYTES then string.sub(line, 1, MAX_PRINT_BYTES) .. "..." else line)
	end
end

local function describeArguments(arguments: { any }, count: number): { string }
	local texts = {}
	for index = 1, count do
		local writer: Writer = { room = MAX_ARGUMENT_BYTES, open = {} }
		local isShown, text = pcall(describe, writer, arguments[index], 0)
		texts[index] = if index > MAX_ARGUMENTS or not isShown then "..." else text
	end
	return texts
end

-- Tells the host which type functions are running, innermost first: each one's label, line and arguments.
function debugging.reportCalls(functions: { [string]: any })
	local frames: { { label: string, line: number, level: number } } = {}
	-- The line that each type function has reached, which may be in a function of its own.
	local lines: { [string]: number } = {}
	local level = 2
	while debug.info(level, "l") do
		local label, line, callee = debug.info(level, "slf")
		if line > 0 then
			lines[label] = lines[label] or line
			if callee == functions[label] then
				table.insert(frames, { label = label, line = lines[label], level = level })
				lines[label] = nil
			end
		end
		level += 1
	end
	local calls: { { any } } = {}
	for index, frame in frames do
		if index <= CALLS_AT_EACH_END or index > #frames - CALLS_AT_EACH_END then
			local arguments, count = {}, 0
			while count <= MAX_ARGUMENTS and select("#", host.argument(frame.level, count + 1)) > 0 do
				count += 1
				arguments[count] = host.argument(frame.level, count)
			end
			table.insert(calls, { frame.label, frame.line, describeArguments(arguments, count), index })
		end
	end
	graph.ask("calls", calls)
end

return debugging
