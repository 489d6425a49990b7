/** Defines a finder, which answers one kind of question exactly where the ranker could only guess. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import type { Question } from "../question.ts";

export interface ExactMatch {
  entity: IndexedEntity;
  /** The line of the entity's file that decides the match. The answer shows it under the source. */
  line?: number;
  /** Where on that line the match starts, which matters if the line is too long to show. */
  column?: number;
  /** A few words on why the source is listed, such as "reads MYSQL_URL". */
  via?: string;
}

/**
 * Returns matches best first, and none for a question of another kind. It runs for every question, so it must decline
 * cheaply. The caller applies the filters and the limit, drops repeats, and has the files checked against the disk.
 */
export type Finder = (question: Question, view: IndexView) => ExactMatch[];
