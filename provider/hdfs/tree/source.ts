import type { Connection } from "../../connection/connection";
import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { fingerprint } from "../../core/values";
import type { LabelledTree, Scope, SourceTree } from "../../sources";
import { flawIn } from "../paths";

export interface PlannedTree extends LabelledTree {
  digest: string;
}

export function treeDigest({ files, folders }: SourceTree): string {
  return fingerprint([folders, [...files].map(([path, { digest }]) => [path, digest])]);
}

/** Where a kind of tree gets its files. */
export class TreeSource<Args> {
  constructor(
    private readonly kind: string,
    /** The arguments that decide the content. */
    readonly keys: readonly (keyof Args & string)[],
    private readonly open: (args: Args, scope: Scope) => Promise<LabelledTree>,
  ) {}

  /** Reads the source, and keeps it for the preview and the upload that follow. */
  async plan(args: Args, scope: Scope): Promise<PlannedTree> {
    const tree = await this.open(args, scope);
    for (const path of [...tree.folders, ...tree.files.keys()]) {
      const flaw = flawIn(`/tree/${path}`);
      if (flaw)
        throw new HadoopError(`source holds ${JSON.stringify(path)}, but a path ${flaw}. Rename or exclude it.`);
    }
    const planned = { ...tree, digest: treeDigest(tree) };
    this.plans(scope.connection).set(this.keyOf(args), planned);
    return planned;
  }

  last(args: Args, connection: Connection): PlannedTree | undefined {
    return this.plans(connection).get(this.keyOf(args));
  }

  /** The source as the preview showed it. */
  async agreed(args: Args, context: Context): Promise<PlannedTree> {
    const last = this.last(args, context.connection);
    const tree = last && last.digest === context.derived.digest ? last : await this.plan(args, context);
    if (tree.digest === context.derived.digest) return tree;
    throw new HadoopError("its source changed during the deployment. Run pulumi up again when it is complete.");
  }

  private keyOf(args: Args): string {
    return fingerprint(this.keys.map((key) => args[key]));
  }

  private plans(connection: Connection): Map<string, PlannedTree> {
    return connection.keep(`hdfs.planned.${this.kind}`, () => new Map());
  }
}
