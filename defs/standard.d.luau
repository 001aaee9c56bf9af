-- The standard library of Luau 0.735.
-- Nonstrict mode reports a wrong argument only to a function that is marked `@checked`.

--- A table that all modules share. It does not hold the global variables.
declare _G: any

--- "Luau", unless the runtime puts its own name and version here. `_RUNTIME` has the same facts in fields.
declare _VERSION: string

--- Gives `value` back if it is truthy, and otherwise throws `message`.
declare function assert<T>(value: T, message: string?): T

--- Throws `message`. A string gets the position of the function `level` calls up: 1 is the caller, and 0 adds none.
declare function error<T>(message: T, level: number?): never

--- The size of the heap in kilobytes.
declare function gcinfo(): number

--- The table of globals of a function, or of the function `target` calls up.
--- Using it turns off optimisations for that environment.
@checked declare function getfenv(target: any): { [string]: any }

--- The metatable of `value`, or that metatable's `__metatable` field if it has one.
declare function getmetatable<T>(value: T): getmetatable<T>

--- Iterates over `list[1]`, `list[2]` and so on, up to the first nil.
declare function ipairs<V>(list: { V }): (({ V }, number) -> (number?, V), { V }, number)

--- Compiles `source` into a function. On a syntax error it gives nil and the message.
declare function loadstring(source: string, chunkName: string?): (((...any) -> ...any)?, string?)

--- A new, empty userdata. With `true` it gets a metatable of its own.
@checked declare function newproxy(withMetatable: boolean?): any

--- The key and value that follow `key` in a table: the first pair for nil, and nil after the last.
declare function next<K, V>(t: { [K]: V }, key: K?): (K?, V)

--- Iterates over every key and value of a table, in no promised order.
declare function pairs<K, V>(t: { [K]: V }): (({ [K]: V }, K?) -> (K?, V), { [K]: V }, nil)

--- Calls `callback` and catches what it throws. Gives true and its results, or false and the error.
declare function pcall<A..., R...>(callback: (A...) -> R..., ...: A...): (boolean, R...)

--- Writes its arguments to standard output as one line, with tabs between them.
declare function print<T...>(...: T...)

--- Compares two values without calling `__eq`.
declare function rawequal<A, B>(a: A, b: B): boolean

--- Reads `t[key]` without calling `__index`.
declare function rawget<K, V>(t: { [K]: V }, key: K): V?

--- The length of a table or string, without calling `__len`.
declare function rawlen<K, V>(value: { [K]: V } | string): number

--- Sets `t[key]` without calling `__newindex`, and gives `t` back.
declare function rawset<K, V>(t: { [K]: V }, key: K, value: V): { [K]: V }

--- What a module returns. The module runs only once. A path starts with `./`, `../` or `@alias`.
@checked declare function require(path: any): any

--- The arguments from position `index` on, where a negative one counts from the end. With "#", how many there are.
declare function select<A...>(index: string | number, ...: A...): ...any

--- Replaces the table of globals of a function, or of the function `target` calls up.
--- Using it turns off optimisations for that environment.
declare function setfenv<A..., R...>(target: number | (A...) -> R..., globals: { [string]: any }): ((A...) -> R...)?

--- Gives `t` a metatable, or removes it with nil, and gives `t` back.
declare function setmetatable<T, MT>(t: T, metatable: MT): setmetatable<T, MT>

--- The number that `value` spells, or nil if it spells none. `base` is from 2 to 36, and 10 by default.
declare function tonumber<T>(value: T, base: number?): number?

--- `value` as text, through `__tostring` if it has that.
declare function tostring<T>(value: T): string

--- The name of the basic type of `value`: "nil", "boolean", "number", "vector", "string", "table", "function",
--- "userdata", "thread" or "buffer".
declare function type<T>(value: T): string

--- Like `type`, but userdata from the runtime gives its own name, such as "Instance".
declare function typeof<T>(value: T): string

--- The items of `list` from `first` to `last` as separate values: by default, all of them.
declare function unpack<V>(list: { V }, first: number?, last: number?): ...V

