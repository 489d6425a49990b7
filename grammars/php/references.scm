(namespace_definition name: (_) @package)

(name) @identifier
[(namespace_name) @label (argument name: (_) @label) (named_label_statement (name) @label) (goto_statement (name) @label) (enum_case name: (_) @label)]
((class_constant_access_expression (name) @label .) (#eq? @label "class"))
(function_call_expression function: [(name) (qualified_name) (variable_name)] @callee) @call
(member_call_expression name: (name) @callee) @call
(nullsafe_member_call_expression name: (name) @callee) @call
(scoped_call_expression name: (name) @callee) @call
((object_creation_expression [(name) (qualified_name)] @callee) @call (#set! constructs))
((attribute . [(name) (qualified_name)] @callee) @call (#set! constructs))
((use_as_clause . (name) @used) (#set! as function) (#set! ofUnknown))
(class_declaration (base_clause (_) @base))
(interface_declaration (base_clause (_) @base))
(class_declaration (class_interface_clause (_) @base))
(enum_declaration (class_interface_clause (_) @base))
(use_declaration [(name) (qualified_name)] @base)
(anonymous_class) @object
(anonymous_class
  [(base_clause (_) @type) (class_interface_clause (_) @type)]
  body: (_ (method_declaration name: (_) @override)))

; A callable may be a pair of a class or an object and a method's name, or else a string.
((array_creation_expression
  . (array_element_initializer . [(variable_name) @value (member_access_expression) @value (object_creation_expression) @value] .)
  . (array_element_initializer . [(string) (encapsed_string)] @used .) .)
  (#set! as callable))
((array_creation_expression
  . (array_element_initializer . [(class_constant_access_expression . (_) @value) (name) @value] .)
  . (array_element_initializer . [(string) (encapsed_string)] @used .) .)
  (#set! as callable))
((array_creation_expression
  . (array_element_initializer . (string . (string_content) @_class) .)
  . (array_element_initializer . (string) @used .) .)
  (#match? @_class "^\\\\?[A-Z]\\w*[a-z]")
  (#set! ofUnknown)
  (#set! as callable))
((function_call_expression function: (name) @_taker arguments: (arguments (argument [(string . (_) @rawText .) (encapsed_string . (string_content) @rawText .)])))
  (#match? @_taker "^(call_user_func|forward_static_call|array_(map|filter|reduce|walk|u[a-z]+|find|any|all)|u[ak]?sort|preg_replace_callback|register_\\w+_function|set_\\w+_handler|spl_autoload_register|ob_start|iterator_apply|is_callable)")
  (#match? @rawText "^[\\w:\\\\]+$")
  (#set! as function))
((argument (string . (string_content) @rawText .))
  (#match? @rawText "^\\w+(::\\w+)?$")
  (#set! token "(?<name>\\w+)$")
  (#set! as word))
((string . (string_content) @rawText .)
  (#match? @rawText "^[\\w\\\\]*[A-Z]\\w+@\\w+$")
  (#set! token "(?<owner>\\w+)@(?<name>\\w+)")
  (#set! as function))
((function_call_expression function: (name) @_test arguments: (arguments . (argument (_) @value) . (argument (string) @used)))
  (#eq? @_test "method_exists")
  (#set! as callable))
((member_call_expression object: (_) @value name: (name) @_mocker arguments: (arguments . (argument (string) @used)))
  (#any-of? @_mocker "expects" "shouldReceive")
  (#set! as callable))
; Laravel names a policy's method, or a relation, in a string.
([
  (member_call_expression name: (name) @_taker arguments: (arguments . (argument (string) @used)))
  (scoped_call_expression name: (name) @_taker arguments: (arguments . (argument (string) @used)))
]
  (#match? @_taker "^(authorize|can|cannot|allows|denies|with(Count)?|load(Missing|Count)?|(or)?[wW]here(Has|DoesntHave))$")
  (#set! ofUnknown)
  (#set! as function))
; An object, or a class that is given to a router, is called through `__invoke`.
((class_constant_access_expression . (_) @operand (name) @_member) (#eq? @_member "class") (#set! operator "()"))
((argument (object_creation_expression) @operand) (#set! operator "()"))
((function_call_expression function: [(variable_name) (parenthesized_expression)] @operand) (#set! operator "()"))

((subscript_expression . (_) @operand) (#set! operator "[]"))
((assignment_expression left: (subscript_expression . (_) @operand)) (#set! operator "[]="))
((unset_statement (subscript_expression . (_) @operand)) (#set! operator unset))
((foreach_statement . (_) @operand) (#set! operator foreach))
((clone_expression (_) @operand) (#set! operator clone))
((cast_expression type: (_) @_type value: (_) @operand) (#eq? @_type "string") (#set! operator "."))
((binary_expression left: (_) @operand operator: "." right: (_) @rightOperand) (#set! operator "."))
([(encapsed_string [(variable_name) (member_access_expression)] @operand) (echo_statement (_) @operand)] (#set! operator "."))
((function_call_expression function: (name) @operator arguments: (arguments . (argument) @operand))
  (#any-of? @operator "count" "json_encode" "serialize" "iterator_to_array" "strval"))

(simple_parameter type: (_)? @type name: (_) @parameter)
((variadic_parameter type: (_)? @type name: (_) @parameter) (#set! variadic))
(property_promotion_parameter type: (_)? @type name: (_) @parameter)
(property_promotion_parameter type: (_) @type name: (_ (name) @field))
(property_declaration type: (_) @type (property_element name: (_ (name) @field)))
((assignment_expression left: (member_access_expression object: (variable_name) @_self name: (name) @field) right: (_) @value)
  (#eq? @_self "$this")
  (#set! instanceField))
((assignment_expression left: (variable_name) @variable right: (_) @value) (#set! reassigns))
((program (expression_statement (assignment_expression
  left: (variable_name (name) @value) @variable
  right: [(anonymous_function) (arrow_function)])))
  (#set! outer))
(catch_clause type: (_) @type name: (_) @variable)
((foreach_statement . (_) @value [(variable_name) @variable (pair (variable_name) @variable .)]) (#set! element))
(list_literal (variable_name) @variable)
; A container returns an instance of the class that it is asked for.
((function_call_expression function: (name) @_maker arguments: (arguments . (argument (class_constant_access_expression . (_) @type)))) @cast
  (#any-of? @_maker "app" "resolve"))

(namespace_use_declaration) @paths
