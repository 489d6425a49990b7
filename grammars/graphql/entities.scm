[(comment) (description)] @comment

(object_type_definition (name) @name (fields_definition)? @body) @definition.type
(object_type_extension (name) @name (fields_definition)? @body) @definition.type
(interface_type_definition (name) @name (fields_definition)? @body) @definition.interface
(interface_type_extension (name) @name (fields_definition)? @body) @definition.interface
(input_object_type_definition (name) @name (input_fields_definition)? @body) @definition.struct
(input_object_type_extension (name) @name (input_fields_definition)? @body) @definition.struct
(enum_type_definition (name) @name (enum_values_definition)? @body) @definition.enum
(enum_type_extension (name) @name (enum_values_definition)? @body) @definition.enum
(union_type_definition (name) @name) @definition.type
(union_type_extension (name) @name) @definition.type
(scalar_type_definition (name) @name) @definition.type
(directive_definition (name) @name (arguments_definition)? @parameters) @definition.macro

; The fields of the root types are the API's operations. Servers name those types in several ways, such as `query_root`.
([
  (object_type_definition (name) @_root (fields_definition (field_definition (name) @name (type) @return) @definition.method))
  (object_type_extension (name) @_root (fields_definition (field_definition (name) @name (type) @return) @definition.method))
] (#match? @_root "(?:[Qq]uer(?:y|ies)|[Mm]utations?|[Ss]ubscriptions?)(?:_?[Rr]oot|Type)?$|^Root$"))
(field_definition (name) @name (arguments_definition) @parameters)

(operation_definition (name) @name (variable_definitions)? @parameters (selection_set) @body) @definition.function
(fragment_definition (fragment_name) @name (selection_set) @body) @definition.type
