-- A builder whose type records each field that has been set, so that `build` exists only once all are there.

type function With(fields, key, value)
    if not key:is("singleton") then
        error("the field's name must be a string literal")
    end
    if fields:readproperty(key) then
        error(`{key} is already set`)
    end
    local result = types.copy(fields)
    result:setproperty(key, value)
    return result
end

type function Complete(target, fields)
    local missing = {}
    for key, property in target:properties() do
        local expected, actual = property.read :: type, fields:readproperty(key)
        if actual and not actual:issubtypeof(expected) then
            error(`{key} must be {expected}, but is {actual}`)
        elseif not actual and not types.singleton(nil):issubtypeof(expected) then
            table.insert(missing, tostring(key))
        end
    end
    if #missing > 0 then
        error(`set {table.concat(missing, " and ")} first`)
    end
    return target
end

export type Builder<Target, Fields = {}> = {
    fields: Fields,
    --- Gives a builder that also has this field.
    set: <K, V>(self: Builder<Target, Fields>, key: K & keyof<Target>, value: V) -> Builder<Target, With<Fields, K, V>>,
    build: (self: Builder<Target, Fields>) -> Complete<Target, Fields>,
}

local function make(fields: any): any
    return {
        fields = fields,
        set = function(_self: unknown, key: string, value: unknown)
            local more = table.clone(fields)
            more[key] = value
            return make(more)
        end,
        build = function()
            return table.clone(fields)
        end,
    }
end

local builder = {}

function builder.new<Target>(): Builder<Target>
    return make({})
end

return builder
