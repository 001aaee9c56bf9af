-- What the body of a type function has beside the standard library. No other code sees these names.

--- A type, as a value. Its `tag` says which methods apply. `==` compares structure, and `tostring` writes it out.
export type type = {
	--- The kind of type.
	tag: "nil"
		| "unknown"
		| "never"
		| "any"
		| "boolean"
		| "number"
		| "string"
		| "buffer"
		| "thread"
		| "singleton"
		| "negation"
		| "union"
		| "intersection"
		| "table"
		| "function"
		| "extern"
		| "generic",

	--- Whether the type has this tag. `"a"` is a `singleton` and not a `string`.
	is: (self: type, tag: string) -> boolean,
	--- Whether every value of this type fits `other`.
	issubtypeof: (self: type, other: type) -> boolean,

	--- The one value of a singleton, or of the type `nil`.
	value: (self: type) -> string | boolean | nil,
	--- What a negation excludes.
	inner: (self: type) -> type,
	--- The members of a union or an intersection.
	components: (self: type) -> { type },

	--- The properties of a table or an extern type, by string singleton. A side that a property lacks is `nil`.
	properties: (self: type) -> { [type]: { read: type?, write: type? } },
	--- What reading a table's property gives, or `nil` if it cannot be read.
	readproperty: (self: type, key: type) -> type?,
	--- What a table's property accepts, or `nil` if it cannot be written.
	writeproperty: (self: type, key: type) -> type?,
	--- Sets both sides of a table's property, or removes it if `value` is `nil`. The key is a string singleton.
	setproperty: (self: type, key: type, value: type?) -> (),
	--- Sets what reading a table's property gives. With `nil`, it can no longer be read.
	setreadproperty: (self: type, key: type, value: type?) -> (),
	--- Sets what a table's property accepts. With `nil`, it can no longer be written.
	setwriteproperty: (self: type, key: type, value: type?) -> (),

	--- The indexer of a table or an extern type, if it has one.
	indexer: (self: type) -> { index: type, readresult: type, writeresult: type }?,
	--- The indexer's key type, and what reading it gives.
	readindexer: (self: type) -> { index: type, result: type }?,
	--- The indexer's key type, and what it accepts.
	writeindexer: (self: type) -> { index: type, result: type }?,
	--- Gives a table the indexer `[index]: result`. An index of `never` removes it.
	setindexer: (self: type, index: type, result: type) -> (),
	--- Always fails, since Luau cannot set one side of an indexer. Use `setindexer`.
	setreadindexer: (self: type, index: type, result: type) -> (),
	--- Always fails, since Luau cannot set one side of an indexer. Use `setindexer`.
	setwriteindexer: (self: type, index: type, result: type) -> (),

	--- The metatable of a table or an extern type, if it has one.
	metatable: (self: type) -> type?,
	--- Gives a table a metatable, which must be a table type.
	setmetatable: (self: type, metatable: type) -> (),

	--- A function's parameters. `head` is `nil` if it has no fixed ones, and `tail` is its `...` or generic pack.
	parameters: (self: type) -> { head: { type }?, tail: type? },
	--- Replaces a function's parameters.
	setparameters: (self: type, head: { type }?, tail: type?) -> (),
	--- A function's results. `head` is `nil` if it has no fixed ones, and `tail` is its `...` or generic pack.
	returns: (self: type) -> { head: { type }?, tail: type? },
	--- Replaces a function's results.
	setreturns: (self: type, head: { type }?, tail: type?) -> (),
	--- The generics that a function declares, with the packs last.
	generics: (self: type) -> { type },
	--- Replaces the generics that a function declares. Packs come last.
	setgenerics: (self: type, generics: { type }?) -> (),

	--- The type that an extern type extends, if any.
	readparent: (self: type) -> type?,
	--- The type that an extern type extends, if any. It is always the same as `readparent`.
	writeparent: (self: type) -> type?,

	--- A generic's name, or `nil` if it was inferred.
	name: (self: type) -> string?,
	--- Whether a generic is a pack, as `T...` is.
	ispack: (self: type) -> boolean,
}

--- Makes types inside a type function.
declare types: {
	--- The type `any`.
	any: type,
	--- The type `unknown`, which has every value.
	unknown: type,
	--- The type `never`, which has no value.
	never: type,
	--- The type `boolean`.
	boolean: type,
	--- The type `number`.
	number: type,
	--- The type `string`.
	string: type,
	--- The type `thread`.
	thread: type,
	--- The type `buffer`.
	buffer: type,

	--- The type that has only this value. `types.singleton(nil)` is the type `nil`.
	singleton: @checked (value: string | boolean | nil) -> type,
	--- The type `inner?`.
	optional: @checked (inner: type) -> type,
	--- The values that are in any of the types. With none, `never`.
	unionof: @checked (...type) -> type,
	--- The values that are in all of the types. With none, `unknown`.
	intersectionof: @checked (...type) -> type,
	--- Every value that is not in `inner`, which cannot be a table or a function.
	negationof: @checked (inner: type) -> type,
	--- A generic, or a generic pack, for the `generics` of a function. Two with the same name are the same.
	generic: @checked (name: string, ispack: boolean?) -> type,
	--- A new table type. The keys of `properties` are string singletons.
	newtable: @checked (
		properties: ({ [type]: type } | { [type]: { read: type?, write: type? } })?,
		indexer: { index: type, readresult: type, writeresult: type }?,
		metatable: type?
	) -> type,
	--- A new function type. `head` holds the fixed types, and `tail` is the type of `...` or a generic pack.
	newfunction: @checked (
		parameters: { head: { type }?, tail: type? }?,
		returns: { head: { type }?, tail: type? }?,
		generics: { type }?
	) -> type,
	--- A deep copy, which can be changed without changing `original`.
	copy: @checked (original: type) -> type,
}
