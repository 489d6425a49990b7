(closure_expression) @scope

(identifier) @identifier
(field_expression field: (field_identifier) @identifier)
((type_identifier) @identifier (#set! as type))
[(lifetime (_) @label) (label (_) @label) (mod_item name: (_) @label) (attribute . (identifier) @label)]
((enum_variant name: (_) @field) (#set! enumerator))

(binary_expression left: (_) @operand operator: _ @operator)
(compound_assignment_expr left: (_) @operand operator: _ @operator)
((unary_expression "-" (_) @operand) (#set! operator negate))
(unary_expression ["*" "!"] @operator (_) @rightOperand)
((index_expression . (_) @operand) (#set! operator "[]"))
((for_expression value: (_) @operand) (#set! operator for))
((await_expression (_) @operand) (#set! operator await))

(call_expression function: (_) @callee) @call
(macro_invocation macro: (_) @callee)
; A macro's arguments are mere tokens.
(token_tree (token_tree . "(") @bareArguments)
; A format string captures the names in its braces.
((macro_invocation macro: (_) @_macro (token_tree [(string_literal) (raw_string_literal)] @rawText))
  (#match? @_macro "(^|::)(e?print(ln)?|write(ln)?|format(_args)?|panic|todo|unreachable|unimplemented|(debug_)?assert\\w*|trace|debug|info|warn|error|anyhow|bail|ensure)$")
  (#set! token "\\{\\{|(?:\\{|(?<=\\{\\w*:[^{}]*)(?=\\w+\\$))(?<name>[A-Za-z_]\\w*)(?=[:}$])"))
(struct_expression name: (_) @type) @cast
((struct_expression name: (_) @type body: (_ (field_initializer field: (_) @used))) (#set! as implicit))
(impl_item trait: (_) @base)
(trait_item bounds: (_ [(type_identifier) (scoped_type_identifier) (generic_type)] @base))
((type_item type: (_) @base) (#set! noInheritsEdge))

(parameter pattern: (identifier) @parameter type: (_) @type)
(closure_parameters (identifier) @parameter)
((type_parameter name: (_) @parameter bounds: (_)? @type) (#set! hoisted))
((where_predicate left: (type_identifier) @parameter bounds: (_) @type) (#set! hoisted))
(field_declaration name: (_) @field type: (_) @type)
(let_declaration pattern: (identifier) @variable type: (_)? @type value: (_)? @value)
(static_item name: (_) @variable type: (_) @type)
(const_item name: (_) @variable type: (_) @type)
(shorthand_field_identifier) @variable
; In a pattern, a capitalised name is a constant or a variant.
([
  (tuple_pattern (identifier) @variable)
  (tuple_struct_pattern type: (_) (identifier) @variable)
  (slice_pattern (identifier) @variable)
  (ref_pattern (identifier) @variable)
  (mut_pattern (identifier) @variable)
  (reference_pattern (identifier) @variable)
  (captured_pattern . (identifier) @variable)
  (field_pattern pattern: (identifier) @variable)
  (match_pattern . (identifier) @variable)
] (#match? @variable "^[a-z_]"))
((let_condition pattern: (tuple_struct_pattern type: (_) . (identifier) @variable .) value: (_) @value) (#set! element))
((for_expression pattern: (identifier) @variable value: (_) @value) (#set! element))

(use_declaration argument: (_) @paths)
(mod_item name: (_) @module !body)
(mod_item body: (declaration_list (mod_item name: (_) @variable @module !body)))
((attribute_item (attribute (identifier) @_attribute value: (string_literal) @module))
  .
  (mod_item name: (_) @variable !body)
  (#eq? @_attribute "path"))
