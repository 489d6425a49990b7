/** Runs each line of stdin as SQL with the named driver, and prints the first column's values or the error's code. */

import { createInterface } from "node:readline";
import { loadBetterSqlite } from "../../src/store/driver.ts";
import { loadFallbackDriver } from "../../src/store/fallback-driver.ts";

const [loader, path] = process.argv.slice(2);
const database = (loader === "loadBetterSqlite" ? loadBetterSqlite : loadFallbackDriver)().open(path!, 0);
for await (const source of createInterface(process.stdin)) {
  try {
    const returnsRows = /^(SELECT|PRAGMA)/.test(source);
    if (!returnsRows) database.exec(source);
    console.log(JSON.stringify(returnsRows ? database.prepare(source).pluck().all() : []));
  } catch (error) {
    console.log(JSON.stringify((error as { code: string }).code));
  }
}
database.close();
