/** Finds how to run and test an application: by its own tasks, or else by its framework's standard commands. */

import { isWithin } from "../../util/paths.ts";
import type { Package } from "../packages.ts";
import type { IndexedProject } from "../project.ts";
import type { Application } from "./application.ts";
import { PYTHON_RUNNERS, type StandardCommand } from "./technologies.ts";

export interface FolderCommand {
  command: string;
  folder: string;
  /** Whether it is for the front end alone, in a folder that has the back end too. */
  isFrontEnd?: boolean;
}

/** Each matches the names of tasks, the best first. A name may have a namespace, as `web:dev` and `start:dev` do. */
const TASKS = {
  run: [/^dev$/, /^start[:_-]dev$/, /^(?:serve|server|runserver|run)$/, /^start$/, /^\w+[:_-](?:dev|serve)$/],
  test: [/^tests?$/, /^\w+[:_-]tests?$/, /^tests?[:_-]unit$/],
};
/** These namespaces run something other than the application. */
const OTHER_NAMESPACE =
  /^(?:docs?|db|migrate|prisma|build|storybook|lint|test|install|setup|clean|deploy|docker|integration)[:_-](?!unit)/;
const MAX_FILES_READ = 20;

/** Returns the commands, first those of the root, and then those of the frameworks' and the front ends' packages. */
export function findCommands(
  project: IndexedProject,
  packages: Package[],
  { frameworks, frontEnds }: Application,
  purpose: keyof typeof TASKS,
): FolderCommand[] {
  const folders = [
    ...new Set([
      "",
      ...frameworks.map(({ folder }) => folder),
      ...frontEnds.flatMap((each) => each.folders.slice(0, 1)),
    ]),
  ];
  // A package whose tests lie elsewhere, as in a .NET solution, is tested from the root.
  const tests = project.files.filter(({ role }) => role === "test");
  const folderOf = (folder: string): string =>
    purpose === "test" && tests.length > 0 && !tests.some(({ path }) => isWithin(path, folder)) ? "" : folder;
  return [...new Set(folders.map(folderOf))].flatMap((folder) => {
    const here = packages.filter((each) => each.folder === folder);
    const used = frameworks.filter((each) => folderOf(each.folder) === folder).map(({ technology }) => technology);
    const standard = used.flatMap((each) => standardCommand(project, folder, each[purpose] ?? []) ?? []);
    // Beside a back end in another language, npm's tasks are those of the front end.
    const isFrontEnd = ({ path }: Package): boolean => path.endsWith("package.json") && used.some(({ run }) => run);
    const tasksOf = (some: Package[]): string[] => some.flatMap((each) => bestTasks(each, TASKS[purpose]));
    const builtIn = purpose === "test" ? here.flatMap(({ tasks, commands = [] }) => (tasks ? [] : commands)) : [];
    const main = [
      tasksOf(here.filter((each) => !isFrontEnd(each))),
      standard,
      builtIn.filter((command) => /test\b/.test(command)).map((command) => withRunner(project, folder, command)),
    ].find((commands) => commands.length > 0);
    return [
      ...(main ?? []).map((command) => ({ command, folder })),
      ...tasksOf(here.filter(isFrontEnd)).map((command) => ({ command, folder, isFrontEnd: true })),
    ];
  });
}

function bestTasks({ tasks }: Package, patterns: RegExp[]): string[] {
  const names = tasks?.names.filter((name) => !OTHER_NAMESPACE.test(name)) ?? [];
  const best = patterns.map((pattern) => names.filter((name) => pattern.test(name))).find((found) => found.length > 0);
  return best?.map((name) => `${tasks!.runner} ${name}`) ?? [];
}

function standardCommand(project: IndexedProject, folder: string, commands: StandardCommand[]): string | undefined {
  const start = folder === "" ? 0 : folder.length + 1;
  const paths = project.files.filter(({ path }) => isWithin(path, folder)).map(({ path }) => path);
  for (const { file, text, command } of commands) {
    const matching = paths.filter((path) => file.test(path.slice(start))).slice(0, MAX_FILES_READ);
    const path = matching.find((each) => text?.test(project.read(each)) ?? true)?.slice(start);
    if (path === undefined) continue;
    const module = path.replace(/(?:\/__init__)?\.py$/, "").replaceAll("/", ".");
    return withRunner(
      project,
      folder,
      path.replace(file, command).replace("{module}", () => module),
    );
  }
  return undefined;
}

function withRunner(project: IndexedProject, folder: string, command: string): string {
  if (!/^(?:python|pytest|uvicorn|flask)\b/.test(command)) return command;
  const runner = Object.entries(PYTHON_RUNNERS).find(([lockFile]) => project.hasAbove(folder, lockFile))?.[1];
  return runner === undefined ? command : `${runner} ${command}`;
}
