/** Holds the pairs compactly, in groups of one package, language and kind, and chooses the vocabulary. */

import { getOrCreate } from "../../src/util/collections.ts";
import type { Pair, PairKind, TermCounts } from "./pairs.ts";

/** A bag of words is stored flat: a term's id, its count, the next term's id, and so on. */
export type Bag = Int32Array;

export interface Example {
  question: Bag;
  answer: Bag;
}

export interface Group {
  language: string;
  kind: PairKind;
  /** The examples in source order, so that neighbours are about the same thing. */
  examples: Example[];
}

export interface Term {
  id: number;
  text: string;
  /** How many packages use it. */
  packages: number;
  /** How many questions and answers hold it. */
  texts: number;
}

export class Dataset {
  readonly groups: Group[] = [];
  readonly #terms = new Map<string, Term>();

  get termCount(): number {
    return this.#terms.size;
  }

  get exampleCount(): number {
    return this.groups.reduce((sum, group) => sum + group.examples.length, 0);
  }

  addPackage(pairs: Pair[]): void {
    const groups = new Map<string, Group>();
    const used = new Set<Term>();
    for (const { kind, language, question, answer } of pairs) {
      const group = getOrCreate(groups, `${language} ${kind}`, (): Group => ({ language, kind, examples: [] }));
      group.examples.push({ question: this.#bag(question, used), answer: this.#bag(answer, used) });
    }
    for (const term of used) term.packages++;
    this.groups.push(...groups.values());
  }

  /** Encodes a text from outside the corpus, dropping the terms that the corpus lacks. */
  bagOf(counts: TermCounts): Bag {
    const known = [...counts].filter(([text]) => this.#terms.has(text));
    return Int32Array.from(known.flatMap(([text, count]) => [this.#terms.get(text)!.id, count]));
  }

  /** Returns the terms that most packages use. A name that only one project repeats is of no use in another. */
  vocabulary(size: number): Term[] {
    return [...this.#terms.values()]
      .filter((term) => !/^\d{4}/.test(term.text))
      .sort((a, b) => b.packages - a.packages || b.texts - a.texts)
      .slice(0, size);
  }

  #bag(counts: TermCounts, used: Set<Term>): Bag {
    const bag = new Int32Array(counts.size * 2);
    let at = 0;
    for (const [text, count] of counts) {
      const term = getOrCreate(this.#terms, text, () => ({ id: this.#terms.size, text, packages: 0, texts: 0 }));
      term.texts++;
      used.add(term);
      bag[at++] = term.id;
      bag[at++] = count;
    }
    return bag;
  }
}
