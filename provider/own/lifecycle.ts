import { HadoopError } from "../core/errors";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { type CommonArgs, resourceArgs } from "../core/schema";
import { type Bag, filterEntries, mapValues, same } from "../core/values";
import { ownContext } from "./context";
import type { Definition, OwnContext } from "./definition";

type Args = CommonArgs & Bag;

/** Core would take any other error for a bug in this package. */
function blame({ module }: Definition, error: unknown): never {
  if (error instanceof HadoopError) throw error;
  throw new HadoopError(`the code in ${module} failed: ${error instanceof Error ? error.stack : error}`);
}

/** Quotes keep ["a/b", "c"] and ["a", "b/c"] apart. They are JSON's, a spelling in which a secret is still hidden. */
function namePart(value: unknown): string {
  return typeof value === "string" && !/["/]/.test(value) ? value : (JSON.stringify(value) ?? "");
}

export function ownLifecycle(definition: Definition): Lifecycle<Args> {
  const { kind, noun, service, identity, outputs, data } = definition;
  const run = async <Result>(context: Context, step: (own: OwnContext) => Promise<Result>): Promise<Result> => {
    try {
      return await step(ownContext(context, service));
    } catch (error) {
      return blame(definition, error);
    }
  };
  const differing = (live: Found, args: Args): Bag => {
    try {
      const values = mapValues(definition.values(live, args), (value) => value ?? null);
      return filterEntries(values, (value, key) => args[key] !== undefined && !same(value, args[key]));
    } catch (error) {
      return blame(definition, error);
    }
  };
  const from = Object.keys(definition.args);
  return {
    noun,
    service,
    identity,
    namespace: `${kind} `,
    schema: resourceArgs(definition.args),
    outputs: mapValues(outputs, () => ({ description: "", from })),
    name: (args) => identity.map((key) => namePart(args[key])).join("/"),
    meaning: (args) => args,
    read: (context, args) => run(context, (own) => definition.read(own, args)),
    drift: (live, args) => ({ args: differing(live, args) }),
    report: (live, args, context) => run(context, async () => mapValues(outputs, (output) => output(live, args))),
    create: (context, args) => run(context, (own) => definition.create(own, args)),
    async update(context, live, args, before) {
      const isDeclaredAnew = before && from.some((key) => !same(before[key], args[key]));
      const isRight = !isDeclaredAnew && same(live.mark, context.mark) && same(differing(live, args), {});
      if (!isRight) await run(context, (own) => definition.update(own, live, args));
    },
    contents: data && ((context, live, args) => run(context, async (own) => ({ data: await data(own, live, args) }))),
    delete: (context, live, args) => run(context, (own) => definition.delete(own, live, args)),
  };
}
