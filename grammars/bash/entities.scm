((comment) @comment
  (#not-match? @comment "^#(!|\\s*shellcheck )"))

((comment) @directive
  (#match? @directive "^#\\s*shellcheck "))

(function_definition name: (_) @name) @definition.function

; The rewrites turn a Bats test, `@test "name" {`, into the block `{ : "name" ;`.
((compound_statement "{" @_opening . (command name: (_) . argument: (_) @name) . ";" @body) @definition.function
  (#eq? @_opening "@")
  (#set! exported false))

((declaration_command (variable_assignment name: (variable_name) @name) @definition.constant) @_declaration
  (#match? @_declaration "^(readonly|(declare|typeset) -\\w*r)"))

(declaration_command (variable_assignment name: (variable_name) @name) @definition.variable)

; By convention, a script's settings are in capitals and its working variables are not.
((program (variable_assignment name: (variable_name) @name) @definition.variable)
  (#match? @name "^_*[A-Z][A-Z0-9_]*$"))
