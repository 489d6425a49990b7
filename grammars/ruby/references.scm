[(block) (do_block)] @scope

(call method: (_) @callee) @call
; A name that stands alone is a call unless it is a local variable.
(body_statement (identifier) @callee)
(superclass (_) @base)
((call !receiver method: (_) @_mixin arguments: (_ [(constant) (scope_resolution)] @base))
  (#any-of? @_mixin "include" "extend" "prepend"))

(method_parameters (identifier) @parameter)
(block_parameters (identifier) @parameter)
(assignment left: (identifier) @variable right: (_) @value)
((assignment left: (instance_variable) @field right: (_) @value) (#set! instanceField))

((call !receiver method: (_) @_loader arguments: (_ . (string) @module))
  (#eq? @_loader "require"))
((call !receiver method: (_) @_loader arguments: (_ . (string) @module))
  (#eq? @_loader "require_relative")
  (#set! relative))
