/** Finds the code that uses a translation's key. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { findAlignments } from "../literal/align.ts";
import { Phrase } from "../literal/phrase.ts";
import { byLikelihood, type LineMatch, placesOf, type TextSearch } from "../literal/text-search.ts";
import { offsetsOf } from "../occurrences.ts";
import { catalogueAt } from "./catalogues.ts";
import type { TranslationKey } from "./keys.ts";

export interface KeyUse extends LineMatch {
  /** Says why the use is not certain, if it is not. */
  doubt?: string;
}

/** Matches the end of what precedes a key in a call, a tag or an attribute that translates it. */
const TRANSLATES =
  /(?:(?<![a-z])(?:\$?t[ceprl]?|_{1,2}|tr\w+|\w*gettext\w*|\w*(?:locali[sz]|i18n|l10n|intl|lang|message|string|plural|resource)\w*)(?:\.\w+)?[\s([=:{]+(?:\w+[:=] ?)?["'`]?|[#]\{|@(?:string|plurals|array)\/|@@)[\w:.-]*$/i;
const TRANSLATED_AFTER = /^["'`]?\s*(?:\|\s*(?:t|trans|translate|transloco|i18n)\b|\.(?:tr|localized)\b)/;
/** Matches what precedes a key in generated accessors: `R.string.`, `Resources.`, `context.l10n.` and `m.`. */
const ACCESSOR =
  /(?:\b(?:R\.(?:string|plurals|array)|[mtS]|LL|dict\w*)|(?:resources?|strings?|l10n|i18n|loc\w*|messages|translations?|texts?|lang)|\(context\))[!?]?\.$/i;
const QUOTE = /["'`]/;
const MAX_CONTEXT_LENGTH = 80;
const MAX_FILES = 300;

/** Returns the lines that use a key, the likeliest first. A weaker kind of use counts only if no stronger one exists. */
export function findKeyUses(search: TextSearch, key: TranslationKey): KeyUse[] {
  const isCode = ({ path }: IndexedFile): boolean => !catalogueAt(search.view.snapshot, path);
  const inFiles = (text: string, find: (content: string, file: IndexedFile) => number[]): KeyUse[] =>
    search.inFiles(search.filesWith(text).filter(isCode), MAX_FILES, (content, file) =>
      placesOf(
        content,
        [...new Set(find(content, file))].map((offset) => ({ offset })),
      ),
    );
  const asText = (text: string): KeyUse[] => {
    const phrase = new Phrase(text);
    return inFiles(text, (content) =>
      findAlignments(phrase, content)
        .filter(({ words, isWhole, isSameCase }) => words === phrase.words.length && isWhole && isSameCase)
        .map(({ offset }) => offset),
    );
  };
  if (/\s/.test(key.name)) return sorted(asText(key.name));

  const parts = key.name.split(".");
  const uses = inFiles(parts.at(-1)!, (content, file) => [
    ...wholeUses(key, content),
    ...scopedUses([key.namespace, ...parts], content),
    ...lazyUses(parts, content, file.path),
  ]);
  if (uses.length > 0) return sorted(uses);
  if (key.source) return sorted(asText(key.source));
  const doubted = (found: KeyUse[], doubt: string): KeyUse[] => sorted(found).map((use) => ({ ...use, doubt }));
  const stem = /^.+[._](?=.)/.exec(key.name)?.[0];
  if (stem)
    return doubted(
      inFiles(stem, (content) => builtUses(stem, content)),
      "may build the key",
    );
  return doubted(
    inFiles(key.name, (content) => quotedOffsets(key.name, content)),
    "may use the key",
  );

  function sorted(found: KeyUse[]): KeyUse[] {
    return found.sort((left, right) => byLikelihood(search.question, left, right));
  }
}

/** A key that is one plain word is also an ordinary string, so it counts only where it is translated. */
function wholeUses({ name, namespace }: TranslationKey, content: string): number[] {
  const isPlain = /^\p{Lu}?\p{Ll}+$/u.test(name);
  const translated: number[] = [];
  const quoted: number[] = [];
  for (const at of offsetsOf(name, content)) {
    const { before, after } = around(content, at, name.length);
    if (/^[.-]\w/.test(after) && !ACCESSOR.test(before)) continue;
    const isPrefixed = namespace !== "" && [".", ":"].some((mark) => before.endsWith(namespace + mark));
    const lead = isPrefixed ? before.slice(0, -namespace.length - 1) : before;
    const isQuoted = QUOTE.test(lead.at(-1) ?? "") && QUOTE.test(after[0] ?? "");
    const isMarked =
      /(?:[#]\{|@(?:string|plurals|array)\/|@@|\bt[( ]:)$/.test(lead) ||
      ACCESSOR.test(before) ||
      (isPrefixed && /^\p{Lu}/u.test(namespace));
    if (isMarked || (isQuoted && (TRANSLATES.test(lead) || TRANSLATED_AFTER.test(after)))) translated.push(at);
    else if (!isPlain && (isQuoted || (/["'{]$/.test(lead) && after.startsWith("}")))) quoted.push(at);
    else if (isQuoted && isPrefixed) quoted.push(at);
  }
  return [...translated, ...quoted];
}

/** Finds `t("title")` in a file that names the rest of the key, as `useTranslations("cart")` or `scope: [:cart]` does. */
function scopedUses(parts: string[], content: string): number[] {
  return parts.flatMap((_, split) => {
    if (split < 2) return [];
    const [scope, rest] = [parts.slice(1, split), parts.slice(split).join(".")];
    const spellings = [scope.join("."), `${parts[0]}.${scope.join(".")}`, `${parts[0]}:${scope.join(".")}`];
    const hasScope =
      spellings.some((each) => quotedOffsets(each, content).length > 0) ||
      [`[:${scope.join(", :")}]`, `scope: :${scope.join(".")}`].some((each) => content.includes(each));
    if (!hasScope) return [];
    return [...quotedOffsets(rest, content), ...offsetsOf(`:${rest}`, content)].filter((at) =>
      TRANSLATES.test(around(content, at, 0).before),
    );
  });
}

/** Rails completes `t(".title")` with the path of the view, or with the controller or mailer and its action. */
function lazyUses(parts: string[], content: string, path: string): number[] {
  const [, folder, name] = /(?:^|\/)app\/(views|controllers|mailers|components)\/([^.]+)/.exec(path) ?? [];
  if (name === undefined) return [];
  const scope = name
    .replace(/_controller$/, "")
    .replace(/(^|\/)_/g, "$1")
    .split("/");
  if (!scope.every((each, at) => parts[at] === each)) return [];
  const hasAction = folder === "controllers" || folder === "mailers";
  const offsets = quotedOffsets(`.${parts.slice(scope.length + Number(hasAction)).join(".")}`, content);
  if (!hasAction) return offsets;
  // A helper method's lookup is completed with whichever action called it.
  const actionAt = (at: number): string | undefined => [...content.slice(0, at).matchAll(/\bdef (\w+)/g)].at(-1)?.[1];
  const inAction = offsets.filter((at) => actionAt(at) === parts[scope.length]);
  return inAction.length > 0 ? inAction : offsets;
}

/** Finds the start of a key before an interpolation or a concatenation. */
function builtUses(stem: string, content: string): number[] {
  return offsetsOf(stem, content).filter((at) => {
    const { before, after } = around(content, at, stem.length);
    return /["'`{]$/.test(before) && /^(?:[$#]?\{|%[sv]|\$\w|["'`]\s*[+.~]\s*[\w$])/.test(after);
  });
}

function quotedOffsets(text: string, content: string): number[] {
  return offsetsOf(text, content).filter(
    (at) => QUOTE.test(content[at - 1] ?? "") && QUOTE.test(content[at + text.length] ?? ""),
  );
}

function around(content: string, at: number, length: number): { before: string; after: string } {
  return {
    before: content.slice(Math.max(0, at - MAX_CONTEXT_LENGTH), at),
    after: content.slice(at + length, at + length + MAX_CONTEXT_LENGTH),
  };
}
