(package_clause (_) @package)
(function_type) @scope

((source_file (comment) @constraint) (#match? @constraint "^//go:build "))

(identifier) @identifier
(selector_expression field: (_) @identifier)
((type_identifier) @identifier (#set! as type))
((composite_literal type: [(type_identifier) (qualified_type)] @type body: (_ (keyed_element . (_ (identifier) @used))))
  (#set! as implicit))
((keyed_element . (literal_element (identifier) @used)) (#set! as key))

(call_expression function: (_) @callee) @call
; With one argument, the call of a generic function has the shape of a conversion.
(type_conversion_expression type: (generic_type type: (_) @callee)) @call
((call_expression function: (identifier) @_maker arguments: (_ . (_) @type)) @cast (#any-of? @_maker "make" "new"))
([
  (slice_type (struct_type) @object)
  (map_type value: (struct_type) @object)
  (pointer_type (struct_type) @object)
  (composite_literal type: (struct_type) @object)
  (var_spec type: (struct_type) @object)
  (field_declaration type: (struct_type) @object)
])
(composite_literal type: (_) @type) @cast
(type_assertion_expression type: (_) @type) @cast
(field_declaration !name type: (_) @base)
(type_elem . [(type_identifier) (qualified_type)] @base .)
((type_alias type: (_) @base) (#set! noInheritsEdge))
((type_spec type: [(slice_type) (map_type) (type_identifier) (qualified_type)] @base) (#set! noInheritsEdge))

(parameter_declaration name: (_) @parameter type: (_) @type)
((variadic_parameter_declaration name: (_) @parameter type: (_) @type) (#set! variadic))
((type_parameter_declaration name: (_) @parameter) (#set! hoisted))
(const_spec name: (_) @variable)
(range_clause left: (_ (identifier) @variable))
(receive_statement left: (_ (identifier) @variable))
(field_declaration name: (_) @field type: (_) @type)
(var_spec name: (_) @variable type: (_)? @type value: (_)? @value)
; Of several results, only the first one's type is followed.
((short_var_declaration left: (_) @variable right: (_) @value) (#set! nameList))
((range_clause left: (_ (_) . (identifier) @variable) right: (_) @value) (#set! element))
(type_switch_statement alias: (_) @variable)

(import_spec name: (package_identifier) @variable path: (_) @module)
((import_spec !name path: (_) @module) (#set! bindsModuleName))
((import_spec name: (dot) path: (_) @module) (#set! wildcard))
