--!strict
-- The types of what server/native/src/machine.rs provides. The VM never loads this file.

type Host = {
	-- Calls the Python host. Booleans, numbers, strings and arrays of them can cross.
	ask: (question: { any }) -> any,
	spend: (steps: number) -> (),
	-- Ends the run, whatever `pcall`s surround the call.
	stop: (status: string, value: any) -> never,
	load: (bytecode: string, name: string, environment: { [string]: any }) -> () -> ...any,
	-- What a parameter of the function at a level of the stack holds. Past the last one, it returns nothing.
	argument: (level: number, position: number) -> ...any,
	userdata: (metatable: {}) -> any,
}

return (nil :: any) :: Host
