(identifier) @identifier
(call function: (identifier) @callee) @call
(call function: (namespace_operator rhs: (identifier) @callee))
(call function: (extract_operator lhs: (_) @operand rhs: (identifier) @callee))
(binary_operator operator: "special" @callee)
[(argument name: (_) @label) (namespace_operator lhs: (_) @label) (extract_operator rhs: (_) @label)]

(parameter name: (identifier) @parameter)
(for_statement variable: (_) @variable)
((binary_operator lhs: (identifier) @variable operator: ["<-" "="]) (#set! local))

((argument name: (_) @_key value: [(identifier) @base (string (string_content) @base)]) (#any-of? @_key "inherit" "contains"))
; These functions take a function or a class by its name.
((call function: (_) @_taker arguments: (_ . (argument value: (string (string_content) @used))))
  (#match? @_taker "^(\\w+::)?(do\\.call|match\\.fun|new)$"))
((call function: (identifier) @_loader arguments: (_ . (argument value: (string) @module))) (#eq? @_loader "source") (#set! wildcard))
