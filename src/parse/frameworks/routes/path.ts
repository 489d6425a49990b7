/** Spells any framework's route patterns in one way, and matches them with URLs and with each other. */

export const ANY_METHOD = "ANY";
export const HTTP_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE", "CONNECT"];

export interface RoutePattern {
  method: string;
  path: string;
}

/** Says how a path may differ from a route's at its start, as it does behind a proxy or with a client's base URL. */
export interface PrefixTolerance {
  mayLackPrefix?: boolean;
  mayHavePrefix?: boolean;
}

const NESTED_BRACES = String.raw`(?:[^{}]|\{[^{}]*\})*`;
const NESTED_PARENTHESES = String.raw`(?:[^()]|\((?:[^()]|\([^()]*\))*\))*`;
/** Each rewrites one spelling of a parameter as `{name}`, `{name?}` or `{*name}`. The first that matches wins. */
const PARAMETERS: [source: string, rewrite: (...groups: string[]) => string][] = [
  [
    String.raw`\(\?P?<(\w+)>(${NESTED_PARENTHESES})\)`,
    (name, body) => (/^\.[*+]/.test(body) ? `{*${name}}` : `{${name}}`),
  ],
  [String.raw`\{\$\}|\(\.:format\)`, () => ""],
  [String.raw`\{(?:/\*|\*{1,2})(\w*)\??\}|\{(\w+)(?:\.\.\.|:path|:\.[*+])\}`, (name, other) => `{*${name || other}}`],
  [String.raw`\{/:(\w+)\}`, (name) => `/{${name}?}`],
  [
    String.raw`\{(\w*)(${NESTED_BRACES})\}`,
    (name, rest) => `{${name}${/^=|\?$/.test(rest) && !/^:.*[)\]]\?$/.test(rest) ? "?" : ""}}`,
  ],
  [String.raw`<(?:(\w+)(?:\([^()]*\))?:)?(\w+)>`, (type, name) => (type === "path" ? `{*${name}}` : `{${name}}`)],
  [String.raw`\[{1,2}\.\.\.(\w*)\]{1,2}`, (name) => `{*${name}}`],
  [String.raw`\[\[(\w+)(?:=\w+)?\]\]`, (name) => `{${name}?}`],
  [String.raw`\[(\w+)(?:=\w+)?\](?![+*{])`, (name) => `{${name}}`],
  [
    String.raw`(?<!\w):([A-Za-z_]\w*)(?:\((?![/.])${NESTED_PARENTHESES}\)|\{${NESTED_BRACES}\})?([?*+]?)`,
    (name, mark) => (mark === "?" ? `{${name}?}` : mark ? `{*${name}}` : `{${name}}`),
  ],
  [String.raw`\(?\.[*+]\)?|\*+(\w*)`, (name) => `{*${name}}`],
  [String.raw`\((?![/.?:])${NESTED_PARENTHESES}\)`, () => "{}"],
  [String.raw`^\^|\$$|(?<=/)\?|\\(?=\W)`, () => ""],
];
const REWRITES = PARAMETERS.map(([source, rewrite]) => ({ pattern: new RegExp(source, "y"), rewrite }));
const MAX_PATH_LENGTH = 500;
const MAX_VARIANTS = 16;
const PARAMETER = /\{[^{}]*\}/g;

/** A literal segment says most, and a parameter says more of a pattern's own parameter than of any text. */
const SCORES = { literal: 3, parameters: 2.5, affix: 2, value: 1, prefix: -4, format: -0.5 };

/** Returns a pattern with a leading slash and no trailing one, and its parameters as `{id}`, `{id?}` or `{*rest}`. */
export function normalisePath(written: string): string {
  const text = written.slice(0, MAX_PATH_LENGTH);
  let path = "";
  for (let at = 0; at < text.length; ) {
    const [replacement, length] = rewriteAt(text, at) ?? [text[at]!, 1];
    path += replacement;
    at += length;
  }
  return joinPaths(path);
}

