/**
 * Measures recall of notes, and the speed of saving, recalling and ingesting through a real server.
 * `npm run bench:notes -- [LABELS]`, where LABELS is the retrieval benchmark's label folder. Build first.
 */

import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findHits } from "../src/notes/recall/recall.ts";
import { saveNote } from "../src/notes/save.ts";
import { packagePath } from "../src/process/package.ts";
import { parseQuestion } from "../src/search/question.ts";
import { openMemory } from "../src/store/memory.ts";
import { registerWorkspace } from "../src/workspace/registry.ts";
import { readJson } from "./repositories.ts";
import { millisecondsOf, repeat, runCommand, type Session, startSession } from "./speed/programs.ts";
import { printTable, quantile } from "./stats.ts";

interface LabelledSet {
  notes: { category: string; content: string; questions: string[] }[];
  unanswered: string[];
}

type Step = (round: number) => Promise<unknown>;

const NOTES = 10_000;
const FILES = 100;
const FUNCTIONS = 1000;
const ROUNDS = 40;

const labelled = readJson<LabelledSet>(packagePath("bench", "notes.json"));
const folder = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
const sessions: Session[] = [];
try {
  measureRecall(process.argv[2]);
  await measureSpeed();
} finally {
  await Promise.all(sessions.map((session) => session.close()));
  rmSync(folder, { recursive: true, force: true });
}

/** Measures recall by the notes' words alone: no note here is anchored to code. */
function measureRecall(labels?: string): void {
  const store = { memory: openMemory(join(folder, "recall")), workspaceId: "shop" };
  registerWorkspace(store.memory, { id: "shop", path: folder, name: "shop" });
  const ids = labelled.notes.map((note) => saveNote(store, note, new Date().toISOString()).note.id);
  const recalled = (question: string): string[] =>
    findHits(store, { question: parseQuestion(question) }).map(({ note }) => note.id);
  const annotations = labels
    ? readdirSync(join(labels, "annotations")).map((name) => join(labels, "annotations", name))
    : [];
  const ratio = (part: unknown[], whole: unknown[]): string => `${part.length} of ${whole.length}`;

  const rows = ["fitted", "other"].map((name, half) => {
    const inHalf = (_: unknown, at: number): boolean => at % 2 === half;
    const answers = labelled.notes
      .map(({ questions }, at) => questions.map((question) => recalled(question).map((id) => id === ids[at])))
      .filter(inHalf)
      .flat();
    const correct = answers.flat().filter(Boolean);
    const onCode = annotations
      .filter(inHalf)
      .flatMap((path) => readJson<{ query: string }[]>(path).map(({ query }) => query));
    const falsePositives = [labelled.unanswered.filter(inHalf), onCode].map((questions) =>
      ratio(
        questions.filter((question) => recalled(question).length > 0),
        questions,
      ),
    );
    return [name, ratio(correct, answers), ratio(correct, answers.flat()), ...falsePositives];
  });
  printTable(
    ["Half", "Paraphrases recalled", "Shown notes right", "Near misses given a note", "Code questions given a note"],
    rows,
  );
  store.memory.close();
}

async function measureSpeed(): Promise<void> {
  const root = join(folder, "project");
  mkdirSync(root);
  for (let file = 0; file < FILES; file++) {
    const numbers = Array.from({ length: FUNCTIONS / FILES }, (_, at) => at * FILES + file);
    const code = numbers.map(
      (number) => `export function step${number}(order) {\n  return order.total * ${number};\n}\n`,
    );
    writeFileSync(join(root, `part${file}.ts`), code.join(""));
  }
  const env = { CODE_MEMORY_HOME: join(folder, "home"), MEMORY_MODE: "off", VECTOR_STORE: "sqlite" };
  const args = [packagePath("dist", "cli", "main.js"), "--workspace", root];
  const start = async (): Promise<Session> => {
    sessions.push(await startSession({ args, env }));
    return sessions.at(-1)!;
  };
  const [mainSession, otherSession] = [await start(), await start()];
  await mainSession.call("scan_workspace");

  const rows: string[][] = [];
  const time = async (name: string, work: Step, before?: Step): Promise<void> => {
    const times = await repeat(ROUNDS, async (round) => {
      await before?.(round);
      return millisecondsOf(() => work(round));
    });
    rows.push([name, ...[quantile(times, 0.5), quantile(times, 0.95), times[0]!].map((ms) => ms.toFixed(1))]);
  };
  const ask: Step = (round) => mainSession.call("query_memory", { user_query: labelled.notes[round]!.questions[0] });
  const saveIn =
    (session: Session, first: number): Step =>
    (round) =>
      session.call("save_to_memory", { content: noteText(first + round) });

  await time("Ask, with no notes", ask);
  const file = join(folder, "notes.json");
  writeFileSync(file, JSON.stringify(Array.from({ length: NOTES }, (_, at) => ({ content: noteText(at) }))));
  await runCommand({ args, env }, "import", file);
  await time("Ask", ask);
  await time("Save", saveIn(mainSession, NOTES));
  await time("Ask, after another process saves", ask, saveIn(otherSession, 2 * NOTES));
  await time("Save, after another process saves", saveIn(mainSession, 3 * NOTES), saveIn(otherSession, 4 * NOTES));
  await time("Get a symbol and its notes", (round) => mainSession.call("get_symbol", { symbol: `step${round}` }));
  await time("List", () => mainSession.call("manage_memory", { query: "invoice OR refund" }));
  await time("Ingest 100 sections", (round) =>
    mainSession.call("ingest_document", { title: `Spec ${round}`, content: documentText(round) }),
  );
  printTable([`With ${NOTES} notes (ms)`, "Median", "95th percentile", "First"], rows);
}

/** Two labelled notes joined, so that every question matches hundreds. Every third names a function. */
function noteText(number: number): string {
  const pick = (at: number): string => labelled.notes[at % labelled.notes.length]!.content;
  const code = number % 3 === 0 ? ` See \`step${number % FUNCTIONS}\`.` : "";
  return `${pick(number)} ${pick(Math.floor(number / labelled.notes.length))} Ticket ${number}.${code}`;
}

function documentText(round: number): string {
  const paragraphs = (section: number): string[] => [1, 2, 3, 4].map((at) => noteText(round * 977 + section * 53 + at));
  return Array.from({ length: 100 }, (_, at) => [`## Section ${at}`, ...paragraphs(at)].join("\n\n")).join("\n\n");
}
