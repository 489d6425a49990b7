; The rest is in ../ecmascript.

(object_type) @object
[(function_type) (call_signature)] @scope

(extends_clause value: (_) @base)
(implements_clause (_) @base)
(extends_type_clause type: (_) @base)
((type_alias_declaration value: [(object_type) (type_identifier) (generic_type) (nested_type_identifier)] @base) (#set! noInheritsEdge))
((type_alias_declaration value: (intersection_type [(intersection_type (_) @base) (_) @base])) (#set! noInheritsEdge))
(as_expression . (_) @value . (_)? @type) @cast
(satisfies_expression . (_) @value) @cast

(variable_declarator name: (identifier) @variable type: (_)? @type value: (_)? @value)
(public_field_definition name: (_) @field type: (_)? @type value: (_)? @value)
(property_signature name: (_) @field type: (_) @type)
(required_parameter pattern: (identifier) @parameter type: (_)? @type)
(optional_parameter pattern: (identifier) @parameter type: (_)? @type)
((required_parameter pattern: (object_pattern (shorthand_property_identifier_pattern) @parameter) type: (_)? @type) (#set! member))
((required_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @field type: (_) @type) (#set! instanceField))
((type_parameter name: (_) @parameter constraint: (_)? @type) (#set! hoisted))
(import_require_clause (identifier) @variable source: (_) @module)
