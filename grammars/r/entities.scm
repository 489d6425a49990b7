(comment) @comment
(function_definition) @local

; S4 names a class, a generic function or a method by a string. A variable that takes the result is no second definition.
((binary_operator rhs: (call function: (_) @_maker arguments: (_ . (argument value: (string) @name))) @value) @definition.class
  (#match? @_maker "^(methods::)?setClass(Union)?$"))
((binary_operator lhs: (_) @name rhs: (call function: (_) @_maker)) @definition.ignored
  (#match? @_maker "^(methods::)?setClass(Union)?$"))
((binary_operator lhs: (identifier) @name operator: ["<-" "<<-" "="] rhs: (call function: (_) @_maker) @value) @definition.class
  (#match? @_maker "^(\\w+::)?(R6Class|setRefClass|new_class|ggproto)$"))
((call function: (_) @_maker arguments: (_ . (argument value: (string) @name))) @definition.class
  (#match? @_maker "^(methods::)?set(Class|ClassUnion|RefClass)$"))
; A class's signature ends before its members.
((binary_operator lhs: (identifier) @name rhs: (call arguments: (_ (argument name: (_) @_part) @body)))
  (#any-of? @_part "public" "private" "active" "fields" "methods" "properties"))

((call function: (_) @_maker arguments: (_ . (argument value: (string) @name))) @definition.function
  (#match? @_maker "^(methods::)?setGeneric$"))
((call function: (_) @_maker arguments: (_ . (argument value: (string) @name))) @definition.method
  (#match? @_maker "^(methods::)?set(Replace)?Method$"))
((call function: (_) @_maker arguments: (_ . (argument value: (string) @name) (argument value: (function_definition) @value)))
  (#match? @_maker "^(methods::)?set(Generic|Method|ReplaceMethod)$"))
((call
  function: (_) @_maker
  arguments: (_ . (argument value: (string) @name) . (comma) . (argument value: [
    (string (string_content) @owner)
    (call arguments: (_ . (argument value: (string (string_content) @owner))))
  ])))
  (#match? @_maker "^(methods::)?set(Replace)?Method$"))

; S7.
((binary_operator lhs: (identifier) @name rhs: (call function: (_) @_maker)) @definition.function
  (#match? @_maker "^(S7::)?new_generic$"))
((binary_operator
  lhs: (call function: (_) @_maker arguments: (_ . (argument) @name . (comma) . (argument) @owner))
  rhs: (function_definition) @value) @definition.method
  (#match? @_maker "^(S7::)?method$"))

; R6 and reference classes list their methods, or are given them later.
((argument name: (_) @_part value: (call arguments: (_ (argument name: (_) @name value: (function_definition) @value) @definition.method)))
  (#any-of? @_part "public" "methods" "active"))
((argument name: (_) @_part value: (call arguments: (_ (argument name: (_) @name value: (function_definition) @value) @definition.method)))
  (#eq? @_part "private")
  (#set! exported false))
((call function: (_) @_maker arguments: (_ (argument name: (_) @name value: (function_definition) @value) @definition.method))
  (#match? @_maker "^(ggplot2::)?ggproto$"))
((call
  function: (extract_operator lhs: (identifier) @owner rhs: (_) @_adder)
  arguments: (_ (argument name: (_) @name value: (function_definition) @value) @definition.method))
  (#eq? @_adder "methods"))
((call
  function: (extract_operator lhs: (identifier) @owner rhs: (_) @_adder)
  arguments: (_ (argument value: (string) @name) . (comma) . (argument value: (function_definition) @value))) @definition.method
  (#eq? @_adder "set"))

(binary_operator lhs: [(identifier) (string)] @name operator: ["<-" "<<-" "="] rhs: (function_definition) @value) @definition.function
(binary_operator
  lhs: (extract_operator lhs: (identifier) @owner rhs: (_) @name)
  operator: ["<-" "<<-" "="]
  rhs: (function_definition) @value) @definition.function
(binary_operator lhs: (parenthesized_expression (function_definition) @value) operator: ["->" "->>"] rhs: (identifier) @name) @definition.function
(program (binary_operator lhs: (identifier) @name operator: ["<-" "<<-" "="]) @definition.variable)
