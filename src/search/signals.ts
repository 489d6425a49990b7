/** Defines the ranking's signals. Each is a number, mostly from 0 to 1, whose weights `model/ranker` fits. */

import { type EntityKind, isCallable } from "../parse/entity.ts";
import type { FileRole } from "../workspace/file-role.ts";
import type { EntityFeatures } from "./features.ts";
import type { Question } from "./question.ts";

type Signal = (features: EntityFeatures, question: Question) => number;

const TYPE_KINDS = new Set<EntityKind>(["class", "interface", "struct", "enum", "type", "module"]);
const INLINE_TEST = /^(\w+\.)?tests?\./;

/** These compare words, and `LEXICAL_RERANK_WEIGHT` scales them. */
const LEXICAL = {
  keywords: ({ keywords }) => keywords,
  questionInEntity: ({ coverage }) => coverage,
  questionInName: ({ name }) => name.coverage,
  nameInQuestion: ({ name }) => name.nameShare ** 2,
  nameNotInQuestion: ({ name }) => name.unmatched,
  nameLeadsQuestion: ({ name }) => name.reciprocalPosition,
  ownerInQuestion: ({ owner }) => owner.nameShare,
  questionInSignature: ({ signatureCoverage }) => signatureCoverage,
  questionInDoc: ({ docCoverage }) => docCoverage,
  isTheSymbol: ({ exactNameScore }, { isSymbol }) => (isSymbol ? exactNameScore : 0),
  isTheType: ({ exactNameScore, entity }, { isSymbol }) =>
    isSymbol && TYPE_KINDS.has(entity.kind) ? exactNameScore : 0,
  isMentioned: ({ exactNameScore }, { isSymbol }) => (isSymbol ? 0 : exactNameScore),
  holdsPhrase: ({ hasPhrase }) => Number(hasPhrase),

  fileKeywords: ({ file }) => file.wholeText,
  fileDocKeywords: ({ file }) => file.docText,
  fileBestThree: ({ file }) => file.bestThree,
  questionInFile: ({ file }) => file.coverage,
  fileNameInQuestion: ({ file }) => file.name.nameShare ** 2,
  fileNameNotInQuestion: ({ file }) => file.name.unmatched,
  fileNameLeadsQuestion: ({ file }) => file.name.reciprocalPosition,
  folderInQuestion: ({ file }) => file.folder.nameShare,
  questionInPath: ({ file }) => file.pathCoverage,
  pathAsked: ({ file }) => Number(file.isMentioned),
} satisfies Record<string, Signal>;

const OTHER = {
  meaning: ({ cosine }) => cosine,
  nameMeaning: ({ nameCosine }) => nameCosine,
  fileBestMeaning: ({ file }) => file.bestCosine,
  fileMeaning: ({ file }) => file.meanCosine,
  pathMeaning: ({ file }) => file.pathCosine,

  isCallable: ({ entity }) => Number(isCallable(entity.kind)),
  isType: ({ entity }) => Number(TYPE_KINDS.has(entity.kind)),
  isExported: ({ entity }) => Number(entity.exported),
  entitySize: ({ length }) => Math.log1p(length) / 5,
  fileSize: ({ file }) => Math.log1p(file.file.lines) / 5,
  fileDepth: ({ file }) => Math.log(file.file.path.split("/").length),
  isSuperseded: ({ file }) => Number(file.isSuperseded),
  unwantedRole: (features, question) => roleMismatch(roleOf(features), question),
  wantedRole: (features, question) => Number(question.wantedRoles.has(roleOf(features))),
} satisfies Record<string, Signal>;

const SIGNALS = { ...LEXICAL, ...OTHER };
const SIGNAL_LIST: Signal[] = Object.values(SIGNALS);

export type SignalName = keyof typeof SIGNALS;

export const SIGNAL_NAMES = Object.keys(SIGNALS) as SignalName[];

/** Returns a candidate's signals in the order of `SIGNAL_NAMES`. */
export function signalsOf(features: EntityFeatures, question: Question): number[] {
  return SIGNAL_LIST.map((signal) => signal(features, question));
}

export function isLexical(name: SignalName): boolean {
  return name in LEXICAL;
}

const ROLE_MISMATCH: Record<FileRole, number> = {
  source: 0,
  data: 0.5,
  docs: 0.7,
  generated: 0.7,
  example: 0.8,
  vendored: 0.8,
  test: 1,
  changelog: 1,
};

/** Returns how unlikely a file of this role is to be what the question wants, from 0 to 1. */
export function roleMismatch(role: FileRole, question: Question): number {
  return question.wantedRoles.has(role) ? 0 : ROLE_MISMATCH[role];
}

/** Some languages keep their tests in a module of the source file. */
function roleOf({ entity, file }: EntityFeatures): FileRole {
  return INLINE_TEST.test(entity.qualifiedName) ? "test" : file.file.role;
}
