[
  (do_statement)
  (if_statement)
  (while_statement)
  (repeat_statement)
  (numeric_for)
  (generic_for)
  (local_function)
  (function_declaration)
  (function_expression)
  (type_function)
  (declare_extern)
  (parameters)
  (arguments)
  (group)
  (table)
  (table_type)
  (type_list)
  (group_type)
] @indent.begin

; A block that is still being typed.
(ERROR ["then" "do" "repeat" "function" "{" "("]) @indent.begin

["end" "until" ")" "}"] @indent.branch @indent.end

(if_statement ["elseif" "else"] @indent.branch)

[(comment) (string)] @indent.auto
