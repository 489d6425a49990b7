(identifier) @identifier
(field_expression field: (_) @identifier)
((type_identifier) @identifier (#set! as type))
(preproc_arg) @rawText
[(function_declarator declarator: (identifier) @label) (preproc_def name: (_) @label)]
(declaration declarator: [
  (function_declarator declarator: (identifier) @prototype)
  (pointer_declarator declarator: (function_declarator declarator: (identifier) @prototype))
])
(preproc_params (identifier) @parameter)
((enumerator name: (_) @field) (#set! enumerator unscoped))
([
  (declaration declarator: (identifier) @variable)
  (init_declarator declarator: (identifier) @variable)
  (pointer_declarator declarator: (identifier) @variable)
  (array_declarator declarator: (identifier) @variable)
] (#set! local))
[(array_declarator declarator: (field_identifier) @field) (pointer_declarator declarator: (field_identifier) @field)]

(call_expression function: (_) @callee arguments: (_) @arguments) @call
(parameter_declaration type: (_) @type declarator: [(identifier) @parameter (_ (identifier) @parameter)])
(field_declaration type: (_) @type declarator: [(field_identifier) @field (pointer_declarator (field_identifier) @field)])
(preproc_include path: (string_literal) @module)
