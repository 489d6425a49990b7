(command command_name: (command_name) @callee)
(command command_name: (command_name_expr (path_command_name . (path_command_name_token) @callee .)))
(invokation_expression . (variable) @operand (member_name (simple_name) @callee))
(invokation_expression . (type_literal (type_spec) @operand) (member_name (simple_name) @callee))
((invokation_expression . [(member_access) (invokation_expression) (element_access) (parenthesized_expression)] (member_name (simple_name) @used))
  (#set! ofUnknown)
  (#set! as call))
((member_access . (variable) @value (member_name (simple_name) @used)) (#eq? @value "$this"))
((type_identifier) @identifier (#set! as type))
(class_statement (simple_name) (simple_name) @base)

; A command such as `Set-Alias` or `Mock` may be given a function's name.
((generic_token) @used (#match? @used "^\\w+-\\w+$") (#set! as function))
