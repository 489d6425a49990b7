/** Turns the matches of `references.scm` into a file's references. docs/languages.md explains each capture. */

import type { Node, QueryMatch } from "web-tree-sitter";
import type { ParseContext } from "../captures.ts";
import type { Entity } from "../entity.ts";
import type { DefinitionRange } from "../nesting.ts";
import { Binder } from "./bindings.ts";
import { needsCustomTag } from "./build-constraint.ts";
import { CallReader } from "./calls.ts";
import { declare, lexicalScopes } from "./declarations.ts";
import { BASE_MEMBER, type Reference, WILDCARD_MEMBER } from "./expression.ts";
import { bestBindings, type ReferenceMatch, readMatch } from "./match.ts";
import { Recorder } from "./recorder.ts";
import { enclosingScope, type LexicalScope, Scopes } from "./scopes.ts";
import { namedTypes } from "./types.ts";
import { addIdentifier, addOverride, addRawText, addUsed } from "./uses.ts";

export function extractReferences(
  context: ParseContext,
  ranges: DefinitionRange[],
  queryMatches: QueryMatch[],
): Recorder {
  // Most matches are identifiers, which need nothing but their node.
  const isIdentifier = ({ captures }: QueryMatch): boolean => captures[0]?.name === "identifier";
  const found = bestBindings(queryMatches.filter((match) => !isIdentifier(match)).map(readMatch));
  const scopes = lexicalScopes(context, ranges, found);
  const recorder = new Recorder(context, new Scopes(scopes, context.descriptor.references!));
  new Extractor(recorder).run(ranges, scopes, found);
  for (const { captures, setProperties } of queryMatches.filter(isIdentifier))
    addIdentifier(recorder, captures[0]!.node, setProperties?.as as Reference["kind"] | undefined);
  for (const { rawText, settings } of found) if (rawText) addRawText(recorder, rawText, settings);
  recorder.result.objects = new Map(scopes.flatMap(({ start, object }) => (object ? [[start, object]] : [])));
  for (const { entity, nameStart } of ranges) {
    if (entity && recorder.rules.globalFunctions)
      recorder.result.declarations.get(entity)!.conditional = context.conditionalAt?.(nameStart);
  }
  return recorder;
}

class Extractor {
  private readonly calls: CallReader;
  private readonly binder: Binder;

  constructor(private readonly recorder: Recorder) {
    this.calls = new CallReader(recorder);
    this.binder = new Binder(recorder, this.calls);
  }

  run(ranges: DefinitionRange[], scopes: LexicalScope[], found: ReferenceMatch[]): void {
    const { recorder } = this;
    for (const { entity, nameStart } of ranges) {
      if (entity) recorder.defined.set(nameStart, entity);
      if (entity && entity.parent === undefined) recorder.topLevelNames.add(entity.name);
      recorder.claim(nameStart, nameStart + 1);
    }
    for (const { notCalled } of found) if (notCalled) this.calls.exclude(notCalled);
    for (const match of found) this.add(match);
    for (const scope of scopes) this.addScope(scope);
    for (const match of found) if (match.assigned) this.binder.addAssignment(match, match.assigned);
    for (const { entity, end } of ranges) if (entity?.returnType) this.addReturnType(entity, end - 1);
    recorder.runDeferred();
    this.binder.addSignatures();
  }

  private add(match: ReferenceMatch): void {
    const { recorder, binder, calls } = this;
    const name = match.variable ?? match.parameter ?? match.field ?? match.export;
    if (match.callee) calls.add(match, (match.call ?? match.callee).startIndex, match.callee.endIndex);
    else if (match.bareArguments) calls.addBare(match, match.bareArguments);
    else if (name) binder.add(match, name);
    else if (match.label) recorder.claimNode(match.label);
    else if (match.operand || match.rightOperand) calls.addImplicit(match);
    else if (match.used) addUsed(recorder, match, match.used);
    else if (match.typeParameters) binder.addTypeParameters(match.typeParameters);
    else if (match.expected) calls.inference.expect(match, match.expected);
    else if (match.member) calls.inference.addMember(match.member);
    else if (match.cast) this.addCast(match, match.cast);
    else if (match.returned) this.addReturned(match.returned);
    else if (match.base) this.addBase(match.base, "noInheritsEdge" in match.settings);
    else if (match.paths) binder.addPaths(match, match.paths);
    else if (match.module) binder.addModule(match, match.module);
    else if (match.spread) binder.addMember(match.spread, WILDCARD_MEMBER, () => recorder.read(match.spread!));
    else if (match.override) addOverride(recorder, match, match.override);
    else if (match.decorator) this.addDecorator(match.decorator);
    else if (match.prototype) this.addPrototype(match.prototype);
    else if (match.package) this.addPackage(match.package, "nested" in match.settings);
    else if (match.constraint)
      recorder.result.needsCustomTag = needsCustomTag(recorder.textOf(match.constraint), recorder.rules.platformTag);
  }

