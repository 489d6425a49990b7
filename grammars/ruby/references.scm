[(block) (do_block) (lambda)] @scope

(call method: (_) @callee) @call
; A name that stands alone is a call unless it is a local variable. So is the key of `{ name: }`.
((identifier) @identifier (#set! as call))
((pair key: (hash_key_symbol) @identifier !value) (#set! as call))
(constant) @identifier
; `A::B` uses `B`. Whatever is in a namespace would otherwise count as a use of it.
(scope_resolution scope: [(constant) @label (scope_resolution name: (_) @label)])
((super) @callee (#set! callsOverridden))
([(call !receiver method: (identifier) @callee) (call receiver: (identifier) @callee)] (#eq? @callee "new") (#set! callsConstructor))

; An assignment calls a setter, which `attr_accessor` names without its `=`.
([(assignment left: (call method: (_) @notCalled)) (left_assignment_list (call method: (_) @notCalled))])
([(assignment left: (call receiver: (_) @value method: (_) @used)) (left_assignment_list (call receiver: (_) @value method: (_) @used))]
  (#set! as key))
([
  (assignment left: (call receiver: (_) @value method: (_) @used))
  (operator_assignment left: (call receiver: (_) @value method: (_) @used))
  (left_assignment_list (call receiver: (_) @value method: (_) @used))
]
  (#set! as function)
  (#set! suffix "="))

; A symbol that is given to a class's macro may name one of its methods, as in `before_save :stamp, if: :due?`.
((call !receiver method: (_) @_macro arguments: (argument_list [
  (simple_symbol) @used
  (pair value: [(simple_symbol) @used (array (simple_symbol) @used) (symbol_array (_) @used) (string_array (_) @used)])
]))
  (#not-match? @_macro "^(private|protected|public|module_function|require|autoload)")
  (#set! as implicit)
  (#set! unqualified)
  (#set! outsideMethods))
; These name a method for sure, which may be a subclass's, or that of the class which includes the module.
((call !receiver method: (_) @_macro arguments: (argument_list (simple_symbol) @used))
  (#match? @_macro "^((skip_|prepend_|append_)?(before|after|around)_|(validate|helper_method)$)")
  (#set! as function)
  (#set! unqualified))
((pair key: (hash_key_symbol) @_option value: [(simple_symbol) @used (array (simple_symbol) @used)])
  (#any-of? @_option "if" "unless")
  (#set! as function)
  (#set! unqualified))
((call !receiver method: (_) @_macro arguments: (argument_list . (_) . [(simple_symbol) (string)] @used))
  (#eq? @_macro "alias_method")
  (#set! as function)
  (#set! unqualified))
; A factory makes the model that it is named after.
([
  (call !receiver method: (_) @_factory arguments: (argument_list . (simple_symbol) @used))
  (call receiver: (constant) method: (_) @_factory arguments: (argument_list . (simple_symbol) @used))
]
  (#match? @_factory "^((create|build|build_stubbed)(_list|_pair)?|Fabricate)$")
  (#set! as implicit)
  (#set! pascalCase)
  (#set! unqualified))
((alias alias: (_) @used) (#set! as function) (#set! unqualified))
((call !receiver method: (_) @_sender arguments: (_ . [(simple_symbol) (string)] @used))
  (#any-of? @_sender "send" "public_send" "__send__" "try" "method" "instance_method" "respond_to?" "enum_for" "to_enum")
  (#set! as function)
  (#set! unqualified))
((call receiver: (_) @value method: (_) @_sender arguments: (_ . [(simple_symbol) (string)] @used))
  (#any-of? @_sender "send" "public_send" "__send__" "try" "try!" "method" "instance_method" "respond_to?" "enum_for" "to_enum")
  (#set! as function))
((call receiver: (_) @value method: (_) @_matcher arguments: (_ . (simple_symbol) @used))
  (#any-of? @_matcher "must_be" "wont_be" "must_respond_to")
  (#set! as function))
((block_argument (simple_symbol) @used) (#set! as function) (#set! ofUnknown))
((call !receiver method: (_) @_macro arguments: (argument_list (simple_symbol) @used))
  (#any-of? @_macro "delegate" "def_delegators" "def_delegator" "receive" "have_received")
  (#set! as function)
  (#set! ofUnknown))
; Rails runs a job's `perform` later, and names a controller's action or a class in a string.
((call receiver: (_) @value method: (_) @used @_runner)
  (#match? @_runner "^perform_(later|now|async|in|at)$")
  (#set! as implicit)
  (#set! name perform))
((pair value: (string . (string_content) @rawText .))
  (#match? @rawText "^[a-z_/]+#\\w+$")
  (#set! token "(?<owner>\\w+)#(?<name>\\w+)")
  (#set! suffix Controller)
  (#set! as function))
((pair key: (hash_key_symbol) @_option value: (string . (string_content) @rawText .))
  (#any-of? @_option "class_name" "source_type")
  (#set! as type))

(binary left: (_) @operand operator: _ @operator)
(operator_assignment left: (_) @operand operator: _ @operator)
((unary operator: "-" operand: (_) @operand) (#set! operator "-@"))
((unary operator: "!" operand: (_) @operand) (#set! operator "!"))
((element_reference object: (_) @operand) (#set! operator "[]"))
([(assignment left: (element_reference object: (_) @operand)) (operator_assignment left: (element_reference object: (_) @operand))]
  (#set! operator "[]="))
((interpolation (_) @operand) (#set! operator to_s))
((for value: (in (_) @operand)) (#set! operator each))
((block_argument (_) @operand) (#set! operator to_proc))
((splat_argument (_) @operand) (#set! operator to_a))
((when pattern: (pattern (constant) @operand)) (#set! operator "==="))
((call receiver: (_) @operand !method) (#set! operator call))

(superclass (_) @base)
((call !receiver method: (_) @_mixin arguments: (_ [(constant) (scope_resolution)] @base))
  (#any-of? @_mixin "include" "extend" "prepend"))

[(method_parameters (identifier) @parameter) (block_parameters (identifier) @parameter) (lambda_parameters (identifier) @parameter)]
[(optional_parameter name: (_) @parameter) (keyword_parameter name: (_) @parameter) (block_parameter name: (_) @parameter)]
[(splat_parameter name: (_) @parameter) (hash_splat_parameter name: (_) @parameter) (destructured_parameter (identifier) @parameter)]
[(left_assignment_list (identifier) @variable) (rest_assignment (identifier) @variable) (destructured_left_assignment (identifier) @variable)]
[(exception_variable (identifier) @variable) (for pattern: (identifier) @variable)]
[(array_pattern (identifier) @variable) (find_pattern (identifier) @variable) (as_pattern name: (_) @variable)]
[(keyword_pattern value: (identifier) @variable) (keyword_pattern key: (hash_key_symbol) @variable !value)]
[(in_clause pattern: (identifier) @variable) (match_pattern pattern: (identifier) @variable) (test_pattern pattern: (identifier) @variable)]
((operator_assignment left: (identifier) @variable right: (_) @value) (#set! reassigns) (#set! conditional))
((operator_assignment left: (instance_variable) @field right: (_) @value) (#set! instanceField))
((assignment left: (identifier) @variable right: (_) @value) (#set! reassigns))
; A block may also assign a variable of the code around it.
((assignment left: (identifier) @assigned right: (call) @value) (#set! outer))
((assignment left: (instance_variable) @field right: (_) @value) (#set! instanceField))
(assignment left: (constant) @variable right: [(call) (constant) (scope_resolution)] @value)
; RSpec defines these names in its blocks.
((call !receiver method: (_) @_macro arguments: (_ . (simple_symbol) @variable) block: (_ body: (_ (_) @value .)))
  (#any-of? @_macro "let" "let!" "subject" "subject!")
  (#set! hoisted))
((call method: (_) @_macro arguments: (_ . [(constant) (scope_resolution)] @value) block: (do_block "do" @variable))
  (#eq? @_macro "describe")
  (#set! name described_class))

((call !receiver method: (_) @_loader arguments: (_ . (string) @module))
  (#eq? @_loader "require"))
((call !receiver method: (_) @_loader arguments: (_ . (string) @module))
  (#eq? @_loader "require_relative")
  (#set! relative))
((call !receiver method: (_) @_loader arguments: (_ . (simple_symbol) . (string) @module))
  (#eq? @_loader "autoload"))
