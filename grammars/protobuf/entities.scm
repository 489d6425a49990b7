(comment) @comment

(source_file (package (full_ident) @name)) @definition.scope
(message (message_name) @name (message_body) @body) @definition.struct
(group (message_name) @name (message_body) @body) @definition.struct
(enum (enum_name) @name (enum_body) @body) @definition.enum
(service (service_name) @name "{" @body) @definition.interface
(rpc (rpc_name) @name (message_or_enum_type) @parameter (message_or_enum_type) @return) @definition.method
(rpc (rpc_name) @name "{" @body)

; An extension adds fields to a message that is defined elsewhere, most often to declare an option.
(extend (message_body (field (identifier) @name) @definition.property))