  private addScope(scope: LexicalScope): void {
    const { values, result, scopes, rules } = this.recorder;
    if (scope.object) values.mark(scope.end, { start: scope.start, value: () => scope.object });
    if (scope.entity) result.declarations.set(scope.entity, declare(scope, scopes, rules));
  }

  private addCast(match: ReferenceMatch, node: Node): void {
    this.recorder.values.mark(node.endIndex, {
      start: node.startIndex,
      value: this.binder.valueOf(match),
      isCast: true,
    });
  }

  private addPrototype(name: Node): void {
    const { recorder } = this;
    const entity = recorder.defined.get(name.startIndex);
    if (entity) recorder.defer(() => Object.assign(recorder.result.declarations.get(entity)!, { isPrototype: true }));
  }

  private addPackage(node: Node, isNested: boolean): void {
    const { result } = this.recorder;
    this.recorder.claimNode(node);
    if (isNested && result.package) {
      result.members.push({ container: "file", name: WILDCARD_MEMBER, value: { op: "module", name: result.package } });
      result.package += `.${this.recorder.textOf(node)}`;
    }
    this.recorder.result.package ||= this.recorder.textOf(node).replaceAll("\\", ".");
  }

  private addBase(node: Node, omitsEdge: boolean): void {
    const { recorder } = this;
    const { scopes, result } = recorder;
    const at = node.startIndex;
    const { moduleIsType } = recorder.rules;
    const scope = enclosingScope(
      scopes.at(at),
      ({ kind, owner }) => kind === "type" || (moduleIsType ? kind === "module" || owner : kind === "extension"),
    );
    recorder.defer(() => {
      // A type's own members are not in scope where it names its bases.
      const isOutside =
        recorder.rules.implicitSelf && (!moduleIsType || recorder.lineAt(at) === scope.entity?.startLine);
      const value = recorder.typeOf(node, isOutside ? scope.start - 1 : at);
      const target = value?.op === "instance" || value?.op === "generic" ? value.of : undefined;
      if (scope.entity) result.members.push({ container: scope.entity, name: BASE_MEMBER, value });
      if (omitsEdge) this.binder.addTypeUses(value, at);
      if (omitsEdge || !target) return;
      const subject = scope.entity || !scope.owner ? undefined : scopes.ownerOf(scope);
      if (scope.entity || subject)
        result.references.push({ kind: "base", from: scope.entity, subject, target, line: recorder.lineAt(at) });
    });
  }

  /** The name of a decorated function stands for what its outermost decorator returns. */
  private addDecorator(node: Node): void {
    const { recorder } = this;
    const { entity, kind } = recorder.scopes.at(node.startIndex);
    if (!entity || kind !== "function") return;
    recorder.defer(() => {
      recorder.result.declarations.get(entity)!.decorated ??= { op: "result", of: recorder.read(node) };
    });
  }

  private addReturned(node: Node): void {
    const { recorder } = this;
    const { entity } = enclosingScope(
      recorder.scopes.at(node.startIndex),
      ({ kind, start }) => kind === "function" && start < node.startIndex,
    );
    if (entity && !entity.returnType) recorder.defer(() => this.binder.addValue(entity, recorder.read(node)));
  }

  private addReturnType(entity: Entity, offset: number): void {
    const type = this.recorder.types.read(entity.returnType!, offset);
    this.binder.setValue(entity, () => type);
    for (const target of namedTypes(type))
      this.recorder.record({ kind: "type", from: entity, target, line: entity.startLine });
  }
}