--- Like `pcall`, but an error first goes through `handler`, while the failed call is still on the stack.
declare function xpcall<E, A..., R..., H...>(callback: (A...) -> R..., handler: (E) -> H..., ...: A...): (boolean, R...)

--- Works on the bits of numbers, taken as unsigned 32-bit integers. Bit 0 is the lowest.
declare bit32: {
    --- Shifts right, filling with copies of the top bit.
    arshift: @checked (value: number, count: number) -> number,
    --- The bits that are set in every argument.
    band: @checked (...number) -> number,
    --- Flips every bit.
    bnot: @checked (value: number) -> number,
    --- The bits that are set in any argument.
    bor: @checked (...number) -> number,
    --- Whether some bit is set in every argument.
    btest: @checked (value: number, ...number) -> boolean,
    --- The bits that are set in an odd number of the arguments.
    bxor: @checked (...number) -> number,
    --- Reverses the order of the four bytes.
    byteswap: @checked (value: number) -> number,
    --- How many zeros stand above the highest set bit: 32 for 0.
    countlz: @checked (value: number) -> number,
    --- How many zeros stand below the lowest set bit: 32 for 0.
    countrz: @checked (value: number) -> number,
    --- The number in the `width` bits from `position` up. The width is 1 by default.
    extract: @checked (value: number, position: number, width: number?) -> number,
    --- Shifts left, and brings the bits that fall off back in at the bottom.
    lrotate: @checked (value: number, count: number) -> number,
    --- Shifts left, filling with zeros.
    lshift: @checked (value: number, count: number) -> number,
    --- `value` with `bits` in the `width` bits from `position` up. The width is 1 by default.
    replace: @checked (value: number, bits: number, position: number, width: number?) -> number,
    --- Shifts right, and brings the bits that fall off back in at the top.
    rrotate: @checked (value: number, count: number) -> number,
    --- Shifts right, filling with zeros.
    rshift: @checked (value: number, count: number) -> number,
}

--- Mutable blocks of bytes, each of a fixed size. Offsets count from 0, numbers are little-endian,
--- and an access out of bounds throws.
declare buffer: {
    --- Copies `count` bytes, by default all from `sourceOffset` on. The two ranges may overlap.
    copy: @checked (target: buffer, targetOffset: number, source: buffer, sourceOffset: number?, count: number?) -> (),
    --- A new buffer of `size` zero bytes, up to 1 GiB.
    create: @checked (size: number) -> buffer,
    --- Sets `count` bytes to `value`, by default all from `offset` on.
    fill: @checked (b: buffer, offset: number, value: number, count: number?) -> (),
    --- A new buffer that holds the bytes of `text`.
    fromstring: @checked (text: string) -> buffer,
    --- The size in bytes.
    len: @checked (b: buffer) -> number,
    --- Reads up to 32 bits as an unsigned integer. The offset is in bits.
    readbits: @checked (b: buffer, bitOffset: number, bitCount: number) -> number,
    --- Reads a 32-bit float.
    readf32: @checked (b: buffer, offset: number) -> number,
    --- Reads a 64-bit float.
    readf64: @checked (b: buffer, offset: number) -> number,
    --- Reads a signed 8-bit integer.
    readi8: @checked (b: buffer, offset: number) -> number,
    --- Reads a signed 16-bit integer.
    readi16: @checked (b: buffer, offset: number) -> number,
    --- Reads a signed 32-bit integer.
    readi32: @checked (b: buffer, offset: number) -> number,
    --- Reads `count` bytes as a string.
    readstring: @checked (b: buffer, offset: number, count: number) -> string,
    --- Reads an unsigned 8-bit integer.
    readu8: @checked (b: buffer, offset: number) -> number,
    --- Reads an unsigned 16-bit integer.
    readu16: @checked (b: buffer, offset: number) -> number,
    --- Reads an unsigned 32-bit integer.
    readu32: @checked (b: buffer, offset: number) -> number,
    --- All the bytes as a string.
    tostring: @checked (b: buffer) -> string,
    --- Writes the lowest `bitCount` bits of `value`, up to 32. The offset is in bits.
    writebits: @checked (b: buffer, bitOffset: number, bitCount: number, value: number) -> (),
    --- Writes a 32-bit float.
    writef32: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes a 64-bit float.
    writef64: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes a signed 8-bit integer.
    writei8: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes a signed 16-bit integer.
    writei16: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes a signed 32-bit integer.
    writei32: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes the first `count` bytes of `text`: by default, all of them.
    writestring: @checked (b: buffer, offset: number, text: string, count: number?) -> (),
    --- Writes an unsigned 8-bit integer.
    writeu8: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes an unsigned 16-bit integer.
    writeu16: @checked (b: buffer, offset: number, value: number) -> (),
    --- Writes an unsigned 32-bit integer.
    writeu32: @checked (b: buffer, offset: number, value: number) -> (),
}

