local Stack = require("./stack")

local Red = "red"
local fn
local func
local colors = {
	Red
}

local list = Stack.new()
list:each(function(item)
	local double = item * 2

	pcall(function()
		print(double, colors)
	end)
	fn = print
end)

table.sort(list.items, function(a, b)
	return a > b
end)

local function describe(
	count: number,
	unit: string
): string
	while count > 10 do
		count //= 10
	end
	return count .. unit
end

func = describe
return { fn, func }
