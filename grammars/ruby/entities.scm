(comment) @comment

(class name: [(constant) (scope_resolution)] @name (#set! path)) @definition.class
(module name: [(constant) (scope_resolution)] @name (#set! path)) @definition.module

; `class << self` adds nothing to its methods' names, but has access labels of its own.
((singleton_class value: (_) @name) @definition.scope
  (#set! name ""))

((call method: (identifier) @_access arguments: (argument_list . [(method name: (_) @name) (singleton_method name: (_) @name)] @value)) @definition.method
  (#any-of? @_access "private" "protected" "private_class_method")
  (#set! exported false))

(program (method name: (_) @name) @definition.function)
(method name: (_) @name) @definition.method

; A bare `private` does not reach singleton methods, classes or constants.
((singleton_method object: (_) @owner name: (_) @name) @definition.method
  (#set! exported true))

([(class name: (_) @name) (module name: (_) @name) (assignment left: (constant) @name)]
  (#set! exported true))

; An empty body has no node to end the signature.
(method name: (_) @name !body "end" @body)
(singleton_method name: (_) @name !body "end" @body)
(class name: (_) @name !body "end" @body)
(module name: (_) @name !body "end" @body)

(alias name: (_) @name) @definition.method

((call !receiver method: (identifier) @_macro arguments: (argument_list . [(simple_symbol) (string)] @name) block: (_)? @value) @definition.method
  (#any-of? @_macro "alias_method" "define_method" "define_singleton_method")
  (#not-match? @name "#\\{"))

((call !receiver method: (identifier) @_macro arguments: (argument_list (simple_symbol) @name)) @definition.property
  (#match? @_macro "^[cm]?attr(_reader|_writer|_accessor)?$"))

; Rails's scopes and associations.

((call !receiver method: (identifier) @_macro arguments: (argument_list . (simple_symbol) @name . (lambda) @value)) @definition.method
  (#eq? @_macro "scope"))

((call !receiver method: (identifier) @_macro arguments: (argument_list . (simple_symbol) @name)) @definition.property
  (#any-of? @_macro "belongs_to" "has_one" "has_many" "has_and_belongs_to_many"))

((assignment left: (constant) @name right: (call receiver: (constant) @_maker method: (identifier) @_verb block: (_)? @body)) @definition.class
  (#any-of? @_maker "Class" "Struct" "Data")
  (#any-of? @_verb "new" "define"))

(assignment left: (constant) @name right: (lambda) @value) @definition.function
(assignment left: (constant) @name) @definition.constant

; Rake.

((call !receiver method: (identifier) @_macro arguments: (argument_list . (simple_symbol) @name) block: (_) @body) @definition.module
  (#eq? @_macro "namespace"))

((call !receiver method: (identifier) @_macro arguments: (argument_list . [(simple_symbol) @name (string) @name (pair key: (_) @name)]) block: (_)? @body) @definition.function
  (#eq? @_macro "task")
  (#set! unlessLocal))

((call !receiver method: (identifier) @_macro arguments: (argument_list . (string) @content .)) @comment
  (#eq? @_macro "desc"))

; Access labels.

((body_statement (identifier) @access.private)
  (#any-of? @access.private "private" "protected"))

((body_statement (identifier) @access.public)
  (#any-of? @access.public "public" "module_function"))

((call !receiver method: (identifier) @access.private arguments: (argument_list (simple_symbol) @member))
  (#any-of? @access.private "private" "protected" "private_constant" "private_class_method"))

((call !receiver method: (identifier) @access.public arguments: (argument_list (simple_symbol) @member))
  (#eq? @access.public "public"))
