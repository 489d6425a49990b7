(identifier) @identifier
(call_expression function: (_) @callee) @call
[(block_label (identifier) @label) (break_label (identifier) @label) (error_type (identifier) @label) (error_set_declaration (identifier) @label)]
((test_declaration [(identifier) (string)] @variable) (#set! hidden))
; `.name` alone is a field or an enumerator, or else a declaration of the type that is expected there.
(field_expression !object member: (_) @label @notCalled)
([(variable_declaration type: (_) @type (field_expression !object member: (_) @used)) (container_field type: (_) @type (field_expression !object member: (_) @used))]
  (#set! as implicit))
((variable_declaration type: (_) @type [
  (call_expression function: (field_expression !object member: (_) @used))
  (try_expression (call_expression function: (field_expression !object member: (_) @used)))
])
  (#set! as call))
([
  (arguments (call_expression function: (field_expression !object member: (_) @used)))
  (assignment_expression right: (call_expression function: (field_expression !object member: (_) @used)))
  (return_expression (call_expression function: (field_expression !object member: (_) @used)))
  (switch_case (call_expression function: (field_expression !object member: (_) @used)))
  (variable_declaration !type (call_expression function: (field_expression !object member: (_) @used)))
]
  (#set! as call)
  (#set! ofUnknown))
((builtin_function (builtin_identifier) @_builtin (arguments . (_) @value . (string) @used))
  (#any-of? @_builtin "@field" "@hasDecl")
  (#set! as implicit))

((builtin_function (builtin_identifier) @value) @cast (#eq? @value "@This"))
((builtin_function (builtin_identifier) @_builtin (arguments . (_) @type)) @cast (#eq? @_builtin "@as"))
(struct_initializer . (_) @type) @cast
[(binary_expression left: (_) @value operator: "orelse") (catch_expression . (_) @value) (null_coercion_expression (_) @value) (dereference_expression (_) @value)] @cast
((call_expression function: (field_expression member: (_) @_allocate) arguments: (_ . (identifier) @type .)) @cast (#eq? @_allocate "create") (#match? @type "^[A-Z]"))
; A struct without a name is a value, such as the result of a generic function.
(return_expression [(struct_declaration) (union_declaration) (enum_declaration)] @object)
(field_expression object: (struct_declaration) @object)
(using_namespace_declaration (_) @spread)

(parameter name: (_) @parameter type: (_) @type)
(container_field name: (_) @field type: (_)? @type)
(variable_declaration ["const" "var"] . (identifier) @variable)
(variable_declaration ["const" "var"] . (identifier) @variable type: (_)? @type "=" . (_) @value)
(payload (identifier) @variable)
[
  (if_statement condition: (_) @value . (payload . (identifier) @variable))
  (if_expression condition: (_) @value . (payload . (identifier) @variable))
  (while_statement condition: (_) @value . (payload . (identifier) @variable))
]
((for_statement . (_) @value (payload . (identifier) @variable)) (#set! element))
((builtin_function (builtin_identifier) @_loader (arguments (string) @module)) @call (#eq? @_loader "@import"))
