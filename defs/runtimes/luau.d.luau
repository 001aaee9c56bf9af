-- luau-ls: runtime luau
--#version Luau
--#marker pesde luau

--- Runs a full collection, or with "count" gives the size of the heap in kilobytes.
declare function collectgarbage(option: ("collect" | "count")?): ...number
