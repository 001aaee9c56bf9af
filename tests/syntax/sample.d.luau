local shapes = require("./shapes")

--- The clock.
declare clock: { now: @checked () -> number }

@checked
declare function wait<T>(seconds: number, ...: T): (number, ...T)

export type Id = number | string

type function Same(t)
    local inner = t
    type Hidden = number
    return inner
end

declare extern type Part extends Instance with
    read Name: string
    ["two words"]: typeof(shapes)
    [number]: Part
    @deprecated function move(self, by: number): ()
end

declare class Old
    size: number
end
