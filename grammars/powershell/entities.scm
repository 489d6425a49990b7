((comment) @directive (#match? @directive "^#([Rr]equires|(end)?region)\\b"))
((comment) @comment (#not-match? @comment "^#([Rr]equires|(end)?region)\\b"))
(script_block_expression) @local

(function_statement (function_name) @name "{" @body) @definition.function
(function_statement (function_name) @name (function_parameter_declaration (parameter_list) @parameters))
(function_statement (function_name) @name (script_block (param_block (parameter_list) @parameters)))
; Help may also open the function's body.
((function_statement (function_name) @name (comment) @doc) (#match? @doc "\\.(SYNOPSIS|DESCRIPTION|[Ss]ynopsis|[Dd]escription)\\b"))

(class_statement . (simple_name) @name "{" @body) @definition.class
(enum_statement (simple_name) @name "{" @body) @definition.enum
(class_method_definition (simple_name) @name "{" @body) @definition.method
(class_method_definition (type_literal (type_spec) @return) (simple_name) @name)
(class_method_definition (simple_name) @name (class_method_parameter_list) @parameters)
(class_property_definition (variable) @name) @definition.property
[(class_method_definition (attribute) @decorator) (class_property_definition (attribute (attribute_name)) @decorator)]
