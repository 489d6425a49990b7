[(lambda) (list_comprehension) (set_comprehension) (dictionary_comprehension) (generator_expression)] @scope

(function_definition body: (_) @body) @scope

(identifier) @identifier
(call function: (_) @callee) @call
(decorator [(identifier) (attribute)] @callee)
(decorator (_) @decorator)
; A keyword argument may set a field of the class that is called.
((call function: (_) @value arguments: (_ (keyword_argument name: (_) @used))) (#set! as keyword))
(class_definition superclasses: (_ (keyword_argument name: (_) @label)))
(keyword_pattern . (identifier) @label)
(class_definition superclasses: (_ [(identifier) (attribute) (subscript)] @base))
(return_statement [(call) (identifier) (attribute) (await)] @returned)

(binary_operator left: (_) @operand operator: _ @operator right: (_) @rightOperand)
(comparison_operator (_) @operand . operators: _ @operator . (_) @rightOperand)
(augmented_assignment left: (_) @operand operator: _ @operator)
((unary_operator operator: "-" argument: (_) @operand) (#set! operator negate))
((unary_operator operator: "~" argument: (_) @operand) (#set! operator "~"))
((subscript value: (_) @operand) (#set! operator "[]"))
((assignment left: (subscript value: (_) @operand)) (#set! operator "[]="))
((delete_statement (subscript value: (_) @operand)) (#set! operator del))
((with_item value: [(as_pattern . (_) @operand) (identifier) @operand (attribute) @operand (call) @operand]) (#set! operator with))
([(for_statement right: (_) @operand) (for_in_clause right: (_) @operand) (list_splat (_) @operand)] (#set! operator for))
([(if_statement condition: (_) @operand) (not_operator argument: (_) @operand)] (#set! operator bool))
((await (_) @operand) (#set! operator await))
((interpolation expression: (_) @operand) (#set! operator format))
(call function: (identifier) @operator arguments: (argument_list . (_) @operand))

(parameters (identifier) @parameter)
(list_splat_pattern (identifier) @parameter)
(dictionary_splat_pattern (identifier) @parameter)
(lambda_parameters (identifier) @parameter)
(typed_parameter (identifier) @parameter type: (_) @type)
(default_parameter name: (_) @parameter)
(typed_default_parameter name: (_) @parameter type: (_) @type)

((assignment left: (identifier) @variable type: (_)? @type right: (_)? @value) (#set! reassigns))
((assignment left: (attribute object: (identifier) @_self attribute: (_) @field) type: (_)? @type right: (_)? @value)
  (#eq? @_self "self")
  (#set! instanceField))
[(pattern_list (identifier) @variable) (tuple_pattern (identifier) @variable) (list_pattern (identifier) @variable)]
(as_pattern_target (_ (identifier) @variable))
(case_pattern (dotted_name . (identifier) @variable .))
((for_in_clause left: (_ (identifier) @variable)) (#set! hoisted))
(named_expression name: (_) @variable value: (_) @value)
(as_pattern . (_) @value alias: (_ (identifier) @variable))
((for_statement left: (identifier) @variable right: (_) @value) (#set! element))
((for_in_clause left: (identifier) @variable right: (_) @value) (#set! element) (#set! hoisted))

; `import a.b` binds `a`.
(import_statement name: (dotted_name . (identifier) @variable @module))
(import_statement name: (dotted_name (identifier) . (identifier) .) @module)
(import_statement name: (aliased_import name: (_) @module alias: (_) @variable))
(import_from_statement module_name: (_) @module)
((import_from_statement module_name: (_) @module name: (dotted_name) @variable) (#set! member))
(import_from_statement module_name: (_) @module name: (aliased_import name: (_) @key alias: (_) @variable))
((import_from_statement module_name: (_) @module (wildcard_import)) (#set! wildcard))
