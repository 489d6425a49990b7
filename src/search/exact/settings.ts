/** Answers a question about a setting with its declaration and its readers. */

import { settingKeys } from "../../index/site-table.ts";
import type { IndexView } from "../../index/view.ts";
import { siteKey } from "../../parse/frameworks/data/site.ts";
import { splitIdentifier, termsOfWord } from "../../terms/terms.ts";
import { pluralise } from "../../util/format.ts";
import { entityOfSetting } from "../data/lookup.ts";
import { type Setting, settingNamed } from "../data/settings.ts";
import { entityAround, isDistinctive, isProductRole, readersOf } from "../data/uses.ts";
import type { Question } from "../question.ts";
import type { ExactMatch, Finder } from "./finder.ts";

const TOKEN = /[A-Za-z_]\w*(?:[.:-]\w+)*/g;
const ABOUT_SETTINGS =
  /^(?:settings?|env|environment|vars?|variables?|config|configured|configuration|defaults?|options?|property|keys?)$/i;
const ABOUT_READERS =
  /^(?:reads?|readers?|used?|uses|usages?|check(?:s|ed)?|do|controls?|affects?|consumed|referenced)$/i;
const FILLER = /^(?:set|sets|unset|value|defined|declared|anywhere|come|comes|s|change|find)$/i;
const MAX_SETTINGS = 3;
const MAX_MATCHES = 4;

export const findSettings: Finder = (question, view) => {
  const named = namedSettings(question, view);
  const settings = named.length > 0 ? named : describedSetting(question, view);
  const wantsReaders = question.text.match(TOKEN)?.some((word) => ABOUT_READERS.test(word)) === true;
  const wantsDefault = /\b(?:defaults?|unset|value)\b/i.test(question.text);
  const share = Math.ceil(MAX_MATCHES / settings.length);
  return settings.flatMap((setting) => matchesOf(view, setting, wantsReaders && !wantsDefault).slice(0, share));
};

function namedSettings({ text, isSymbol, words }: Question, view: IndexView): Setting[] {
  const hasCue = words.some((word) => ABOUT_SETTINGS.test(word));
  const tokens = [...new Set(text.match(TOKEN))];
  const subject = tokens.filter((token) => words.includes(token) && !isCue(token));
  const found = tokens.flatMap((token) => {
    const isOnlySubject = subject.length === 1 && subject[0] === token;
    // `HTTP` and `DEBUG` are words too, and `app.name` may be code.
    const isName = isDistinctive(token) && (/[_.:]/.test(token) || hasCue || isOnlySubject);
    if (!isName && !(isOnlySubject && (hasCue || (isSymbol && token.includes("_"))))) return [];
    const setting =
      settingNamed(view, token) ??
      settingNamed(view, token.replace(/^(?:process\.env|import\.meta\.env|settings|env|config)\./, ""));
    if (!setting || (!hasCue && !isProductRole(setting.site.fileRole))) return [];
    return hasCue || siteKey(token).endsWith(siteKey(setting.name)) ? [setting] : [];
  });
  return found.slice(0, MAX_SETTINGS);
}

/** "Is cors enabled by default" asks for `cors.enabled`, since that name has the question's other words and no more. */
function describedSetting({ words }: Question, view: IndexView): Setting[] {
  if (!words.some((word) => ABOUT_SETTINGS.test(word))) return [];
  const termsIn = (parts: string[]): string =>
    [
      ...new Set(
        parts
          .flatMap(splitIdentifier)
          .filter((part) => !isCue(part))
          .flatMap(termsOfWord),
      ),
    ]
      .sort()
      .join(" ");
  const wanted = termsIn(words);
  if (!wanted.includes(" ")) return [];
  const names = settingKeys(view.database).filter((name) => termsIn([name]) === wanted);
  const settings = names.flatMap((name) => settingNamed(view, name) ?? []);
  return settings.filter(({ site }) => isProductRole(site.fileRole)).slice(0, MAX_SETTINGS);
}

function isCue(word: string): boolean {
  return ABOUT_SETTINGS.test(word) || ABOUT_READERS.test(word) || FILLER.test(word);
}

function matchesOf(view: IndexView, setting: Setting, wantsReaders: boolean): ExactMatch[] {
  const { name, site, sites, defaults } = setting;
  const declare = (each: typeof site): ExactMatch => {
    const entity = entityOfSetting(setting, each);
    return { entity, line: each.line, via: each === site || each.role === "read" ? entity.signature : undefined };
  };
  const readers = readersOf(view, setting).found.filter(
    ({ file, line }) => file.path !== site.path || line !== site.line,
  );
  const listed = readers.slice(0, MAX_MATCHES * 2).flatMap(({ file, line, certain }): ExactMatch[] => {
    const around = entityAround(view, file, line);
    const own = sites.find((each) => each.path === file.path && each.line === line);
    const entity = own && (!around || around.kind === "chunk") ? entityOfSetting(setting, own) : around;
    return entity ? [{ entity, line, via: `${certain ? "reads" : "likely reads"} ${name}` }] : [];
  });
  const reading = listed.filter(
    (match, at) => listed.findIndex(({ entity }) => entity.key === match.entity.key) === at,
  );
  const others = sites.filter((each) => each !== site && each.role !== "read" && !defaults.includes(each)).map(declare);
  const first = declare(site);
  if (readers.length > 0)
    first.via += `; read in ${pluralise(readers.length, site.role === "read" ? "more place" : "place")}`;
  const otherDefaults = defaults.filter((each) => each !== site).map(declare);
  return wantsReaders
    ? [
        first,
        ...reading,
        ...otherDefaults.filter(({ line }) => !reading.some((match) => match.line === line)),
        ...others,
      ]
    : [
        first,
        ...otherDefaults,
        ...others.slice(0, 1),
        ...reading.filter(({ line }) => !otherDefaults.some((match) => match.line === line)),
      ];
}
