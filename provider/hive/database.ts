import { z } from "zod";
import { contentsByOwner, type Inhabitant } from "../core/contents";
import { Refusal } from "../core/errors";
import type { Lifecycle } from "../core/lifecycle";
import { withMark } from "../core/marks";
import { constant, optional, resourceArgs, text } from "../core/schema";
import { driftedEntries, droppedKeys, entry, filterEntries, holdsUnknown, mapValues } from "../core/values";
import { describeDatabase, describeTable, isView, type StoredDatabase, tablesIn } from "./catalog";
import { bytesUnder } from "./files";
import { inSession } from "./session";
import {
  assignments,
  beside,
  clause,
  comment,
  databaseName,
  identifier,
  literal,
  location,
  propertyMap,
  sameLocation,
} from "./sql";
import { drop } from "./table/dropping";

/** Hive deletes a database's folders with it, external tables' files included. So it is first pointed at this. */
const DECOY = "/_pulumi_hadoop_dropped";
const FOLDER_TAKEN = /Unable to create database managed directory (\S+), failed/;

const schema = resourceArgs({
  name: databaseName
    .refine((name) => name.toLowerCase() !== "default", "always exists and cannot be managed: leave this resource out")
    .describe("The database's name."),
  comment: optional(comment, "What it holds. Hive cannot change it later."),
  location: optional(location, "The folder in which new tables are put.", "one in Hive's warehouse"),
  owner: optional(text.regex(/^(?!.*--)[^\p{Cc}]+$/u, 'must not hold "--"'), "Its owner.", "the deploying user"),
  ownerType: optional(constant("USER", "ROLE", "GROUP"), "What `owner` names.", '`"USER"`'),
  properties: optional(propertyMap(), "Its `DBPROPERTIES`. Others on the database are left alone."),
  allowRecreate: optional(z.boolean(), "Allow replacing it for a new `comment`.", "`false`"),
})
  .refine((args) => args.owner || !args.ownerType, { path: ["owner"], message: "is needed with ownerType" })
  .describe("A Hive database.");

type Args = z.infer<typeof schema>;

const nameOf = (args: Args): string => args.name.toLowerCase();
const ownerTypeOf = ({ ownerType = "USER" }: Args): string => ownerType.toUpperCase();
const alter = (args: Args, change: string): string => `ALTER DATABASE ${identifier(nameOf(args))} SET ${change}`;

function isRecommented(old: { comment?: string }, args: Args): boolean {
  return args.comment !== undefined && args.comment !== (old.comment ?? "");
}

function isReowned(live: StoredDatabase | undefined, args: Args): boolean {
  // Hive keeps a role's name in lower case.
  const owner = ownerTypeOf(args) === "ROLE" ? args.owner?.toLowerCase() : args.owner;
  return (
    owner !== undefined &&
    ((live?.owner !== owner && live?.owner !== args.owner) || live?.ownerType !== ownerTypeOf(args))
  );
}

function ownerChange(live: StoredDatabase | undefined, args: Args): string[] {
  return isReowned(live, args) ? [`OWNER ${ownerTypeOf(args)} ${identifier(args.owner as string)}`] : [];
}

function foldersOf(live: StoredDatabase): [keyword: string, uri: string][] {
  const managed: [string, string][] = live.managedLocation ? [["MANAGEDLOCATION", live.managedLocation]] : [];
  return [["LOCATION", live.location], ...managed];
}

function withoutDecoy(uri: string): string {
  return uri.endsWith(DECOY) ? uri.slice(0, -DECOY.length) : uri;
}