--- Functions that can pause, and go on later.
declare coroutine: {
    --- Ends a suspended or dead coroutine. Gives true, or false and the error that it died of.
    close: @checked (co: thread) -> (boolean, any),
    --- A new coroutine, which runs `body` when it is first resumed.
    create: <A..., R...>(body: (A...) -> R...) -> thread,
    --- Whether the running code may yield. Inside a metamethod it may not.
    isyieldable: () -> boolean,
    --- Runs a coroutine until it yields or ends. Gives true and what it yields or returns, or false and its error.
    resume: (co: thread, ...any) -> (boolean, ...any),
    --- The coroutine that is running now.
    running: () -> thread,
    --- The state of a coroutine. It is "normal" while it waits for another that it resumed.
    status: @checked (co: thread) -> "dead" | "running" | "normal" | "suspended",
    --- A function that resumes a new coroutine of `body` at each call, and throws that coroutine's errors.
    wrap: <A..., R...>(body: (A...) -> R...) -> (...any) -> ...any,
    --- Pauses the running coroutine and hands its arguments to `resume`. Gives the arguments of the next `resume`.
    yield: (...any) -> ...any,
}

--- Looks at the call stack.
declare debug: {
    --- Facts about a function or stack level, one for each letter of `options`: "s" the source, "l" the line,
    --- "n" the name, "f" the function, and "a" the number of parameters and whether it takes `...`.
    info: ((co: thread, level: number, options: string) -> ...any)
        & ((level: number, options: string) -> ...any)
        & (<A..., R...>(subject: (A...) -> R..., options: string) -> ...any),
    --- `message`, then the call stack from `level` up, as text for people.
    traceback: ((message: string?, level: number?) -> string)
        & ((co: thread, message: string?, level: number?) -> string),
}

