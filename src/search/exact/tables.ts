/** Answers a question about a table with its definition, its model and the migrations that have changed it. */

import type { IndexView } from "../../index/view.ts";
import { pluralOf } from "../../parse/frameworks/data/naming.ts";
import { entityOfTable } from "../data/lookup.ts";
import { laterMigrations, listTables, modelEntities, type Table, tableNamed, tablesOfModel } from "../data/tables.ts";
import { entityAround, usersOf } from "../data/uses.ts";
import type { Question } from "../question.ts";
import type { ExactMatch, Finder } from "./finder.ts";

const ABOUT_TABLES = /^(?:tables?|columns?|schemas?|migrations?|ddl)$/i;
/** These are said of much else, so they count only when the question has no other subject than the table. */
const ABOUT_MODELS = /^(?:fields?|models?|entity|collections?|attributes?|database|db|sql|stored)$/i;
const ABOUT_USERS =
  /^(?:quer(?:y|ies|ied)|reads?|writes?|written|used?|uses|inserts?|updates?|deletes?|touch(?:es)?|access(?:es)?)$/i;
const FILLER =
  /^(?:defined?|defines|definition|declared|created?|creates|maps?|mapped|show|list|all|s|contains?|look|like|structure|add(?:s|ed)?|prisma|drizzle|django|rails|eloquent|mongo(?:ose|db)?|orm|code|exists?)$/i;
const MAX_TABLES = 2;
const MAX_MATCHES = 3;
const MAX_NAME_WORDS = 4;

export const findTables: Finder = (question, view) => {
  const tables = namedTables(question, view);
  const share = tables.length > 1 ? 2 : MAX_MATCHES;
  return tables.flatMap((table) => matchesOf(view, table, question.words).slice(0, share));
};

function namedTables({ words, isSymbol, text }: Question, view: IndexView): Table[] {
  if (isSymbol)
    return [tableNamed(view, text.trim())].filter(
      (table): table is Table => table?.name === text.trim() && !table.ended,
    );
  const isAboutTables = words.some((word) => ABOUT_TABLES.test(word));
  if (!isAboutTables && !words.some((word) => ABOUT_MODELS.test(word))) return [];
  const isCue = (word: string): boolean =>
    [ABOUT_TABLES, ABOUT_MODELS, ABOUT_USERS, FILLER].some((pattern) => pattern.test(word));
  const found: { table: Table; distance: number }[] = [];
  let unexplained = 0;
  for (let at = 0; at < words.length; at++) {
    let length = Math.min(MAX_NAME_WORDS, words.length - at);
    const tableAt = (): Table | undefined => tableCalled(view, words.slice(at, at + length));
    while (length > 1 && !tableAt()) length--;
    const table = tableAt();
    const distances = words.flatMap((word, other) =>
      /^tables?$/i.test(word) ? [Math.abs(other - (at + length - 1) - 0.25)] : [],
    );
    if (table)
      found.push({
        table,
        distance: Math.min(words.length, ...distances) + (length === 1 && isCue(words[at]!) ? words.length : 0),
      });
    else if (!isCue(words[at]!)) unexplained++;
    at += length - 1;
  }
  const isColumn = (word: string): boolean =>
    found.some(({ table }) => table.columns.some(({ name }) => name === word));
  if (!isAboutTables && unexplained > words.filter(isColumn).length) return [];
  found.sort((left, right) => left.distance - right.distance);
  const named = found.filter(({ distance }, at) => at === 0 || distance <= words.length);
  return [...new Set(named.map(({ table }) => table))].slice(0, MAX_TABLES);
}

/** A table is also called by its model's name, in the singular, and with spaces between its words. */
function tableCalled(view: IndexView, words: string[]): Table | undefined {
  const exact = words.length === 1 ? tableNamed(view, words[0]!) : undefined;
  const ofModel = words.length === 1 ? tablesOfModel(view, words[0]!)[0] : undefined;
  if (exact && !exact.ended) return exact;
  const plain = (name: string): string => pluralOf(name.replaceAll("_", "")).toLowerCase();
  const wanted = plain(words.join(""));
  const isCalled = ({ name, models }: Table): boolean =>
    plain(name) === wanted || models.some((model) => plain(model.name) === wanted);
  return ofModel ?? exact ?? listTables(view).find(isCalled);
}

function matchesOf(view: IndexView, table: Table, words: string[]): ExactMatch[] {
  const { name, site, sites, ended } = table;
  const at = (each: typeof site, via: string, line = each.line): ExactMatch => ({
    entity: entityOfTable(table, each),
    line,
    via,
  });
  const models = modelEntities(view, table)
    .filter(({ path, startLine }) => path !== site.path || startLine !== site.line)
    .map((entity) => ({ entity, via: `the model of ${name}` }));
  const creation = table.created?.role === "create" ? table.created : sites.findLast(({ role }) => role === "create");
  const created = creation && creation.key !== site.key ? [at(creation, `creates ${name}`)] : [];
  const migrations = laterMigrations(table);
  const latest = migrations
    .slice(0, 1)
    .map((each) => at(each, each === ended ? `ends ${name}` : `the latest change to ${name}`));
  const asked = words.filter((word) => word.toLowerCase() !== name.toLowerCase() && !ABOUT_TABLES.test(word));
  const columns = [site, ...migrations, ...(creation ? [creation] : [])].flatMap((each) => {
    const change = each.changes.find(({ from, to }) => asked.some((word) => word === to || word === from));
    return change ? [at(each, `${change.to ? "has" : "drops"} ${name}.${change.to ?? change.from}`, change.line)] : [];
  });
  const users = words.some((word) => ABOUT_USERS.test(word) && word !== name) ? usersOf(view, table).found : [];
  const using = users.slice(0, MAX_MATCHES).flatMap(({ file, line }) => {
    const entity = entityAround(view, file, line);
    return entity ? [{ entity, line, via: `uses ${name}` }] : [];
  });
  const all: ExactMatch[] = [
    ...columns.slice(0, 2),
    { entity: entityOfTable(table) },
    ...using,
    ...models,
    ...created,
    ...latest,
  ];
  return all.filter((match, position) => all.findIndex(({ entity }) => entity.key === match.entity.key) === position);
}
