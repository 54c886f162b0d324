import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { HadoopError, reasonOf } from "../core/errors";
import type { Definition } from "./definition";

interface Compilable {
  _compile(code: string, file: string): void;
}

/** Pulumi compiles TypeScript for a program, but not for its provider. */
function allowTypeScript(load: NodeJS.Require): void {
  load.extensions[".ts"] ??= (module, fileName) => {
    const ts = load("typescript") as typeof import("typescript");
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2020, esModuleInterop: true };
    const { outputText } = ts.transpileModule(readFileSync(fileName, "utf8"), { fileName, compilerOptions });
    (module as unknown as Compilable)._compile(outputText, fileName);
  };
}

/** Pulumi runs a provider in the program's folder. */
export function loadDefinition(kind: string, module: string): Definition {
  const load = createRequire(`${process.cwd()}/`);
  const failure = (reason: string): HadoopError =>
    new HadoopError(
      `Cannot load ${kind} from ${module}: ${reason}. That module must export the class, and declare no resource. ` +
        "Keep it there until its resources are destroyed, or have been deployed with another module.",
    );
  allowTypeScript(load);
  let exported: Record<string, { definition?: Definition } | undefined>;
  try {
    exported = load(module);
  } catch (error) {
    throw failure(reasonOf(error).split("\n")[0] as string);
  }
  const definition = exported[kind]?.definition;
  if (definition?.kind !== kind) throw failure("it has no such export");
  return definition;
}
