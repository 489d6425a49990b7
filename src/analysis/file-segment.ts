/** Makes one file's segment: each passage's terms as postings, and as a vector of the built-in model. */

import { builtinModel } from "../embed/builtin.ts";
import { quantise } from "../embed/vector.ts";
import { COUNT_MASK, IN_DOC, IN_NAME, PostingsBuilder, passageColumns, type Segment } from "../index/segment.ts";
import { ENTITY_KINDS, type Entity } from "../parse/entity.ts";
import { languageNames } from "../parse/languages.ts";
import type { FilePassages } from "../parse/passages.ts";
import { Lexicon } from "../terms/lexicon.ts";

/** Most words of a file have been seen in the files before it. This bounds the memory that remembering them takes. */
const MAX_TERMS = 150_000;

let lexicon = new Lexicon();
/** These hold each term's row in the model or -1, and its count and flags in the current passage. */
let [rows, counts, flags]: [number[], number[], number[]] = [[], [], []];

/** Returns the names that are indexed with a passage's text, as they say more than any one word of its body. */
export function namesOf({ kind, qualifiedName, name }: Entity): string {
  return kind === "chunk" ? "" : `${qualifiedName} ${name}`;
}

/** Builds one file's segment, whose terms are in no order until it is merged. */
export function fileSegment({ entities, passages }: FilePassages): Segment {
  if (lexicon.terms.length > MAX_TERMS) [lexicon, rows, counts, flags] = [new Lexicon(), [], [], []];
  const model = builtinModel();
  const columns = passageColumns(passages.length, model.dimensions);
  const languages = languageNames();
  const postings = new PostingsBuilder();
  passages.forEach((passage, at) => {
    const entity = entities[passage.entity]!;
    const all = termsIn(passage.text, namesOf(entity));
    const distinct = all.filter((term) => counts[term]!++ === 0);
    if (entity.kind !== "chunk") setFlag(entity.name, IN_NAME);
    setFlag(entity.doc, IN_DOC);
    for (const term of distinct) {
      postings.add(term, at, flags[term]! | Math.min(counts[term]!, COUNT_MASK));
      if (rows[term]! >= 0) model.add(rows[term]!, counts[term]!);
      counts[term] = 0;
      flags[term] = 0;
    }
    columns.entities[at] = passage.entity;
    columns.kinds[at] = ENTITY_KINDS.indexOf(entity.kind);
    columns.languages[at] = languages.indexOf(entity.language);
    columns.lengths[at] = Math.min(all.length, 0xffff);
    columns.startLines[at] = passage.startLine;
    columns.endLines[at] = passage.endLine;
    columns.scales[at] = quantise(model.takeSum(), columns.vectors.subarray(at * model.dimensions));
  });
  return { ...columns, ...postings.build(lexicon.terms, { sorted: false }) };
}

function termsIn(text: string, more = ""): number[] {
  const found: number[] = [];
  lexicon.appendTermIds(text, found);
  lexicon.appendTermIds(more, found);
  while (rows.length < lexicon.terms.length) {
    rows.push(builtinModel().rowOf(lexicon.terms[rows.length]!));
    counts.push(0);
    flags.push(0);
  }
  return found;
}

function setFlag(text: string, flag: number): void {
  for (const term of termsIn(text)) if (counts[term]! > 0) flags[term]! |= flag;
}
