[(line_comment) (multiline_comment)] @comment
(modifiers (annotation) @decorator)
[(lambda_literal) (anonymous_function) (anonymous_initializer) (getter) (setter) (object_literal)] @local

; Gradle's tasks, which are named by a string or by the property that is delegated to them.
((call_expression
  [(navigation_expression) (simple_identifier)] @_maker
  (call_suffix (value_arguments . (value_argument (string_literal . (string_content) @name .))) (annotated_lambda)? @body)) @definition.function
  (#match? @_maker "^((\\w+\\.)?tasks\\s*\\.(register|create)|task)$"))
((call_expression
  (simple_identifier) @_container
  (call_suffix (annotated_lambda (lambda_literal (statements
    (call_expression
      (simple_identifier) @_maker
      (call_suffix (value_arguments . (value_argument (string_literal . (string_content) @name .))) (annotated_lambda)? @body)) @definition.function)))))
  (#eq? @_container "tasks")
  (#any-of? @_maker "register" "create"))
((property_declaration (variable_declaration (simple_identifier) @name) (property_delegate) @_maker) @definition.function
  (#match? @_maker "^by\\s+(\\w+\\.)?tasks\\s*\\.(registering|creating)\\b"))
((property_declaration
  (variable_declaration (simple_identifier) @name)
  (property_delegate (call_expression (call_suffix (annotated_lambda) @body))) @_maker)
  (#match? @_maker "^by\\s+(\\w+\\.)?tasks\\s*\\.(registering|creating)\\b"))
((property_declaration (variable_declaration (simple_identifier) @name) (call_expression) @_maker) @definition.ignored
  (#match? @_maker "^(\\w+\\.)?tasks\\s*\\.(register|create)(<[\\w.]+>)?\\(\"[^\"$]+\""))

(class_declaration "interface" (type_identifier) @name) @definition.interface
(class_declaration "enum" (type_identifier) @name) @definition.enum
(class_declaration (type_identifier) @name) @definition.class
(class_declaration (type_identifier) @name [(class_body) (enum_class_body)] @body)
(object_declaration (type_identifier) @name (class_body)? @body) @definition.class
(type_alias (type_identifier) @name) @definition.type

; The members of a companion without a name are called through the class, so they count as the class's own.
(companion_object (type_identifier) @name (class_body)? @body) @definition.class
(enum_entry (simple_identifier) @name (class_body) @body) @definition.constant

(object_literal (class_body (function_declaration (simple_identifier) @name) @definition.method))
(function_declaration (simple_identifier) @name) @definition.function
(function_declaration (simple_identifier) @name (function_body) @body)
(function_declaration (simple_identifier) @name (function_value_parameters (parameter) @parameter))
(function_declaration (simple_identifier) @name ":" . (_) @return)
(secondary_constructor "constructor" @name) @definition.method
(secondary_constructor "constructor" @name "{" @body)
(secondary_constructor "constructor" @name (function_value_parameters (parameter) @parameter))

; An extension is named after the type that it extends.
(function_declaration [(user_type) @owner (nullable_type (user_type) @owner)] (simple_identifier) @name)
(property_declaration [(user_type) @owner (nullable_type (user_type) @owner)] (variable_declaration (simple_identifier) @name))

((property_declaration (variable_declaration (simple_identifier) @name) (lambda_literal (statements) @body)) @definition.function
  (#set! unlessLocal))
(property_declaration
  (variable_declaration (simple_identifier) @name)
  (lambda_literal (lambda_parameters (_) @parameter)))
(property_declaration (modifiers (property_modifier)) (variable_declaration (simple_identifier) @name)) @definition.constant
(property_declaration (variable_declaration (simple_identifier) @name)) @definition.variable
(property_declaration (variable_declaration (simple_identifier) @name) [(getter) @body (object_literal (class_body) @body)])

; An accessor on a line of its own is a sibling of its property.
((property_declaration (variable_declaration (simple_identifier) @name)) . [(getter) (setter)] @body . [(getter) (setter)]? @body)
