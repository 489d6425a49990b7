; The rest is in ../c-family.

((namespace_identifier) @identifier (#set! as type))
[(field_initializer . (field_identifier) @identifier) (qualified_identifier name: (field_identifier) @identifier)]
[
  (function_declarator declarator: (qualified_identifier name: (_) @label))
  (destructor_name) @label
  (attribute name: (_) @label)
]
((field_designator (_) @used) (#set! ofUnknown))

((new_expression type: (_) @callee arguments: (_)? @arguments) @call (#set! constructs))
((compound_literal_expression type: (_) @callee value: (_) @arguments) @call (#set! constructs))
((declaration type: (_) @callee declarator: (init_declarator declarator: (identifier) value: [(argument_list) (initializer_list)] @arguments))
  (#set! constructs))
((compound_statement (declaration type: (_) @callee declarator: (identifier))) (#set! constructs) (#set! as implicit))
; The grammar takes `Lock lock(mutex);` for a prototype.
((compound_statement (declaration type: (_) @callee declarator: (function_declarator parameters: (_) @arguments))) (#set! constructs))
(compound_statement (declaration type: (_) @type declarator: (function_declarator declarator: (identifier) @variable)))
((field_initializer . (_) @callee . (_) @arguments) (#match? @callee "^[A-Z]|<"))
((call_expression
  function: (qualified_identifier name: (template_function name: (_) @_name arguments: (_ . (type_descriptor) @callee)))
  arguments: (_) @arguments)
  (#any-of? @_name "make_unique" "make_shared") (#set! constructs))
((call_expression function: [
  (template_function name: (_) @_name arguments: (_ . (type_descriptor) @type))
  (qualified_identifier name: (template_function name: (_) @_name arguments: (_ . (type_descriptor) @type)))
]) @cast (#match? @_name "_cast$|^make_(unique|shared)$"))
(cast_expression type: (_) @type) @cast

([
  (binary_expression left: (_) @operand operator: _ @operator right: (_) @rightOperand)
  (assignment_expression left: (_) @operand operator: _ @operator right: (_) @rightOperand)
] (#set! static))
[
  (unary_expression operator: _ @operator argument: (_) @operand)
  (update_expression operator: _ @operator argument: (_) @operand)
]
((subscript_expression argument: (_) @operand indices: (_) @arguments) (#set! operator "[]"))
((for_range_loop right: (_) @operand) (#set! operator for))

(base_class_clause [(type_identifier) (qualified_identifier) (template_type)] @base)
((alias_declaration type: (_) @base) (#set! noInheritsEdge))

(optional_parameter_declaration
  type: (_) @type
  declarator: [(identifier) @parameter (_ (identifier) @parameter)]
  default_value: (_) @default)
((parameter_declaration type: (primitive_type) @type declarator: [(pointer_declarator (identifier) @parameter) (abstract_pointer_declarator) @parameter])
  (#eq? @type "char") (#set! type "char*"))
(parameter_declaration type: (_) @type declarator: [(abstract_reference_declarator) (abstract_pointer_declarator)] @parameter)
((parameter_declaration type: (primitive_type) @type @parameter !declarator) (#set! name _))
((catch_clause parameters: (_ (_ type: (_) @type declarator: [(identifier) @variable (_ (identifier) @variable)]))) (#set! local))
((variadic_declarator (identifier) @parameter) (#set! variadic))
((parameter_list "..." @parameter) (#set! variadic))
([
  (type_parameter_declaration (type_identifier) @variable)
  (variadic_type_parameter_declaration (type_identifier) @variable)
  (optional_type_parameter_declaration name: (_) @variable)
  (reference_declarator (identifier) @variable)
  (structured_binding_declarator (identifier) @variable)
  (lambda_capture_initializer left: (_) @variable)
] (#set! local))
(declaration type: (_) @type declarator: [
  (identifier) @variable
  (pointer_declarator (identifier) @variable)
  (init_declarator declarator: [(identifier) @variable (_ (identifier) @variable)] value: (_) @value)
])
(field_declaration type: (_) @type declarator: (reference_declarator (field_identifier) @field))
((for_range_loop type: (_) @type declarator: [(identifier) @variable (_ (identifier) @variable)] right: (_) @value) (#set! element))
((enum_specifier ["class" "struct"] body: (_ (enumerator name: (_) @field))) (#set! enumerator))
