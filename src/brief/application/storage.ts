/** Tells from a function's text whether it reaches the database, and which tables it names as it does. */

import type { Application } from "./application.ts";
import { SQL_STATEMENT } from "./technologies.ts";

export interface StorageUse {
  /** The tables that its queries name. It is empty when they name them only through variables. */
  tables: string[];
  /** The name of the data access library, or "SQL". */
  through: string;
}

/** Matches the rest of a line, and the lines that go on with its chain of calls. */
const CHAIN = /^.*(?:\n\s*(?:\.|->).*)*/;
const MAX_RECEIVER_LENGTH = 60;

export function storageFinder({ dataAccess, schema }: Application): (text: string) => StorageUse | undefined {
  const tableOfWord = new Map(
    schema.tables.flatMap(({ name, models }) =>
      [...models.map((model) => model.name), name].map((word) => [word.toLowerCase(), name] as const),
    ),
  );
  const tablesIn = (words: string[]): string[] => words.flatMap((word) => tableOfWord.get(word.toLowerCase()) ?? []);

  return (text) => {
    const statements = [...text.matchAll(new RegExp(SQL_STATEMENT, "g"))];
    if (statements.length > 0)
      return { through: "SQL", tables: [...new Set(tablesIn(statements.map((each) => each[1]!)))] };
    const access = dataAccess.find(({ query }) => query?.test(text));
    if (access === undefined) return undefined;
    const tables = [...text.matchAll(new RegExp(access.query!, "g"))].flatMap(({ index }) => {
      const receiver = /[\w.]*$/.exec(text.slice(Math.max(0, index - MAX_RECEIVER_LENGTH), index))![0];
      const words = (receiver + CHAIN.exec(text.slice(index))![0]).match(/\w+/g) ?? [];
      // A word of the library's own, such as `session`, may also be a table's name.
      const ownWords: string[] = access.query!.source.match(/[a-z]+/gi) ?? [];
      return tablesIn(words.filter((word) => !ownWords.includes(word))).slice(0, 1);
    });
    return { through: access.name, tables: [...new Set(tables)] };
  };
}
