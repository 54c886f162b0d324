import { z } from "zod";
import { optional, resourceArgs, scalar } from "../../core/schema";
import { source, vars } from "../../sources/schema";
import type { TableName } from "../admin";

export const schema = resourceArgs({
  table: z
    .string()
    .regex(/^(\w+:)?\w[\w.-]*$/, 'must be "namespace:name" or "name", such as an HbaseTable\'s fullName')
    .describe("The table, as `namespace:name`. It and its families must exist."),
  rows: optional(
    z.record(z.string(), z.record(z.string(), z.record(z.string(), scalar))),
    "Values by row key, family and qualifier. Write `\\xHH` for any byte.",
  ),
  source: optional(source, "In place of `rows`: a JSON or YAML file of the same shape."),
  vars: optional(vars, "Renders `source` as a template with these variables."),
  addRows: optional(z.boolean(), "Add the rows that the table lacks.", "`true`"),
  addValues: optional(z.boolean(), "Add the cells that an existing row lacks.", "`true`"),
  updateValues: optional(z.boolean(), "Overwrite cells that hold another value.", "`true`"),
  deleteValues: optional(z.boolean(), "Delete every other cell of the declared rows, whoever wrote it.", "`false`"),
  deleteRows: optional(z.boolean(), "Delete every other row of the table, whoever wrote it.", "`false`"),
})
  .refine((args) => args.rows ?? args.source, { path: ["rows"], message: "is needed without source" })
  .refine((args) => !(args.rows && args.source), { path: ["source"], message: "cannot stand beside rows: drop one" })
  .refine((args) => !args.vars || args.source, { path: ["vars"], message: "needs source" })
  .describe("Rows in an HBase table, such as reference data.");

export type Args = z.infer<typeof schema>;

export type Modes = Record<"addRows" | "addValues" | "updateValues" | "deleteValues" | "deleteRows", boolean>;

export function modesOf(args: Args): Modes {
  const { addRows = true, addValues = true, updateValues = true, deleteValues = false, deleteRows = false } = args;
  return { addRows, addValues, updateValues, deleteValues, deleteRows };
}

export function tableOf({ table }: Args): TableName {
  const [name = "", namespace = "default"] = table.split(":").reverse();
  return { namespace, name };
}
