; The rest is in ../ecmascript.

(object_type) @object
[(function_type) (call_signature)] @scope

((type_identifier) @identifier (#set! as type))
[(index_signature name: (_) @label) (type_predicate name: (_) @label) (tuple_type (_ name: (_) @label))]
((mapped_type_clause name: (_) @variable) (#set! local))

(extends_clause value: (_) @base)
(implements_clause (_) @base)
(extends_type_clause type: (_) @base)
((type_alias_declaration value: [(object_type) (type_identifier) (generic_type) (nested_type_identifier)] @base) (#set! noInheritsEdge))
((type_alias_declaration value: (intersection_type [(intersection_type (_) @base) (_) @base])) (#set! noInheritsEdge))
(as_expression . (_) @value . (_)? @type) @cast
(satisfies_expression . (_) @value) @cast

; An object's methods implement those of the type that it is declared to have.
(variable_declarator type: (_) @type value: (object [(method_definition name: (_) @override) (pair key: (_) @override)]))
(public_field_definition type: (_) @type value: (object [(method_definition name: (_) @override) (pair key: (_) @override)]))
(satisfies_expression (object [(method_definition name: (_) @override) (pair key: (_) @override)]) (_) @type)
(as_expression (object [(method_definition name: (_) @override) (pair key: (_) @override)]) (_) @type)
(function_declaration
  return_type: (_) @type
  body: (_ (return_statement (object [(method_definition name: (_) @override) (pair key: (_) @override)]))))
(arrow_function
  return_type: (_) @type
  body: (parenthesized_expression (object [(method_definition name: (_) @override) (pair key: (_) @override)])))

(variable_declarator name: (identifier) @variable type: (_)? @type value: (_)? @value)
(assignment_expression "using" left: (identifier) @variable right: (_) @value)
(public_field_definition name: (_) @field type: (_)? @type value: (_)? @value)
(property_signature name: (_) @field type: (_) @type)
((property_signature name: (_) @field "?") (#set! suffix "?"))
((enum_body [name: (_) @field (enum_assignment name: (_) @field)]) (#set! enumerator))
(required_parameter pattern: (identifier) @parameter type: (_)? @type)
(optional_parameter pattern: (identifier) @parameter type: (_)? @type)
((required_parameter pattern: (object_pattern (shorthand_property_identifier_pattern) @parameter) type: (_)? @type) (#set! member))
((required_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @field type: (_) @type) (#set! instanceField))
((type_parameter name: (_) @parameter constraint: (_)? @type) (#set! hoisted))
(import_require_clause (identifier) @variable source: (_) @module)

; A callback's first parameter is what the promise holds, or an item of the collection.
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function [parameter: (_) @parameter parameters: (_ . (required_parameter pattern: (identifier) @parameter))])))
  (#eq? @_method "then"))
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function parameters: (_ . (required_parameter pattern: (object_pattern (shorthand_property_identifier_pattern) @parameter))))))
  (#eq? @_method "then")
  (#set! member))
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function [parameter: (_) @parameter parameters: (_ . (required_parameter pattern: (identifier) @parameter))])))
  (#any-of? @_method "forEach" "map" "flatMap" "filter" "find" "findIndex" "some" "every")
  (#set! element))
