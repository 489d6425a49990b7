/** Reads the places that a stack trace, a compiler's message or a link names. */

export interface StackFrame {
  /** The path as written. A JVM frame has only the file's name. */
  path?: string;
  line?: number;
  /** The function, with whatever qualifies it. */
  name?: string;
}

const PATH = String.raw`(?<path>[^\s"'(]\S*?\.\w+)(?:\?[\w=&.-]*)?`;

/** The first pattern that matches a line decides. */
const FRAMES = [
  /File "(?<path>[^"]+)", line (?<line>\d+)(?:, in (?<name>[\w.]+))?/, // Python
  /^at (?<name>[^\s(]+)\([^()]*\) in (?<path>.+):line (?<line>\d+)/, // .NET
  /^(?:at )?(?:[\w.@-]*\/){0,2}(?<name>[\w$.<>-]+)\((?<path>[\w$-]+\.\w+)(?::(?<line>\d+))?\)/, // The JVM
  /^at (?:async |new )*(?<name>[^\s(]+)(?: \[as \S+\])? \((?<path>.+?)(?:\?\S*?)?:(?<line>\d+)(?::\d+)?\)/, // V8
  /^(?<name>[\w$.]*)[/<*\w]*@(?<path>\w[\w-]*:\/\/.+?)(?:\?\S*?)?:(?<line>\d+):\d+$/, // Firefox and Safari
  /^(?:#\d+ )?(?<path>[^\s(][^:]*?(?::\\[^:]*?)?\.\w+)\((?<line>\d+)(?:,\d+)?\)(?::|$)/, // PHP, tsc and MSBuild
  new RegExp(String.raw`(?:^|\s)${PATH}(?:,? on line |, line | line |#L)(?<line>\d+)`), // PHP, Perl, shells and links
  /^(?:at (?:async )?|from )?(?<path>(?:[a-z]:)?[\\/][^:]*\.\w+):(?<line>\d+)/i, // A full path, which may have spaces
  new RegExp(String.raw`(?:^|[\s("'])${PATH}:(?<line>\d+)(?!\w)`), // Ruby, Go, Rust, Elixir and most others
  /^at (?<name>[\w.$+`<>]+) ?\([^()]*\)$/, // .NET and the JVM, without a file
];

const MAX_LINE_LENGTH = 500;
const MAX_FRAMES = 200;

/** Returns the frames of a text, the innermost first. */
export function parseStackFrames(text: string): StackFrame[] {
  const frames = text
    .split("\n", MAX_FRAMES)
    .flatMap((line) => parseFrame(line.trim().slice(0, MAX_LINE_LENGTH)) ?? []);
  // Python prints the innermost frame last.
  return /File "[^"]+", line \d/.test(text) ? frames.reverse() : frames;
}

function parseFrame(text: string): StackFrame | undefined {
  // Every frame has one of these, and the patterns are slow on long text that has none.
  if (!/[:(L ]\d|^at /.test(text)) return undefined;
  for (const pattern of FRAMES) {
    const groups = pattern.exec(text)?.groups;
    if (groups)
      return { path: groups.path, line: groups.line ? Number(groups.line) : undefined, name: groups.name || undefined };
  }
  return undefined;
}
