(command name: (command_name (word)) @callee)
(variable_name) @identifier

; These commands run, or name, the function that they are given. To any other, a word may be just a word.
((command name: (_) @_runner argument: (word) @used)
  (#match? @_runner "^(trap|complete|compgen|compdef|add-zsh-hook|zle|autoload)$")
  (#set! as function))
((command name: (_) @_runner . argument: (word) @used)
  (#match? @_runner "^(time|eval|coproc|run|type)$")
  (#set! as function))
((command name: (_) @_runner . argument: [(raw_string) (string)] @rawText)
  (#match? @_runner "^(trap|eval)$")
  (#set! token "(?:^.|[;&|({\\n]|\\b(?:then|do|else)\\s)\\s*(?<name>[\\w:.-]+)(?![\\w=])")
  (#set! as function))
((declaration_command (word) @_option (variable_name) @used) (#match? @_option "^-\\w*[fF]") (#set! as function))
((unset_command (word) @_option (variable_name) @used) (#eq? @_option "-f") (#set! as function))
((command name: (_) @_command argument: (word) @used)
  (#not-match? @_command "^(echo|printf|source|\\.|load|cd|git|read)$")
  (#match? @used "^[A-Za-z_][\\w:.-]*$")
  (#set! as word))
([(variable_assignment value: [(word) (raw_string) (string)] @used) (array [(word) (raw_string) (string)] @used) (command argument: [(raw_string) (string)] @used)]
  (#match? @used "^.?[A-Za-z_][\\w:.-]*.?$")
  (#set! as word))

((declaration_command [(variable_name) @variable (variable_assignment name: (variable_name) @variable)]) @_declaration
  (#match? @_declaration "^(local|declare|typeset)\\b(?!\\s+-\\w*[gfFp])"))
(for_statement variable: (_) @variable)

((command name: (_) @_loader . argument: (_) @module) (#any-of? @_loader "source" "." "load") (#set! wildcard))
