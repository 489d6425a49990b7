; A static prototype only declares a definition further down.
(declaration
  (storage_class_specifier "static")
  declarator: [
    (function_declarator declarator: (identifier))
    (pointer_declarator declarator: (function_declarator declarator: (identifier)))
  ] @name) @definition.ignored
