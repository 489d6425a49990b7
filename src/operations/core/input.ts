/** Checks an operation's arguments, and describes them in the JSON Schema that every client accepts. */

import * as z from "zod";
import { getOrCreate } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import type { Operation } from "./operation.ts";

export interface Parameter {
  name: string;
  required: boolean;
  schema: { type: string; description?: string; enum?: string[]; items?: { type: string } };
}

export const WORKSPACE_INPUT = { workspace: z.string().max(32_768).optional().describe("Path, name or id") };

const schemaCache = new WeakMap<Operation["input"], z.ZodObject>();
const parameterCache = new WeakMap<Operation["input"], Parameter[]>();

/** Describes each input. Ranges and patterns are omitted, since some clients reject them; `checkInput` checks them. */
export function parametersOf(input: Operation["input"]): Parameter[] {
  return getOrCreate(parameterCache, input, () => {
    const { properties = {}, required = [] } = z.toJSONSchema(schemaOf(input), { io: "input" });
    return Object.entries(properties as Record<string, Parameter["schema"]>).map(([name, full]) => {
      const items = full.items && { type: full.items.type };
      const schema = { type: full.type, description: full.description, enum: full.enum, items };
      return { name, required: required.includes(name), schema };
    });
  });
}

/** Returns the parsed arguments, or throws a `UserError`. `label` gives an argument's name in the calling frontend. */
export function checkInput<Input extends Operation["input"]>(
  input: Input,
  given: Record<string, unknown>,
  label: (name: string) => string = (name) => `\`${name}\``,
): z.output<z.ZodObject<Input>> {
  const values = Object.fromEntries(
    parametersOf(input).map(({ name, schema }) => [name, coerce(given[name], schema.type)]),
  );
  const parsed = schemaOf(input).safeParse(values) as z.ZodSafeParseResult<z.output<z.ZodObject<Input>>>;
  if (parsed.success) return parsed.data;
  const messages = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return values[name] === undefined
      ? `${label(name)} is required.`
      : `${label(name)}: ${message.replace(/\.$/, "")}.`;
  });
  throw new UserError([...new Set(messages)].join("\n"));
}

export function flagOf(name: string): string {
  return `--${name.replaceAll("_", "-")}`;
}

/** Zod compiles a schema on its first use, so each is made once. */
function schemaOf(input: Operation["input"]): z.ZodObject {
  return getOrCreate(schemaCache, input, () => z.object(input));
}

/** Flags arrive as text, and models send null for "not given" and quote their numbers. */
function coerce(value: unknown, type: string): unknown {
  if (typeof value !== "string" || type === "string") return value ?? undefined;
  if (value.trim() === "") return undefined;
  if (type === "array") return [value];
  if (type === "boolean") return value === "true" || (value === "false" ? false : value);
  return Number.isNaN(Number(value)) ? value : Number(value);
}
