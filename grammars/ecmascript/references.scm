; What JavaScript and TypeScript share.

(object) @object

[(pair value: (arrow_function) @arrow) (assignment_expression right: (arrow_function) @arrow)]

[(identifier) (shorthand_property_identifier)] @identifier
(member_expression property: (_) @identifier)
(subscript_expression object: (_) @value index: (string) @used)
; What is listed for export is not thereby used.
((assignment_expression
  left: (member_expression) @_exports
  right: (object [(shorthand_property_identifier) @label (pair value: (identifier) @label)]))
  (#eq? @_exports "module.exports"))
; A module that is loaded lazily is loaded for its default export.
((arrow_function body: (call_expression function: (import) arguments: (arguments . (string) @module @used))) (#set! name default))

(call_expression function: (_) @callee arguments: (_) @arguments) @call
((new_expression constructor: (_) @callee) @call (#set! constructs))
(decorator (identifier) @callee)
(return_statement (_) @returned)
(arrow_function body: [(call_expression) (new_expression) (parenthesized_expression) (member_expression)] @returned)

(arrow_function parameter: (_) @parameter)
(catch_clause parameter: (identifier) @variable)
((for_in_statement left: (identifier) @variable right: (_) @value) (#set! element))
((variable_declarator name: (object_pattern (shorthand_property_identifier_pattern) @variable) value: (_) @value) (#set! member))
(variable_declarator name: (object_pattern (pair_pattern key: (_) @key value: (identifier) @variable)) value: (_) @value)
((variable_declarator name: (object_pattern (object_assignment_pattern left: (_) @variable)) value: (_) @value) (#set! member))
(shorthand_property_identifier_pattern) @variable
[(array_pattern (identifier) @variable) (rest_pattern (identifier) @variable)]
[(pair_pattern value: (identifier) @variable) (assignment_pattern left: (identifier) @variable)]

[
  (assignment_expression left: (identifier) @assigned right: (_) @value)
  (augmented_assignment_expression left: (identifier) @assigned operator: ["??=" "||="] right: (_) @value)
]
((assignment_expression left: (member_expression object: (this) property: (_) @field) right: (_) @value) (#set! instanceField))
(shorthand_property_identifier) @field @value
(pair key: (property_identifier) @field value: [(identifier) (member_expression) (new_expression) (object)] @value)
(object (spread_element (_) @spread))

(import_statement source: (_) @module)
((import_statement (import_clause (identifier) @variable) source: (_) @module) (#set! member default))
(import_statement (import_clause (namespace_import (_) @variable)) source: (_) @module)
((import_statement (import_clause (named_imports (import_specifier name: (_) @variable !alias))) source: (_) @module) (#set! member))
(import_statement (import_clause (named_imports (import_specifier name: (_) @key alias: (_) @variable))) source: (_) @module)
((call_expression function: [(import) (identifier)] @_loader arguments: (arguments . (string) @module .)) @call
  (#any-of? @_loader "require" "import"))
; A module may be handed on, or searched, where it is loaded.
([
  (arguments (call_expression function: (identifier) @_loader arguments: (arguments . (string) @module @used .)))
  (spread_element (call_expression function: (identifier) @_loader arguments: (arguments . (string) @module @used .)))
  (subscript_expression object: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @module @used .)))
  (for_in_statement right: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @module @used .)))
]
  (#eq? @_loader "require")
  (#set! whole))
; Taking some members by name is no use of the others.
((variable_declarator name: (object_pattern) @_pattern value: (identifier) @used) (#not-match? @_pattern "\\.\\.\\.|\\[") (#set! as qualifier))
; These import every file that matches. The resolver reads the pattern from the arguments.
((call_expression function: (member_expression) @_loader arguments: (arguments) @module)
  (#any-of? @_loader "import.meta.glob" "import.meta.globEager" "require.context"))
((call_expression function: [(import) (identifier)] @_loader arguments: (arguments . (template_string) @module))
  (#any-of? @_loader "require" "import"))

(export_statement (export_clause (export_specifier name: (_) @export @value !alias)) !source)
(export_statement (export_clause (export_specifier name: (_) @value alias: (_) @export)) !source)
((export_statement (export_clause (export_specifier name: (_) @export !alias)) source: (_) @module) (#set! member))
(export_statement (export_clause (export_specifier name: (_) @key alias: (_) @export)) source: (_) @module)
(export_statement (namespace_export (_) @export) source: (_) @module)
((export_statement "*" source: (_) @module) (#set! exports))
(export_statement "default" @export [value: (_) @value declaration: (_ name: (_) @value)])

((for_in_statement operator: "of" right: (_) @operand) (#set! operator for))
((array (spread_element (_) @operand)) (#set! operator for))
((template_substitution (_) @operand) (#set! operator format))

; CommonJS. What is assigned to `module.exports` counts as the default export.
((assignment_expression left: (member_expression) @export right: (_) @value)
  (#eq? @export "module.exports")
  (#set! name default))
((assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @export)
  right: [(identifier) (member_expression) (call_expression)] @value)
  (#any-of? @_exports "exports" "module.exports"))
