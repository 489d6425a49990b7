/**
 * Defines `language.json`. The build checks every descriptor against this schema, and `npm run docs` lists its fields
 * in docs/languages.md. `src/` imports only the types, so that a parser process starts without loading zod.
 */

import { z } from "zod";

export const word = z.string().min(1);
export const words = z.array(word);
const flag = z.boolean();
const count = z.int().positive();
const access = z.enum(["public", "private"]);

const extension = z.string().regex(/^\.[^.\sA-Z]+$/, "must be one lower-case extension with its dot, such as .go");
const extensions = z.array(extension);

export const pattern = regularExpression("u");
const capturingPattern = regularExpression("u", (compiled) =>
  new RegExp(`${compiled.source}|`, "u").exec("")!.length > 1 ? undefined : "must have a capturing group",
);
// The tokeniser would never get past an empty match.
const tokenPattern = regularExpression("u", (compiled) =>
  compiled.test("") ? "must not match empty text" : undefined,
);

const child = z.union([word, z.int()]);

const grammar = z.strictObject({
  package: word.describe("The npm package, a dev dependency"),
  file: word.describe("The WebAssembly file in that package"),
});

const rewrite = z.strictObject({
  reason: word.optional().describe("A note for the descriptor's reader, since JSON has no comments"),
  pattern: capturingPattern.describe("Its first group is overwritten. A match without that group is skipped."),
  replacement: word.describe("What the grammar reads instead. Its last character repeats to fill the group."),
  decorator: flag.optional().describe("The overwritten text counts as a decorator"),
});

const fields = z.strictObject({
  body: word.describe("The body; `body` by default"),
  parameters: word.describe("The parameter list; `parameters` by default"),
  singleParameter: word.describe("One parameter without a list; `parameter` by default"),
  returnType: word.describe("The return type; `return_type` by default"),
  parameterNames: word.describe("The names in a parameter that declares several, as Go's `a, b int` does"),
});

const declarator = z.strictObject({
  inner: child.describe(
    "The child that leads to the name: a field, or a position among the named children (-1 is last)",
  ),
  owner: child.optional().describe("The child that qualifies the name"),
  parameters: child.optional().describe("The child that lists parameters, which makes a variable a function"),
  isPointer: flag.optional().describe("The node's first token, `*` or `&`, belongs to the return type"),
});

const outline = z.strictObject({
  maxDepth: count.describe("How many levels of nesting are kept"),
  minLines: z.array(count).describe("For each level, how many lines an entity needs to be kept"),
});

const visibility = z.strictObject({
  privateModifier: pattern.describe("Tests the text before the name"),
  privateTopLevelModifier: pattern.describe("Tests that text for a definition that is no member, such as C's `static`"),
  publicModifier: pattern.describe("Tests the text before the name"),
  publicDecorator: pattern.describe("Tests each decorator and leading comment"),
  privateName: pattern.describe("Tests the name"),
  publicName: pattern.describe("Tests the name"),
  topLevel: access.describe("The default in a file or a module; `public` unless set"),
  members: access.describe("The default in a type; `public` unless set"),
});

