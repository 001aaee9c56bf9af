--!strict
-- The `types` library.

local graph = require("./graph")
local ordering = require("./ordering")
local sandbox = require("./sandbox")
local structure = require("./structure")
local values = require("./values")

type Node = graph.Node
type Ref = graph.Ref

local fail, wrap = sandbox.fail, values.wrap
local check, checkNoMore, checkTable = values.check, values.checkNoMore, values.checkTable

local NIL: Node = { tag = "nil" }

local library: { [string]: any } = {}

for _, tag in { "any", "boolean", "buffer", "never", "number", "string", "thread", "unknown" } do
	library[tag] = wrap({ tag = tag })
end

function library.singleton(...: any): any
	local value = ...
	if type(value) == "string" or type(value) == "boolean" then
		return values.singleton(value)
	elseif value == nil and select("#", ...) > 0 then
		return wrap(NIL)
	end
	local got = if value == nil then "nothing" else typeof(value)
	return fail(`types.singleton: expected a string, a boolean or nil, got {got}`)
end

function library.generic(name: any, isPack: any): any
	local text = values.checkText(name, "types.generic")
	if text == "" then
		fail("types.generic: the name cannot be empty")
	elseif isPack ~= nil and type(isPack) ~= "boolean" then
		fail(`types.generic: expected a boolean, got {typeof(isPack)}`)
	end
	return wrap({ tag = "generic", name = text, isNamed = true, isPack = isPack == true })
end

function library.negationof(inner: any, ...: any): any
	checkNoMore("types.negationof", ...)
	local node = check(inner, "types.negationof")
	if node.tag == "table" or node.tag == "function" then
		fail(`types.negationof: a {node.tag} type cannot be negated`)
	end
	return wrap({ tag = "negation", members = { node } })
end

function library.optional(inner: any, ...: any): any
	checkNoMore("types.optional", ...)
	local node = check(inner, "types.optional")
	local members: { any } = if node.tag == "union" then table.clone(node.members) else { node }
	table.insert(members, NIL)
	return wrap({ tag = "union", members = members })
end

-- `neutral` is the tag of the type that adds nothing.
local function combiner(tag: string, neutral: string, caller: string): any
	return function(...: any): any
		local given = { ... }
		local members: { any } = {}
		for index = 1, select("#", ...) do
			local node = check(given[index], caller)
			if node.tag == tag then
				table.move(node.members, 1, #node.members, #members + 1, members)
			elseif node.tag ~= neutral then
				table.insert(members, node)
			end
		end
		if #members > 1 then
			return wrap({ tag = tag, members = members })
		end
		return wrap(graph.resolve(members[1] or { tag = neutral }))
	end
end

library.unionof = combiner("union", "never", "types.unionof")
library.intersectionof = combiner("intersection", "unknown", "types.intersectionof")

function library.newtable(properties: any, indexer: any, metatable: any, ...: any): any
	local caller = "types.newtable"
	checkNoMore(caller, ...)
	local node: Node = { tag = "table", properties = {}, ownsProperties = true }
	for key, value in ordering.iterate(checkTable(properties, caller) or {}) do
		local keyNode = values.checkKey(key, caller)
		local read, write
		if type(value) == "table" then
			read, write = values.checkOptional(value.read, caller), values.checkOptional(value.write, caller)
		else
			read, write = check(value, caller), check(value, caller)
		end
		if read or write then
			node.properties[keyNode.value] = { read = read, write = write, owner = keyNode.owner }
		end
	end
	if checkTable(indexer, caller) then
		node.key = check(indexer.index, "types.newtable, in the indexer's index")
		node.result = check(indexer.readresult, "types.newtable, in the indexer's readresult")
	end
	if metatable ~= nil then
		node.metatable = values.checkTag(metatable, "table", caller)
	end
	return wrap(node)
end

function library.newfunction(parameters: any, returns: any, generics: any, ...: any): any
	local caller = "types.newfunction"
	checkNoMore(caller, ...)
	parameters, returns = checkTable(parameters, caller) or {}, checkTable(returns, caller) or {}
	return wrap({
		tag = "function",
		parameters = values.checkPack(parameters.head, parameters.tail, caller),
		returns = values.checkPack(returns.head, returns.tail, caller),
		generics = values.checkGenerics(generics, caller),
	})
end

function library.copy(original: any, ...: any): any
	checkNoMore("types.copy", ...)
	return values.view(structure.copy(check(original, "types.copy")))
end

return table.freeze(library)
