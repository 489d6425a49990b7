/** Reads a judge's arguments and prints its rows, as `../judge.ts` describes. */

export interface Declaration {
  path: string;
  line: number;
  name: string;
}

const args = process.argv.slice(2);
const split = args.includes("--") ? args.indexOf("--") : args.length;

export const paths = args.slice(0, split);
export const flags = args.slice(split + 1);
export const tools = process.env.JUDGE_TOOLS!;

export function printRow(...cells: (string | number)[]): void {
  console.log(cells.join("\t"));
}

/** Prints nothing when there is no target. The first target gives the row its name. */
export function printReference(list: string, path: string, line: number, [first, ...others]: Declaration[]): void {
  if (!first) return;
  const places = new Set(others.map((each) => `${each.path}\t${each.line}`));
  printRow(list, path, line, first.path, first.line, first.name, ...places);
}
