// What users can write against, as one fact to a line. A later release may add lines, but none that says "requires".
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { program as command } from "../../dist/cli/program.js";

const ROOT = join(import.meta.dirname, "../..");
const json = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const isOurs = (symbol) =>
  symbol?.declarations?.some((node) => node.getSourceFile().fileName.startsWith(join(ROOT, "dist")));

function* typeFacts() {
  const entries = { "": "dist/sdk/index.d.ts", "core.": "dist/sdk/core.d.ts" };
  const options = { strict: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] };
  const program = ts.createProgram(
    Object.values(entries).map((file) => join(ROOT, file)),
    options,
  );
  const checker = program.getTypeChecker();

  /** Each choice on its own, so that a wider type keeps every line. */
  function* choices(name, type) {
    for (const choice of type.isUnion() ? type.types : [type]) {
      const text = checker.typeToString(choice, undefined, ts.TypeFormatFlags.NoTruncation);
      if (!/^(undefined$|Promise<)/.test(text))
        yield `${name} takes ${text.replace(/^OutputInstance<.*/, "an Output")}`;
    }
  }

  function* members(name, type, isClass) {
    for (const member of checker.getPropertiesOfType(type).filter(isOurs)) {
      if (ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier)
        continue;
      const label = `${name}.${member.name}`;
      yield `${name} has ${member.name}`;
      if (isClass || member.flags & ts.SymbolFlags.Method) continue;
      if (!(member.flags & ts.SymbolFlags.Optional)) yield `${name} requires ${member.name}`;
      yield* choices(label, checker.getTypeOfSymbol(member));
      const fallback = /Default: `([^`]+)`\.$/.exec(ts.displayPartsToString(member.getDocumentationComment(checker)));
      if (fallback) yield `${label} defaults to ${fallback[1]}`;
    }
  }

  function* exported(prefix, module) {
    for (const given of checker.getExportsOfModule(module)) {
      const name = prefix + given.name;
      const symbol = given.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given;
      yield `${name} exists`;
      if (!isOurs(symbol)) continue;
      if (symbol.flags & ts.SymbolFlags.Module) yield* exported(`${name}.`, symbol);
      if (!(symbol.flags & ts.SymbolFlags.Type)) continue;
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      yield* type.isUnion() ? choices(name, type) : members(name, type, symbol.flags & ts.SymbolFlags.Class);
    }
  }

  for (const [prefix, file] of Object.entries(entries))
    yield* exported(prefix, checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, file))));
}

function* keyFacts(name, schema, root = schema, within = []) {
  if (typeof schema !== "object" || within.includes(schema)) return;
  const deeper = (label, part) => keyFacts(label, part, root, [...within, schema]);
  if (schema.$ref) yield* deeper(name, root.definitions[schema.$ref.split("/").at(-1)]);
  for (const part of [schema.anyOf, schema.allOf, schema.oneOf, schema.items, schema.additionalProperties].flat())
    yield* deeper(name, part);
  for (const [key, part] of Object.entries(schema.properties ?? {})) {
    yield `${name} has ${key}`;
    yield* deeper(`${name}.${key}`, part);
  }
}

function* commandFacts(one, name = one.name()) {
  const label = name.replaceAll(" ", "/");
  yield `${label} exists`;
  for (const { long, short, required, mandatory, argChoices = [] } of one.options) {
    for (const flag of [long, short].filter(Boolean)) yield `${label} has ${flag}${required ? " <value>" : ""}`;
    if (mandatory) yield `${label} requires ${long}`;
    for (const choice of argChoices) yield `${label} has ${long} ${choice}`;
  }
  for (const [place, { required, argChoices = [] }] of one.registeredArguments.entries()) {
    yield `${label} has argument ${place + 1}`;
    if (required) yield `${label} requires argument ${place + 1}`;
    for (const choice of argChoices) yield `${label} has argument ${place + 1} ${choice}`;
  }
  for (const inner of one.commands) yield* commandFacts(inner, `${name} ${inner.name()}`);
}

export function surface() {
  const facts = [
    ...Object.keys(json("package.json").exports).map((path) => `package exports ${path}`),
    ...typeFacts(),
    ...keyFacts("stack", json("schemas/stack.json")),
    ...keyFacts("description", json("schemas/description.json")),
    ...commandFacts(command),
  ];
  return [...new Set(facts)].sort();
}

/** What a user of the recorded surface would stumble over today. */
export function breaches(recorded, today) {
  const [was, is] = [new Set(recorded), new Set(today)];
  const isDemand = (fact) => fact.split(" ")[1] === "requires";
  return [
    ...recorded.filter((fact) => !isDemand(fact) && !is.has(fact)).map((fact) => `no longer: ${fact}`),
    ...today
      .filter((fact) => isDemand(fact) && !was.has(fact) && was.has(`${fact.split(" ")[0]} exists`))
      .map((fact) => `now: ${fact}`),
  ];
}