const references = z
  .strictObject({
    family: word.describe("Languages of one family can refer to each other"),
    modules: z
      .enum(["python", "node", "go", "rust", "namespaces", "paths"])
      .describe(
        "How an import finds its file. `namespaces` goes by `@package`, and `paths` takes the nearest file whose path ends that way.",
      ),
    indexFile: word.describe(
      "The file that stands for its folder in an import, such as `init.lua`. Its stem has that meaning under any extension.",
    ),
    moduleName: capturingPattern.describe("Its first group is the name that an import gives a module by default"),
    exactCaseImports: flag.describe(
      "Under `paths`, an import is a module's name, whose case matters on any file system",
    ),
    localImport: pattern.describe(
      "Imports that can only mean the project's own code, besides those that start with `./` or `../`. One that finds nothing is reported.",
    ),
    generatedImport: pattern.describe("Imports of code that a build writes, which are never reported as unresolved"),
    byName: flag.describe("What scope and imports do not explain is looked for by name throughout the project"),
    scriptGlobals: flag.describe("A file that neither imports nor exports shares its top-level names with every other"),
    globalFunctions: flag.describe(
      "Top-level functions of one name are one function's versions, however many they are",
    ),
    self: words.describe("The words for the receiver"),
    selfType: words.describe("Those of them that stand for the receiver's type, and so make a value of it when called"),
    super: words.describe("The words for the receiver's base"),
    selfIsParameter: flag.describe("Outside a type, the words in `self` and `super` are ordinary names"),
    implicitSelf: flag.describe("A member can be named without the receiver"),
    classBodyScope: flag.describe("A member can be named without the receiver in its class's body, outside any method"),
    separateNamespaces: flag.describe("A variable neither hides a method or a type of its name, nor is called"),
    overloads: flag.describe("Functions of one name are told apart by the number and the types of their arguments"),
    extensionMethods: flag.describe("A method may be added to a type that the project does not define"),
    primitive: pattern.describe("Types whose arrays fit no other array"),
    topType: word.describe("The type that every value has, such as `Object`"),
    literals: z
      .record(word, pattern)
      .describe("Maps a type to a test for the expressions that have it, tried in order"),
    conversions: z
      .record(word, words)
      .describe(
        "Maps a built-in type that has no subtypes to all the other types of parameter that accept it, best first",
      ),
    namedArgument: capturingPattern.describe("Matches what precedes a named argument's value. Its group is the name."),
    resultTypes: z
      .record(word, word)
      .describe(
        "Maps a method of the language's library, bare or as `Type.method`, to the type that it returns. `this` is the receiver's.",
      ),
    supertypes: z
      .record(word, words)
      .describe("Maps a type of the language's library, and any whose name ends in it, to some of its bases"),
    promotions: words.describe(
      "Arithmetic gives the first of these types that an operand has, or else the last. The very first is the string's.",
    ),
    operators: z
      .record(word, words)
      .describe(
        "Maps an operator to the methods that it calls on `@operand`. `()` calls a value, and `new` makes one.",
      ),
    rightOperators: z.record(word, words).describe("Maps an operator to the methods that it calls on `@rightOperand`"),
    operatorPrefix: z
      .string()
      .describe("An operator that is not in `operators` calls the method of this prefix and itself"),
    packageObjects: flag.describe("A module's members belong to the package of its name"),
    smartCasts: flag.describe(
      "A value may be used as another type than its own, after a test of it or by an implicit conversion",
    ),
    genericOverloads: flag.describe("Overloads are also told apart by their number of type parameters"),
    bareMembers: z
      .enum(["none", "any"])
      .describe("Which members of other types an unqualified name is guessed to be; methods by default"),
    methodsAreNotValues: flag.describe("A name that is read never means a function"),
    globalTypes: flag.describe("A top-level type needs no import, so it is certain when no other has its name"),
    namePrefix: pattern.describe("Matches a start of a name that does not change what it refers to"),
    argumentLabels: flag.describe("An argument must have its parameter's label, and the arguments keep their order"),
    postfixNodes: words.describe("Types of node that continue the expression before them, in place of enclosing it"),
    transparentCall: pattern.describe(
      "Functions that return their first argument, or its equal, such as React's `memo`",
    ),
    platformTag: pattern.describe("The tags of a `@constraint` that a build sets by itself"),
    openTypes: flag.describe("A type or a module may be continued in another file"),
    globalNames: flag.describe("What the outermost namespace defines is known in every file without an import"),
    rootSeparator: word.describe("Starts a name in the outermost namespace"),
    moduleIsType: flag.describe("A module has bases, and is the receiver of the code in it"),
    fileIsType: flag.describe("A file is the type around its top-level code"),
    objectMethods: flag.describe("Types are often object literals, so their methods are looked for by name too"),
    untypedResults: flag.describe("What a library returns may be of one of the project's types"),
    exportLists: flag.describe("A module shows only what it exports, and the members of the types among those"),
    calledAliases: words.describe(
      "The methods that may serve a call of a missing one. `{name}` and `{Name}` stand for its name in camel case.",
    ),
    readAliases: words.describe("The same for a missing property"),
    structuralInterfaces: flag.describe("A type implements every interface whose methods it has"),
    implicitInterfaces: flag.describe("A class may name its interfaces, and also implements any whose members it has"),
    interfaceBase: word.describe("The base that makes a class such an interface"),
    optionalMember: pattern.describe("Tests the signature of an interface's member for whether a class may lack it"),
    generatesAccessors: flag.describe("Other languages of the family read and set a property `a` by `getA` and `setA`"),
    loopNodes: words.describe("Types of node in which an assignment may reach the code above it"),
    separators: words.describe("The member access operators; `->`, `::` and `.` by default"),
    punctuationInNames: flag.describe("Names may end in `?` or `!`"),
    singleWordCallees: flag.describe(
      "A name is one word, whatever characters it holds. A module that qualifies one is bound with its dot.",
    ),
    constructorName: word.describe("The constructor's name, if it is not the type's"),
    constructorCall: word.describe("The member of a type that makes a value of it, such as Ruby's `new`"),
    getter: pattern.describe("Tests a method's signature and decorators for whether it is read like a field"),
    builtin: pattern.describe("Names that are never the project's"),
    transparentType: pattern.describe(
      "Generic types that have their first argument's members, such as `Optional` or `Arc`",
    ),
    elementMember: pattern.describe("Methods of the language's own collections that return an item"),
    collectionMember: pattern.describe("Methods of those collections that return the collection again"),
    commonName: pattern.describe("Unqualified names for which a match in the project is no evidence"),
    commonMember: pattern.describe(
      "Methods so common in the language's library that a name match in the project is no evidence",
    ),
  })
  .partial()
  .required({ family: true, modules: true });

