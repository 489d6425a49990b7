/** Finds the references in a Vue component's template and styles. */

import {
  EXTERNAL_EXPRESSION,
  type Expression,
  type FileReferences,
  type Member,
  memberPath,
  WILDCARD_MEMBER,
} from "../references/expression.ts";
import { findOutside, splitOutside, type TextRange } from "./brackets.ts";
import { type ParseCode, TemplateCode } from "./code.ts";
import { asComponent, expressionLanguage, setHeldValue } from "./component.ts";
import { camelCase, memberOf, named, pascalCase, replaceExpressions, topLevelNames } from "./expressions.ts";
import { lookup } from "./lookups.ts";
import { type MarkupAttribute, type MarkupElement, scanMarkup } from "./markup.ts";
import { INSTANCE_EXPORT, withInstanceMembers } from "./vue-options.ts";

const DIRECTIVE = /^(?:v-([\w-]+):?|([:.@#]))(\[.*\]|[^.]*)/;
const SHORTHANDS: Record<string, string> = { ":": "bind", ".": "bind", "@": "on", "#": "slot" };
const BUILT_IN_DIRECTIVE = /^(?:bind|on|slot|for|if|else-if|else|show|model|text|html|once|memo|cloak|is)$/;
/** Vue never takes these for components, though `Button.vue` or a variable `header` may exist. */
const NATIVE_TAG =
  /^(?:a|abbr|address|area|article|aside|audio|b|base|blockquote|body|br|button|canvas|caption|circle|cite|code|col|component|data|datalist|dd|defs|del|details|dialog|div|dl|dt|ellipse|em|embed|fieldset|figure|filter|footer|form|g|h[1-6]|head|header|hr|html|i|iframe|image|img|input|kbd|label|legend|li|line|link|main|map|mark|marker|mask|menu|meta|meter|nav|object|ol|optgroup|option|output|p|path|pattern|picture|polygon|polyline|pre|progress|q|rect|s|script|search|section|select|slot|small|source|span|stop|strong|style|sub|summary|sup|svg|switch|symbol|table|tbody|td|template|text|textarea|tfoot|th|thead|time|title|tr|track|u|ul|use|video|view)$/;
const LOOP_KEYWORD = /\s(?:in|of)\s/y;
const COMMA = /,/y;
const TYPE_NAMES = /(?:\bimport\s+type|[{,]\s*type|^(?:export )?(?:type|interface))\s+(\{[^}]*\}|[\w$]+)/gm;
const CLOSING_PARENTHESIS = /\)/y;
/** An attribute such as `generic` may hold a `>`. */
const SETUP_SCRIPT = /<script(?:\s+[\w-]+(?:="[^"]*"|='[^']*'|=\w+)?)*?\s+setup\b/;

export async function readVue(
  text: string,
  script: FileReferences | undefined,
  parse: ParseCode,
): Promise<FileReferences> {
  const template = new VueTemplate(text, script);
  return template.finish(await template.code.parse(parse, expressionLanguage(template.file)));
}

class VueTemplate {
  readonly file: FileReferences;
  readonly code: TemplateCode;
  /** What `this` is in the script, and what the template's names belong to unless `<script setup>` has them. */
  private readonly instance: Expression & { op: "object" };
  private readonly topLevel: Set<string>;
  private readonly types = new Set<string>();
  private readonly refs: Member[] = [];
  private readonly hasSetup: boolean;

  constructor(text: string, script: FileReferences | undefined) {
    const exported = (name: string): Expression | undefined =>
      script?.members.find((member) => member.container === "exports" && member.name === name)?.value;
    const [options, main] = [exported(INSTANCE_EXPORT), exported("default")];
    this.instance = options?.op === "object" ? options : { op: "object", members: [] };
    // The default export may be a class, or options that are defined elsewhere.
    if (main?.op === "name") this.inherit(main);
    this.file = asComponent(script);
    this.hasSetup = SETUP_SCRIPT.test(text);
    this.topLevel = topLevelNames(this.file);
    for (const [, list] of text.matchAll(TYPE_NAMES))
      for (const [name] of list!.matchAll(/[\w$]+(?![\w$]|\s+as\b)/g)) this.types.add(name);
    this.code = new TemplateCode(text, (source) => source.replace(/(?<![\w$.])this\./g, ""));
    scanMarkup(this.code, {
      codeStart: /\{\{/,
      verbatim: "v-pre",
      readCode: (offset) => this.readInterpolation(offset),
      readElement: (element, depth) => (depth === 0 ? this.readBlock(element) : this.readElement(element)),
    });
  }

  finish(found: FileReferences["references"]): FileReferences {
    const { file, instance } = this;
    replaceExpressions(found, (each) => (each.op === "name" ? this.bind(each.name) : undefined));
    if (this.refs.length > 0) instance.members.push({ name: "$refs", value: { op: "object", members: this.refs } });
    if (instance.members.length > 0)
      file.members.push({ container: "exports", name: WILDCARD_MEMBER, value: instance });
    file.references = [
      ...file.references,
      ...withInstanceMembers(found, (each) => each === instance),
      ...this.code.references,
    ];
    return file;
  }

  private bind(name: string): Expression | undefined {
    const isOwn = this.instance.members.some((member) => member.name === name);
    // A name that nothing declares may be a prop, or be imported automatically.
    const isFree = !isOwn && !name.startsWith("$") && (this.hasSetup || this.instance.members.length === 0);
    return isFree || (this.hasSetup && this.topLevel.has(name)) ? undefined : memberOf(this.instance, name);
  }

  private inherit(value: Expression): void {
    this.instance.members.push({ name: WILDCARD_MEMBER, value });
  }

  private readBlock({ name, offset, attributes }: MarkupElement): "skip" | undefined {
    const { code } = this;
    if (name === "template") return undefined;
    const source = attributes.find((each) => each.name === "src")?.value;
    if (name === "script" && source) {
      const module: Expression = { op: "module", name: code.slice(source) };
      code.refer("import", module, offset);
      this.inherit(memberOf(module, INSTANCE_EXPORT));
      this.inherit(memberOf(module, "default"));
    }
    if (name === "style") this.readStyle(offset);
    return "skip";
  }

  private readStyle(offset: number): void {
    const { code } = this;
    const style = code.text.slice(offset, code.text.indexOf("</style", offset));
    for (const match of style.matchAll(
      /\/\*[\s\S]*?\*\/|\bv-bind\(\s*(?:"([^"]*)"|'([^']*)'|((?:[^()]|\([^()]*\))*))/g,
    )) {
      const source = match[1] ?? match[2] ?? match[3];
      if (source) code.implied(source, offset + match.index);
    }
  }

  private readInterpolation(offset: number): number | undefined {
    const end = this.code.text.indexOf("}}", offset);
    if (end < 0) return undefined;
    this.code.expression({ start: offset + 2, end });
    return end + 2;
  }

  private readElement(element: MarkupElement): undefined {
    const { code } = this;
    const directives = element.attributes.flatMap((attribute) => {
      const [, name, shorthand, argument = ""] = DIRECTIVE.exec(attribute.name) ?? [];
      const directive = attribute.name === "slot-scope" ? "slot" : (name ?? SHORTHANDS[shorthand ?? ""]);
      return directive ? { ...attribute, directive, argument } : [];
    });
    const valueOfDirective = (name: string): TextRange | undefined =>
      directives.find(({ directive }) => directive === name)?.value;
    const [loop, slot] = [valueOfDirective("for"), valueOfDirective("slot")];
    if (loop) this.readLoop(loop);
    this.readTag(element);
    for (const { directive, argument, value, offset } of directives) {
      if (argument.startsWith("[")) code.implied(argument, offset);
      else if (directive === "bind" && !value) code.implied(camelCase(argument), offset);
      if (!BUILT_IN_DIRECTIVE.test(directive)) code.refer("call", this.asset("directive", directive), offset);
      if (!value || directive === "for" || directive === "slot") continue;
      if (directive === "on" && argument) code.statements(value);
      else code.expression(value);
    }
    // A slot's props are in scope in the content, and not in the component's own attributes.
    if (slot) code.open(slot);
    return undefined;
  }

  private readLoop(range: TextRange): void {
    const { code } = this;
    const [aliases, source] = splitOutside(code.text, range, LOOP_KEYWORD);
    if (!aliases || !source) return;
    const opening = /^\s*\(/.exec(code.slice(aliases))?.[0].length ?? 0;
    const end = opening ? aliases.start + findOutside(code.slice(aliases), opening, CLOSING_PARENTHESIS)! : aliases.end;
    const [item, ...others] = splitOutside(code.text, { start: aliases.start + opening, end }, COMMA);
    code.open();
    code.declare(item ?? "", { start: source.start, end: range.end }, true);
    for (const other of others) code.declare(other);
  }

  private readTag({ name, offset, attributes }: MarkupElement): void {
    const { code } = this;
    const literal = (key: string): MarkupAttribute | undefined =>
      attributes.find((each) => each.name === key && each.value);
    const [is, ref] = [literal("is"), literal("ref")];
    const tag = is ? code.slice(is.value!).replace(/^vue:/, "") : name;
    const component = NATIVE_TAG.test(tag) ? undefined : this.asset("component", tag);
    if (component) code.refer("call", component, offset);
    if (!ref) return;
    const refName = code.slice(ref.value!);
    this.refs.push({ name: refName, value: component ?? EXTERNAL_EXPRESSION });
    if (!this.hasSetup || !this.topLevel.has(refName)) return;
    code.refer("value", named(refName), ref.offset);
    setHeldValue(this.file, refName, component);
  }

  /** Finds a component or a directive as Vue does: in `<script setup>`, then in the options, then globally. */
  private asset(kind: "component" | "directive", written: string): Expression {
    const [first = "", ...path] = written.split(".");
    const name = pascalCase(first);
    const spellings = kind === "directive" ? [`v${name}`] : [first, camelCase(first), name];
    const declared = this.hasSetup ? spellings.filter((each) => this.topLevel.has(each) && !this.types.has(each)) : [];
    // An import wins over a variable: `<date-picker ref="datePicker">` names both.
    if (declared.length > 0) return memberPath(named(declared.at(-1)!), path)!;
    const local = this.instance.members.find((member) => member.name === `${kind} ${name}`)?.value;
    // The plain name is how an automatic import is found.
    return local ?? lookup(kind, name, this.types.has(name) ? undefined : memberPath(named(spellings.at(-1)!), path));
  }
}
