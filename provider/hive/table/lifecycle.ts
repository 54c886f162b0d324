import { Refusal, Unsettled } from "../../core/errors";
import type { Context, Lifecycle } from "../../core/lifecycle";
import { encodeMark, MARK_KEY } from "../../core/marks";
import { holdsUnknown, same } from "../../core/values";
import { describeTable, isExternal, isView, type StoredTable } from "../catalog";
import { HiveError, inSession, type Session } from "../session";
import { fullName, fullNameOutput, nameOf } from "../sql";
import { applyChanges } from "./altering";
import { type Approach, approachTo } from "./approach";
import { type Args, schema } from "./args";
import { type Change, changesBetween } from "./changes";
import { asArguments, type Definition, declaredDefinition, storedDefinition } from "./definition";
import { dataIn, drop, dropKeepingFiles } from "./dropping";
import { Recreation } from "./recreation";
import { createTable } from "./statements";

/** How Hive words a change that it does not make by ALTER, as against one that it may not or fails to make. */
const BEYOND_ALTER =
  /incompatible|not supported|not allowed|can only be used|cannot (drop|change|reorder)|Illegal char/i;

function markedDefinition(args: Args, { mark }: Context): Definition {
  const definition = declaredDefinition(args);
  return { ...definition, properties: { ...definition.properties, [MARK_KEY]: encodeMark(mark) } };
}

function plannedApproach(before: Args, after: Args): Approach {
  const old = declaredDefinition(before);
  return approachTo(changesBetween(old, declaredDefinition(after), old), after);
}

/** The argument that a change comes from. */
function propertyOf({ part }: Change, args: Args): string {
  if (part === "format") return args.serde ? "serde" : args.inputFormat ? "inputFormat" : "storedAs";
  return part === "serdeProperties" && !args.serdeProperties ? "delimited" : part;
}

async function bringInLine(
  hive: Session,
  context: Context,
  live: StoredTable,
  args: Args,
  earlier: Args | undefined,
): Promise<void> {
  const table = nameOf(args);
  const [have, want] = [storedDefinition(live), markedDefinition(args, context)];
  const before = earlier && declaredDefinition(earlier);
  const changes = changesBetween(have, want, before);
  const recreation = new Recreation(hive, table, context);
  const keepsFiles = have.external || want.external;
  const mayRecreate = args.allowRecreate && earlier !== undefined && keepsFiles;
  const approach = approachTo(changes, args);
  if (approach.way === "refuse") throw new Refusal(`it would ${approach.reason}. ${approach.fix}.`);
  if (approach.way === "recreate" && !mayRecreate) {
    const fix = earlier
      ? "For a replacement, run pulumi refresh first; for an ALTER, set allowUnsafeAlter: true"
      : "First declare it as it is";
    throw new Refusal(`it would ${approach.reason}, for which it must be dropped. ${fix}.`);
  }
  if (approach.way === "alter") {
    try {
      await applyChanges(hive, table, have, changes);
      return await recreation.discard();
    } catch (error) {
      if (!(error instanceof HiveError && BEYOND_ALTER.test(error.reason))) throw error;
      const without = args.allowUnsafeAlter && !keepsFiles ? ", without allowUnsafeAlter" : "";
      if (!mayRecreate)
        throw error.advising(`To drop the table and create it again, set allowRecreate: true${without}`);
    }
  }
  await recreation.run(have, want, before, args.forceDestroy === true);
  const recreated = { ...want, external: true };
  await applyChanges(hive, table, recreated, changesBetween(recreated, want, undefined));
}

export const lifecycle: Lifecycle<Args, StoredTable> = {
  noun: "Hive table",
  service: "hive",
  schema,
  outputs: {
    fullName: fullNameOutput,
    uri: { description: "Where its files are.", optional: true, from: ["location"] },
  },
  identity: ["database", "name"],
  name: (args) => fullName(nameOf(args)),
  meaning: (args) => ({ ...declaredDefinition(args), location: args.location?.replace(/(?<=.)\/+$/, "") }),

  check(args, before) {
    if (!before || holdsUnknown([args, before]) || !same(nameOf(args), nameOf(before))) return [];
    const approach = plannedApproach(before, args);
    if (approach.way !== "refuse") return [];
    const message = `means that the table would ${approach.reason}. ${approach.fix}. If it is so already, run pulumi refresh`;
    return [{ path: [propertyOf(approach.change, args)], message }];
  },

  diff(before, after) {
    if (!before) return {};
    const { way, reason } = plannedApproach(before, after);
    if (way === "alter") return { notes: reason ? [`will ${reason}. Its files are not rewritten.`] : [] };
    if (way === "refuse") return {};
    if (before.external || after.external) {
      return { notes: [`will be dropped and created again, with its files and partitions, to ${reason}.`] };
    }
    const old = declaredDefinition(before);
    const risky = changesBetween(old, declaredDefinition(after), old).filter(({ risk }) => risk !== "safe");
    return {
      replace: risky.map((change) => ({ property: propertyOf(change, after), reason: `it would ${change.what}` })),
    };
  },

  read: (context, args) => inSession(context, (hive) => describeTable(hive, nameOf(args))),

  drift(live, args) {
    if (isView(live)) return { repairs: ["it is a view now"] };
    const [found, want] = [storedDefinition(live), declaredDefinition(args)];
    const parts = changesBetween(found, want, undefined).map(({ part }) => part);
    const observed = asArguments(found, args);
    return {
      args: Object.assign({}, ...parts.map((part) => observed[part])),
      repairs: parts.includes("external")
        ? [found.external ? "it is external" : "dropping it would delete its files"]
        : [],
    };
  },

  report: async ({ sd }) => ({ uri: sd.location ?? undefined }),

  create: (context, args) =>
    inSession(context, async (hive) => {
      if (await new Recreation(hive, nameOf(args), context).finish()) {
        throw new Unsettled("an earlier run was cut short while creating it again.");
      }
      await hive.run(createTable(nameOf(args), markedDefinition(args, context)));
    }),

  async update(context, live, args, before) {
    if (isView(live)) throw new Refusal("a view has that name. Choose another, or remove the view first.");
    await inSession(context, (hive) => bringInLine(hive, context, live, args, before));
  },

  async contents(context, live, args) {
    if (args.forceDestroy || args.external || isExternal(live)) return {};
    const data = await inSession(context, (hive) => dataIn(hive, nameOf(args), live, context));
    return { data: data ? [data] : [] };
  },

  delete: (context, live, args) =>
    inSession(context, async (hive) => {
      await new Recreation(hive, nameOf(args), context).discard();
      await (args.external ? dropKeepingFiles(hive, nameOf(args)) : drop(hive, nameOf(args), live));
    }),

  sweep: (context, args) => inSession(context, (hive) => new Recreation(hive, nameOf(args), context).discard()),
};
