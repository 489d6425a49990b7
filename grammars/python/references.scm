[(lambda) (list_comprehension) (set_comprehension) (dictionary_comprehension) (generator_expression)] @scope

(call function: (_) @callee) @call
(decorator [(identifier) (attribute)] @callee)
(argument_list [(identifier) (attribute)] @used)
(class_definition superclasses: (_ [(identifier) (attribute) (subscript)] @base))
(return_statement [(call) (identifier) (attribute) (await)] @returned)

(parameters (identifier) @parameter)
(lambda_parameters (identifier) @parameter)
(typed_parameter (identifier) @parameter type: (_) @type)
(default_parameter name: (_) @parameter)
(typed_default_parameter name: (_) @parameter type: (_) @type)

((assignment left: (identifier) @variable type: (_)? @type right: (_)? @value) (#set! reassigns))
((assignment left: (attribute object: (identifier) @_self attribute: (_) @field) type: (_)? @type right: (_)? @value)
  (#eq? @_self "self")
  (#set! instanceField))
(pattern_list (identifier) @variable)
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