--- Mathematical functions and constants. Angles are in radians.
declare math: {
    --- `x` without its sign.
    abs: @checked (x: number) -> number,
    --- The angle from 0 to pi whose cosine is `x`.
    acos: @checked (x: number) -> number,
    --- The angle from -pi/2 to pi/2 whose sine is `x`.
    asin: @checked (x: number) -> number,
    --- The angle from -pi/2 to pi/2 whose tangent is `x`.
    atan: @checked (x: number) -> number,
    --- The angle of the point (`x`, `y`), from -pi to pi.
    atan2: @checked (y: number, x: number) -> number,
    --- Rounds up.
    ceil: @checked (x: number) -> number,
    --- The number from `min` to `max` that is nearest to `x`. Throws if `min` is above `max`.
    clamp: @checked (x: number, min: number, max: number) -> number,
    --- The cosine.
    cos: @checked (angle: number) -> number,
    --- The hyperbolic cosine.
    cosh: @checked (x: number) -> number,
    --- Turns radians into degrees.
    deg: @checked (radians: number) -> number,
    --- The base of natural logarithms, about 2.718.
    e: number,
    --- e to the power of `x`.
    exp: @checked (x: number) -> number,
    --- Rounds down.
    floor: @checked (x: number) -> number,
    --- The remainder of `x / y`. It has the sign of `x`, where `%` gives the sign of `y`.
    fmod: @checked (x: number, y: number) -> number,
    --- Splits `x` into a fraction and an exponent, so that `x` is `fraction * 2 ^ exponent`.
    frexp: @checked (x: number) -> (number, number),
    --- Positive infinity.
    huge: number,
    --- Whether `x` is neither infinite nor NaN.
    isfinite: @checked (x: number) -> boolean,
    --- Whether `x` is infinite, with either sign.
    isinf: @checked (x: number) -> boolean,
    --- Whether `x` is NaN.
    isnan: @checked (x: number) -> boolean,
    --- `fraction * 2 ^ exponent`.
    ldexp: @checked (fraction: number, exponent: number) -> number,
    --- The number that lies the share `t` of the way from `a` to `b`.
    lerp: @checked (a: number, b: number, t: number) -> number,
    --- The logarithm, to the base e by default.
    log: @checked (x: number, base: number?) -> number,
    --- The logarithm to the base 10.
    log10: @checked (x: number) -> number,
    --- Carries `x` from one range over to the same place in another. It does not clamp.
    map: @checked (x: number, fromMin: number, fromMax: number, toMin: number, toMax: number) -> number,
    --- The largest argument.
    max: @checked (x: number, ...number) -> number,
    --- The smallest argument.
    min: @checked (x: number, ...number) -> number,
    --- Splits `x` into its whole part and its fraction, both with its sign.
    modf: @checked (x: number) -> (number, number),
    --- Not a number. It equals nothing, so test for it with `math.isnan`.
    nan: number,
    --- Perlin noise at a point, from about -1 to 1.
    noise: @checked (x: number, y: number?, z: number?) -> number,
    --- The golden ratio, about 1.618.
    phi: number,
    --- Half a turn, about 3.142.
    pi: number,
    --- `x ^ y`.
    pow: @checked (x: number, y: number) -> number,
    --- Turns degrees into radians.
    rad: @checked (degrees: number) -> number,
    --- A random fraction from 0 to 1. With `m`, a whole number from 1 to `m`. With both, one from `m` to `n`.
    random: @checked (m: number?, n: number?) -> number,
    --- Restarts `math.random`. The same seed gives the same series.
    randomseed: @checked (seed: number) -> (),
    --- Rounds to the nearest whole number, and halves away from zero.
    round: @checked (x: number) -> number,
    --- -1 below zero, 1 above it, and otherwise 0.
    sign: @checked (x: number) -> number,
    --- The sine.
    sin: @checked (angle: number) -> number,
    --- The hyperbolic sine.
    sinh: @checked (x: number) -> number,
    --- The square root.
    sqrt: @checked (x: number) -> number,
    --- The square root of 2, about 1.414.
    sqrt2: number,
    --- The tangent.
    tan: @checked (angle: number) -> number,
    --- The hyperbolic tangent.
    tanh: @checked (x: number) -> number,
    --- A whole turn, about 6.283.
    tau: number,
}

--- A moment, as `os.date("*t")` gives it.
type DateParts = {
    --- The year in full.
    year: number,
    --- From 1 to 12.
    month: number,
    --- The day of the month, from 1.
    day: number,
    --- From 0 to 23.
    hour: number,
    --- From 0 to 59.
    min: number,
    --- From 0 to 60, which is a leap second.
    sec: number,
    --- The day of the week, where Sunday is 1.
    wday: number,
    --- The day of the year, from 1.
    yday: number,
    --- Whether daylight saving time applies.
    isdst: boolean,
}

--- Clocks and dates. A time is a number of seconds since the start of 1970, in UTC.
declare os: {
    --- A precise clock in seconds, for measuring how long something takes. Its zero means nothing.
    clock: () -> number,
    --- A time, by default now, as text in a `strftime` format, or with "*t" as a table. A leading "!" means UTC.
    date: ((format: "*t" | "!*t", time: number?) -> DateParts) & ((format: string?, time: number?) -> string),
    --- The seconds from `earlier` to `later`.
    difftime: (later: DateParts | number, earlier: DateParts | number) -> number,
    --- The time now, or that of a date in UTC. A date with no hour means noon.
    time: (date: {
        read year: number,
        read month: number,
        read day: number,
        read hour: number?,
        read min: number?,
        read sec: number?,
        read isdst: boolean?,
    }?) -> number,
}

