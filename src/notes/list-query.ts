/** Parses a list's query: words, "phrases", AND, OR, NOT and parentheses. A word that no note has counts as a typo. */

import { editDistance } from "../search/spellings.ts";
import { sql } from "../store/sqlite.ts";
import { termsOf } from "../terms/terms.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { Notebook } from "./note.ts";
import { followModel, notesWith, vocabulary } from "./recall/passages.ts";

type Matcher = (note: number) => boolean;

const TOKEN = /"[^"]*"|[()]|[^\s()"]+/g;
const SHORTEST_TYPO = 4;
const TWO_TYPOS_FROM = 8;

/** Returns a predicate on note keys. NOT binds tightest and OR loosest, and adjacent words imply AND. */
export function wordMatcher(book: Notebook, query: string): Matcher {
  followModel(book);
  const tokens: string[] = query.replaceAll("()", " ").match(TOKEN) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const unreadable = (what: string): UserError =>
    new UserError(`The query "${oneLine(query, 80)}" ${what}. Write it like: cache AND (redis OR memcached) NOT test.`);
  let known: string[] | undefined;
  const allTerms = (): string[] => (known ??= vocabulary(book));

  function either(forgiving: boolean): Matcher {
    const options = [both(forgiving)];
    while (take("OR")) options.push(both(forgiving));
    return (note) => options.some((matches) => matches(note));
  }
  function both(forgiving: boolean): Matcher {
    const parts = [operand(forgiving)];
    while (take("AND") || ![undefined, "OR", ")"].includes(tokens[0])) parts.push(operand(forgiving));
    return (note) => parts.every((matches) => matches(note));
  }
  function operand(forgiving: boolean): Matcher {
    if (take("NOT")) {
      // Correcting an excluded word would hide notes that do not have it.
      const matches = operand(false);
      return (note) => !matches(note);
    }
    if (take("(")) {
      const inner = either(forgiving);
      if (!take(")")) throw unreadable("leaves a parenthesis open");
      return inner;
    }
    const token = tokens.shift();
    if (token === undefined || ["AND", "OR", ")"].includes(token)) throw unreadable("lacks a word");
    const exact = notesHolding(book, token.replaceAll('"', ""));
    const keys = new Set(exact.length === 0 && forgiving ? notesMisspelled(book, token, allTerms) : exact);
    return (note) => keys.has(note);
  }

  const matcher = either(true);
  if (tokens.length > 0) throw unreadable("closes a parenthesis that is not open");
  return matcher;
}

/** A single letter or a symbol makes no term, so it is searched for in the text itself. */
function notesHolding(book: Notebook, words: string): number[] {
  const terms = termsOf(words);
  if (terms.length > 0) return notesWith(book, terms);
  const select = "SELECT key FROM notes WHERE workspace_id = ? AND instr(content, ?)";
  return sql<number>(book.memory, select).pluck().all(book.workspaceId, words);
}

function notesMisspelled(book: Notebook, written: string, allTerms: () => string[]): number[] {
  if (written.length < SHORTEST_TYPO || !/^\p{L}+$/u.test(written)) return [];
  const word = written.toLowerCase();
  // The index holds stems, and a typo in a word's ending keeps the stemmer from removing it.
  const spellingsLike = (term: string): string[] => [
    word,
    termsOf(word)[0] ?? word,
    ...(term.length > SHORTEST_TYPO && term.length * 2 > word.length ? [word.slice(0, term.length)] : []),
  ];
  for (let typos = 1; typos <= (word.length >= TWO_TYPOS_FROM ? 2 : 1); typos++) {
    const meant = allTerms().filter((term) =>
      spellingsLike(term).some((spelling) => editDistance(spelling, term, typos) <= typos),
    );
    const notes = meant.flatMap((term) => notesWith(book, [term]));
    if (notes.length > 0) return notes;
  }
  return [];
}
