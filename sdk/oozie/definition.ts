import type { Parameters } from "./settings";
import { filled } from "./writing/expression";
import type { Input } from "./writing/input";

export type Kind = "workflow" | "coordinator" | "bundle";

export interface DefinitionArgs {
  /** The name that Oozie shows, which may hold expressions. Default: the first argument, which names the file. */
  appName?: string;
  parameters?: Parameters;
}

/** One XML file of an application. */
export class Definition<Of extends Kind = Kind> {
  constructor(
    readonly kind: Of,
    readonly name: string,
    readonly appName: string,
    readonly xml: string,
    /** The definitions that it starts. */
    readonly uses: readonly Definition[],
    /** Whether it, or one that it starts, needs jars from Oozie's share library. */
    readonly needsSharelib: boolean = uses.some((used) => used.needsSharelib),
  ) {}

  /** Its place in the standard layout. */
  get file(): string {
    return this.kind === "workflow" ? `workflows/${this.name}/workflow.xml` : `${this.kind}s/${this.name}.xml`;
  }
}

export type Workflow = Definition<"workflow">;
export type Coordinator = Definition<"coordinator">;
export type Bundle = Definition<"bundle">;

export function appNameOf(args: Input, name: string): string {
  return filled(args.at("appName").or(name));
}

/** Where Oozie finds a definition of this application, or the path that the user gave for another. */
export function appPathOf(input: Input, kind: Kind): string {
  const { value } = input;
  if (typeof value === "string") return filled(input);
  if (!(value instanceof Definition) || value.kind !== kind) return input.expected(`from oozie.${kind}(), or a path`);
  return `\${nameNode}\${applicationPath}/${kind === "workflow" ? `workflows/${value.name}` : value.file}`;
}

export function definitionsIn(inputs: Input[]): Definition[] {
  return inputs.map(({ value }) => value).filter((value) => value instanceof Definition);
}
