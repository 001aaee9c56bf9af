--!strict
-- Applies a type function. session.py answers its questions.

local debugging = require("./debugging")
local graph = require("./graph")
local host = require("./host")
local library = require("./library")
local ordering = require("./ordering")
local sandbox = require("./sandbox")
local values = require("./values")

local globals = sandbox.globals
globals.pairs, globals.print, globals.types = ordering.pairs, debugging.print, library
globals._G = table.freeze(table.clone(globals))

local function frozen(id: number): any
	local value = values.view(id)
	values.nodeOf[value].isFrozen = true
	return value
end

local function aliasCaller(name: string, alias: number): any
	return function(...: any): any
		local arguments = { ... }
		for index = 1, select("#", ...) do
			arguments[index] = values.check(arguments[index], name)
		end
		return frozen(graph.ask("call", alias, graph.flatten(arguments)))
	end
end

local functions: { [string]: any } = {}

function sandbox.onError()
	debugging.reportCalls(functions)
end

-- Each function has globals of its own, in which the names that it uses are looked up when first read.
local function load(label: string, bytecode: string): any
	local function lookUp(known: { [string]: any }, name: string): any
		local found = graph.ask("name", label, name)
		local kind = found[1]
		if kind == "function" then
			known[name] = functions[found[2]] or load(found[2], found[3])
		elseif kind == "type" then
			known[name] = frozen(found[2])
		elseif kind == "alias" then
			known[name] = aliasCaller(name, found[2])
		elseif kind ~= "nothing" then
			host.stop(kind, found[2])
		end
		return rawget(known, name)
	end

	local environment = table.clone(globals)
	local chunk = host.load(bytecode, label, environment)
	-- Only now, since loading reads every global that the code names.
	setmetatable(environment, { __index = setmetatable({}, { __index = lookUp }) })
	table.freeze(environment)
	functions[label] = chunk()
	return functions[label]
end

local function checkResults(...: any): graph.Node
	local results, count = { ... }, select("#", ...)
	local node = values.nodeOf[results[1]]
	if not node then
		host.stop("returned", if count == 0 then "nothing" else typeof(results[1]))
	end
	-- Other extra values are let through, since `return assert(t, "why")` gives one.
	for index = 2, count do
		if values.nodeOf[results[index]] then
			host.stop("returned", "several types")
		end
	end
	return node
end

return function(request: { any }): any
	local label, bytecode, arguments, page = table.unpack(request)
	graph.receive(page)
	local callee, given = load(label, bytecode), values.viewAll(arguments)
	return graph.flatten({ checkResults(sandbox.call(callee, table.unpack(given))) })
end
