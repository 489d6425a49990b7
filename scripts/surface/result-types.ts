/** Lists the fields that each command's `--json` can print, by asking the compiler for the type of its result. */

import { isArrayLiteralExpression, isInterfaceDeclaration, isVariableStatement } from "typescript/ast/is";
import { API, type Checker, type Project, type Type, TypeFlags } from "typescript/sync";
import type { NoteRecord } from "../../src/notes/transfer/record.ts";
import { OPERATIONS } from "../../src/operations/all.ts";
import { packagePath } from "../../src/process/package.ts";
import type { SignalName } from "../../src/search/signals.ts";
import type { Surface } from "./compare.ts";

/** The types of the output that a result's own type leaves open, by path. */
// biome-ignore lint/correctness/noUnusedVariables: `resultFields` reads it through the compiler.
interface OpenOutputs {
  "json export memory .notes[]": NoteRecord;
  "json search .sources[].signals": Partial<Record<SignalName, number>>;
}

type Fields = Pick<Surface, "offered" | "optional">;

const NOT_PRINTED = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never;
const PRIMITIVES = {
  string: TypeFlags.StringLike,
  number: TypeFlags.NumberLike,
  boolean: TypeFlags.BooleanLike,
  null: TypeFlags.Null,
};

/** Returns a fact for each field and each string literal in the commands' result types, and the optional fields. */
export function resultFields(): Fields {
  const api = new API({ cwd: packagePath() });
  try {
    const config = packagePath("tsconfig.json");
    const project = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config)!;
    const walker = new TypeWalker(project.checker);
    for (const [path, type] of [...resultTypes(project), ...openOutputTypes(project)]) walker.visit(type, path);
    return walker.fields;
  } finally {
    api.close();
  }
}

/** The list's own type has lost the results' types, but the expressions in it have not. */
function resultTypes({ program, checker }: Project): [string, Type][] {
  const list = program
    .getSourceFile(packagePath("src", "operations", "all.ts"))
    ?.statements.filter(isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ initializer }) => initializer ?? []))
    .find(isArrayLiteralExpression);
  if (list?.elements.length !== OPERATIONS.length) {
    throw new Error("src/operations/all.ts must name every operation in one array literal.");
  }
  return OPERATIONS.flatMap(({ command }, at): [string, Type][] => {
    if (command === undefined) return [];
    const run = checker.getTypeOfPropertyOfType(checker.getTypeAtLocation(list.elements[at]!), "run")!;
    return [[`json ${command.name} `, checker.getAwaitedType(run.getCallSignatures()[0]!.getReturnType())!]];
  });
}

function openOutputTypes({ program, checker }: Project): [string, Type][] {
  const { statements } = program.getSourceFile(packagePath("scripts", "surface", "result-types.ts"))!;
  const outputs = checker.getTypeAtLocation(statements.find(isInterfaceDeclaration)!.name);
  return outputs.getProperties().map((property) => [property.name, checker.getTypeOfSymbol(property)]);
}

/** Walks a type as `JSON.stringify` walks a value. */
class TypeWalker {
  readonly fields: Fields = { offered: [], optional: [] };

  constructor(private readonly checker: Checker) {}

  /** `ancestors` holds the path of each enclosing object type, so that a recursive type ends. */
  visit(type: Type, path: string, ancestors = new Map<Type, string>()): void {
    for (const member of printedMembers(type)) {
      const primitive = Object.entries(PRIMITIVES).find(([, flags]) => member.flags & flags)?.[0];
      if (primitive !== undefined) {
        this.add(path, primitive);
        if (member.isStringLiteralType()) this.fields.offered.push(`${path} = ${member.value}`);
      } else if (this.checker.isArrayType(member) || this.checker.isTupleType(member)) {
        this.add(path, "array");
        this.visit(member.getNumberIndexType()!, `${path}[]`, ancestors);
      } else if (ancestors.has(member)) this.add(path, `same as ${ancestors.get(member)}`);
      else if (member.isObjectType() || member.isIntersectionType()) this.visitObject(member, path, ancestors);
      else throw new Error(`${path} has the type ${this.checker.typeToString(member)}. Give it a type that JSON has.`);
    }
  }

  private visitObject(type: Type, path: string, outer: Map<Type, string>): void {
    const toJson = this.checker.getTypeOfPropertyOfType(type, "toJSON");
    if (toJson !== undefined) {
      const replacement = toJson.getNonNullableType().getCallSignatures()[0]?.getReturnType();
      if (replacement && !isUnknown(replacement)) this.visit(replacement, path, outer);
      if (!mayBeUndefined(toJson)) return;
    }
    const ancestors = new Map(outer).set(type, path);
    this.add(path, "object");
    for (const { valueType } of type.getIndexInfos()) {
      if (!isUnknown(valueType)) this.visit(valueType, `${path}.*`, ancestors);
    }
    for (const property of type.getProperties()) {
      const [value, field] = [this.checker.getTypeOfSymbol(property), `${path}.${property.name}`];
      if (mayBeUndefined(value) && printedMembers(value).length > 0) this.fields.optional.push(field);
      this.visit(value, field, ancestors);
    }
  }

  /** A whole result, whose path ends in a space, needs no fact. */
  private add(path: string, type: string): void {
    if (!path.endsWith(" ")) this.fields.offered.push(`${path}: ${type}`);
  }
}

function membersOf(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

function printedMembers(type: Type): Type[] {
  return membersOf(type).filter((member) => !(member.flags & NOT_PRINTED) && member.getCallSignatures().length === 0);
}

function mayBeUndefined(type: Type): boolean {
  return membersOf(type).some(({ flags }) => flags & TypeFlags.Undefined);
}

/** What `toJSON` or an index signature leaves unknown, only the sample runs can show. */
function isUnknown({ flags }: Type): boolean {
  return (flags & TypeFlags.Unknown) !== 0;
}
