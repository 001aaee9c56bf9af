(local_function name: (identifier) @name) @definition.function
(function_declaration name: (function_name (identifier) @name .)) @definition.function
(function_declaration name: (function_name (method_name) @name)) @definition.method
(declare_function name: (identifier) @name) @definition.function
(declare_method name: (identifier) @name) @definition.method

(local_declaration . (binding name: (identifier) @name) . (function_expression)) @definition.function
(assignment . [(identifier) @name (field name: (identifier) @name)] . (function_expression)) @definition.function
(named_entry name: (identifier) @name value: (function_expression)) @definition.function

(type_alias name: (identifier) @name) @definition.type
(type_function name: (identifier) @name) @definition.type
(declare_extern name: (identifier) @name) @definition.class
(declare_global name: (identifier) @name) @definition.constant

(call callee: [(identifier) @name (field name: (identifier) @name)] . [(arguments) (string) (table)]) @reference.call
(call (method_name) @name) @reference.call
(instantiation callee: [(identifier) @name (field name: (identifier) @name)]) @reference.call
(type_name name: (identifier) @name) @reference.type
(declare_extern parent: (identifier) @name) @reference.class
