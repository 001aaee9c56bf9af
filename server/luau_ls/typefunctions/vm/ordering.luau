--!strict
-- The VM orders userdata keys by address, which would let a result differ from run to run.
-- Tables of properties go by the order in which their keys were made.

local values = require("./values")

local nodeOf = values.nodeOf

local ordering = {}

function ordering.iterate(properties: { [any]: any }): (any, any, nil)
	local serials, keys = {}, {}
	for key in next, properties do
		local serial = nodeOf[key] and nodeOf[key].serial
		if not serial or keys[serial] then
			return next, properties, nil
		end
		table.insert(serials, serial)
		keys[serial] = key
	end
	table.sort(serials)
	local index = 0
	local function step(): (any, any)
		while index < #serials do
			index += 1
			local key = keys[serials[index]]
			if rawget(properties, key) ~= nil then
				return key, properties[key]
			end
		end
		return nil, nil
	end
	return step, nil, nil
end

ordering.metatable = table.freeze({ __iter = ordering.iterate })

-- Stands in for `pairs`, which ignores `__iter`.
function ordering.pairs(subject: any): (any, any, nil)
	if type(subject) == "table" and rawequal(getmetatable(subject), ordering.metatable) then
		return ordering.iterate(subject)
	end
	return pairs(subject)
end

return ordering
