import type { Connection } from "../../connection/connection";
import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { fingerprint } from "../../core/values";
import { openTree, type Scope, type SourceTree } from "../../sources";
import { flawIn } from "../paths";
import type { Args } from "./args";

export interface PlannedTree extends SourceTree {
  digest: string;
}

function keyOf({ source, exclude, vars }: Args): string {
  return fingerprint([source, exclude, vars]);
}

function planned(connection: Connection): Map<string, PlannedTree> {
  return connection.keep("hdfs.plannedTrees", () => new Map());
}

/** Reads the source, and keeps it for the preview and the upload that follow. */
export async function planTree(args: Args, scope: Scope): Promise<PlannedTree> {
  const { files, folders } = await openTree(args, scope);
  for (const path of [...folders, ...files.keys()]) {
    const flaw = flawIn(`/tree/${path}`);
    if (flaw) throw new HadoopError(`source holds ${JSON.stringify(path)}, but a path ${flaw}. Rename or exclude it.`);
  }
  const tree = {
    files,
    folders,
    digest: fingerprint([folders, [...files].map(([path, { digest }]) => [path, digest])]),
  };
  planned(scope.connection).set(keyOf(args), tree);
  return tree;
}

export function lastPlanned(args: Args, connection: Connection): PlannedTree | undefined {
  return planned(connection).get(keyOf(args));
}

/** The source as the preview showed it. */
export async function agreedTree(args: Args, context: Context): Promise<PlannedTree> {
  const last = lastPlanned(args, context.connection);
  const tree = last && last.digest === context.derived.digest ? last : await planTree(args, context);
  if (tree.digest === context.derived.digest) return tree;
  throw new HadoopError("its source changed during the deployment. Run pulumi up again when it is complete.");
}