const entryPoint = z
  .strictObject({
    reason: word.describe("Why it may be used unseen. It follows the name in a sentence: `is called by the language`."),
    kind: pattern.describe("Tests the entity's kind. A rule applies to a whole file only if this matches `file`."),
    name: pattern.describe("Tests the name"),
    signature: pattern.describe("Tests the signature"),
    lead: pattern.describe("Tests the comments and decorators before it"),
    path: pattern.describe("Tests the file's path"),
    text: pattern.describe("Tests the file's text"),
    owner: pattern.describe("Tests the decorators and the signature of the type that has it"),
    isMember: flag.describe("Whether it belongs to a type"),
    isUnused: flag.describe("Whether no code outside tests calls or names it"),
    isPublic: flag.describe("Whether it is public in its file or its type"),
    isExported: flag.describe("Whether it is public, and so is every type around it"),
    overrides: flag.describe("Whether it overrides a method of the project"),
    hasOutsideBase: flag.describe("It, a type around it or a subtype has a base that is not in the project"),
    base: pattern.describe("Tests the name of that base, as it is written"),
    isTypeUsed: flag.describe("Whether other code names the type that has it"),
    needsInstance: flag.describe(
      "It can run only if its type is used, so it is no reason to doubt a trace of the type",
    ),
    manifest: pattern.describe("Tests the end of a path. A folder above the definition must have such a file."),
    manifestText: pattern.describe("Tests the text of the nearest such file"),
  })
  .partial()
  .required({ reason: true });

const spelling = z
  .strictObject({
    name: capturingPattern.describe("Tests a definition's name or a file's stem. Its first group is what is written."),
    style: z.enum(["camel", "kebab", "pascal", "snake"]).describe("The case in which that group is written"),
    prefix: word.describe("What is written before that group"),
    kind: pattern.describe("Tests the definition's kind"),
    inOtherLanguages: flag.describe("Only files of other languages, such as templates, write it so"),
  })
  .partial()
  .required({ name: true });

const usage = z.strictObject({
  entryPoints: z
    .array(entryPoint)
    .describe("What code outside the project may use. A rule applies when all its conditions hold."),
  plainDecorator: pattern.describe("Decorators that hand a definition to no one, such as `@staticmethod`"),
  plainBase: pattern.describe("Outside base types that call nothing by an ordinary name, such as `Exception`"),
  reexport: pattern.describe("Finds the statements by which a package's entry file exports the names in them"),
  reexportAll: pattern.describe("Tests a line that imports a file for whether it exports all that is in it"),
  spellings: z.array(spelling).describe("Other ways to write a name, as `<my-badge>` is for `MyBadge`"),
  reflection: words.describe("Words that mark a file in which names may be put together, such as `getattr`"),
  subtypeLists: words.describe("Words by which code gets hold of all the subtypes of a type"),
  ignoresCase: flag.describe("The name of a function or a type may be written in any letter case"),
  duckTyping: flag.describe("A value of any class may turn up where the graph has inferred another"),
  inheritsAtRunTime: flag.describe(
    "A method outside a class may override another of its name, which the graph cannot see",
  ),
});

const tests = z.strictObject({
  inline: pattern.describe("Tests each decorator and the signature for a test, or a module of tests, in a source file"),
  file: pattern.describe("Tests the path of a file among the tests for whether the runner takes it, or it only helps"),
  fixture: word.describe("The decorator of a fixture, which tests ask for by its name"),
  automaticFixture: pattern.describe("Tests each decorator for a fixture that every test in its scope gets"),
  sharedFile: word.describe("The file whose fixtures and top-level code serve all the tests in and below its folder"),
});

