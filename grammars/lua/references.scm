(identifier) @identifier
(function_call name: (_) @callee) @call
[(function_declaration name: (_) @label) (goto_statement (identifier) @label) (label_statement (identifier) @label) (attribute (identifier) @label)]
((bracket_index_expression table: (_) @value field: (string) @used) (#set! as implicit))

(table_constructor) @object
(field name: (identifier) @field value: (_) @value)
(field "[" name: (identifier) @used)
; A table has the members of its metatable's `__index`, which by custom is the metatable itself.
((field name: (identifier) @_key value: [(identifier) (dot_index_expression)] @spread) (#eq? @_key "__index"))
; An instance is known by its metatable, and a module or a class, whose name has a capital, by its own members.
((function_call name: (identifier) @_setter arguments: (_ . (_) @_table . (_) @value)) @cast
  (#eq? @_setter "setmetatable")
  (#not-match? @_table "^[A-Z]"))
((function_call name: (identifier) @_setter arguments: (_ . (identifier) @value)) @cast
  (#eq? @_setter "setmetatable")
  (#match? @value "^[A-Z]"))
((function_call name: (identifier) @operator arguments: (_ . (_) . (_) @operand)) (#eq? @operator "setmetatable"))
((function_call name: (identifier) @operator arguments: (_ . (_) @operand)) (#any-of? @operator "tostring" "print" "pairs"))
(binary_expression left: (_) @operand ["+" "-" "*" "/" "//" "%" "^" ".." "==" "~=" "<" "<=" ">" ">="] @operator)
((unary_expression "#" operand: (_) @operand) (#set! operator "#"))
((unary_expression "-" operand: (_) @operand) (#set! operator negate))

(parameters name: (_) @parameter)
[(for_numeric_clause name: (_) @variable) (for_generic_clause (variable_list name: (_) @variable))]
(variable_declaration [(variable_list name: (_) @variable) (assignment_statement (variable_list name: (_) @variable))])
(variable_declaration (assignment_statement (variable_list . name: (_) @variable) (expression_list . value: (_) @value)))
(chunk (assignment_statement (variable_list . name: [(identifier) @variable (dot_index_expression field: (_) @variable)]) (expression_list . value: (_) @value)))
(return_statement (expression_list . [(identifier) (function_call) (table_constructor)] @returned))

((function_call name: (identifier) @_loader arguments: (_ . (string) @module)) @call (#eq? @_loader "require"))
((function_call name: (identifier) arguments: (_ . (identifier) @_loader . (string) @module)) (#eq? @_loader "require"))
((chunk (return_statement (expression_list . (_) @export @value))) (#set! name default))
