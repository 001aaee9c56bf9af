--!strict
-- Uses every form of Luau's syntax at least once.
local shapes = require("./shapes")
const LIMIT = 0xFF

export type Stack<T, Extra... = ...string> = {
    read size: number,
    write label: string?,
    ["two words"]: typeof(LIMIT),
    [number]: T,
    push: <U>(self: Stack<T>, item: U, Extra...) -> (boolean, ...any),
}
type Direction =
    | "north"
    | "south" -- the last
type Both = shapes.Circle & { read string } & (() -> ())

type function Optional(t)
    local result = types.unionof(t, types.singleton(nil))
    return result
end

local Stack = {}
Stack.__index = Stack

--- Makes a stack.
@native
function Stack.new<T>(...: T): Stack<T>
    local self = { size = select("#", ...), [1] = nil; ... }
    return setmetatable(self, Stack) :: any
end

function Stack:push(item)
    --[[ A block
    comment. ]]
    if self.size >= LIMIT then
        error(`full at {self.size} of {LIMIT}\n`)
    elseif not item or #item == 0 then
        return false
    else
        self.size += 1
    end
    self[self.size], self.last = item, -item ^ 2 // 3
    return true
end

@[deprecated { use = "walk" }]
local function each(items: { string }, visit: (string) -> ())
    for index, item in ipairs(items) do
        if index % 2 == 0 then
            continue
        end
        for step = 1, 10, 2 do
            visit(item .. step .. [==[]]]==])
        end
    end
    local count = 0
    while count < 1e3 do
        count = if count > 5 then count * 2 elseif count > 2 then count + 2 else 1
    end
    repeat
        local done = pcall(function()
            --!nolint
            print "once"
        end)
        if done then break end
    until done
end

const function identity<T>(value: T): T
    return value
end

local handlers = {
    open = function(path: string)
        local made = Stack.new<<string>>(path)
        made:push { path }
    end,
    close = function() end,
}

do
    local function inner(type, export)
        type = export.continue;
        (type :: any).x = identity(true)
    end
    each({ 'a', "b" }, function(name)
        inner(name, handlers)
    end)
end

Stack.clear = function(self)
    const empty = 0
    self.size = empty
end

return Stack
