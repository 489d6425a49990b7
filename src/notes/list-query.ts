/** Parses a list's query: words, "phrases", AND, OR, NOT and parentheses. A word that no note has counts as a typo. */

import { editDistance } from "../search/variants.ts";
import { sql } from "../store/sqlite.ts";
import { termsOf } from "../terms/terms.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { NoteStore } from "./note.ts";
import { loadVocabulary, notesWithPhrase, syncEmbeddings } from "./recall/passages.ts";

type Matcher = (note: number) => boolean;

const TOKEN = /"[^"]*"|[()]|[^\s()"]+/g;
const MIN_FUZZY_LENGTH = 4;
const MIN_TWO_TYPO_LENGTH = 8;

/** Returns a predicate on note keys. NOT binds tightest and OR loosest, and adjacent words imply AND. */
export function compileListQuery(store: NoteStore, query: string): Matcher {
  syncEmbeddings(store);
  const tokens: string[] = query.replaceAll("()", " ").match(TOKEN) ?? [];
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const syntaxError = (what: string): UserError =>
    new UserError(`The query "${oneLine(query, 80)}" ${what}. Write it like: cache AND (redis OR memcached) NOT test.`);
  let cachedTerms: string[] | undefined;
  const allTerms = (): string[] => (cachedTerms ??= loadVocabulary(store));

  function parseOr(fuzzy: boolean): Matcher {
    const options = [parseAnd(fuzzy)];
    while (accept("OR")) options.push(parseAnd(fuzzy));
    return (note) => options.some((matches) => matches(note));
  }
  function parseAnd(fuzzy: boolean): Matcher {
    const parts = [parseOperand(fuzzy)];
    while (accept("AND") || ![undefined, "OR", ")"].includes(tokens[0])) parts.push(parseOperand(fuzzy));
    return (note) => parts.every((matches) => matches(note));
  }
  function parseOperand(fuzzy: boolean): Matcher {
    if (accept("NOT")) {
      // Correcting an excluded word would hide notes that do not have it.
      const matches = parseOperand(false);
      return (note) => !matches(note);
    }
    if (accept("(")) {
      const inner = parseOr(fuzzy);
      if (!accept(")")) throw syntaxError("leaves a parenthesis open");
      return inner;
    }
    const token = tokens.shift();
    if (token === undefined || ["AND", "OR", ")"].includes(token)) throw syntaxError("lacks a word");
    const exact = exactMatches(store, token.replaceAll('"', ""));
    const keys = new Set(exact.length === 0 && fuzzy ? fuzzyMatches(store, token, allTerms) : exact);
    return (note) => keys.has(note);
  }

  const matcher = parseOr(true);
  if (tokens.length > 0) throw syntaxError("closes a parenthesis that is not open");
  return matcher;
}

/** A single letter or a symbol makes no term, so it is searched for in the text itself. */
function exactMatches(store: NoteStore, words: string): number[] {
  const terms = termsOf(words);
  if (terms.length > 0) return notesWithPhrase(store, terms);
  const select = "SELECT key FROM notes WHERE workspace_id = ? AND instr(content, ?)";
  return sql<number>(store.memory, select).pluck().all(store.workspaceId, words);
}

function fuzzyMatches(store: NoteStore, token: string, allTerms: () => string[]): number[] {
  if (token.length < MIN_FUZZY_LENGTH || !/^\p{L}+$/u.test(token)) return [];
  const word = token.toLowerCase();
  // The index holds stems, and a typo in a word's ending keeps the stemmer from removing it.
  const spellingsLike = (term: string): string[] => [
    word,
    termsOf(word)[0] ?? word,
    ...(term.length > MIN_FUZZY_LENGTH && term.length * 2 > word.length ? [word.slice(0, term.length)] : []),
  ];
  for (let typos = 1; typos <= (word.length >= MIN_TWO_TYPO_LENGTH ? 2 : 1); typos++) {
    const corrections = allTerms().filter((term) =>
      spellingsLike(term).some((spelling) => editDistance(spelling, term, typos) <= typos),
    );
    const notes = corrections.flatMap((term) => notesWithPhrase(store, [term]));
    if (notes.length > 0) return notes;
  }
  return [];
}
