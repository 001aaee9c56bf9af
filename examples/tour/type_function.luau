--!strict
-- This function runs in a real Luau VM while the file is checked.
type function Partial(shape)
	local result = types.newtable()
	for key, field in shape:properties() do
		result:setproperty(key, types.optional(field.read or types.any))
	end
	return result
end

type Window = { title: string, width: number }

local function update(changes: Partial<Window>)
	print(changes.title, changes.width)
end

update({ title = "Tour" })

-- Deliberate mistake: a width is still a number.
update({ width = "wide" })
