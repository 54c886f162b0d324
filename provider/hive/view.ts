import { z } from "zod";
import { Refusal } from "../core/errors";
import type { Context, Lifecycle } from "../core/lifecycle";
import { withMark } from "../core/marks";
import { judged, optional, resourceArgs, triggers } from "../core/schema";
import { driftedEntries, mapValues, same } from "../core/values";
import { describeTable, type Properties, type StoredColumn, type StoredTable } from "./catalog";
import { propertyChanges } from "./properties";
import { queryMistake, queryTokens, runnable } from "./query";
import { inSession } from "./session";
import {
  assignments,
  clause,
  columnName,
  comment,
  databaseName,
  fullName,
  fullNameOutput,
  identifier,
  nameOf,
  propertyMap,
  qualified,
  tableName,
} from "./sql";

const column = z
  .strictObject({ name: columnName.describe("Its name."), comment: optional(comment, "What it holds.") })
  .meta({ title: "HiveViewColumn" });

const schema = resourceArgs({
  database: optional(databaseName, "The database, which must exist.", '`"default"`'),
  name: tableName.describe("The view's name, without its database."),
  query: judged(z.string(), queryMistake).describe(
    "Its `SELECT`, as SQL. A table without a database is looked for in the view's.",
  ),
  columns: optional(z.array(column).min(1), "Names and comments for the query's columns.", "the query's names"),
  comment: optional(comment, "What it shows."),
  properties: optional(
    propertyMap({ comment: "has an argument of its own" }),
    "Its `TBLPROPERTIES`. Others on the view are left alone.",
  ),
  triggers: optional(triggers, "It is defined again when these change, so that a `*` takes in new columns."),
}).describe("A Hive view.");

type Args = z.infer<typeof schema>;

function propertiesOf(args: Args): Properties {
  return { ...mapValues(args.properties, String), ...(args.comment && { comment: args.comment }) };
}

function columnsOf(columns: Omit<StoredColumn, "type">[] | undefined): Args["columns"] {
  return columns?.map(({ name, comment: text }) => ({ name: name.toLowerCase(), comment: text || undefined }));
}

function differences(live: StoredTable, args: Args): Pick<Partial<Args>, "query" | "columns"> {
  const [query, columns] = [live.viewOriginalText ?? "", columnsOf(live.sd.cols)];
  return {
    ...(!same(queryTokens(query), queryTokens(args.query)) && { query }),
    ...(args.columns && !same(columns, columnsOf(args.columns)) && { columns }),
  };
}

function definition(verb: string, args: Args, context: Context): string[] {
  const view = nameOf(args);
  const columns = args.columns?.map((one) => [identifier(one.name), ...clause("COMMENT", one.comment)].join(" "));
  const head = `${verb} VIEW ${qualified(view)}${columns ? ` (${columns.join(", ")})` : ""}`;
  return [
    `USE ${identifier(view.database)}`,
    `${head} TBLPROPERTIES ${assignments(withMark(propertiesOf(args), context.mark))} AS\n${runnable(args.query)}`,
  ];
}

export const lifecycle: Lifecycle<Args, StoredTable> = {
  noun: "Hive view",
  service: "hive",
  schema,
  outputs: {
    fullName: fullNameOutput,
  },
  identity: ["database", "name"],
  name: (args) => fullName(nameOf(args)),
  meaning: (args) => [queryTokens(args.query), columnsOf(args.columns), propertiesOf(args), args.triggers ?? []],

  read: (context, args) => inSession(context, (hive) => describeTable(hive, nameOf(args))),

  drift: (live, args) => ({
    args: {
      ...differences(live, args),
      comment: args.comment && args.comment !== live.parameters.comment ? (live.parameters.comment ?? null) : undefined,
      properties: driftedEntries(args.properties, live.parameters),
    },
  }),

  create: (context, args) => inSession(context, (hive) => hive.runAll(definition("CREATE", args, context))),

  async update(context, live, args, before) {
    if (live.tableType !== "VIRTUAL_VIEW") {
      throw new Refusal("a table or a materialized view has that name. Choose another, or remove that first.");
    }
    const isTriggered = before !== undefined && !same(before.triggers ?? [], args.triggers ?? []);
    const losesColumnNames = before?.columns !== undefined && !args.columns;
    const isRedefined = isTriggered || losesColumnNames || !same(differences(live, args), {});
    const wanted = withMark(propertiesOf(args), context.mark);
    const { clauses } = propertyChanges("TBLPROPERTIES", live.parameters, wanted, before && propertiesOf(before));
    const statements = [
      ...(isRedefined ? definition("CREATE OR REPLACE", args, context) : []),
      ...clauses.map((change) => `ALTER VIEW ${qualified(nameOf(args))} ${change}`),
    ];
    if (statements.length) await inSession(context, (hive) => hive.runAll(statements));
  },

  delete: (context, _, args) =>
    inSession(context, (hive) => hive.runAll([`DROP VIEW IF EXISTS ${qualified(nameOf(args))}`])),
};
