((package_clause name: (_) @package) (#set! nested))
[(case_clause) (for_expression)] @scope

(identifier) @identifier
((type_identifier) @identifier (#set! as type))
[(access_qualifier) @label (interpolated_string_expression interpolator: (_) @label)]
(arguments (assignment_expression left: (identifier) @label))

(call_expression
  function: [(identifier) @callee (field_expression field: (identifier)) @callee (generic_function function: (_) @callee)]
  arguments: [(arguments) @arguments (block) @trailing (case_block) @trailing (colon_argument) @trailing]
  (#not-eq? @callee "this")) @call
(call_expression function: (field_expression value: (_) @operand field: (operator_identifier) @callee) arguments: (arguments) @arguments) @call
((infix_expression left: (_) @operand operator: (_) @callee right: (_) @rightOperand) @call (#not-match? @callee ":$"))
((infix_expression left: (_) @rightOperand operator: (_) @callee right: (_) @operand) @call (#match? @callee ":$"))
((instance_expression
  . [(type_identifier) @callee (stable_type_identifier) @callee (generic_type type: (_) @callee)]
  arguments: (_)? @arguments) @call
  (#set! constructs) (#set! ofClass))
((call_expression function: (identifier) @callee arguments: (_) @arguments) (#eq? @callee "this") (#set! callsConstructor))
((extends_clause . type: [(type_identifier) @callee (generic_type type: (_) @callee)] . arguments: (_) @arguments) (#set! constructs) (#set! ofClass))

(prefix_expression ["-" "+" "!" "~"] @operator (_) @operand)
((assignment_expression left: (call_expression function: (_) @operand)) (#set! operator update))
((enumerator "<-" . (_) @operand) (#set! operator for))
((case_class_pattern type: (_) @operand) (#set! operator case))

; A further list of arguments belongs to the same call.
(call_expression function: (call_expression) @value) @cast
(generic_function function: (_) @value) @cast
(ascription_expression (_) @type .) @cast
(function_definition body: (_) @returned)
(extends_clause type: (_) @base)
((self_type (identifier) . (_) @base) (#set! noInheritsEdge))
((type_definition type: (_) @base) (#set! noInheritsEdge))
(instance_expression . (_) @type (template_body (function_definition name: (_) @override)))

(parameter name: (_) @parameter type: (_) @type default_value: (_)? @default)
((parameter name: (_) @parameter type: (repeated_parameter_type type: (_) @type)) (#set! variadic))
(class_parameter name: (_) @parameter @field type: (_) @type default_value: (_)? @default)
((class_parameter name: (_) @parameter @field type: (repeated_parameter_type type: (_) @type)) (#set! variadic))
(parameters ["implicit" "using"] @default (parameter name: (_) @parameter type: (_) @type))
(class_parameters ["implicit" "using"] @default (class_parameter name: (_) @parameter @field type: (_) @type))
((parameters) . (parameters "(" @default (parameter name: (_) @parameter type: (_) @type)))
((class_definition
  (modifiers) @_modifiers
  class_parameters: (_ . (class_parameter type: (_) @type))
  body: (_ (function_definition name: (_) @field)))
  (#match? @_modifiers "implicit") (#set! extends))
((simple_enum_case name: (_) @field) (#set! enumerator))
((object_definition name: (_) @field) (#set! enumerator))
((self_type . (identifier) @field) (#set! enumerator))
([
  (type_parameters name: (identifier) @variable)
  (covariant_type_parameter name: (identifier) @variable)
  (contravariant_type_parameter name: (identifier) @variable)
] (#set! hoisted) (#set! local))
[
  (val_definition pattern: (identifier) @variable type: (_)? @type value: (_) @value)
  (var_definition pattern: (identifier) @variable type: (_)? @type value: (_) @value)
  (val_declaration name: (_) @variable type: (_) @type)
  (lambda_expression parameters: (identifier) @variable)
  (binding name: (_) @variable type: (_)? @type)
  (typed_pattern pattern: (identifier) @variable type: (_) @type)
  (capture_pattern name: (_) @variable)
  (identifiers (identifier) @variable)
  (enumerator . (identifier) @variable "=" . (_) @value)
  (colon_argument lambda_start: (identifier) @variable)
]
((enumerator . (identifier) @variable "<-" . (_) @value) (#set! element))
((call_expression
  function: (field_expression value: (_) @value field: (_) @_method)
  arguments: [
    (arguments . (field_expression value: (wildcard) @cast))
    (_ . (lambda_expression parameters: (identifier) @variable))
  ])
  (#match? @_method "^(foreach|map|flatMap|filter|filterNot|find|exists|forall|count|(sort|group|min|max)By)$")
  (#set! element))
; In a pattern, a name that starts with a capital is a constant.
([
  (case_clause pattern: (identifier) @variable)
  (case_class_pattern pattern: (identifier) @variable)
  (tuple_pattern (identifier) @variable)
  (infix_pattern left: (identifier) @variable)
  (infix_pattern right: (identifier) @variable)
  (repeat_pattern pattern: (identifier) @variable)
] (#match? @variable "^[a-z_]"))

[(import_declaration) (export_declaration)] @paths
