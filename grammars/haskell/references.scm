[(decl/function) (decl/bind) (lambda) (alternative) (do) (let_in) (list_comprehension)] @scope

; A constructor may have a type's name, and so may a module, so each of the two has a suffix.
((expression/variable) @identifier (#set! as call))
((infix_id (variable) @identifier) (#set! as call))
((operator) @identifier (#set! as call))
((name) @identifier (#set! as type))
((quoter (variable) @identifier) (#set! as call))
((th_quoted_name (variable) @identifier))
((field_name (variable) @identifier))
([(constructor) (constructor_operator)] @used (#set! suffix "#") (#set! unqualified))
((qualified module: (_) @value id: [(variable) (operator)] @used) (#set! as call))
((qualified module: (_) @value id: (name) @used) (#set! as type))
((qualified module: (_) @value id: [(constructor) (constructor_operator)] @used) (#set! suffix "#"))
[(exports) (fixity) (import_list)] @label
; These two keywords tell the resolver that there is an export list, and that it names a whole module.
(header (exports) "where" @variable)
(module_export "module" @variable)
(export [(variable) @export @value (name) @export @value (prefix_id (_) @export @value)])
(export (qualified module: (_) @value id: (_) @export @key))
(instance name: (_) @type declarations: (_ [
  (function name: [(variable) @override (prefix_id (_) @override)])
  (function . (infix operator: [(operator) @override (infix_id (_) @override)]))
  (bind name: [(variable) @override (prefix_id (_) @override)])
]))

(pattern/variable) @parameter
[(as bind: (_) @parameter) (field_pattern field: (field_name (variable) @parameter) !pattern)]
((list_comprehension qualifiers: (_ (generator pattern: [(variable) @parameter (_ (variable) @parameter)]))) (#set! hoisted))
((local_binds [(function name: (variable) @variable) (bind name: (variable) @variable)]) (#set! hoisted) (#set! outer))
((local_binds (bind pattern: [(_ (variable) @variable) (_ (_ (variable) @variable))])) (#set! hoisted))

; Constructors, fields and a class's methods are named without their type.
([
  (data_constructor (_ name: (constructor) @field))
  (data_constructor (infix operator: (constructor_operator) @field))
  (newtype_constructor name: (constructor) @field)
  (gadt_constructor name: (constructor) @field)
]
  (#set! enumerator unscoped)
  (#set! suffix "#"))
((field name: (field_name (variable) @field)) (#set! unscoped))
((class_declarations [
  (signature name: [(variable) @field (prefix_id (_) @field)])
  (signature names: (_ [(variable) @field (prefix_id (_) @field)]))
])
  (#set! unscoped))
((pattern_synonym (_ synonym: [(constructor) @field (apply function: (constructor) @field)])) (#set! unscoped) (#set! suffix "#"))

(((import module: (_) @module) @_import)
  (#match? @_import "^(?![^(]*\\bqualified\\b)(?:[^(]*$|[^(]*\\bhiding\\b|[^]*\\(\\.\\.\\))")
  (#set! wildcard))
((import module: (_) @module names: (_ (import_name [(variable) @variable (name) @variable (prefix_id (_) @variable) (children [(variable) @variable (prefix_id (_) @variable)])]))) @_import
  (#not-match? @_import "^[^(]*\\b(qualified|hiding)\\b")
  (#set! member))
((import module: (_) @module names: (_ (import_name (children (constructor) @variable)))) @_import
  (#not-match? @_import "^[^(]*\\b(qualified|hiding)\\b")
  (#set! member)
  (#set! suffix "#"))
((import module: (_) @module @variable !alias) (#set! suffix "."))
((import module: (_) @module alias: (_) @variable) (#set! suffix "."))
