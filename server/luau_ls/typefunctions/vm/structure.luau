--!strict
-- Comparing and copying types. Both work from a list, since a type can be cyclic or deeper than the stack.

local graph = require("./graph")

type Node = graph.Node
type Ref = graph.Ref

local resolve = graph.resolve

local structure = {}

-- Whether two nodes agree, apart from their parts. Those go on `pending`, in pairs.
local function isAlike(left: Node, right: Node, pending: { Ref }): boolean
	local function pair(one: any, other: any): boolean
		if one and other then
			table.insert(pending, one)
			table.insert(pending, other)
		end
		return (one == nil) == (other == nil)
	end

	local function pairAll(some: { Ref }, others: { Ref }): boolean
		if #some ~= #others then
			return false
		end
		for index, one in some do
			pair(one, others[index])
		end
		return true
	end

	local function pairPacks(one: graph.Pack, other: graph.Pack): boolean
		return pairAll(one.head, other.head) and (#one.head > 0 or pair(one.tail, other.tail))
	end

	if left.members then
		return pairAll(left.members, right.members)
	elseif left.tag == "function" then
		return pairAll(left.generics, right.generics)
			and pairPacks(left.parameters, right.parameters)
			and pairPacks(left.returns, right.returns)
	end
	local names, otherNames = graph.sortedNames(left.properties), graph.sortedNames(right.properties)
	if #names ~= #otherNames then
		return false
	end
	for index, name in names do
		local one, other = left.properties[name], right.properties[otherNames[index]]
		if not (pair(one.read, other.read) and pair(one.write, other.write)) then
			return false
		end
	end
	return pair(left.key, right.key) and pair(left.result, right.result)
end

-- The answer, where it does not depend on any parts.
local function compareAtOnce(left: Node, right: Node): boolean?
	local tag = left.tag
	if tag ~= right.tag then
		return false
	elseif left == right or (left.id and left.id == right.id) then
		return true
	elseif tag == "singleton" then
		return left.value == right.value
	elseif tag == "extern" then
		return left.identity == right.identity
	elseif tag == "generic" then
		return left.name == right.name and left.isNamed == right.isNamed and left.isPack == right.isPack
	end
	return if left.members or tag == "table" or tag == "function" then nil else true
end

-- Luau's `==` on types, which looks at neither property names, nor metatables, nor the tail that follows a head.
-- Libraries are written against it, so a stricter one would reject working code.
function structure.equal(first: Node, second: Node): boolean
	local quick = compareAtOnce(first, second)
	if quick ~= nil then
		return quick
	end
	local pending: { Ref } = { first, second }
	local assumed: { [Node]: { [Node]: boolean } } = {}
	while #pending > 0 do
		local right = resolve(table.remove(pending))
		local left = resolve(table.remove(pending))
		local known = compareAtOnce(left, right)
		if known == false then
			return false
		elseif known == nil then
			local partners = assumed[left] or {}
			assumed[left] = partners
			if not partners[right] and not isAlike(left, right, pending) then
				return false
			end
			partners[right] = true
		end
	end
	return true
end

function structure.copy(root: Node): Node
	local copies: { [Node]: Node } = {}
	local pending: { Node } = {}

	local function copy(ref: any): any
		if type(ref) ~= "table" then
			return ref
		elseif ref.id then
			return ref.id
		elseif not copies[ref] then
			copies[ref] = table.clone(ref)
			table.insert(pending, copies[ref])
		end
		return copies[ref]
	end

	local function copyAll(refs: { Ref }): { Ref }
		local all = table.clone(refs)
		for index, ref in refs do
			all[index] = copy(ref)
		end
		return all
	end

	local top = copy(root)
	while #pending > 0 do
		local node = table.remove(pending) :: Node
		if node.members then
			node.members = copyAll(node.members)
		elseif node.tag == "function" then
			node.parameters = { head = copyAll(node.parameters.head), tail = copy(node.parameters.tail) }
			node.returns = { head = copyAll(node.returns.head), tail = copy(node.returns.tail) }
		elseif node.tag == "table" then
			local properties = {}
			for name, property in node.properties do
				properties[name] = { read = copy(property.read), write = copy(property.write), owner = property.owner }
			end
			node.properties = properties
			node.key, node.result, node.metatable = copy(node.key), copy(node.result), copy(node.metatable)
		end
	end
	return resolve(top)
end

return structure
