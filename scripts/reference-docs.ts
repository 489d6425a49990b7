/** Writes the reference pages from the operations, settings and descriptors. With `--check`, compares instead. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { variables } from "../src/config/variables.ts";
import { INSTRUCTIONS } from "../src/mcp/tools.ts";
import { OPERATIONS } from "../src/operations/all.ts";
import { flagOf, type Parameter, parametersOf } from "../src/operations/core/input.ts";
import type { Operation } from "../src/operations/core/operation.ts";
import { packagePath } from "../src/process/package.ts";
import { renderLanguagesPage } from "./language-docs.ts";
import { table } from "./markdown-table.ts";

const MARKER = "<!-- Below this line, `npm run docs` writes the page. -->";

const defaults: Record<string, unknown> = variables.parse({});
const settings = Object.entries(variables.shape).map(([name, schema]) => ({
  name,
  value: String(defaults[name] ?? ""),
  meaning: schema.description ?? "",
}));

const PAGES: Record<string, string> = {
  "docs/tools.md": replaceBelowMarker("docs/tools.md", [
    `The server's instructions to the agent are:\n\n> ${INSTRUCTIONS}`,
    ...OPERATIONS.map(describeOperation),
  ]),
  "docs/configuration.md": replaceBelowMarker("docs/configuration.md", [
    table(
      ["Variable", "Default", "Meaning"],
      settings.map(({ name, value, meaning }) => [
        `\`${name}\``,
        value && `\`${value.replaceAll(",", ", ")}\``,
        meaning,
      ]),
    ),
  ]),
  "docs/languages.md": renderLanguagesPage("docs/languages.md"),
  ".env.example": [
    "# Copy this to `.env` in the data folder (`code-memory status` prints it). Every setting is optional.\n",
    ...settings.map(({ name, value, meaning }) => `# ${meaning}\n# ${name}=${value}\n`),
  ].join("\n"),
};

for (const [page, content] of Object.entries(PAGES)) {
  const path = packagePath(page);
  if (!process.argv.includes("--check")) writeFileSync(path, content);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== content)
    throw new Error(`${page} is outdated. Run \`npm run docs\`.`);
}

function replaceBelowMarker(page: string, sections: string[]): string {
  const [introduction] = readFileSync(packagePath(page), "utf8").split(MARKER);
  return `${introduction}${[MARKER, ...sections].join("\n\n")}\n`;
}

function describeOperation({ tool, command, input }: Operation): string {
  const positional = command?.arguments ?? {};
  const usage =
    command &&
    ["code-memory", command.name, ...Object.values(positional).map((label) => label!.toUpperCase())].join(" ");
  const row = ({ name, required, schema }: Parameter): string[] => [
    ...(tool ? [tool.hidden?.includes(name) ? "" : `\`${name}\``] : []),
    ...(command ? [`\`${positional[name]?.toUpperCase() ?? flagOf(name)}\``] : []),
    `${schema.enum?.map((value) => `\`${value}\``).join(", ") ?? schema.type}${required ? ", required" : ""}`,
    schema.description ?? "",
  ];
  const rows = parametersOf(input).map(row);
  return [
    `## ${[tool?.name, usage].flatMap((name) => (name ? [`\`${name}\``] : [])).join(", ")}`,
    tool?.description ?? `${command?.summary}.`,
    ...(rows.length > 0
      ? [table([...(tool ? ["Argument"] : []), ...(command ? ["Command line"] : []), "Type", "Meaning"], rows)]
      : []),
  ].join("\n\n");
}