const tokens = z.strictObject({
  comments: z
    .array(tokenPattern)
    .describe("Each kind of comment, tried in order. `(?<!:)//.*` keeps the slashes of a URL from starting one."),
  strings: z.array(tokenPattern).describe("Strings other than one-line `\"…\"` and `'…'`, tried in order before those"),
  regexLiterals: flag.describe("`/…/` is a string where a value is expected"),
  heredocs: flag.describe("`<<END` starts a string that runs to `END`"),
  characterLiterals: flag.describe(
    "`'` quotes only one character. Elsewhere it marks a lifetime or is part of a name.",
  ),
  word: tokenPattern.describe(
    "One token outside strings and comments; an identifier by default. Set it if a space matters between other characters, as between a command's arguments or between `a` and `.b` in a selector.",
  ),
  layout: z
    .enum(["indentation", "lines"])
    .describe(
      "Whether a statement's depth carries meaning, or only the line break before it. By default neither does.",
    ),
  optionalBraces: flag.describe("`layout` applies only to code that is written without braces"),
  quotes: z
    .enum(["equivalent", "interpolating"])
    .describe("Single and double quotes make the same string; with `interpolating`, only around plain text"),
  optionalSemicolons: flag.describe("A semicolon outside parentheses carries no meaning"),
  tupleComma: flag.describe("The comma in `(a,)` is what makes a tuple"),
  docstrings: flag.describe("A triple-quoted string that starts a statement counts as a comment"),
  formatStrings: flag.describe('Either kind of quote means the same in the fields of `f"{…}"`'),
  ecmascript: flag.describe(
    "There are template strings, keys that need no quotes, and unions that may start with a bar",
  ),
});

const templates = z.strictObject({
  syntax: z
    .enum(["vue", "svelte", "html", "erb", "script", "rails"])
    .describe("The templates' syntax. `script` is code that configures Vue or Angular, and `rails` renders partials."),
  extensions: extensions.optional().describe("The files that have this syntax; all of the language's by default"),
});

const sides = z.strictObject({ name: child, value: child });

const syntax = z.strictObject({
  calls: z
    .record(
      word,
      z.strictObject({ callee: child, receiver: child.optional(), arguments: child, block: child.optional() }),
    )
    .describe("For each type of call, annotation or construction, its children"),
  members: z
    .record(word, z.strictObject({ receiver: child, name: child }))
    .optional()
    .describe("The same for member access"),
  pairs: z
    .record(word, z.strictObject({ key: child, value: child }))
    .optional()
    .describe("The same for named arguments and entries"),
  assignments: z.record(word, sides).describe("The same for what gives a name a value"),
  loops: z.record(word, sides).optional().describe("The same for loops: the variable and the collection"),
  wrappers: z.record(word, child).optional().describe("Maps a type of node to the child that it stands for"),
  strings: words.describe("The types of strings and symbols"),
  interpolations: words.optional().describe("The types of their fields"),
  concatenations: words.optional().describe("The types that join their children, if their operator is `+` or `.`"),
  lists: words.describe("The types of lists, objects and dictionaries"),
  functions: words.describe("The types of functions and blocks"),
  decorators: words.optional().describe("The types of decorators, or of the nodes that make a call one"),
});

const content = z.strictObject({
  longLines: extensions.describe(
    "Never skipped as minified or as bulk data: prose, and notebooks, whose long lines are outputs that are not indexed",
  ),
  table: extensions.describe("Skipped as bulk data when large"),
  tree: extensions.describe("Skipped as bulk data when huge, or when large and a list of records"),
  settings: extensions.describe(
    "Values need no quotes, so `password: letmein` is masked as a password, not a variable",
  ),
  prose: extensions.describe("Secrets are masked by the rules for prose, not those for code"),
});

