-- A router that reads each path at check time: "/users/:id" gives its handler `{ id: string }`.

export type function Parameters(path)
    local text = if path:is("singleton") then path:value() else nil
    if type(text) ~= "string" then
        error("the path must be a string literal")
    end
    if string.sub(text, 1, 1) ~= "/" then
        error(`the path "{text}" must start with a slash`)
    end
    local result = types.newtable()
    for _, segment in string.split(text, "/") do
        local name, mark = string.match(segment, "^:([%a_][%w_]*)(#?)$")
        if name then
            local key = types.singleton(name)
            if result:readproperty(key) then
                error(`the path names :{name} twice`)
            end
            -- A name that ends in "#" takes only numbers.
            result:setproperty(key, if mark == "#" then types.number else types.string)
        end
    end
    return result
end

type Route = { segments: { string }, handle: (any) -> string }

local routes: { Route } = {}
local router = {}

function router.get<Path>(path: Path | "", handle: (parameters: Parameters<Path>) -> string)
    table.insert(routes, { segments = string.split(path :: any, "/"), handle = handle })
end

local function match(route: Route, segments: { string }): { [string]: string | number }?
    if #route.segments ~= #segments then
        return nil
    end
    local parameters: { [string]: string | number } = {}
    for index, segment in route.segments do
        local name, mark = string.match(segment, "^:([%a_][%w_]*)(#?)$")
        local value: (string | number)? = if mark == "#" then tonumber(segments[index]) else segments[index]
        if name and value then
            parameters[name] = value
        elseif name or segment ~= value then
            return nil
        end
    end
    return parameters
end

function router.dispatch(path: string): string?
    for _, route in routes do
        local parameters = match(route, string.split(path, "/"))
        if parameters then
            return route.handle(parameters)
        end
    end
    return nil
end

return router
