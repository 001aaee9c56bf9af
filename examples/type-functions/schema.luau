-- Schemas that validate a value at run time, and give its type at check time.

export type Schema<T> = {
    --- Returns the value, or raises an error if it does not have this schema's shape.
    parse: (self: Schema<T>, value: unknown) -> T,
    optional: (self: Schema<T>) -> Schema<T?>,
    list: (self: Schema<T>) -> Schema<{ T }>,
}

--- The type of the values that a schema accepts.
export type function Infer(schema)
    local parse = if schema:is("table") then schema:readproperty(types.singleton("parse")) else nil
    if not parse then
        error(`{schema} is not a schema`)
    end
    return (parse:returns().head :: { type })[1]
end

type function InferFields(shape)
    local result = types.newtable()
    for key, property in shape:properties() do
        result:setproperty(key, Infer(property.read :: type))
    end
    return result
end

local function make(accepts: (any) -> boolean): any
    local self = { accepts = accepts }
    function self.parse(_self: unknown, value: unknown): unknown
        assert(accepts(value), "the value does not match its schema")
        return value
    end
    function self.optional(): any
        return make(function(value)
            return value == nil or accepts(value)
        end)
    end
    function self.list(): any
        return make(function(values)
            for _, value in if type(values) == "table" then values else {} do
                if not accepts(value) then
                    return false
                end
            end
            return type(values) == "table"
        end)
    end
    return self
end

local function ofType(name: string): any
    return make(function(value)
        return type(value) == name
    end)
end

local schema = {
    string = ofType("string") :: Schema<string>,
    number = ofType("number") :: Schema<number>,
}

function schema.object<Shape>(shape: Shape): Schema<InferFields<Shape>>
    return make(function(value)
        for key, field in shape :: any do
            if type(value) ~= "table" or not field.accepts(value[key]) then
                return false
            end
        end
        return true
    end)
end

return schema
