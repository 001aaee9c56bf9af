--!strict
local Stack = {}
Stack.__index = Stack

export type Stack = typeof(setmetatable({} :: { items: { number } }, Stack))

local insert = table.insert

--- Makes an empty stack.
function Stack.new(): Stack
	local self = setmetatable({ items = {} }, Stack)
	return self
end

--- Whether nothing is on it.
--- It takes no time.
function Stack.isEmpty(self: Stack): boolean
	return #self.items == 0
end

function Stack.push(self: Stack, item: number)
	if item < 0 then
		error(`{item} is negative`)
	elseif item > 100 then
		return
	else
		insert(self.items, item)
	end
end

function Stack.each(self: Stack, visit: (item: number) -> ())
	for _, item in self.items do
		visit(item)
	end
end

return Stack
