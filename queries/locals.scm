[
  (chunk)
  (do_statement)
  (while_statement)
  (repeat_statement)
  (numeric_for)
  (generic_for)
  (local_function)
  (function_declaration)
  (function_expression)
  (type_function)
  (declare_function)
  (declare_method)
  (type_alias)
  (function_type)
] @local.scope

(if_statement (block) @local.scope)

(local_declaration (binding name: (identifier) @local.definition.var))
(numeric_for (binding name: (identifier) @local.definition.var))
(generic_for (binding name: (identifier) @local.definition.var))
(parameters (binding name: (identifier) @local.definition.parameter))
(generic name: (identifier) @local.definition.type)
(generic . (generic_pack name: (identifier) @local.definition.type))

; These names belong to the scope around their declaration.

((local_function name: (identifier) @local.definition.function)
  (#set! definition.function.scope "parent"))

([
  (type_alias name: (identifier) @local.definition.type)
  (type_function name: (identifier) @local.definition.type)
]
  (#set! definition.type.scope "parent"))

(identifier) @local.reference
