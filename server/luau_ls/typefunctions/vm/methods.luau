--!strict
-- The methods of a `type`.

local graph = require("./graph")
local ordering = require("./ordering")
local sandbox = require("./sandbox")
local values = require("./values")

type Node = graph.Node

local fail, nodeOf, view = sandbox.fail, values.nodeOf, values.view
local check, checkKey, checkNoMore, checkTag = values.check, values.checkKey, values.checkNoMore, values.checkTag

local methods = values.methods

local function changeable(self: any, tag: string, caller: string): Node
	local node = checkTag(self, tag, caller)
	if node.isFrozen then
		fail(`{caller}: the type of an alias is frozen, so change a copy from types.copy`)
	end
	node.id = nil
	return node
end

-- A table type, or a table with the members of an extern type.
local function tableLike(self: any, caller: string, ...: any): Node
	checkNoMore(caller, ...)
	local node = check(self, caller)
	if node.tag == "extern" then
		return (graph.members(node))
	end
	return if node.tag == "table" then node else fail(`{caller}: expected a table or extern type, got {node.tag}`)
end

function methods.is(self: any, tag: any, ...: any): boolean
	local node = nodeOf[self]
	if node and type(tag) == "string" and select("#", ...) == 0 then
		return node.tag == tag
	end
	checkNoMore("type.is", ...)
	return check(self, "type.is").tag == values.checkText(tag, "type.is")
end

function methods.issubtypeof(self: any, other: any, ...: any): boolean
	checkNoMore("type.issubtypeof", ...)
	return graph.ask("subtype", graph.flatten({ check(self, "type.issubtypeof"), check(other, "type.issubtypeof") }))
end

function methods.value(self: any, ...: any): any
	checkNoMore("type.value", ...)
	return if check(self, "type.value").tag == "nil" then nil else checkTag(self, "singleton", "type.value").value
end

function methods.inner(self: any, ...: any): any
	checkNoMore("type.inner", ...)
	return view(checkTag(self, "negation", "type.inner").members[1])
end

function methods.components(self: any, ...: any): { any }
	checkNoMore("type.components", ...)
	local node = check(self, "type.components")
	if node.tag ~= "union" and node.tag ~= "intersection" then
		fail(`type.components: expected a union or intersection type, got {node.tag}`)
	end
	return values.viewAll(node.members)
end

-- Tables

local function propertySetter(caller: string, setsRead: boolean, setsWrite: boolean): any
	return function(self: any, key: any, value: any, ...: any)
		checkNoMore(caller, ...)
		local node, keyNode = changeable(self, "table", caller), checkKey(key, caller)
		local new = values.checkOptional(value, caller)
		if not node.ownsProperties then
			node.properties, node.ownsProperties = table.clone(node.properties), true
		end
		local old = node.properties[keyNode.value] or {}
		local read, write = if setsRead then new else old.read, if setsWrite then new else old.write
		local owner = old.owner or keyNode.owner
		node.properties[keyNode.value] = if read or write then { read = read, write = write, owner = owner } else nil
	end
end

methods.setproperty = propertySetter("type.setproperty", true, true)
methods.setreadproperty = propertySetter("type.setreadproperty", true, false)
methods.setwriteproperty = propertySetter("type.setwriteproperty", false, true)

local function propertyGetter(caller: string, side: string): any
	return function(self: any, key: any, ...: any): any
		checkNoMore(caller, ...)
		local property = checkTag(self, "table", caller).properties[checkKey(key, caller).value]
		return property and view(property[side])
	end
end

methods.readproperty = propertyGetter("type.readproperty", "read")
methods.writeproperty = propertyGetter("type.writeproperty", "write")

function methods.properties(self: any, ...: any): any
	local properties = tableLike(self, "type.properties", ...).properties
	local all = {}
	for _, name in graph.sortedNames(properties) do
		local property = properties[name]
		all[values.singleton(name, property.owner)] = { read = view(property.read), write = view(property.write) }
	end
	return setmetatable(all, ordering.metatable)
end

function methods.setindexer(self: any, key: any, result: any, ...: any)
	checkNoMore("type.setindexer", ...)
	local node = changeable(self, "table", "type.setindexer")
	local keyNode, resultNode = check(key, "type.setindexer"), check(result, "type.setindexer")
	if keyNode.tag == "never" then
		node.key, node.result, node.isReadOnly = nil, nil, false
	else
		node.key, node.result, node.isReadOnly = keyNode, resultNode, false
	end
end

function methods.setreadindexer()
	fail("type.setreadindexer: Luau cannot set one side of an indexer, so use setindexer")
end

function methods.setwriteindexer()
	fail("type.setwriteindexer: Luau cannot set one side of an indexer, so use setindexer")
end

function methods.indexer(self: any, ...: any): any
	local node = tableLike(self, "type.indexer", ...)
	return node.key and { index = view(node.key), readresult = view(node.result), writeresult = view(node.result) }
end

local function indexerGetter(caller: string): any
	return function(self: any, ...: any): any
		local node = tableLike(self, caller, ...)
		return node.key and { index = view(node.key), result = view(node.result) }
	end
end

methods.readindexer = indexerGetter("type.readindexer")
methods.writeindexer = indexerGetter("type.writeindexer")

function methods.setmetatable(self: any, metatable: any, ...: any)
	checkNoMore("type.setmetatable", ...)
	changeable(self, "table", "type.setmetatable").metatable = checkTag(metatable, "table", "type.setmetatable")
end

function methods.metatable(self: any, ...: any): any
	return view(tableLike(self, "type.metatable", ...).metatable)
end

-- Functions

local function packSetter(caller: string, field: string, fewest: number): any
	return function(self: any, ...: any)
		checkNoMore(caller, select(3, ...))
		if select("#", ...) < fewest then
			fail(`{caller}: too few arguments`)
		end
		local head, tail = ...
		changeable(self, "function", caller)[field] = values.checkPack(head, tail, caller)
	end
end

methods.setparameters = packSetter("type.setparameters", "parameters", 0)
methods.setreturns = packSetter("type.setreturns", "returns", 1)

local function packGetter(caller: string, field: string): any
	return function(self: any, ...: any): any
		checkNoMore(caller, ...)
		local pack = checkTag(self, "function", caller)[field]
		return { head = if #pack.head > 0 then values.viewAll(pack.head) else nil, tail = view(pack.tail) }
	end
end

methods.parameters = packGetter("type.parameters", "parameters")
methods.returns = packGetter("type.returns", "returns")

function methods.setgenerics(self: any, generics: any, ...: any)
	checkNoMore("type.setgenerics", ...)
	changeable(self, "function", "type.setgenerics").generics = values.checkGenerics(generics, "type.setgenerics")
end

function methods.generics(self: any): { any }
	return values.viewAll(checkTag(self, "function", "type.generics").generics)
end

-- Extern types and generics

local function parentGetter(caller: string): any
	return function(self: any, ...: any): any
		checkNoMore(caller, ...)
		local _, parent = graph.members(checkTag(self, "extern", caller))
		return view(parent)
	end
end

methods.readparent = parentGetter("type.readparent")
methods.writeparent = parentGetter("type.writeparent")

function methods.name(self: any): string?
	local node = checkTag(self, "generic", "type.name")
	return if node.isNamed then node.name else nil
end

function methods.ispack(self: any): boolean
	return checkTag(self, "generic", "type.ispack").isPack
end

return methods
