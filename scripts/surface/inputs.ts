/** Lists the tools, prompts, resources, commands, flags and settings as facts. */

import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import * as z from "zod";
import { variables } from "../../src/config/variables.ts";
import { OPERATIONS } from "../../src/operations/all.ts";
import type { Surface } from "./compare.ts";

type Inputs = Pick<Surface, "offered" | "required">;

interface JsonSchema {
  type?: string;
  enum?: unknown[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
}

/** Returns the facts about what the server lists to this client. */
export async function serverInputs(client: Client): Promise<Inputs> {
  const { tools } = await client.listTools();
  const { prompts } = await client.listPrompts();
  const { resources } = await client.listResources();
  const { resourceTemplates } = await client.listResourceTemplates();
  return mergeInputs([
    ...tools.map(({ name, inputSchema }) => describeOwner(`tool ${name}`, inputSchema)),
    ...prompts.map(({ name, arguments: parameters = [] }) =>
      describeOwner(`prompt ${name}`, {
        properties: Object.fromEntries(parameters.map(({ name }) => [name, { type: "string" }])),
        required: parameters.filter(({ required }) => required).map(({ name }) => name),
      }),
    ),
    {
      offered: [
        ...resources.map(({ uri, mimeType }) => `resource ${uri}: ${mimeType}`),
        ...resourceTemplates.map(({ uriTemplate, mimeType }) => `resource ${uriTemplate}: ${mimeType}`),
      ],
    },
  ]);
}

/** Returns the facts about the global flags and every command that the help lists. `help` runs the built command. */
export async function commandInputs(help: (...command: string[]) => Promise<string>): Promise<Inputs> {
  const overview = await help();
  const names = helpEntries(overview, "Commands").map((entry) => entry.split(" ")[0]!);
  const commands = names.map(async (name) => describeOperation(name) ?? describeHelp(name, await help(name)));
  return mergeInputs([{ offered: flagFacts("flag", overview) }, ...(await Promise.all(commands))]);
}

export function settingInputs(): Inputs {
  const { properties = {} } = z.toJSONSchema(variables) as JsonSchema;
  const offered = Object.entries(properties).flatMap(([name, schema]) => [
    `setting ${name}`,
    ...schemaFacts(`setting ${name}`, schema),
  ]);
  return { offered, required: [] };
}

export function mergeInputs(parts: Partial<Inputs>[]): Inputs {
  return {
    offered: parts.flatMap(({ offered = [] }) => offered),
    required: parts.flatMap(({ required = [] }) => required),
  };
}

/** An operation's definition gives the types that the help leaves out, and saves a process for each command. */
function describeOperation(name: string): Inputs | undefined {
  const operation = OPERATIONS.find(({ command }) => command?.name === name);
  if (operation === undefined) return undefined;
  const positions = Object.keys(operation.command?.arguments ?? {});
  const spell = (input: string): string => (positions.includes(input) ? input : `--${input.replaceAll("_", "-")}`);
  return mergeInputs([
    describeOwner(`command ${name}`, z.toJSONSchema(z.object(operation.input), { io: "input" }) as JsonSchema, spell),
    { offered: positions.map((input, at) => `command ${name} #${at + 1} is ${input}`) },
  ]);
}

function describeHelp(name: string, help: string): Inputs {
  const owner = `command ${name}`;
  // The help of `help` is the overview.
  if (name === "help") return { offered: [owner], required: [] };
  const labels = help.split("\n")[0]!.match(/<.+?>|\[(?!options\]).+?\]/g) ?? [];
  return {
    offered: [owner, ...labels.map((_, at) => `${owner} #${at + 1}`), ...flagFacts(owner, help)],
    required: labels.flatMap((label, at) => (label.startsWith("<") ? [`${owner} #${at + 1}`] : [])),
  };
}

function describeOwner(owner: string, schema: JsonSchema, spell = (name: string) => name): Inputs {
  const { properties = {}, required = [] } = schema;
  const facts = Object.entries(properties).flatMap(([name, value]) => schemaFacts(`${owner} ${spell(name)}`, value));
  return { offered: [owner, ...facts], required: required.map((name) => `${owner} ${spell(name)}`) };
}

function schemaFacts(name: string, { type, enum: values = [], items }: JsonSchema): string[] {
  return [
    `${name}: ${type}`,
    ...values.map((value) => `${name} = ${value}`),
    ...(items ? schemaFacts(`${name}[]`, items) : []),
  ];
}

function flagFacts(owner: string, help: string): string[] {
  return helpEntries(help, "Options").flatMap((entry) => {
    const [, short, long, value] = /^(?:(-\w), )?([\w-]+)( [<[])?/.exec(entry)!;
    return [`${owner} ${long}: ${value ? "string" : "boolean"}`, ...(short ? [`${owner} ${short} is ${long}`] : [])];
  });
}

/** Returns the first line of each entry under a heading of the help. */
function helpEntries(help: string, heading: string): string[] {
  const section = help.split("\n\n").find((section) => section.startsWith(`${heading}:`)) ?? "";
  return section.match(/(?<=^ {2})\S.*/gm) ?? [];
}
