/** Ranks the settings or the tables when a question is limited to that kind. They have no passages for the ranker. */

import { termsOf } from "../../terms/terms.ts";
import { sortByWeight } from "../../util/collections.ts";
import { entityOfSetting, entityOfTable } from "../data/lookup.ts";
import { listSettings } from "../data/settings.ts";
import { listTables } from "../data/tables.ts";
import type { QueryContext } from "../query-context.ts";
import { questionTerms } from "../question.ts";
import type { ExactMatch } from "./finder.ts";

/** A word of a name counts for this many words of the columns or the default. */
const NAME_WEIGHT = 3;
const ASKS_FOR_ALL = /^(?:all|list|settings|tables|environment|env|variables|vars|database|exist)$/i;

export function rankSettingsOrTables({ view, question, kind }: QueryContext): ExactMatch[] {
  if (kind !== "setting" && kind !== "table") return [];
  const entities =
    kind === "setting"
      ? listSettings(view).map((setting) => entityOfSetting(setting))
      : listTables(view).map((table) => entityOfTable(table));
  if (question.words.every((word) => ASKS_FOR_ALL.test(word))) return entities.map((entity) => ({ entity }));
  const wanted = new Set(questionTerms(question));
  const shared = (text: string): number => new Set(termsOf(text).filter((term) => wanted.has(term))).size;
  const weighed = entities.map((entity) => {
    const details = entity.signature.replace(/^.*?(?:: |default |$)/, "");
    return { entity, weight: shared(entity.name) * NAME_WEIGHT + shared(details) };
  });
  const matching = weighed.filter(({ weight }) => weight > 0);
  return sortByWeight(matching, ({ entity, weight }) => weight + 1 / entity.name.length).map(({ entity }) => ({
    entity,
  }));
}
