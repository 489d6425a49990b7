/** Lists the readers that a descriptor can name. */

import type { DescriptorField } from "../descriptor.ts";
import type { Reader } from "../reader.ts";
import { readAsciidoc } from "./asciidoc.ts";
import { readGroovy } from "./groovy.ts";
import { readMarkdown } from "./markdown.ts";
import { readNotebook } from "./notebook.ts";
import { readRestructuredText } from "./restructuredtext.ts";
import { readSql } from "./sql.ts";

export const READERS: Record<DescriptorField<"reader">, Reader> = {
  asciidoc: readAsciidoc,
  groovy: readGroovy,
  markdown: readMarkdown,
  notebook: readNotebook,
  restructuredtext: readRestructuredText,
  sql: readSql,
};
