/** Finds the likely targets of a name that a type lacks, in languages that look members up at run time. */

import { Column, LookupKey } from "../../index/facts.ts";
import { anyOf } from "./alternatives.ts";
import { globalNameOf } from "./global-names.ts";
import type { Guesser } from "./guess.ts";
import type { MemberLookup } from "./members.ts";
import type { ProjectFiles } from "./project.ts";
import type { SourceUnit } from "./unit.ts";
import { asGuess, bestFit, isInProject, Meaning, type SymbolRef, symbolsNamed, type Value } from "./value.ts";

const MAX_FILES = 60;
const MAX_BASE_DEPTH = 6;

export class DynamicMembers {
  constructor(
    private readonly project: ProjectFiles,
    private readonly source: SourceUnit,
    private readonly members: MemberLookup,
    private readonly guesser: Guesser,
  ) {}

  /** Returns the methods of this name in the types that inherit from `type` or include it. */
  findInSubtypes(type: SymbolRef, name: string): Value | undefined {
    const { project, source } = this;
    const files = project
      .filesWith(LookupKey.Guess, source.rules.family, name)
      .filter((file) => file.role !== "test" || source.file.role === "test");
    if (files.length > MAX_FILES) return undefined;
    const base = globalNameOf(type);
    const symbols = files
      .flatMap((file) => symbolsNamed(project.open(file), name))
      .filter((symbol) => {
        const owner = symbol.unit.rules.family === source.rules.family && this.members.containingType(symbol);
        return owner && this.inherits(owner, base, 0);
      });
    return asGuess(bestFit(symbols, Meaning.Callee), true);
  }

  /** Returns the method that serves a member under another name, as `scopeActive` serves `active`. */
  findAlias(receiver: Value | undefined, name: string, meaning: Meaning): Value | undefined {
    const { calledAliases, readAliases } = this.source.rules;
    const camel = name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const pascal = camel.charAt(0).toUpperCase() + camel.slice(1);
    for (const template of (meaning === Meaning.Callee ? calledAliases : readAliases) ?? []) {
      const alias = template.replace("{name}", () => camel).replace("{Name}", () => pascal);
      const own = this.members.find(receiver, alias, Meaning.Callee);
      // A name with a prefix is evidence by itself, and a library's object may stand for the type that has it.
      const mayGuess = template.includes("{Name}") && !isInProject(own) && receiver?.kind !== "instance";
      const method = mayGuess ? this.guesser.guess({ name: alias, meaning: Meaning.Callee, receiver: "" }) : own;
      if (method?.kind === "definition") return asGuess(method, true);
    }
    return undefined;
  }

  /** Returns the getter and the setter that make a property of another language's private field, or of none. */
  findAccessors(
    receiver: Value | undefined,
    name: string,
    meaning: Meaning,
    own: Value | undefined,
  ): Value | undefined {
    const [field] = own?.kind === "definition" ? own.symbols : [];
    const isVisible = field && (field.unit.rules.generatesAccessors || field.unit.column(field.index, Column.Exported));
    if (isVisible || meaning === Meaning.Callee || meaning === Meaning.Type || !isInProject(receiver)) return undefined;
    const pascal = name.replace(/^is(?=[A-Z])/, "").replace(/^./, (letter) => letter.toUpperCase());
    const methods = [/^is[A-Z]/.test(name) ? name : `get${pascal}`, `set${pascal}`]
      .map((each) => this.members.find(receiver, each, Meaning.Callee))
      .filter((each) => each?.kind === "definition" && !each.symbols[0]!.unit.rules.generatesAccessors);
    return asGuess(anyOf(methods), true);
  }

  private inherits(type: SymbolRef, base: string, depth: number): boolean {
    return (
      depth < MAX_BASE_DEPTH &&
      this.members
        .bases(type)
        .some(
          (each) =>
            each.kind === "instance" &&
            (globalNameOf(each.symbol) === base || this.inherits(each.symbol, base, depth + 1)),
        )
    );
  }
}
