; The rest is in ../ecmascript.

(class_heritage (_) @base)
(variable_declarator name: (identifier) @variable value: (_)? @value)
(field_definition property: (_) @field value: (_) @value)
(formal_parameters (identifier) @parameter)
(jsx_closing_element name: (_) @label)
([(jsx_opening_element name: (identifier) @label) (jsx_self_closing_element name: (identifier) @label)] (#match? @label "^[a-z]"))
((jsx_opening_element name: (_) @callee) (#match? @callee "^[A-Z]|\\."))
((jsx_self_closing_element name: (_) @callee) (#match? @callee "^[A-Z]|\\."))

; A callback's first parameter is what the promise holds, or an item of the collection.
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function [parameter: (_) @parameter parameters: (_ . (identifier) @parameter)])))
  (#eq? @_method "then"))
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function parameters: (_ . (object_pattern (shorthand_property_identifier_pattern) @parameter)))))
  (#eq? @_method "then")
  (#set! member))
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function [parameter: (_) @parameter parameters: (_ . (identifier) @parameter)])))
  (#any-of? @_method "forEach" "map" "flatMap" "filter" "find" "findIndex" "some" "every")
  (#set! element))
