(closure_expression) @scope

(call_expression function: (_) @callee) @call
(macro_invocation macro: (_) @callee)
; A macro's arguments are mere tokens.
(token_tree (identifier) . (token_tree "(") @bareArguments)
(struct_expression name: (_) @type) @cast
(impl_item trait: (_) @base)
(trait_item bounds: (_ [(type_identifier) (scoped_type_identifier) (generic_type)] @base))
((type_item type: (_) @base) (#set! noInheritsEdge))

(parameter pattern: (identifier) @parameter type: (_) @type)
(closure_parameters (identifier) @parameter)
((type_parameter name: (_) @parameter bounds: (_)? @type) (#set! hoisted))
((where_predicate left: (type_identifier) @parameter bounds: (_) @type) (#set! hoisted))
(field_declaration name: (_) @field type: (_) @type)
(let_declaration pattern: (identifier) @variable type: (_)? @type value: (_)? @value)
(static_item name: (_) @variable type: (_) @type)
(tuple_pattern (identifier) @variable)
(match_pattern (tuple_struct_pattern type: (_) (identifier) @variable))
((let_condition pattern: (tuple_struct_pattern type: (_) . (identifier) @variable .) value: (_) @value) (#set! element))
((for_expression pattern: (identifier) @variable value: (_) @value) (#set! element))

(use_declaration argument: (_) @paths)
(mod_item name: (_) @module !body)