--- Works on strings as bytes. Positions count from 1, and negative ones from the end.
--- Each function is also a method of every string: `text:upper()`.
declare string: {
    --- The values of the bytes from `first` to `last`. By default that is one byte, the first.
    byte: @checked (text: string, first: number?, last: number?) -> ...number,
    --- The string of the bytes with these values.
    char: @checked (...number) -> string,
    --- Where the first match of `pattern` starts and ends, then its captures, or nil.
    --- With `plain`, no character of the pattern is special.
    find: @checked (text: string, pattern: string, start: number?, plain: boolean?) -> (number?, number?, ...string),
    --- Puts the arguments in place of `%s`, `%d`, `%.2f`, `%q` and the like. `%*` takes any value.
    format: @checked (format: string, ...unknown) -> string,
    --- Iterates over the matches of `pattern`, giving the captures of each, or the whole match if it has none.
    gmatch: @checked (text: string, pattern: string) -> () -> ...string,
    --- Replaces each match of `pattern`, up to `limit`, and also gives the number of matches. The replacement is text,
    --- where `%1` is a capture, or a table or function of the captures, where nil or false keeps the match.
    gsub: (
        text: string,
        pattern: string,
        replacement: string
            | number
            | { [string]: any }
            | (capture: string, ...string) -> ...(string | number | false | nil),
        limit: number?
    ) -> (string, number),
    --- The length in bytes.
    len: @checked (text: string) -> number,
    --- A copy with the ASCII letters in lowercase.
    lower: @checked (text: string) -> string,
    --- The captures of the first match of `pattern`, or the whole match if it has none, or nil.
    match: @checked (text: string, pattern: string, start: number?) -> ...string,
    --- Encodes the arguments as bytes, in the layout that `format` describes.
    pack: (format: string, ...unknown) -> string,
    --- How many bytes `string.pack` makes with `format`, which must have no part of varying size.
    packsize: @checked (format: string) -> number,
    --- `count` copies of `text`, joined.
    rep: @checked (text: string, count: number) -> string,
    --- The bytes in the opposite order.
    reverse: @checked (text: string) -> string,
    --- The pieces between each `separator`, which is plain text, and a comma by default.
    split: @checked (text: string, separator: string?) -> { string },
    --- The bytes from `first` to `last`, by default to the end.
    sub: @checked (text: string, first: number, last: number?) -> string,
    --- Decodes what `string.pack` made. Gives the values, then the position of the first byte that it did not read.
    unpack: @checked (format: string, data: string, start: number?) -> ...any,
    --- A copy with the ASCII letters in uppercase.
    upper: @checked (text: string) -> string,
}

--- Works on tables, most often as lists that count from 1.
declare table: {
    --- Removes every key, and keeps the memory for reuse.
    clear: (t: {}) -> (),
    --- A shallow copy with the same metatable. The copy is not frozen.
    clone: <T>(t: T) -> T,
    --- Joins the strings and numbers from `first` to `last`, by default all, with `separator` between them.
    concat: <V>(list: { V }, separator: string?, first: number?, last: number?) -> string,
    --- A new list of `count` times `value`. With no value it is empty, and has room for `count` items.
    create: <V>(count: number, value: V?) -> { V },
    --- The first position of `value` from `start` on, or nil. The search ends at the first nil item.
    find: <V>(list: { V }, value: V, start: number?) -> number?,
    --- Calls `visit` with each key and value. A `for` loop does the same.
    foreach: @deprecated <K, V>(t: { [K]: V }, visit: (K, V) -> ()) -> (),
    --- Calls `visit` with each position and item. A `for` loop does the same.
    foreachi: @deprecated <V>(list: { V }, visit: (number, V) -> ()) -> (),
    --- Makes `t` read-only, though not the tables inside it, and gives it back.
    freeze: <T>(t: T) -> T,
    --- The length of a list.
    getn: @[deprecated { use = "#" }] <V>(list: { V }) -> number,
    --- Adds `value` at the end, or at `position`, moving the later items up.
    insert: (<V>(list: { V }, value: V) -> ()) & (<V>(list: { V }, position: number, value: V) -> ()),
    --- Whether `t` is read-only.
    isfrozen: (t: {}) -> boolean,
    --- The largest positive number among the keys, or 0.
    maxn: <V>(list: { V }) -> number,
    --- Copies the items from `first` to `last` to `position` in `target`, by default `source`, and gives that table.
    move: <V>(source: { V }, first: number, last: number, position: number, target: { V }?) -> { V },
    --- A list of the arguments, with their number, nils included, in `n`.
    pack: <V>(...V) -> { n: number, [number]: V },
    --- Takes out the item at `position`, by default the last, moves the later items down, and gives the item.
    remove: <V>(list: { V }, position: number?) -> V?,
    --- Sorts in place, by `<` or by `isBefore`. Equal items may change places.
    sort: <V>(list: { V }, isBefore: ((V, V) -> boolean)?) -> (),
    --- The items from `first` to `last` as separate values: by default, all of them.
    unpack: <V>(list: { V }, first: number?, last: number?) -> ...V,
}

