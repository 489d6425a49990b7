(namespace_declaration name: (_) @package)
(file_scoped_namespace_declaration name: (_) @package)
[(lambda_expression) (anonymous_method_expression) (query_expression) (switch_expression_arm)] @scope

(identifier) @identifier
((type/identifier) @used (#set! as type))
[
  (argument name: (_) @label)
  (attribute name: (identifier) @label)
  (attribute_argument . (identifier) @label . ":")
  (tuple_element name: (_) @label)
  (labeled_statement . (_) @label)
  (goto_statement "goto" . (identifier) @label)
]
(anonymous_object_creation_expression (identifier) @label . "=")
(delegate_declaration parameters: (_ (parameter name: (_) @label)))

; Initialisers and patterns name the members of another value.
(object_creation_expression (initializer_expression (assignment_expression left: (identifier) @used))) @value
(implicit_object_creation_expression (initializer_expression (assignment_expression left: (identifier) @used))) @value
(assignment_expression left: (_) @value right: (initializer_expression (assignment_expression left: (identifier) @used)))
(attribute (attribute_argument_list (attribute_argument (assignment_expression left: (identifier) @used)))) @value
(with_expression . (_) @value (with_initializer . (identifier) @used))
(recursive_pattern type: (_) @type (property_pattern_clause (subpattern . (identifier) @used)))
((recursive_pattern !type (property_pattern_clause (subpattern . (identifier) @used))) (#set! ofUnknown))

(invocation_expression function: (_) @callee arguments: (_) @arguments) @call
((object_creation_expression type: [(identifier) (qualified_name) (generic_name)] @callee arguments: (_)? @arguments) @call
  (#set! constructs))
((implicit_object_creation_expression "new" @callee (argument_list) @arguments) @call (#set! constructs) (#set! inferred))
((attribute name: (_) @callee (attribute_argument_list)? @arguments) @call
  (#set! constructs) (#set! suffix Attribute) (#set! skip "^\\w+\\s*="))
(constructor_initializer "base" @callee (argument_list) @arguments)
((constructor_initializer "this" @callee (argument_list) @arguments) (#set! callsConstructor))
(base_list (_) @callee . (argument_list) @arguments)
(primary_constructor_base_type type: (_) @callee (argument_list) @arguments)

([
  (binary_expression left: (_) @operand operator: _ @operator right: (_) @rightOperand)
  (assignment_expression left: (_) @operand operator: _ @operator right: (_) @rightOperand)
  (prefix_unary_expression ["-" "+" "!" "~" "++" "--"] @operator (_) @operand)
  (postfix_unary_expression (_) @operand ["++" "--"] @operator)
] (#set! static))
((element_access_expression expression: (_) @operand) (#set! operator "[]"))
((foreach_statement right: (_) @operand) (#set! operator foreach))
((await_expression (_) @operand) (#set! operator await))
((using_statement . (_) @operand) (#set! operator using))
((using_statement (variable_declaration (variable_declarator name: (_) . (_) @operand))) (#set! operator using))
((local_declaration_statement "using" (variable_declaration (variable_declarator name: (_) . (_) @operand)))
  (#set! operator using))
((variable_declarator (tuple_pattern) . (_) @operand) (#set! operator deconstruct))
((object_creation_expression (initializer_expression . (_) @_item)) @operand
  (#not-match? @_item "^\\w+\\s*=") (#set! operator "{}"))

(variable_declaration type: (_) @type (variable_declarator (implicit_object_creation_expression) @expected))
(property_declaration type: (_) @type value: (implicit_object_creation_expression) @expected)
(assignment_expression left: (_) @value right: (implicit_object_creation_expression) @expected)
[
  (return_statement (implicit_object_creation_expression) @expected)
  (arrow_expression_clause (implicit_object_creation_expression) @expected)
]
(cast_expression type: (_) @type) @cast
(as_expression right: (_) @type) @cast
(object_creation_expression type: (array_type) @type) @cast
((invocation_expression function: (member_access_expression expression: (_) @value name: (identifier) @_method)) @cast
  (#eq? @_method "ConfigureAwait"))
(conditional_expression consequence: (_) @value) @cast
(base_list [(identifier) (qualified_name) (generic_name) (primary_constructor_base_type)] @base)

(parameter type: (_)? @type name: (_) @parameter "="? @default)
((parameter (modifier) @_this type: (_) @type name: (_) @parameter) (#eq? @_this "this") (#set! extends))
((parameter_list type: (array_type type: (_) @type) name: (_) @parameter) (#set! variadic))
((parameter_list name: (_) @parameter) (#set! variadic))
(record_declaration (parameter_list (parameter type: (_) @type name: (_) @field)))
(type_parameter_list) @typeParameters
(implicit_parameter) @parameter
((invocation_expression
  function: (member_access_expression expression: (_) @value name: (identifier) @_method)
  arguments: (_ (argument (lambda_expression parameters: (implicit_parameter) @parameter))))
  (#match? @_method "^(Select|SelectMany|Where|Any|All|Count|Sum|Min|Max|Find|ForEach|ToDictionary|(First|Single|Last)(OrDefault)?|(Order|Then|Group)By(Descending)?)$")
  (#set! element))
((accessor_declaration name: ["set" "init" "add" "remove"] @variable) (#set! name value) (#set! local))
((type_parameter name: (_) @variable) (#set! hoisted) (#set! local))
((type_parameter_constraints_clause . (identifier) @variable . (_) @type) (#set! hoisted) (#set! local))
((enum_member_declaration name: (_) @field) (#set! enumerator))
(variable_declaration type: (_) @type (variable_declarator name: (_) @variable . (_)? @value))
(property_declaration type: (_) @type name: (_) @field)
([
  (declaration_pattern type: (_) @type name: (_) @variable)
  (declaration_expression type: (_) @type name: (_) @variable)
  (recursive_pattern type: (_)? @type name: (_) @variable)
  (catch_declaration type: (_) @type name: (_) @variable)
  (tuple_pattern name: (_) @variable)
  (parenthesized_variable_designation name: (_) @variable)
  (let_clause . (identifier) @variable)
  (join_clause (identifier) @variable . "in")
  (join_into_clause (identifier) @variable)
  (query_expression (identifier) @variable)
] (#set! local))
((from_clause name: (_) @variable . (_) @value) (#set! element))
((foreach_statement type: (_) @type left: (identifier) @variable right: (_) @value) (#set! element))

((using_directive !name [(identifier) (qualified_name)] @paths) (#set! wildcard))
(using_directive name: (_) @variable [(identifier) (qualified_name) (generic_name)] @type)
