/** Reads Groovy's types, methods, properties and named closures, and Gradle's tasks. No grammar reads enough real code. */

import { collapseToLine, docText, unquoted } from "../display-text.ts";
import { type Entity, type EntityKind, isCallable } from "../entity.ts";
import { lineFinder } from "../lines.ts";
import { isTypeKind } from "../nesting.ts";
import { plainEntity, type ReaderResult } from "../reader.ts";
import { type Token, tokenise } from "./groovy-tokens.ts";

interface Statement {
  /** The first token, which may be an annotation's. */
  first: Token;
  annotations: { start: number; end: number }[];
  tokens: Token[];
}

type Definition = Pick<Entity, "kind" | "name" | "returnType" | "parameterCount">;

const MAX_SIGNATURE_LENGTH = 300;
const MAX_VALUE_LENGTH = 120;
const MAX_HEAD_TOKENS = 80;

// These patterns match a statement's tokens, each followed by a space. A string is `"`, and a group is its opening bracket.
const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$]*`;
const MODIFIERS =
  "(?<modifiers>(?:(?:public|protected|private|static|final|abstract|synchronized|native|transient|volatile|default|strictfp|sealed|non - sealed|def|var) )*)";
/** As in Groovy itself, a word in lower case before a name is a command, unless it is a primitive type. */
const TYPE = String.raw`(?<type>(?:void|boolean|byte|char|short|int|long|float|double|(?:${NAME} \. )*\p{Lu}[\p{L}\p{N}_$]*) (?:< [^=({]*> )?(?:\[ )*)`;
const TYPE_DEFINITION = new RegExp(
  `^${MODIFIERS}(?<keyword>class|interface|trait|enum|record|@ interface) (?<name>${NAME}) `,
  "du",
);
const METHOD = new RegExp(
  String.raw`^${MODIFIERS}(?:< [^=({]*?> )?${TYPE}?(?<name>${NAME}|") \( (?:throws [^{]*|default .*)?(?<body>\{ )?$`,
  "du",
);
const VARIABLE = new RegExp(
  String.raw`^${MODIFIERS}${TYPE}?(?<extra>(?:project \. )?ext \. )?(?<name>${NAME}) (?:$|, |= (?<closure>\{ $)?)`,
  "du",
);
const TASK = /^(?:(?:\S+ ){1,3}= )?(?:\S+ \. )?(?:task|tasks \. (?:register|create)) (?=[\p{L}_"(])/u;
const TYPE_KINDS: Record<string, EntityKind> = { class: "class", enum: "enum", record: "class" };

const CONTINUES_AFTER = /^(?:[.,=+*&|?:<\\-]|extends|implements|throws|permits|new)$/;
const CONTINUES_BEFORE = /^(?:[.{?:,=]|extends|implements|throws|permits)$/;

export function readGroovy(text: string, language: string): ReaderResult {
  const lineAt = lineFinder(text);
  const entities: Entity[] = [];

  const add = ({ first, annotations, tokens }: Statement, found: Definition, parent: number | undefined): number => {
    const owner = entities[parent ?? -1];
    const { start } = tokens[0]!;
    const { end } = tokens.at(-1)!;
    const hasBody = isCallable(found.kind) || isTypeKind(found.kind);
    const body = hasBody ? tokens.find((token) => token.text === "{") : undefined;
    const docs = first.comments.filter((comment) => comment.text.startsWith("/**"));
    const entity = plainEntity({
      ...found,
      qualifiedName: owner ? `${owner.qualifiedName}.${found.name}` : found.name,
      signature: collapseToLine(
        text.slice(start, body?.start ?? end),
        body ? MAX_SIGNATURE_LENGTH : MAX_VALUE_LENGTH,
      ).replace(/ ?(?:=|<<)$/, ""),
      doc: docText((docs.length > 0 ? docs : first.comments).map((comment) => comment.text)),
      decorators: annotations.map((range) => collapseToLine(text.slice(range.start, range.end), MAX_VALUE_LENGTH)),
      exported: !tokens.some((token) => token.text === "private"),
      language,
      parent,
      leadLine: lineAt(first.comments[0]?.start ?? first.start),
      startLine: lineAt(start),
      endLine: lineAt(end - 1),
    });
    return entities.push(entity) - 1;
  };

  /** `isLocal` says that the block is code, not a file's top level or a type's body. */
  const readBlock = (block: Token[], parent: number | undefined, isLocal: boolean): void => {
    for (const statement of statementsOf(block)) {
      const found = definitionOf(statement.tokens, isLocal ? undefined : entities[parent ?? -1], isLocal, text);
      const position = found ? add(statement, found, parent) : parent;
      for (const { inside, text: bracket } of statement.tokens) {
        if (inside) readBlock(inside, position, !(found && isTypeKind(found.kind) && bracket === "{"));
      }
    }
  };

  readBlock(tokenise(text), undefined, false);
  return { entities };
}

function* statementsOf(block: Token[]): Generator<Statement> {
  for (let at = 0; at < block.length; ) {
    const statement: Statement = { first: block[at]!, annotations: [], tokens: [] };
    const { tokens } = statement;
    for (; at < block.length && block[at]!.text !== ";"; at++) {
      const token = block[at]!;
      if (tokens.length > 0 && endsBefore(token, tokens.at(-1)!)) break;
      if (token.text !== "@" || block[at + 1]?.text === "interface" || tokens.at(-1)?.text === ".") {
        tokens.push(token);
        continue;
      }
      for (at++; block[at + 1]?.text === "."; ) at += 2;
      if (block[at + 1]?.text === "(") at++;
      statement.annotations.push({ start: token.start, end: (block[at] ?? token).end });
    }
    if (block[at]?.text === ";") at++;
    if (tokens.length > 0) yield statement;
  }
}

function endsBefore(token: Token, previous: Token): boolean {
  // The star of `import a.*` multiplies nothing.
  const isContinued = CONTINUES_AFTER.test(previous.text) && previous.text !== "*";
  return token.startsLine && !isContinued && !CONTINUES_BEFORE.test(token.text);
}

/** `owner` is the type whose body holds the statement. */
function definitionOf(
  tokens: Token[],
  owner: Entity | undefined,
  isLocal: boolean,
  text: string,
): Definition | undefined {
  const shape = tokens
    .slice(0, MAX_HEAD_TOKENS)
    .map((token) => `${/^(?:["']|\$?\/.)/.test(token.text) ? '"' : token.text} `)
    .join("");
  const indexAt = (offset: number): number => shape.slice(0, offset).split(" ").length - 1;
  const tokensOf = (match: RegExpExecArray, group: string): Token[] => {
    const [start, end] = match.indices!.groups![group] ?? [0, 0];
    return tokens.slice(indexAt(start), indexAt(end - 1) + 1);
  };

  const task = TASK.exec(shape);
  const taskName = task && nameOfTask(tokens[indexAt(task[0].length)]!, !task[0].endsWith("task "));
  if (taskName) return { kind: "function", name: taskName };
  if (isLocal) return undefined;

  const type = TYPE_DEFINITION.exec(shape)?.groups;
  if (type) return { kind: TYPE_KINDS[type.keyword!] ?? "interface", name: type.name! };

  const method = METHOD.exec(shape);
  if (method) {
    const { modifiers, type: returned, body } = method.groups!;
    const nameToken = tokensOf(method, "name")[0]!;
    const name = collapseToLine(unquoted(nameToken.text), MAX_VALUE_LENGTH);
    if (!(modifiers || returned || name === owner?.name) || !(body || owner)) return undefined;
    const typeTokens = returned ? tokensOf(method, "type") : undefined;
    return {
      kind: owner ? "method" : "function",
      name,
      returnType:
        typeTokens && collapseToLine(text.slice(typeTokens[0]!.start, typeTokens.at(-1)!.end), MAX_VALUE_LENGTH),
      parameterCount: countParameters(tokens[tokens.indexOf(nameToken) + 1]!.inside ?? []),
    };
  }

  const { modifiers, type: declared, extra, name, closure } = VARIABLE.exec(shape)?.groups ?? {};
  if (!name || !(modifiers || declared || extra)) return undefined;
  if (closure) return { kind: owner ? "method" : "function", name };
  const isConstant = modifiers!.includes("final") && (!owner || modifiers!.includes("static"));
  return { kind: isConstant ? "constant" : owner ? "property" : "variable", name };
}

/** Reads `a`, `"a"`, `("a", Copy)` or `(name: "a")`. After `tasks.register`, a bare word is a variable and names nothing. */
function nameOfTask(token: Token, needsQuotes: boolean): string | undefined {
  const list = token.inside ?? [token];
  const key = list.findIndex(({ text }, at) => text === "name" && list[at + 1]?.text === ":");
  const at = key < 0 ? 0 : key + 2;
  const written = list[at]?.text ?? "";
  const isWhole = (list[at + 1]?.text ?? ",") === ",";
  const isLiteral = /^(["'])[^$\n]+\1$/.test(written) || (!needsQuotes && /^[\p{L}_]/u.test(written));
  return isWhole && isLiteral ? unquoted(written) : undefined;
}

/** A comma between type arguments separates no parameters. */
function countParameters(list: Token[]): number {
  let [count, depth] = [Math.min(list.length, 1), 0];
  for (const { text } of list) {
    depth += Number(text === "<") - Number(text === ">" && depth > 0);
    if (text === "," && depth === 0) count++;
  }
  return count;
}
