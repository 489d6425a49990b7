import type { Entity } from "../../src/parse/entity.ts";

/** Prints every field of every entity as readable text, indented under its parent. Empty fields are left out. */
export function outline(entities: Entity[], fileLanguage: string) {
  const depthOf = (entity: Entity): number => (entity.parent === undefined ? 0 : depthOf(entities[entity.parent]!) + 1);
  const lines = entities.flatMap((entity) => {
    const facts = [
      `${entity.startLine}-${entity.endLine}`,
      entity.leadLine !== entity.startLine && `lead ${entity.leadLine}`,
      entity.exported && "exported",
      entity.language !== fileLanguage && entity.language,
      !entity.qualifiedName.endsWith(entity.name) && `named ${entity.name}`,
      entity.parameterCount !== undefined && `parameters ${entity.parameterCount}`,
      entity.returnType !== undefined && `returns ${entity.returnType}`,
    ];
    const details = [
      entity.signature && `  | ${entity.signature}`,
      entity.decorators.length > 0 && `  | decorators: ${entity.decorators.join(" ")}`,
      entity.doc && `  | doc: ${entity.doc.replaceAll("\n", "\\n")}`,
    ];
    const heading = `${entity.kind} ${entity.qualifiedName} (${facts.filter(Boolean).join(", ")})`;
    return [heading, ...details.filter(Boolean)].map((line) => `${"    ".repeat(depthOf(entity))}${line}\n`);
  });
  return lines.join("");
}
