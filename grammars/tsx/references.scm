((jsx_opening_element name: (_) @callee) (#match? @callee "^[A-Z]|\\."))
((jsx_self_closing_element name: (_) @callee) (#match? @callee "^[A-Z]|\\."))
(jsx_closing_element name: (_) @label)
([(jsx_opening_element name: (identifier) @label) (jsx_self_closing_element name: (identifier) @label)] (#match? @label "^[a-z]"))
