[(comment) (developer_comment)] @comment

(model_declaration (identifier) @name (statement_block) @body) @definition.table
(view_declaration (identifier) @name (statement_block) @body) @definition.table
(type_declaration (identifier) @name (statement_block) @body) @definition.struct
(enum_declaration (identifier) @name (enum_block) @body) @definition.enum
(generator_declaration (identifier) @name (statement_block) @body) @definition.key
(datasource_declaration (identifier) @name (statement_block) @body) @definition.key
