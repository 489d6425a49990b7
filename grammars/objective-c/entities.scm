; A category adds to a class, whose name alone qualifies the methods. A class extension has no name of its own.
((class_interface . (identifier) @owner category: (_) @name @value) @definition.module (#set! oneLineSignature))
((class_implementation . (identifier) @owner category: (_) @name @value) @definition.module (#set! oneLineSignature))
((class_interface . (identifier) @name "(") @definition.scope (#set! topLevel))
; An implementation's methods belong to the class that the `@interface` declares, which knows its bases.
((class_implementation "@implementation" @name . (identifier) @owner) @definition.scope (#set! name "") (#set! topLevel))

((class_interface . (identifier) @name) @definition.class (#set! oneLineSignature))
((class_implementation . (identifier) @name @value !category) @definition.class (#set! oneLineSignature))
((protocol_declaration . (identifier) @name) @definition.interface (#set! oneLineSignature))

((method_declaration (method_type (_) @return) . (identifier) @name) @definition.method (#set! selector))
((method_definition (method_type (_) @return) . (identifier) @name (compound_statement) @body) @definition.method (#set! selector))
((method_declaration . (identifier) @name) @definition.method (#set! selector))
((method_definition . (identifier) @name (compound_statement) @body) @definition.method (#set! selector))
(method_declaration (identifier) @name (method_parameter) @parameter)
(method_definition (identifier) @name (method_parameter) @parameter)
(property_declaration (struct_declaration (struct_declarator (_) @name))) @definition.property

(block_literal) @local

; In Objective-C++, the grammar takes a class or a namespace for a function, and `A::b` for one name.
((function_definition type: (_) @_keyword declarator: (identifier) @name) @definition.class (#eq? @_keyword "class"))
((function_definition type: (_) @_keyword declarator: (identifier) @name) @definition.module (#eq? @_keyword "namespace"))
((declaration type: (_) @_keyword declarator: (_) @name) @definition.ignored (#any-of? @_keyword "class" "namespace" "using"))
((function_definition declarator: (_) @name) (#set! path))

; A function or a variable in an `@implementation` is C's, and no member of the class.
((implementation_definition (function_definition declarator: (_) @name)) (#set! topLevel))
((implementation_definition (declaration declarator: (_) @name)) (#set! topLevel))
