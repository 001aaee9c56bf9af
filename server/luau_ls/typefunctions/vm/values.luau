--!strict
-- The userdata that a type function sees, and the checks on those that it hands to the library.

local graph = require("./graph")
local host = require("./host")
local sandbox = require("./sandbox")
local structure = require("./structure")

type Node = graph.Node
type Ref = graph.Ref

local fail = sandbox.fail

local values = {}

local nodeOf: { [any]: Node } = setmetatable({}, { __mode = "k" }) :: any
values.nodeOf = nodeOf

-- methods.luau fills it.
values.methods = {} :: { [string]: any }

local function equal(left: any, right: any): boolean
	return structure.equal(nodeOf[left], nodeOf[right])
end

local function show(value: any): string
	return graph.ask("show", graph.flatten({ nodeOf[value] }))
end

local inheritMethods = { __index = values.methods }
-- One for each tag, so that reading `tag` or a method calls no function.
local metatables: { [string]: {} } = {}

function values.wrap(node: Node): any
	local metatable = metatables[node.tag]
	if not metatable then
		metatable = {
			__type = "type",
			__metatable = "The metatable is locked",
			__index = setmetatable({ tag = node.tag }, inheritMethods),
			__eq = equal,
			__tostring = show,
		}
		metatables[node.tag] = metatable
	end
	local value = host.userdata(metatable)
	nodeOf[value] = node
	return value
end

local singletons = 0

-- `owner` is the host's table that a key was read from. A property made with the key keeps that one's documentation.
function values.singleton(value: string | boolean, owner: number?): any
	singletons += 1
	return values.wrap({ tag = "singleton", value = value, owner = owner, serial = singletons })
end

-- The value for a part of another type. As in Luau, it is a shallow copy: changing it leaves the whole alone.
function values.view(ref: Ref?): any
	if not ref then
		return nil
	end
	local node = graph.resolve(ref)
	if node.tag == "table" or node.tag == "function" then
		node.ownsProperties = nil
		node = table.clone(node)
		node.isFrozen = nil
	end
	return values.wrap(node)
end

function values.viewAll(refs: { Ref }): { any }
	local all = table.create(#refs)
	for index, ref in refs do
		all[index] = values.view(ref)
	end
	return all
end

-- `caller` names the library function, for the message.
function values.check(value: any, caller: string): Node
	return nodeOf[value] or fail(`{caller}: expected a type, got {typeof(value)}`)
end

function values.checkOptional(value: any, caller: string): Node?
	return if value == nil then nil else values.check(value, caller)
end

function values.checkTag(value: any, tag: string, caller: string): Node
	local node = values.check(value, caller)
	if node.tag ~= tag then
		fail(`{caller}: expected {if tag == "extern" then "an" else "a"} {tag} type, got {node.tag}`)
	end
	return node
end

function values.checkKey(value: any, caller: string): Node
	local node = values.check(value, caller)
	return if type(node.value) == "string"
		then node
		else fail(`{caller}: a key must be a string singleton type, got {node.tag}`)
end

function values.checkTable(value: any, caller: string): any
	if value ~= nil and type(value) ~= "table" then
		fail(`{caller}: expected a table, got {typeof(value)}`)
	end
	return value
end

function values.checkText(value: any, caller: string): string
	if type(value) ~= "string" and type(value) ~= "number" then
		fail(`{caller}: expected a string, got {typeof(value)}`)
	end
	return tostring(value)
end

function values.checkNoMore(caller: string, ...: any)
	if select("#", ...) > 0 then
		fail(`{caller}: too many arguments`)
	end
end

-- The types in an array, up to its first hole.
local function checkArray(array: any, caller: string): { any }
	local nodes = {}
	for index = 1, if type(array) == "table" then rawlen(array) else 0 do
		if array[index] == nil then
			break
		end
		nodes[index] = values.check(array[index], caller)
	end
	return nodes
end

function values.checkPack(head: any, tail: any, caller: string): graph.Pack
	return { head = checkArray(head, caller), tail = values.checkOptional(tail, caller) }
end

function values.checkGenerics(array: any, caller: string): { Ref }
	local generics = checkArray(values.checkTable(array, caller), caller)
	for index, node in generics do
		if node.tag ~= "generic" then
			fail(`{caller}: expected a generic type, got {node.tag}`)
		elseif index > 1 and generics[index - 1].isPack and not node.isPack then
			fail(`{caller}: a generic type cannot follow a generic pack`)
		end
	end
	return generics
end

return values
