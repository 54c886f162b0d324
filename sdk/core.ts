// `pulumi-hadoop/core`: resources of your own, on the core that ours use.
import * as pulumi from "@pulumi/pulumi";
import { z } from "zod";
import type { Found } from "../provider/core/lifecycle";
import { resourceArgs } from "../provider/core/schema";
import { explain, problemsIn } from "../provider/core/validate";
import { type ArgsOf, type Definition, OWN_SERVICES } from "../provider/own/definition";
import { HadoopResource } from "./resource";

export { HadoopError, Refusal, Unsettled } from "../provider/core/errors";
export { decodeMark, encodeMark, MARK_KEY, type Mark } from "../provider/core/marks";
export { identifier as hiveIdentifier, literal as hiveLiteral } from "../provider/hive/sql";
export type { Definition, OwnContext, OwnReply, OwnRequest } from "../provider/own/definition";
export { z };

export interface ResourceClass<Args, Output extends string> {
  new (
    name: string,
    args: { [Key in keyof Args]: pulumi.Input<Args[Key]> },
    opts?: pulumi.CustomResourceOptions,
  ): pulumi.CustomResource & { readonly [Key in keyof Required<Args>]: pulumi.Output<Args[Key]> } & {
    readonly [Key in Output]: pulumi.Output<string>;
  };
}

const COMMON = Object.keys(resourceArgs({}).shape);
const step = z.custom((value) => typeof value === "function", "must be a function");

function definitionSchema(args: string[]): z.ZodType {
  const name = z
    .string()
    .refine((key) => ![...COMMON, "id", "urn"].includes(key) && !key.startsWith("__"), "is taken: choose another");
  const output = name.refine((key) => !args.includes(key), "is an argument's: choose another");
  return z.strictObject({
    kind: z.string().regex(/^[A-Z]\w*$/, 'must be the name of a class, such as "StoredScript"'),
    // An absolute path would tie the stack's state to one machine.
    module: z.string().regex(/^[^/]/, 'must be a package, or a relative path such as "./stored-script"'),
    noun: z.string(),
    service: z.enum(OWN_SERVICES),
    args: z.record(name, z.unknown()),
    identity: z.array(z.enum(args)).min(1),
    outputs: z.record(output, step).optional(),
    data: step.optional(),
    ...Object.fromEntries(["read", "values", "create", "update", "delete"].map((key) => [key, step])),
  });
}

/** The class of a resource that keeps the promises of the package's own. Export it under the name in `kind`. */
export function defineResource<Shape extends z.ZodRawShape, Live extends Found, Output extends string = never>(
  definition: Definition<Shape, Live, Output>,
): ResourceClass<ArgsOf<Shape>, Output> {
  const { kind, module } = definition;
  const own = Object.keys(definition.args ?? {});
  const mistakes = problemsIn(definitionSchema(own), definition).map((found) => explain(found, definition, "all"));
  if (mistakes.length) throw new pulumi.RunError(`The definition of ${kind} is wrong: ${mistakes.join(" ")}`);
  const outputs = Object.fromEntries(Object.keys(definition.outputs ?? {}).map((name) => [name, own]));

  class Own extends HadoopResource {
    /** The provider process finds it here. */
    static readonly definition = definition;

    constructor(name: string, args: object, opts?: pulumi.CustomResourceOptions) {
      super({ kind, module, args: [...own, ...COMMON], outputs }, name, args, opts);
    }
  }
  return Own as unknown as ResourceClass<ArgsOf<Shape>, Output>;
}
