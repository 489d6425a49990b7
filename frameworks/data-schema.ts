/** Defines how a framework's description finds settings and tables. docs/settings-and-tables.md explains it. */

import { z } from "zod";
import { pattern, word, words } from "../grammars/schema.ts";

const path = pattern.optional().describe("Limits the rule to files with such a path");
const role = z.enum(["declare", "read", "example", "set"]).describe("What the place does with the setting");
const argument = z.array(z.union([z.int(), word])).describe("An argument's position and names. The first given counts");
const naming = word.describe(
  "A name made from another: `{snake}`, `{lower}`, `{name}`, `{folder}`, and `{s}` to pluralise",
);

const variants = z
  .array(
    z.strictObject({
      when: pattern.describe("Tests the text of the field or the call. The first variant that matches counts"),
      columns: words.describe("The columns: `{}` is the written name, and `$1` a group of the pattern"),
    }),
  )
  .describe("The cases in which a column is not named as it is written");

const classRule = {
  header: pattern.optional().describe("Tests a class's decorators and declaration"),
  body: pattern.optional().describe("Tests all its text"),
  fields: words.describe("The types of the syntax nodes that are fields"),
  field: pattern.describe("Finds a field's `name` in its text, and rejects the other fields"),
};

export const settingsSchema = z.strictObject({
  calls: z
    .array(
      z.strictObject({
        before: pattern.describe("Matches the text up to the key, which is a string or a constant of the same file"),
        role: role.optional(),
        prefix: word.optional().describe("What the call puts before the key"),
        hasDefault: z.boolean().optional().describe("Whether the next argument is the default"),
      }),
    )
    .optional()
    .describe("Calls and subscripts that take a key"),
  patterns: z
    .array(
      z.strictObject({
        pattern: pattern.describe("Finds a `name`, or destructured `names`, and perhaps a `value`. `^` starts a line"),
        role,
        path,
        default: pattern.optional().describe("In the expression that follows, matches the text up to the default"),
      }),
    )
    .optional()
    .describe("Other text that names a setting"),
  keys: z
    .array(
      z.strictObject({
        path,
        role,
        prefix: pattern.optional().describe("Finds the `name` that starts each key, in the path or else in the text"),
        under: pattern.optional().describe("Keeps only the keys that start so, and removes that start"),
        root: pattern.optional().describe("In code, tests the text before the outermost literal"),
      }),
    )
    .optional()
    .describe("Files whose nested keys are settings"),
  classes: z
    .array(
      z.strictObject({
        ...classRule,
        prefix: pattern.optional().describe("Finds the `name` that starts each key, in the class's text"),
        alias: pattern.optional().describe("Finds the `name` that replaces a key, in its field's text"),
        style: z.enum(["environment", "dotted"]).describe("Whether keys are written as `A_B_C` or as `a.b-c`"),
      }),
    )
    .optional()
    .describe("Classes whose fields are settings"),
});

export const tablesSchema = z.strictObject({
  sql: z.boolean().optional().describe("Whether to read the SQL statements in the text"),
  snapshot: pattern.optional().describe("Tests a path for a file that holds today's whole schema"),
  ignore: pattern.optional().describe("Tests a path for a file that only repeats another"),
  revision: z
    .strictObject({ id: pattern, after: pattern })
    .optional()
    .describe("Finds the `name` of a migration and of those before it, where paths do not give their order"),
  calls: z
    .array(
      z.strictObject({
        name: pattern.describe("Tests the callee's whole last name"),
        receiver: pattern.optional().describe("Tests the receiver's text, which is empty if there is none"),
        does: z
          .enum(["create", "alter", "drop", "rename", "model", "name", "add", "remove", "renameColumn"])
          .describe("`name` names the table of the call around it, and the last three change columns"),
        table: argument.optional().describe("Without it, the table is that of the call around this one"),
        model: argument
          .optional()
          .describe("-1 is the receiver. Without it, a model is the definition around the call"),
        naming: naming.optional().describe("Makes the table's name from the model's, or a column's from a class's"),
        scope: word.optional().describe("The type of the node that holds the table's calls, if the call does not"),
        column: argument.optional(),
        isVariadic: z.boolean().optional().describe("Whether each further argument is a column too"),
        to: argument.optional().describe("The new name"),
        entries: argument.optional().describe("An object whose keys are columns, or a list of pairs"),
        implied: z
          .array(z.strictObject({ column: word, unless: pattern.optional() }))
          .optional()
          .describe("The columns that it adds by itself, unless the call's first line matches"),
        variants: variants.optional(),
      }),
    )
    .optional()
    .describe("The calls of migrations and schemas. The first rule that fits a call counts"),
  models: z
    .array(
      z.strictObject({
        ...classRule,
        table: z.array(pattern).describe("Each finds the table's `name` in the class's text"),
        naming: naming.optional().describe("The name without one. If this is left out, such a class is only a base"),
        abstract: pattern.optional().describe("Tests the class's text for a base that has no table"),
        columnNaming: naming.optional(),
        type: pattern.optional().describe("Finds the `name` of a field's type. If that is a model, it is no column"),
        variants: variants.optional(),
      }),
    )
    .optional()
    .describe("Classes that map a table"),
  mappings: z.array(pattern).optional().describe("Each finds a `model` and its table's `name`, outside the class"),
  conventions: z.array(pattern).optional().describe("The same for a name that any other overrules"),
  uses: z.array(word).optional().describe("Patterns of code that uses a `{table}`, or a `{model}` in camel case"),
});

export type SettingRules = z.infer<typeof settingsSchema>;
export type TableRules = z.infer<typeof tablesSchema>;
