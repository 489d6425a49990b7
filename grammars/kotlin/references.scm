(package_header (identifier) @package)

[(simple_identifier) (interpolated_identifier)] @identifier
((type_identifier) @identifier (#set! as type))
([(callable_reference (simple_identifier) @used) (navigation_suffix "::" (simple_identifier) @used)] (#set! as function))
(value_argument . (simple_identifier) @label . "=")
[(this_expression (type_identifier) @label) (function_type_parameters (parameter . (_) @label))]
((call_expression
  . (navigation_expression . (_) @value (navigation_suffix (_) @_method))
  (call_suffix (annotated_lambda (lambda_literal (statements (assignment (directly_assignable_expression . (simple_identifier) @used .)))))))
  (#eq? @_method "apply"))

(call_expression . (_) @callee (call_suffix (value_arguments)? @arguments (annotated_lambda)? @trailing)) @call
(infix_expression . (_) @operand . (simple_identifier) @callee . (_) @rightOperand) @call
((constructor_invocation (user_type) @callee (value_arguments) @arguments) (#set! constructs))
(constructor_delegation_call "super" @callee (value_arguments) @arguments)
((constructor_delegation_call "this" @callee (value_arguments) @arguments) (#set! callsConstructor))

[
  (additive_expression . (_) @operand ["+" "-"] @operator (_) @rightOperand .)
  (multiplicative_expression . (_) @operand ["*" "/" "%"] @operator (_) @rightOperand .)
  (comparison_expression . (_) @operand ["<" ">" "<=" ">="] @operator (_) @rightOperand .)
  (range_expression . (_) @operand ".." @operator (_) @rightOperand .)
  (assignment . (_) @operand ["+=" "-=" "*=" "/=" "%="] @operator (_) @rightOperand .)
  (postfix_expression . (_) @operand ["++" "--"] @operator)
  (prefix_expression ["++" "--" "!"] @operator (_) @operand)
]
((equality_expression . (_) @operand ["==" "!="] @operator (_) @rightOperand .) (#not-eq? @rightOperand "null"))
((prefix_expression "-" (_) @operand) (#set! operator unaryMinus))
((prefix_expression "+" (_) @operand) (#set! operator unaryPlus))
((check_expression . (_) @rightOperand "in" (_) @operand) (#set! operator in))
((indexing_expression . (_) @operand (indexing_suffix) @arguments) (#set! operator "[]"))
((directly_assignable_expression (_) @operand . (indexing_suffix) .) (#set! operator "[]="))
((for_statement "in" . (_) @operand) (#set! operator for))
((property_delegate (_) @operand) (#set! operator by))
((property_declaration (multi_variable_declaration) . (_) @operand) (#set! operator destructure))

(as_expression [(user_type) (nullable_type)] @type) @cast
(elvis_expression . (_) @value) @cast
(function_body "=" . (_) @returned)
(class_declaration (delegation_specifier [(user_type) @base (_ . (user_type) @base)]))
(object_declaration (delegation_specifier [(user_type) @base (_ . (user_type) @base)]))
(companion_object (delegation_specifier [(user_type) @base (_ . (user_type) @base)]))
((type_alias (type_identifier) (user_type) @base) (#set! noInheritsEdge))
(object_literal (delegation_specifier) @type (class_body (function_declaration (simple_identifier) @override)))
(enum_entry (class_body (function_declaration (simple_identifier) @override)))

(function_value_parameters (parameter . (_) @parameter . (_) @type) . "="? @default)
((function_value_parameters (parameter_modifiers) @_modifiers . (parameter . (_) @parameter . (_) @type))
  (#match? @_modifiers "vararg") (#set! variadic))
(class_parameter (simple_identifier) @parameter @field . ":" . (_) @type "="? @default)
((class_parameter (modifiers) @_modifiers (simple_identifier) @parameter @field . ":" . (_) @type)
  (#match? @_modifiers "vararg") (#set! variadic))
([(enum_entry (simple_identifier) @field) (object_declaration (type_identifier) @field)] (#set! enumerator))
((type_parameter (type_identifier) @variable (_)? @type) (#set! hoisted) (#set! local))
(variable_declaration (simple_identifier) @variable (_)? @type)
(property_declaration (variable_declaration (simple_identifier) @variable (_)? @type) "=" . (_) @value)
((for_statement (variable_declaration (simple_identifier) @variable (_)? @type) . (_) @value) (#set! element))
(catch_block (simple_identifier) @variable . (_) @type)
(parameter_with_optional_type (simple_identifier) @variable)
((lambda_literal "{" @variable) (#set! name it))
((call_expression
  . (navigation_expression . (_) @value (navigation_suffix (_) @_method))
  (call_suffix (annotated_lambda (lambda_literal "{" @variable))))
  (#match? @_method "^(forEach|onEach|map|mapNotNull|flatMap|filter|filterNot|find|any|all|none|count|sumOf|joinToString|(first|single|last)(OrNull)?|(sorted|group|associate|distinct)By)$")
  (#set! name it) (#set! element))
((call_expression
  . (navigation_expression . (_) @value (navigation_suffix (_) @_method))
  (call_suffix (annotated_lambda (lambda_literal "{" @variable))))
  (#match? @_method "^(let|also|takeIf|takeUnless)$") (#set! name it))

(import_header) @paths

; A Gradle task's name is no function.
((call_expression
  [(navigation_expression) (simple_identifier)] @_maker
  (call_suffix (value_arguments . (value_argument (string_literal . (string_content) @variable .)))))
  (#match? @_maker "^((\\w+\\.)?tasks\\s*\\.(register|create)|task)$")
  (#set! hidden))
