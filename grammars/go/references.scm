(package_clause (_) @package)
(function_type) @scope

(call_expression function: (_) @callee) @call
(composite_literal type: (_) @type) @cast
(type_assertion_expression type: (_) @type) @cast
(field_declaration !name type: (_) @base)
(type_elem . [(type_identifier) (qualified_type)] @base .)
((type_alias type: (_) @base) (#set! noInheritsEdge))
((type_spec type: [(slice_type) (map_type) (type_identifier) (qualified_type)] @base) (#set! noInheritsEdge))

(parameter_declaration name: (_) @parameter type: (_) @type)
(variadic_parameter_declaration name: (_) @parameter)
(field_declaration name: (_) @field type: (_) @type)
(var_spec name: (_) @variable type: (_)? @type value: (_)? @value)
; Of several results, only the first one's type is followed.
((short_var_declaration left: (_) @variable right: (_) @value) (#set! nameList))
((range_clause left: (_ (_) . (identifier) @variable) right: (_) @value) (#set! element))
(type_switch_statement alias: (_) @variable)

(import_spec name: (package_identifier) @variable path: (_) @module)
((import_spec !name path: (_) @module) (#set! bindsModuleName))
((import_spec name: (dot) path: (_) @module) (#set! wildcard))