export const lifecycle: Lifecycle<Args, StoredDatabase> = {
  noun: "Hive database",
  service: "hive",
  schema,
  outputs: { uri: { description: "The folder in which new tables are put.", from: ["location"] } },
  identity: ["name"],
  name: nameOf,
  encloses: (args, table) => table.startsWith(`${nameOf(args)}.`),
  meaning: (args) => [
    args.comment,
    args.location?.replace(/(?<=.)\/+$/, ""),
    args.owner && [args.owner, ownerTypeOf(args)],
    mapValues(args.properties, String),
  ],

  check(args, before) {
    if (!before || args.allowRecreate || holdsUnknown(args) || nameOf(before) !== nameOf(args)) return [];
    // An adopted database may have had it all along, which the update finds out.
    if (before.comment === undefined || !isRecommented(before, args)) return [];
    const message =
      "differs from the database's, which Hive cannot change. Put the old one back, or set allowRecreate: true";
    return [{ path: ["comment"], message }];
  },

  diff(before, after) {
    if (before && after.allowRecreate && isRecommented(before, after)) {
      return { replace: [{ property: "comment", reason: "Hive cannot change a database's comment" }] };
    }
    const isMoved = before && after.location && !sameLocation(before.location ?? "", after.location);
    return {
      notes: isMoved ? [`will put new tables in ${after.location}. Those that exist stay where they are.`] : [],
    };
  },

  read: (context, args) => inSession(context, (hive) => describeDatabase(hive, nameOf(args))),

  drift: (live, args) => ({
    args: {
      comment: isRecommented(live, args) ? (live.comment ?? "") : undefined,
      location: args.location && !sameLocation(live.location, args.location) ? live.location : undefined,
      ...(isReowned(live, args) && { owner: live.owner ?? null, ownerType: live.ownerType ?? null }),
      properties: driftedEntries(args.properties, live.params ?? {}),
    },
    repairs: foldersOf(live).some(([, uri]) => uri.endsWith(DECOY)) ? ["a delete was cut short"] : [],
  }),

  report: async (live) => ({ uri: live.location }),

  create(context, args) {
    const creation = (managed?: string): string[] => [
      `CREATE DATABASE ${identifier(nameOf(args))}`,
      ...clause("COMMENT", args.comment),
      ...clause("LOCATION", args.location),
      ...clause("MANAGEDLOCATION", managed),
      `WITH DBPROPERTIES ${assignments(withMark(args.properties, context.mark))}`,
    ];
    const owner = ownerChange(undefined, args).map((change) => alter(args, change));
    return inSession(context, async (hive) => {
      await hive.run(creation().join(" ")).catch((error: Error) => {
        // Hive 4.0 refuses a managed folder that exists, as one does that an earlier delete left, but can be moved to it.
        const [, folder] = FOLDER_TAKEN.exec(error.message) ?? [];
        if (!folder) throw error;
        return hive.runAll([creation(folder + DECOY).join(" "), alter(args, `MANAGEDLOCATION ${literal(folder)}`)]);
      });
      await hive.runAll(owner);
    });
  },

  async update(context, live, args, before) {
    if (isRecommented(live, args)) {
      throw new Refusal(
        `its comment is ${JSON.stringify(live.comment ?? "")}, which Hive cannot change. Declare that one, or none.`,
      );
    }
    // Hive cannot remove a database's property.
    const emptied = droppedKeys(before?.properties, args.properties).filter((key) => entry(live.params, key));
    const wanted = {
      ...Object.fromEntries(emptied.map((key) => [key, ""])),
      ...withMark(args.properties, context.mark),
    };
    const needed = filterEntries(wanted, (value, key) => entry(live.params, key) !== value);
    const moves = foldersOf(live).flatMap(([keyword, uri]) => {
      const target = (keyword === "LOCATION" && args.location) || withoutDecoy(uri);
      return sameLocation(uri, target) ? [] : [`${keyword} ${literal(beside(uri, target))}`];
    });
    const changes = [
      ...(Object.keys(needed).length ? [`DBPROPERTIES ${assignments(needed)}`] : []),
      ...moves,
      ...ownerChange(live, args),
    ];
    if (changes.length) await inSession(context, (hive) => hive.runAll(changes.map((change) => alter(args, change))));
  },

  contents: (context, _, args) =>
    inSession(context, async (hive) => {
      const inside: Inhabitant[] = [];
      for (const table of await tablesIn(hive, nameOf(args))) {
        const found = await describeTable(hive, table);
        if (found) inside.push({ label: `the ${isView(found) ? "view" : "table"} ${table.name}`, mark: found.mark });
      }
      return contentsByOwner(inside, context.mark);
    }),

  delete: (context, live, args) =>
    inSession(context, async (hive) => {
      for (const table of args.forceDestroy ? await tablesIn(hive, nameOf(args)) : []) {
        const found = await describeTable(hive, table);
        if (found) await drop(hive, table, found);
      }
      for (const [keyword, uri] of foldersOf(live)) {
        const isDeclared = keyword === "LOCATION" && args.location !== undefined;
        if (uri.endsWith(DECOY) || (!isDeclared && (await bytesUnder(context, uri)) === 0)) continue;
        await hive.run(alter(args, `${keyword} ${literal(uri.replace(/[^\w:/.-]/g, "_") + DECOY)}`));
      }
      await hive.run(`DROP DATABASE IF EXISTS ${identifier(nameOf(args))} RESTRICT`);
    }),
};
