// Reads a JSON array of pairs: an emitted CommonJS module and its declarations. Loads each module,
// calls its functions with what their declarations allow, and compares all that comes out with
// those. Prints how many values were compared with more than `any`, and each module's first untruth.

import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import awkward from "./awkward.cjs";

const { SyntaxKind: Kind } = ts;
const MAX_CALLS = 40;
const PRIMITIVES = { number: [0, 2, -1.5], string: ["", "x", "1.2"], boolean: [true, false], undefined: [undefined], bigint: [3n] };
let [compared, turn] = [0, 0];
const oneOf = (choices) => choices[turn++ % choices.length];

function example(type, makers) {
  const slots = (members) => members.filter((it) => it.name).map((it) => [it.name.text, example(it.type, makers)]);
  switch (type.kind) {
    case Kind.ParenthesizedType:
      return example(type.type, makers);
    case Kind.UnionType:
      return example(oneOf(type.types), makers);
    case Kind.LiteralType:
      return JSON.parse(type.getText());
    case Kind.ArrayType:
      return Array.from({ length: turn++ % 3 }, () => example(type.elementType, makers));
    case Kind.TypeLiteral:
      return Object.fromEntries(slots(type.members));
    case Kind.FunctionType:
      return () => example(type.type, makers);
    case Kind.AnyKeyword:
      return turn++ % 3 ? oneOf(makers)() : oneOf([...Object.values(PRIMITIVES).flat(), [1, "a"], { x: "a" }]);
    default:
      return oneOf(PRIMITIVES[type.getText()]);
  }
}

/** What is only known later, by a call or from a promise, goes to `later`. */
function fits(value, type, later) {
  compared += type.kind !== Kind.AnyKeyword;
  switch (type.kind) {
    case Kind.AnyKeyword:
      return true;
    case Kind.ParenthesizedType:
      return fits(value, type.type, later);
    case Kind.UnionType: {
      // Which of several functions it is cannot be told.
      const isOneFunction = type.types.filter((it) => it.kind === Kind.ParenthesizedType).length < 2;
      return type.types.some((it) => fits(value, it, isOneFunction ? later : []));
    }
    case Kind.LiteralType:
      return value === JSON.parse(type.getText());
    case Kind.ArrayType:
      return Array.isArray(value) && (type.elementType.kind === Kind.AnyKeyword || [...value].every((it) => fits(it, type.elementType, later)));
    case Kind.TupleType:
      return Array.isArray(value) && value.length === type.elements.length && type.elements.every((it, at) => fits(value[at], it, later));
    case Kind.TypeLiteral:
      return typeof value === "object" && value !== null && type.members.every((member) => hasMember(value, member, later));
    case Kind.FunctionType:
    case Kind.TypeReference:
      return (type.typeName ? value instanceof Promise : typeof value === "function") && later.push([value, type]) > 0;
    default:
      return typeof value === type.getText();
  }
}

function hasMember(object, { name, type, questionToken }, later) {
  if (type.kind === Kind.AnyKeyword) {
    return true;
  }
  if (!name) {
    return Object.values(object).every((it) => fits(it, type, later));
  }
  return Object.hasOwn(object, name.text) ? fits(object[name.text], type, later) : Boolean(questionToken);
}

function exportedTypes(declarations) {
  const { statements, parseDiagnostics } = ts.createSourceFile("a.d.ts", declarations, ts.ScriptTarget.Latest, true);
  if (parseDiagnostics.length > 0) {
    throw new Error(`TypeScript cannot read ${declarations}`);
  }
  // Each `declare const` is followed by its `export`.
  const name = (it) => it.exportClause?.elements[0].name.text ?? "default";
  return statements.flatMap((it, at) => (it.declarationList ? [[name(statements[at + 1]), it.declarationList.declarations[0].type]] : []));
}

function examine(code, types, untruths) {
  const [exports, library, later] = [{}, awkward(() => {}), []];
  const expect = (value, type) => fits(value, type, later) || untruths.push(`${inspect(value)} is no ${type.getText()}`);
  const expectExports = () => types.forEach(([name, type]) => expect(exports[name], type));
  const attempt = (action) => {
    try {
      return [action()];
    } catch {
      return [];
    }
  };
  if (attempt(() => new Function("console", "exports", "require", code)({ log() {} }, exports, () => library)).length === 0) {
    return;
  }
  expectExports();
  expectExports();
  for (let calls = 0; calls < MAX_CALLS && later.length > 0; calls++) {
    const [value, type] = later.shift();
    if (type.typeName) {
      value.then((result) => expect(result, type.typeArguments[0]), () => {});
    } else {
      const args = type.parameters.map((it) => example(it.type, Object.values(library.make)));
      attempt(() => value(...args)).forEach((result) => expect(result, type.type));
    }
  }
  // The calls may have changed them.
  expectExports();
}

process.on("unhandledRejection", () => {});
globalThis.eggcHost = { readLine: () => null };
const faults = [];
for (const [code, declarations] of JSON.parse(readFileSync(0, "utf8"))) {
  const [types, untruths] = [exportedTypes(declarations), []];
  globalThis.examine = () => examine(code, types, untruths);
  try {
    runInThisContext("examine()", { timeout: 50 });
  } catch (error) {
    // With such arguments a function need not end.
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      throw error;
    }
  }
  await setImmediate();
  faults.push(untruths[0] ?? null);
}
process.stdout.write(JSON.stringify([compared, faults]));
