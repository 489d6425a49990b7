((message_expression receiver: (_) @operand . method: (identifier) @callee) @call (#set! selector))
(message_expression method: (identifier) @label)
[(method_declaration (identifier) @label) (method_definition (identifier) @label) (property_attribute (identifier) @label)]
(class_declaration (identifier) @label)
; These give the value that they are sent to, or an instance of that class.
((message_expression receiver: (identifier) @type . method: (identifier) @_maker) @cast
  (#any-of? @_maker "alloc" "new")
  (#match? @type "^[A-Z]"))
((selector_expression) @rawText (#set! token "(?<owner>selector)\\s*\\(\\s*(?<name>[\\w:]+)") (#set! as function))

(method_parameter (method_type (type_name . (_) @type .)) (identifier) @parameter)
(method_parameter (method_type (type_name (type_identifier) @type)) (identifier) @parameter)
(method_parameter (identifier) @parameter)
((declaration type: (type_identifier) @type declarator: [
  (pointer_declarator declarator: (identifier) @variable)
  (init_declarator declarator: (pointer_declarator declarator: (identifier) @variable))
]) (#set! local))
(struct_declaration (type_identifier) @type (struct_declarator (pointer_declarator declarator: (identifier) @field)))
(block_literal) @scope

((class_implementation . (identifier) @variable) (#set! hidden))
(class_interface superclass: (_) @base)
(class_interface (parameterized_arguments (type_name (type_identifier) @base)))
(protocol_declaration (protocol_reference_list (identifier) @base))
