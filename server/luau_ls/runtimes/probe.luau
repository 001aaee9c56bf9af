--!nocheck
--!nolint
-- Runs in the runtime under test. It describes some globals as JSON, and prints that as short lines of hex,
-- which no runtime's `print` will quote, wrap or cut. probe.py puts GLOBALS, FIELDS and DEEPEST before it.

local valuesLeft = 10000

local function hex(text)
	return (string.gsub(text, ".", function(character)
		return string.format("%02x", string.byte(character))
	end))
end

local function entriesOf(value)
	local entries = {}
	for key, item in next, value do
		entries[key] = item
	end
	-- A proxy has its fields only behind `__index`.
	if getmetatable(value) ~= nil then
		for _, key in FIELDS do
			pcall(function()
				entries[key] = value[key]
			end)
		end
	end
	return entries
end

local open = {}

local function describe(value, depth)
	valuesLeft -= 1
	if type(value) == "string" then
		return '{"kind":"string","text":"' .. hex(value) .. '"}'
	elseif type(value) ~= "table" then
		return '{"kind":"' .. type(value) .. '"}'
	elseif open[value] or depth > DEEPEST or (valuesLeft < 0 and depth > 2) then
		return '{"kind":"opaque"}'
	end
	open[value] = true
	local entries = {}
	for key, item in entriesOf(value) do
		table.insert(entries, "[" .. describe(key, DEEPEST + 1) .. "," .. describe(item, depth + 1) .. "]")
	end
	open[value] = nil
	local frozen = tostring(table.isfrozen(value))
	return '{"kind":"table","frozen":' .. frozen .. ',"entries":[' .. table.concat(entries, ",") .. "]}"
end

local described = {}
for name, read in GLOBALS do
	-- Some runtimes throw on an unknown global.
	local ok, value = pcall(read)
	table.insert(described, '"' .. name .. '":' .. describe(if ok then value else nil, 0))
end

local answer = hex("{" .. table.concat(described, ",") .. "}")
for start = 1, #answer, 60 do
	print("luau-ls-probe:" .. string.sub(answer, start, start + 59))
end
print("luau-ls-probe-end")
