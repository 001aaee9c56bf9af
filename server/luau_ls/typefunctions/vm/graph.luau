--!strict
-- Types as nodes, and their flat form, in which they cross to and from the host. typefunctions/serialize.py describes that form.

local host = require("./host")
local sandbox = require("./sandbox")

-- A number stands for a type of the host's, which nothing in the VM can change.
export type Ref = Node | number
export type Property = { read: Ref?, write: Ref?, owner: number? }
export type Pack = { head: { Ref }, tail: Ref? }
export type Node = {
	tag: string,
	-- The host's type that this node still equals, and the one that it began as.
	id: number?,
	base: number?,
	-- The other fields depend on the tag.
	[string]: any,
}

local graph = {}

local records: { { any } } = {}
local nodes: { Node } = {}

local function optional(id: number): number?
	return if id == 0 then nil else id
end

local function decode(id: number, record: { any }): Node
	local tag = record[2]
	local node: Node = { tag = tag, id = id, base = id }
	if tag == "singleton" then
		node.value = record[3]
	elseif tag == "union" or tag == "intersection" or tag == "negation" then
		node.members = record[3]
	elseif tag == "table" then
		local fields, properties = record[3], {}
		for index = 1, #fields, 3 do
			local read, write = optional(fields[index + 1]), optional(fields[index + 2])
			properties[fields[index]] = { read = read, write = write, owner = id }
		end
		node.properties, node.metatable = properties, optional(record[7])
		node.key, node.result, node.isReadOnly = optional(record[4]), optional(record[5]), record[6]
	elseif tag == "function" then
		node.generics = record[3]
		node.parameters = { head = record[4], tail = optional(record[5]) }
		node.returns = { head = record[6], tail = optional(record[7]) }
	elseif tag == "generic" then
		node.name, node.isNamed, node.isPack = record[3], record[4], record[5]
	elseif tag == "extern" then
		node.identity = record[3]
	end
	return node
end

function graph.receive(page: { { any } })
	for _, record in page do
		records[record[1]] = record
	end
end

function graph.ask(...: any): any
	local reply = host.ask({ ... })
	if type(reply) == "string" then
		sandbox.fail(reply)
	end
	graph.receive(reply[2])
	return reply[1]
end

function graph.resolve(ref: any): Node
	if type(ref) ~= "number" then
		return ref
	end
	local node = nodes[ref]
	if not node then
		if not records[ref] then
			graph.ask("page", ref)
		end
		node = decode(ref, records[ref])
		nodes[ref] = node
	end
	return node
end

-- A table node with an extern type's members, and its parent. They come on request, since they can lead to thousands.
function graph.members(extern: Node): (Node, number?)
	local original = graph.resolve(extern.identity)
	local reply = original.reply or graph.ask("members", extern.identity)
	original.reply = reply
	return graph.resolve(reply[1]), optional(reply[2])
end

function graph.sortedNames(properties: { [string]: Property }): { string }
	local names = {}
	for name in properties do
		table.insert(names, name)
	end
	table.sort(names)
	return names
end

-- Gives the numbers of the roots, and a record for each node that the host does not have.
function graph.flatten(roots: { Ref }): { any }
	local numbers: { [Node]: number } = {}
	local queue: { Node } = {}

	local function number(ref: any): number
		if ref == nil or type(ref) == "number" then
			return ref or 0
		elseif not ref.id and not numbers[ref] then
			table.insert(queue, ref)
			numbers[ref] = -#queue
		end
		return ref.id or numbers[ref]
	end

	local function numberAll(refs: { Ref }): { number }
		local all = table.create(#refs, 0)
		for index, ref in refs do
			all[index] = number(ref)
		end
		return all
	end

	local function encode(node: Node): { any }
		local tag, base = node.tag, node.base or 0
		if tag == "singleton" then
			return { base, tag, node.value }
		elseif node.members then
			return { base, tag, numberAll(node.members) }
		elseif tag == "table" then
			local fields: { any }, owners = {}, {}
			for index, name in graph.sortedNames(node.properties) do
				local property = node.properties[name]
				fields[index * 3 - 2] = name
				fields[index * 3 - 1] = number(property.read)
				fields[index * 3] = number(property.write)
				owners[index] = property.owner or 0
			end
			local key, result, metatable = number(node.key), number(node.result), number(node.metatable)
			return { base, tag, fields, key, result, node.isReadOnly == true, metatable, owners }
		elseif tag == "function" then
			local generics, parameters, returns = numberAll(node.generics), node.parameters, node.returns
			local head, tail = numberAll(parameters.head), number(parameters.tail)
			return { base, tag, generics, head, tail, numberAll(returns.head), number(returns.tail) }
		elseif tag == "generic" then
			return { base, tag, node.name, node.isNamed, node.isPack }
		end
		return { base, tag }
	end

	local top, built = numberAll(roots), {}
	while #built < #queue do
		table.insert(built, encode(queue[#built + 1]))
	end
	return { top, built }
end

return graph