/** Joins normalised paths. */
export function joinPaths(...paths: string[]): string {
  return `/${paths.join("/")}`
    .replace(/\/+/g, "/")
    .replace(/\/\(\//g, "(/")
    .replace(/^\(/, "/(")
    .replace(/(?<=.)\/$/, "");
}

export function routeName({ method, path }: RoutePattern): string {
  return `${method} ${path}`;
}

export function parseRouteName(name: string): RoutePattern {
  const space = name.indexOf(" ");
  return { method: name.slice(0, space), path: name.slice(space + 1) };
}

export function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/**
 * Returns the routes that serve a path best: the most specific, and of those the ones for the method. The path may have
 * parameters of its own. With no method, every method's route is returned.
 */
export function bestRoutes<Route extends RoutePattern>(
  routes: Route[],
  { method, path }: { method?: string; path: string },
  tolerance: PrefixTolerance = {},
): Route[] {
  const asked = variantsOf(path);
  const scored = routes
    .filter(
      (route) =>
        !method ||
        route.method === ANY_METHOD ||
        route.method === method ||
        (method === "HEAD" && route.method === "GET"),
    )
    .map((route) => {
      const scores = variantsOf(route.path).flatMap((own) => asked.map((other) => score(own, other, tolerance)));
      return { route, score: Math.max(...scores) + Number(route.method === method) / 10 };
    });
  const best = scored.reduce((most, each) => Math.max(most, each.score), -Infinity);
  return best === -Infinity ? [] : scored.filter((each) => each.score === best).map(({ route }) => route);
}

function rewriteAt(text: string, at: number): [string, number] | undefined {
  if (/[\w/-]/.test(text[at]!)) return undefined;
  for (const { pattern, rewrite } of REWRITES) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match?.[0]) return [rewrite(...match.slice(1).map((group) => group ?? "")), match[0].length];
  }
  return undefined;
}

const variantCache = new Map<string, string[][]>();
const MAX_CACHED_VARIANTS = 20_000;

/** Returns the path's segments with and without each optional part. */
function variantsOf(path: string): string[][] {
  if (variantCache.size > MAX_CACHED_VARIANTS) variantCache.clear();
  const known = variantCache.get(path);
  if (known) return known;
  const paths = new Set([path.toLowerCase()]);
  const variants: string[][] = [];
  for (const each of paths) {
    const optional = /\(([^()]*)\)|\{\w*\?\}/.exec(each);
    if (!optional) variants.push(segmentsOf(each));
    else if (paths.size < 2 * MAX_VARIANTS)
      for (const kept of [optional[1] ?? "{}", ""]) paths.add(each.replace(optional[0], () => kept));
  }
  variantCache.set(path, variants);
  return variants;
}

function score(own: string[], asked: string[], { mayLackPrefix, mayHavePrefix }: PrefixTolerance): number {
  let best = scoreAligned(own, asked, true);
  for (let cut = 1; mayLackPrefix && cut < own.length; cut++)
    best = Math.max(best, scoreAligned(own.slice(cut), asked, false) + SCORES.prefix - cut / 10);
  for (let cut = 1; mayHavePrefix && cut < asked.length; cut++)
    best = Math.max(best, scoreAligned(own, asked.slice(cut), false) + SCORES.prefix - cut / 10);
  return best;
}

/** A match that ignores a prefix must have a literal segment, or anything would match. */
function scoreAligned(own: string[], asked: string[], isWhole: boolean): number {
  const rest = own.findIndex((segment) => segment.includes("{*"));
  const fixed = rest < 0 ? own.length : own.length - 1;
  if (rest < 0 ? asked.length !== fixed : asked.length < fixed || !isWhole) return -Infinity;
  let [total, hasLiteral] = [rest < 0 ? 0 : asked[rest]?.includes("{*") ? SCORES.parameters : SCORES.prefix, false];
  for (let at = 0; at < own.length && total > -Infinity; at++) {
    if (at === rest) continue;
    const position = rest >= 0 && at > rest ? at + asked.length - own.length : at;
    const points = scoreSegment(own[at]!, asked[position]!, position === asked.length - 1);
    hasLiteral ||= points > SCORES.value && points !== SCORES.parameters;
    total += points;
  }
  return hasLiteral || isWhole ? total : -Infinity;
}

function scoreSegment(own: string, asked: string, isLast: boolean): number {
  if (!own.includes("{")) {
    if (own === asked) return SCORES.literal;
    // Rails, among others, serves `/stories.json` from `/stories`.
    return isLast && own === asked.replace(/\.(?:json|xml|rss|atom|html|csv|\{\w*\})$/, "")
      ? SCORES.literal + SCORES.format / 2
      : -Infinity;
  }
  const pieces = own.split(PARAMETER);
  const isBare = pieces.every((piece) => piece === "");
  if (own.replace(PARAMETER, "{}") === asked.replace(PARAMETER, "{}"))
    return isBare ? SCORES.parameters : SCORES.literal;
  if (isBare) return SCORES.value;
  let from = pieces[0]!.length;
  for (const piece of pieces.slice(1, -1))
    from = from < 0 || !asked.includes(piece, from + 1) ? -1 : asked.indexOf(piece, from + 1) + piece.length;
  const fits =
    from >= 0 &&
    asked.startsWith(pieces[0]!) &&
    asked.endsWith(pieces.at(-1)!) &&
    from < asked.length - pieces.at(-1)!.length;
  return fits ? SCORES.affix : -Infinity;
}
