(simple_identifier) @identifier
((type_identifier) @identifier (#set! as type))
[
  (import_declaration (identifier) @label)
  (value_argument_label) @label
  (tuple_expression name: (_) @label)
  (tuple_type_item (simple_identifier) @label)
  (enum_type_parameters (simple_identifier) @label)
  (call_suffix name: (_) @label)
]
[(attribute (simple_identifier) @label . ":") (pattern (simple_identifier) @label . ":")]
(prefix_expression "." target: (simple_identifier) @member)
(pattern "." . (simple_identifier) @member)
((navigation_expression target: (key_path_expression) @_root suffix: (_ suffix: (_) @used)) (#eq? @_root "\\") (#set! ofUnknown))

(call_expression . (_) @callee (call_suffix (value_arguments "(") @arguments . (lambda_literal)? @trailing)) @call
(call_expression . (_) @callee (call_suffix . (lambda_literal) @trailing)) @call
((constructor_expression constructed_type: (_) @callee (constructor_suffix (value_arguments)? @arguments (lambda_literal)? @trailing)) @call
  (#set! constructs))
(macro_invocation (simple_identifier) @used (#set! as call))

((call_expression . (_) @operand (call_suffix (value_arguments "[") @arguments)) (#set! operator "[]"))
((call_expression . (_) @value (call_suffix (value_arguments "["))) @cast (#set! element))
((_ lhs: (_) @operand op: _ @operator rhs: (_) @rightOperand) (#not-eq? @rightOperand "nil") (#set! static))
([
  (assignment target: (_) @operand operator: _ @operator result: (_) @rightOperand)
  (prefix_expression operation: ["-" (bang) (custom_operator)] @operator target: (_) @operand)
] (#set! static))
((for_statement collection: (_) @operand) (#set! operator for))

((type_annotation) @type . value: (_) @expected)
(assignment target: (_) @value result: (_) @expected)
(equality_expression lhs: (_) @value rhs: (_) @expected)
(nil_coalescing_expression value: (_) @value if_nil: (_) @expected)
(switch_statement expr: (_) @value (switch_entry (switch_pattern) @expected))
((parameter ":" . (_) @type) . default_value: (_) @expected)
((array_literal element: (_) @expected) @value (#set! inferred) (#set! element))
([(_ if_true: (_) @expected) (_ if_false: (_) @expected)] @value (#set! inferred))
(control_transfer_statement result: (_) @expected)
[(function_body (statements . (_) @expected .)) (computed_property (statements . (_) @expected .))]
(as_expression (as_operator) . (_) @type) @cast
(inheritance_specifier inherits_from: (_) @base)
((typealias_declaration "=" . (user_type) @base) (#set! noInheritsEdge))

((parameter external_name: (_)? @label name: (simple_identifier) @parameter ":" (_) @type .) . "="? @default)
((parameter external_name: (_)? @label name: (simple_identifier) @parameter (_) @type . "...") (#set! variadic))
((enum_entry name: (_) @field) (#set! enumerator))
((type_parameter (type_identifier) @variable (user_type)? @type) (#set! hoisted) (#set! local))
(property_declaration name: (pattern (simple_identifier) @variable) . (type_annotation)? @type . value: (_)? @value)
(protocol_property_declaration name: (pattern (simple_identifier) @variable) (type_annotation) @type)
(pattern bound_identifier: (_) @variable)
(pattern (pattern . (simple_identifier) @variable .))
((for_statement item: (pattern bound_identifier: (_) @variable) collection: (_) @value) (#set! element))
(_ bound_identifier: (_) @variable . (type_annotation)? @type . "=" . (_) @value)
(lambda_parameter name: (simple_identifier) @variable (user_type)? @type)
((call_expression
  . (navigation_expression target: (_) @value suffix: (_ suffix: (_) @_method))
  (call_suffix . (lambda_literal "{" @variable)))
  (#match? @_method "^(forEach|map|compactMap|flatMap|filter|first|contains|allSatisfy|sorted)$")
  (#set! name "$0") (#set! element))
(capture_list_item name: (_) @variable value: (_) @value)
([(computed_setter (simple_identifier) @variable) (willset_clause (simple_identifier) @variable) (didset_clause (simple_identifier) @variable)]
  (#set! local))
((catch_block . (catch_keyword) @variable . (statements)) (#set! name error))
