-- luau-ls: runtime lune
--#version Lune 0.10.5+709
--#modules @lune/datetime @lune/fs @lune/luau @lune/net @lune/process
--#modules @lune/regex @lune/roblox @lune/serde @lune/stdio @lune/task
--#types @lune ~/.lune/.typedefs/*
--#install run `lune setup`
--#marker alias lune
--#marker pesde lune

--- Prints its arguments to standard error, labelled as a warning.
declare function warn<T...>(...: T...)

--- Controls the garbage collector. With "count", it gives the size of the heap in kilobytes.
declare function collectgarbage(option: string?, size: number?): any
