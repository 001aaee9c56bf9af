; Capture names are Neovim's. Where two patterns match a node, the later one wins.

; Names

(identifier) @variable

((identifier) @constant
  (#match? @constant "^[A-Z][A-Z0-9_]+$"))

((identifier) @variable.builtin
  (#any-of? @variable.builtin "self" "_G" "_VERSION" "_RUNTIME" "_LUAU"))

(parameters (binding name: (identifier) @variable.parameter))
(named_type name: (identifier) @variable.parameter)
(varargs) @variable.parameter.builtin

((field owner: (identifier) @module.builtin)
  (#any-of? @module.builtin
    "bit32" "buffer" "coroutine" "debug" "math" "os" "string" "table" "utf8" "vector"))

(field name: (identifier) @variable.member)
(named_entry name: (identifier) @variable.member)
(property_type name: (identifier) @variable.member)

; Functions

(local_function name: (identifier) @function)
(function_name (identifier) @function .)
(function_name (method_name) @function.method)
(declare_function name: (identifier) @function)
(declare_method name: (identifier) @function.method)

(call callee: (identifier) @function.call . [(arguments) (string) (table)])
(call callee: (field name: (identifier) @function.call) . [(arguments) (string) (table)])
(instantiation callee: (identifier) @function.call)
(instantiation callee: (field name: (identifier) @function.call))
(call (method_name) @function.method.call)

((call callee: (identifier) @function.builtin . [(arguments) (string) (table)])
  (#any-of? @function.builtin
    "assert" "error" "getmetatable" "ipairs" "newproxy" "next" "pairs" "pcall" "print" "rawequal" "rawget" "rawlen"
    "rawset" "require" "select" "setmetatable" "tonumber" "tostring" "type" "typeof" "unpack" "xpcall"))

(attribute) @attribute
(listed_attribute name: (identifier) @attribute)

; Types

(type_name name: (identifier) @type)
(type_name module: (identifier) @module)
(generic name: (identifier) @type)
(generic_pack name: (identifier) @type)
(declare_extern parent: (identifier) @type)

((type_name !module name: (identifier) @type.builtin)
  (#any-of? @type.builtin
    "any" "boolean" "buffer" "never" "number" "string" "thread" "unknown" "vector"))

(type_alias name: (identifier) @type.definition)
(type_function name: (identifier) @type.definition)
(declare_extern name: (identifier) @type.definition)

; Literals and comments

(nil) @constant.builtin
[(true) (false)] @boolean
(number) @number
[(string) (string_content) "`"] @string
(shebang) @keyword.directive
(comment) @comment @spell

((comment) @comment.documentation
  (#match? @comment.documentation "^---"))

((comment) @keyword.directive
  (#match? @keyword.directive "^--!"))

; Keywords

["local" "const" "do" "end" "in" "declare"] @keyword
["type" "typeof" "extern" "class" "extends" "with"] @keyword.type
["export" (access)] @keyword.modifier
"function" @keyword.function
"return" @keyword.return
["and" "or" "not"] @keyword.operator
["while" "for" "repeat" "until" (break_statement) (continue_statement)] @keyword.repeat

(if_statement ["if" "then" "elseif" "else" "end"] @keyword.conditional)
(if_expression ["if" "then" "elseif" "else"] @keyword.conditional.ternary)
(while_statement ["do" "end"] @keyword.repeat)
(numeric_for ["do" "end"] @keyword.repeat)
(generic_for ["in" "do" "end"] @keyword.repeat)
(local_function "end" @keyword.function)
(function_declaration "end" @keyword.function)
(function_expression "end" @keyword.function)
(type_function "end" @keyword.function)

; Operators and punctuation

[
  "+" "-" "*" "/" "//" "%" "^" ".." "#"
  "==" "~=" "<" "<=" ">" ">="
  "=" "+=" "-=" "*=" "/=" "//=" "%=" "^=" "..="
  "::" "->" "|" "&" "?" "..."
] @operator

["," ";" "." ":"] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "@["] @punctuation.bracket
(generics ["<" ">"] @punctuation.bracket)
(type_arguments ["<" "<<" ">"] @punctuation.bracket)
(interpolation ["{" "}"] @punctuation.special)