export const descriptorSchema = z
  .strictObject({
    category: z
      .enum(["code", "markup", "style", "prose", "data"])
      .describe("Every language has one. A folder without one only holds what others extend."),
    extends: word.describe(
      "A folder whose queries and fields this language inherits, apart from the next five. Its own patterns come first, and its own fields replace inherited ones whole.",
    ),
    extensions: extensions.describe("Extensions that identify its files, in any case"),
    fileNames: words.describe("Names that identify its files, in any case. `Dockerfile.*` covers any unknown suffix."),
    shebangs: words.describe("Interpreters that identify its files, in any case and without their version"),
    extensionsByContent: z
      .record(extension, pattern)
      .describe("Takes over another language's extension in files whose text matches, as C++ does with `.h`"),
    aliases: words.describe("Other names that users may type. Extensions count already."),
    content: content
      .partial()
      .describe("Extensions whose files are screened in a special way. `text` lists those that have no language."),
    highlight: word.describe("The Prism language that colours its code on the page"),

    grammar: grammar.describe("The tree-sitter grammar. The build compresses it into `dist/grammars`."),
    reader: z
      .enum(["asciidoc", "markdown", "notebook", "restructuredtext", "sql"])
      .describe("Code in `src/parse/readers` that finds the entities, for a format that has no definitions to query"),
    embeds: z
      .record(word, word)
      .describe("Maps a tag, such as `script`, to the language inside it when no `lang` or `type` attribute names one"),
    templates: templates.describe("How `src/parse/templates` finds the references in its [templates](#templates)"),
    preprocessor: flag.describe("`#if`, `#else` and `#endif` are blanked before the parse"),
    rewrites: z
      .array(rewrite)
      .describe(
        "For syntax that the grammar cannot read. They apply in order before the parse; queries and entities see the true text.",
      ),
    maxStartDepth: count.describe("A query's match may start at most this deep in the syntax tree"),
    fields: fields.partial().describe("The grammar's field names for the parts of a definition"),
    wrappers: words.describe(
      "Types of parent nodes that belong to the declaration, such as `export_statement` or `template_declaration`",
    ),
    declarators: z
      .record(word, declarator)
      .describe("For each type of node that wraps a name, as in `*List<T>::find(int key)`, how to unwrap it"),
    separator: word.describe("Joins the parts of a qualified name; `.` by default"),
    docComment: pattern.describe(
      "Marks doc comments. When one leads a definition, the plain comments beside it are left out of the doc.",
    ),
    docMarkup: z
      .record(regularExpression(""), z.string())
      .describe("Maps a regular expression to the text that replaces it in a doc"),
    documentedReturn: capturingPattern.describe(
      "Its first group finds the return type in a comment or decorator, such as `@spec` or `@return`, when the declaration has none",
    ),
    curriedTypes: z
      .record(word, word)
      .describe(
        "Maps a type of node to the field that leads on to a curried function's result. Each step with a `singleParameter` counts as a parameter.",
      ),
    ignoredParameter: pattern.describe(
      "Children of a parameter list that do not count, such as Python's `*` or C's `void`",
    ),
    ignoredInName: pattern.describe("Removed from a name, such as the colon of a Ruby symbol"),
    ignoredInOwner: pattern.describe("Removed from an owner, such as `.prototype`"),
    mergeOverloads: flag.describe(
      "Adjoining functions of one name become one entity: overloads, clauses, or a type signature and its equations. The first gives the signature.",
    ),
    outline: outline
      .partial()
      .describe(
        "Keeps only an outline of a data file or a page. The deepest levels also go if there are too many entities.",
      ),
    visibility: visibility
      .partial()
      .describe(
        "What is public. The first test below that matches decides, then the latest access label, then the default. An interface's members are public; what is inside a function is not.",
      ),

    syntax: syntax.describe("How [frameworks](applications.md#adding-a-framework) read its syntax tree"),
    references: references.describe("How the names that `references.scm` finds are resolved"),
    usage: usage.partial().describe("How a definition may be used where the graph has no edge"),
    tests: tests.partial().describe("How the tests that reach a definition are found"),
    tokens: tokens
      .partial()
      .describe("How a saved note tells a change in its code from reformatting. Prose is compared word by word."),
  })
  .partial();

/** The contents of one `language.json`, without what it inherits. */
export type DescriptorFile = z.infer<typeof descriptorSchema>;

/** Returns the schema of a regular expression's source. `check` may return a further problem with it. */
function regularExpression(flags: string, check?: (compiled: RegExp) => string | undefined): z.ZodString {
  const problemWith = (source: string): string | undefined => {
    try {
      const compiled = new RegExp(source, flags);
      return check?.(compiled);
    } catch (error) {
      return (error as SyntaxError).message;
    }
  };
  return z
    .string()
    .superRefine((source, context) => {
      const message = problemWith(source);
      if (message !== undefined) context.addIssue({ code: "custom", message });
    })
    .meta({ format: "regex" });
}
