/** Reads indexed files to find text in them, within a bound on the work that one question may cause. */

import { decodeEscapes } from "../../encoding/escapes.ts";
import { entitiesOfFile } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { lineFinder } from "../../parse/lines.ts";
import type { ExactMatch } from "../exact/finder.ts";
import { filesWith } from "../occurrences.ts";
import type { Question } from "../question.ts";
import type { SearchScope } from "../scope.ts";
import { roleMismatch } from "../signals.ts";
import { catalogueAt, isTranslation } from "../translations/catalogues.ts";

interface Place {
  line: number;
  column: number;
}

export interface LineMatch extends Place {
  file: IndexedFile;
  isComment: boolean;
  /** Tells whether the match is still there once secrets are masked. */
  survivesMasking(): boolean;
}

const MAX_READ_LENGTH = 24_000_000;
const MAX_MATCHES_PER_FILE = 200;
const COMMENT = /^\s*(?:\/\/|\/\*|\*|#(?![{[\w])|--\s|<!--|<%#|\{#|;)/;

export class TextSearch {
  /** The files that may have had a match, but lay beyond a bound. */
  readonly unread = new Set<IndexedFile>();
  private readonly texts = new Map<IndexedFile, string[]>();
  private readLength = 0;

  constructor(
    readonly view: IndexView,
    readonly question: Question,
    readonly scope: SearchScope,
  ) {}

  /** Returns the files that have every word of a text, in the order in which they are worth reading. */
  filesWith(text: string): IndexedFile[] {
    return this.inReadingOrder(filesWith(this.view.snapshot, text).filter((file) => this.scope.hasFile(file.path)));
  }

  /** Puts the default locale's catalogues first, then source, and translations after tests and docs. */
  inReadingOrder(files: IndexedFile[]): IndexedFile[] {
    const { snapshot } = this.view;
    const rankOf = ({ path, role }: IndexedFile): number =>
      catalogueAt(snapshot, path) ? (isTranslation(snapshot, path) ? 2 : -1) : roleMismatch(role, this.question);
    const ranks = new Map(files.map((file) => [file, rankOf(file)]));
    return files.toSorted((left, right) => ranks.get(left)! - ranks.get(right)! || (left.path < right.path ? -1 : 1));
  }

  /** Runs `find` on the whole text of the first `maxFiles` files. */
  inFiles<Found extends Place>(
    files: IndexedFile[],
    maxFiles: number,
    find: (text: string, file: IndexedFile) => Found[],
  ): (Found & LineMatch)[] {
    for (const file of files.slice(maxFiles)) this.unread.add(file);
    return files.slice(0, maxFiles).flatMap((file) => this.inLines(file, 1, Infinity, (text) => find(text, file)));
  }

  /** Runs `find` on some lines of a file, with their escapes decoded. It counts lines from the first that it is given. */
  inLines<Found extends Place>(
    file: IndexedFile,
    first: number,
    last: number,
    find: (text: string) => Found[],
  ): (Found & LineMatch)[] {
    const lines = this.linesOf(file);
    const findIn = (some: string[]): Found[] => find(decodeEscapes(some.join("\n")));
    let masked: Found[] | undefined;
    return findIn(lines.slice(first - 1, last))
      .slice(0, MAX_MATCHES_PER_FILE)
      .map((found) => {
        const line = first + found.line - 1;
        const survivesMasking = (): boolean => {
          masked ??= findIn(this.view.lines(file.path, first, last));
          return masked.some((other) => isSameMatch(found, other));
        };
        return { ...found, line, file, isComment: COMMENT.test(lines[line - 1]!), survivesMasking };
      });
  }

  /** Returns the match with the innermost entity around its line, or undefined if it must not be shown. */
  toMatch({ file, line, column, survivesMasking }: LineMatch): ExactMatch | undefined {
    // If the file has changed, its entities may not fit, and the question must be asked again.
    this.view.cite(file.path);
    if (!survivesMasking()) return undefined;
    const entities = entitiesOfFile(this.view.database, file.id);
    const around = entities.filter(({ leadLine, endLine }) => leadLine <= line && line <= endLine);
    // A short line between two definitions is indexed with the next one.
    const entity = around.at(-1) ?? entities.find(({ leadLine }) => leadLine > line) ?? entities.at(-1);
    return entity && this.scope.hasEntity(entity) ? { entity, line, column } : undefined;
  }

  /** Returns the first `limit` matches that can be shown, with one line for each entity. */
  toMatches(found: LineMatch[], limit: number): ExactMatch[] {
    const matches = new Map<number, ExactMatch>();
    for (const each of found) {
      if (matches.size >= limit) break;
      const match = this.toMatch(each);
      if (match && !matches.has(match.entity.key)) matches.set(match.entity.key, match);
    }
    return [...matches.values()];
  }

  private linesOf(file: IndexedFile): string[] {
    let lines = this.texts.get(file);
    if (lines) return lines;
    if (this.readLength > MAX_READ_LENGTH) {
      this.unread.add(file);
      return [];
    }
    const text = this.view.unmaskedText(file.path) ?? "";
    this.readLength += text.length;
    lines = text.split("\n");
    this.texts.set(file, lines);
    return lines;
  }
}

/** Orders matches of equal quality: by how likely their files' roles are to be wanted, and then code before comments. */
export function byLikelihood(question: Question, left: LineMatch, right: LineMatch): number {
  return (
    roleMismatch(left.file.role, question) - roleMismatch(right.file.role, question) ||
    Number(left.isComment) - Number(right.isComment)
  );
}

/** A mask earlier on the line moves a match, and changes nothing else about it. */
function isSameMatch(left: Place, right: Place): boolean {
  return JSON.stringify({ ...left, column: 0 }) === JSON.stringify({ ...right, column: 0 });
}

/** Gives each offset in a text its line and column. */
export function placesOf<Found extends { offset: number }>(
  text: string,
  found: Found[],
): (Omit<Found, "offset"> & Place)[] {
  const lineAt = found.length > 0 ? lineFinder(text) : undefined;
  return found.map(({ offset, ...rest }) => ({
    ...rest,
    line: lineAt!(offset),
    column: offset - text.lastIndexOf("\n", offset) - 1,
  }));
}
