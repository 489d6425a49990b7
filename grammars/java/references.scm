(package_declaration [(identifier) (scoped_identifier)] @package)
[(lambda_expression) @scope (enum_constant body: (_) @scope)]

(identifier) @identifier
((type_identifier) @identifier (#set! as type))
[(labeled_statement . (_) @label) (break_statement (_) @label) (continue_statement (_) @label)]
((annotation name: (_) @type arguments: (_ (element_value_pair key: (_) @used))) (#set! as function))
((annotation name: (_) @type arguments: (_ . (expression) @used)) (#set! as implicit) (#set! name value))

(method_invocation name: (_) @callee arguments: (_) @arguments) @call
((object_creation_expression type: (_) @callee arguments: (_) @arguments) @call (#set! constructs))
(explicit_constructor_invocation constructor: (super) @callee arguments: (_) @arguments)
((explicit_constructor_invocation constructor: (this) @callee arguments: (_) @arguments) (#set! callsConstructor))
((enum_constant name: (_) @callee arguments: (_) @arguments) (#set! callsConstructor) (#set! as indirect))
((method_reference "::" (identifier) @used) (#set! as function))
((method_reference . (_) @callee "new") (#set! as indirect))
((enhanced_for_statement value: (_) @operand) (#set! operator for))
((resource value: (_) @operand) (#set! operator try))
(object_creation_expression type: (_) @type (class_body (method_declaration name: (_) @override)))
(enum_constant body: (_ (method_declaration name: (_) @override)))
((array_creation_expression type: (_) @type) @cast (#set! list))
((ternary_expression consequence: (_) @value) @cast (#not-eq? @value "null"))
(ternary_expression consequence: (null_literal) alternative: (_) @value) @cast
(binary_expression left: (_) @value operator: ["+" "-" "*" "/" "%"] right: (_) @rightValue) @cast
((method_invocation object: (string_literal) @cast) (#set! type String))
((method_invocation object: (class_literal) @cast) (#set! type Class))
(unary_expression operator: ["-" "+" "~"] operand: (_) @value) @cast
([(binary_expression operator: ["==" "!=" "<" ">" "<=" ">=" "&&" "||"]) (instanceof_expression)] @cast (#set! type boolean))
(cast_expression type: (_) @type) @cast
(superclass (_) @base)
(super_interfaces (type_list (_) @base))
(extends_interfaces (type_list (_) @base))

(formal_parameter type: (_) @type name: (_) @parameter)
((spread_parameter (_) @type . (variable_declarator name: (_) @parameter)) (#set! variadic))
((enum_constant name: (_) @field) (#set! enumerator))
(constant_declaration type: (_) @type declarator: (_ name: (_) @field))
[(type_pattern (_) @type (identifier) @variable) (record_pattern_component (_) @type (identifier) @variable)]
(lambda_expression parameters: [(identifier) @parameter (inferred_parameters (_) @parameter)])
((type_parameter (type_identifier) @parameter (type_bound)? @type) (#set! hoisted))
(local_variable_declaration type: (_) @type declarator: (_ name: (_) @variable value: (_)? @value))
(field_declaration type: (_) @type declarator: (_ name: (_) @field))
((record_declaration parameters: (_ (formal_parameter type: (_) @type name: (_) @field))) (#set! accessor))
(resource type: (_) @type name: (_) @variable value: (_) @value)
(catch_formal_parameter (catch_type) @type name: (_) @variable)
(instanceof_expression right: (_) @type name: (_) @variable)
((enhanced_for_statement type: (_) @type name: (_) @variable value: (_) @value) (#set! element))

(import_declaration (scoped_identifier) @paths .)
((import_declaration (_) @paths . (asterisk)) (#set! wildcard))