--- Works on strings as UTF-8. Positions count bytes, from 1.
declare utf8: {
    --- The string of these code points.
    char: @checked (...number) -> string,
    --- A pattern that matches one encoded code point.
    charpattern: string,
    --- The code points that start from `first` to `last`. By default that is one, the first.
    codepoint: @checked (text: string, first: number?, last: number?) -> ...number,
    --- Iterates over the position and value of each code point. Throws at a malformed one.
    codes: @checked (text: string) -> ((string, number) -> (number, number), string, number),
    --- How many code points start from `first` to `last`. For malformed text, nil and the position of the fault.
    len: @checked (text: string, first: number?, last: number?) -> (number?, number?),
    --- The position of code point number `n`, counting from the position `start`. A negative `n` counts backwards.
    offset: @checked (text: string, n: number?, start: number?) -> number,
}

--- Three 32-bit floats as one immutable value. Arithmetic works on each component.
declare extern type vector with
    --- The first component.
    read x: number
    --- The second component.
    read y: number
    --- The third component.
    read z: number

    function __add(self, other: vector): vector
    function __sub(self, other: vector): vector
    function __mul(self, other: vector | number): vector
    function __div(self, other: vector | number): vector
    function __idiv(self, other: vector | number): vector
    function __unm(self): vector
end

--- Makes and measures vectors.
declare vector: {
    --- Drops the sign of each component.
    abs: @checked (v: vector) -> vector,
    --- The angle between two vectors in radians. With `axis`, its sign says which way it turns about that.
    angle: @checked (a: vector, b: vector, axis: vector?) -> number,
    --- Rounds each component up.
    ceil: @checked (v: vector) -> vector,
    --- Keeps each component between those of `min` and `max`.
    clamp: @checked (v: vector, min: vector, max: vector) -> vector,
    --- The vector with these components. `z` is 0 by default.
    create: @checked (x: number, y: number, z: number?) -> vector,
    --- The cross product.
    cross: @checked (a: vector, b: vector) -> vector,
    --- The dot product.
    dot: @checked (a: vector, b: vector) -> number,
    --- Rounds each component down.
    floor: @checked (v: vector) -> vector,
    --- The point that lies the share `t` of the way from `a` to `b`.
    lerp: @checked (a: vector, b: vector, t: number) -> vector,
    --- The length.
    magnitude: @checked (v: vector) -> number,
    --- The largest of each component among the arguments.
    max: @checked (v: vector, ...vector) -> vector,
    --- The smallest of each component among the arguments.
    min: @checked (v: vector, ...vector) -> vector,
    --- The vector of length 1 that points the same way.
    normalize: @checked (v: vector) -> vector,
    --- The vector whose components are all 1.
    one: vector,
    --- -1, 0 or 1 for each component, by its sign.
    sign: @checked (v: vector) -> vector,
    --- The vector whose components are all 0.
    zero: vector,
}
