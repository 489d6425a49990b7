[(identifier) (identifier_dollar_escaped)] @identifier
((type_identifier) @identifier (#set! as type))
[
  (label) @label
  (library_name) @label
  (part_of_directive) @label
  (typed_identifier (identifier) @label)
  (record_type_field (identifier) @label)
  (break_statement (identifier) @label)
  (continue_statement (identifier) @label)
]
(cascade_selector (identifier) @member)
(object_pattern . (type_identifier) @type (identifier) @used)

(selector (argument_part (arguments) @arguments)) @bareArguments
(cascade_section (argument_part (arguments) @arguments) @bareArguments)
(new_expression (_) @callee . (arguments) @arguments) @call
(const_object_expression (_) @callee . (arguments) @arguments) @call
(annotation name: (_) @callee (arguments) @arguments)
(initializer_list_entry (_) @callee . (arguments) @arguments)
(redirection (identifier) @callee . (arguments) @arguments)
([(redirection (this) @callee . (arguments) @arguments) (enum_constant name: (_) @callee . (argument_part (arguments) @arguments))]
  (#set! callsConstructor))

[
  (additive_expression (_) @operand . (additive_operator) @operator)
  (multiplicative_expression (_) @operand . (multiplicative_operator) @operator)
  (relational_expression (_) @operand . (relational_operator) @operator)
  (shift_expression (_) @operand . (shift_operator) @operator)
  (bitwise_and_expression (_) @operand . "&" @operator)
  (bitwise_or_expression (_) @operand . "|" @operator)
  (bitwise_xor_expression (_) @operand . "^" @operator)
  (assignment_expression left: (_) @operand operator: _ @operator)
  (unary_expression (prefix_operator) @operator (_) @operand .)
]
((equality_expression (_) @operand . (equality_operator) @operator . (_) @_right) (#not-eq? @_right "null"))
(((_) @operand . (selector (unconditional_assignable_selector (index_selector)))) (#set! operator "[]"))
((assignable_expression (_) @operand . (unconditional_assignable_selector (index_selector)) .) (#set! operator "[]="))
((_ "in" (_) @operand .) (#set! operator for))

(type_cast_expression (type_cast (type_identifier) @type)) @cast
(superclass (type_identifier) @base)
(mixins (type_identifier) @base)
(interfaces (type_identifier) @base)
(mixin_declaration (type_identifier) @base)
((extension_declaration class: (type_identifier) @base) (#set! noInheritsEdge))
(extension_declaration name: (_) class: (type_identifier) @type body: (_ (method_signature (_ name: (_) @field))) (#set! extends))

(formal_parameter (type_identifier)? @type (identifier) @parameter)
([
  (constructor_signature . (identifier) @type (identifier) @field)
  (constant_constructor_signature (identifier) @type (identifier) @field)
  (factory_constructor_signature (identifier) @type (identifier) @field)
  (redirecting_factory_constructor_signature (identifier) @type (identifier) @field)
] (#set! constructs))
; Flutter's `State<T>` has its `T` as `widget`.
((superclass "extends" @field (type_identifier) @_base (type_arguments (type_identifier) @type))
  (#match? @_base "State$") (#set! name widget))
((enum_constant name: (_) @field) (#set! enumerator))
((type_parameter . (type_identifier) @variable (type_bound (type_identifier) @type)?) (#set! hoisted) (#set! local))
(declaration (type_identifier) @type (initialized_identifier_list (initialized_identifier . (identifier) @field)))
[
  (initialized_identifier . (identifier) @variable (_)? @value .)
  (static_final_declaration . (identifier) @variable (_) @value .)
  (initialized_variable_definition (type_identifier)? @type name: (_) @variable)
  (initialized_variable_definition (type_identifier)? @type name: (_) @variable (_) @value .)
  (catch_parameters (identifier) @variable)
  (variable_pattern (type_identifier)? @type (identifier) @variable)
  (pattern_variable_declaration (_ (constant_pattern (identifier) @variable)))
  (for_loop_parts (_ (constant_pattern (identifier) @variable)))
]
((_ (type_identifier)? @type name: (_) @variable . "in" (_) @value .) (#set! element))

((import_specification (configurable_uri) @module . (combinator)) (#set! wildcard))
((import_specification (configurable_uri) @module .) (#set! wildcard))
(import_specification (configurable_uri) @module . (identifier) @variable)
((library_export (configurable_uri) @module) (#set! wildcard))
([(part_directive (uri) @module) (part_of_directive (uri) @module)] (#set! wildcard))
