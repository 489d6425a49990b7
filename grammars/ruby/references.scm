[(block) (do_block) (lambda)] @scope

(call method: (_) @callee) @call
; A name that stands alone is a call unless it is a local variable.
((identifier) @identifier (#set! as call))
(constant) @identifier
((super) @callee (#set! callsOverridden))
((assignment left: (call receiver: (_) @value method: (_) @used)) (#set! as function) (#set! suffix "="))
((operator_assignment left: (call receiver: (_) @value method: (_) @used)) (#set! as function) (#set! suffix "="))

; A symbol that is given to a class's macro may name one of its methods, as in `before_save :stamp, if: :due?`.
((call !receiver method: (_) @_macro arguments: (argument_list [
  (simple_symbol) @used
  (pair value: [(simple_symbol) @used (array (simple_symbol) @used) (symbol_array (_) @used)])
]))
  (#not-match? @_macro "^(private|protected|public|module_function)")
  (#set! as implicit)
  (#set! outsideMethods))
((alias alias: (_) @used) (#set! as implicit))
((call !receiver method: (_) @_sender arguments: (_ . (simple_symbol) @used))
  (#any-of? @_sender "send" "public_send" "__send__" "try" "method" "instance_method" "respond_to?")
  (#set! as function))
((block_argument (simple_symbol) @used) (#set! as function) (#set! ofUnknown))
((call receiver: (_) @value method: (_) @_sender arguments: (_ . (simple_symbol) @used))
  (#any-of? @_sender "send" "public_send" "__send__" "try" "try!" "method" "instance_method" "respond_to?")
  (#set! as function))

(binary left: (_) @operand operator: _ @operator)
((element_reference object: (_) @operand) (#set! operator "[]"))
((assignment left: (element_reference object: (_) @operand)) (#set! operator "[]="))
((interpolation (_) @operand) (#set! operator to_s))
((for value: (in (_) @operand)) (#set! operator each))

(superclass (_) @base)
((call !receiver method: (_) @_mixin arguments: (_ [(constant) (scope_resolution)] @base))
  (#any-of? @_mixin "include" "extend" "prepend"))

[(method_parameters (identifier) @parameter) (block_parameters (identifier) @parameter) (lambda_parameters (identifier) @parameter)]
[(optional_parameter name: (_) @parameter) (keyword_parameter name: (_) @parameter) (block_parameter name: (_) @parameter)]
[(splat_parameter name: (_) @parameter) (hash_splat_parameter name: (_) @parameter) (destructured_parameter (identifier) @parameter)]
[(left_assignment_list (identifier) @variable) (rest_assignment (identifier) @variable) (destructured_left_assignment (identifier) @variable)]
[(exception_variable (identifier) @variable) (for pattern: (identifier) @variable)]
((operator_assignment left: (identifier) @variable right: (_) @value))
((operator_assignment left: (instance_variable) @field right: (_) @value) (#set! instanceField))
(assignment left: (identifier) @variable right: (_) @value)
((assignment left: (instance_variable) @field right: (_) @value) (#set! instanceField))

((call !receiver method: (_) @_loader arguments: (_ . (string) @module))
  (#any-of? @_loader "require" "require_relative"))
