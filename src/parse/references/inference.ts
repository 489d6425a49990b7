/** Supplies a type or a receiver that the code leaves out, as in `new()`, `.shared` or the cascade `a..b()..c()`. */

import type { Node } from "web-tree-sitter";
import type { Argument } from "./arguments.ts";
import type { Expression } from "./expression.ts";
import type { ReferenceMatch } from "./match.ts";
import { type Lazy, once, type Recorder } from "./recorder.ts";
import { enclosingScope } from "./scopes.ts";

export class Inference {
  /** A value of the type that the context asks for, by the offset of the expression that must have it. */
  private readonly expected = new Map<number, Lazy>();

  constructor(private readonly recorder: Recorder) {}

  /** Notes that an expression has the `@type`, or that of the `@value`, or else that of the definition around it. */
  expect({ type, value, settings }: ReferenceMatch, node: Node): void {
    const { recorder } = this;
    const at = node.startIndex;
    this.expected.set(at, () => {
      if ("inferred" in settings) {
        const of = this.valueAt(value!.startIndex);
        return of && "element" in settings ? { op: "element", of } : of;
      }
      if (type || value) return type ? recorder.typeOf(type) : recorder.read(value!);
      const { entity } = enclosingScope(recorder.scopes.at(at), (scope) => scope.entity);
      if (entity?.returnType) return recorder.types.read(entity.returnType, at);
      return entity?.kind === "property" ? { op: "definition", entity } : undefined;
    });
  }

  expectArguments(callee: Lazy, list: Argument[]): void {
    for (const [position, { start, label }] of list.entries())
      this.expected.set(start, () => ({ op: "parameter", of: callee(), name: label ?? String(position) }));
  }

  /** Returns a value of the type that is expected at this offset, or undefined when it is unknown. */
  valueAt(offset: number): Expression | undefined {
    return this.expected.get(offset)?.();
  }

  /** Adds a member that has a separator before it, but no receiver. */
  addMember(node: Node): void {
    const { recorder } = this;
    const [at, end] = [node.startIndex, node.endIndex];
    const cascade = recorder.text.endsWith("..", at);
    const start = cascade ? at : at - 1;
    const value = once(() => ({
      op: "member",
      of: cascade ? this.cascadeReceiver(node.parent!.parent!) : this.valueAt(start),
      name: recorder.textOf(node),
    }));
    recorder.values.mark(end, { start, value });
    if (cascade) this.markCascade(node.parent!.parent!);
    recorder.defer(() => {
      // A call has its own reference.
      if (!recorder.isClaimed(at, end)) recorder.addReference("value", at, value());
      recorder.claimNode(node);
    });
  }

  /** A cascade's value is its receiver. */
  private markCascade(section: Node): void {
    if (section.nextNamedSibling?.type === section.type) return;
    const start = this.recorder.startOf(section);
    this.recorder.values.mark(section.endIndex, { start, value: once(() => this.cascadeReceiver(section)) });
  }

  private cascadeReceiver(section: Node): Expression | undefined {
    let node: Node | null = section;
    while (node && (node.type === section.type || node.isExtra)) node = node.previousNamedSibling;
    return node ? this.recorder.read(node) : undefined;
  }
}
