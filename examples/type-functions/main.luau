-- Hover over the names here, and try a misspelled field, a path without its slash, or `build` one step too soon.

local builder = require("./builder")
local router = require("./router")
local schema = require("./schema")

type Server = { host: string, port: number, secure: boolean? }

local start: builder.Builder<Server> = builder.new()
local server = start:set("host", "localhost"):set("port", 8080):build()
print(server.host, server.port + 1)

local User = schema.object({
    name = schema.string,
    age = schema.number:optional(),
    homes = schema.object({ city = schema.string }):list(),
})
type User = schema.Infer<typeof(User)>

local user: User = User:parse({ name = "Ada", homes = { { city = "London" } } })

router.get("/users/:name/homes/:index#", function(parameters)
    return `{parameters.name:upper()} lives in {user.homes[parameters.index].city}`
end)
print(router.dispatch("/users/ada/homes/1"))
