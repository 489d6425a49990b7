[(comment) (haddock)] @comment
[(pragma) (cpp)] @directive

; With an export list, only what it names is exported.
(exports) @access.private
(export [(variable) @export (name) @export (prefix_id (_) @export)])

(data_type name: [(name) @name (prefix_id (_) @name)]) @definition.type
(newtype name: [(name) @name (prefix_id (_) @name)]) @definition.type
(type_synomym name: [(name) @name (prefix_id (_) @name)]) @definition.type
(type_family name: [(name) @name (prefix_id (_) @name)]) @definition.type
(data_family name: [(name) @name (prefix_id (_) @name)]) @definition.type
(data_type name: (_) @name "where" @body)

(field name: (field_name) @name) @definition.property

(class name: (_) @name) @definition.interface
(class name: (_) @name "where" @body)

; An instance's methods belong to the type that it is for; where that has no name, to the class.
(instance patterns: (type_patterns [
  (parens (apply constructor: [(name) @name (qualified) @name (apply constructor: [(name) @name (qualified) @name (apply constructor: (name) @name)])]))
  (name) @name
  (qualified) @name
] .) (#set! alternative)) @definition.scope

((instance name: (_) @name) @definition.scope
  (#set! alternative))
(instance "where" @access.public)

; A signature and its equations merge. Those under `where` and `let` are local.

(declarations [
  (signature name: [(variable) @name (prefix_id (_) @name)])
  (function name: [(variable) @name (prefix_id (_) @name)])
  (function . (infix left_operand: (_) @parameter operator: [(operator) @name (infix_id (_) @name)] right_operand: (_) @parameter))
  (bind name: [(variable) @name (prefix_id (_) @name)])
  (signature names: (binding_list [(variable) @name (prefix_id (_) @name)]))
  (foreign_import signature: (signature name: (_) @name) @value)
  (pattern_synonym (signature synonym: (constructor) @name) @value)
  (pattern_synonym (equation synonym: [(constructor) @name (apply function: (constructor) @name)]))
] @definition.function)

(class_declarations [
  (signature name: [(variable) @name (prefix_id (_) @name)])
  (signature names: (binding_list [(variable) @name (prefix_id (_) @name)]))
  (default_signature (signature name: (variable) @name) @value)
  (function name: [(variable) @name (prefix_id (_) @name)])
  (function . (infix left_operand: (_) @parameter operator: [(operator) @name (infix_id (_) @name)] right_operand: (_) @parameter))
  (bind name: [(variable) @name (prefix_id (_) @name)])
] @definition.method)

(instance_declarations [
  (signature name: [(variable) @name (prefix_id (_) @name)])
  (function name: [(variable) @name (prefix_id (_) @name)])
  (function . (infix left_operand: (_) @parameter operator: [(operator) @name (infix_id (_) @name)] right_operand: (_) @parameter))
  (bind name: [(variable) @name (prefix_id (_) @name)])
] @definition.method)
