import type { Connection } from "../connection/connection";
import { counted, HadoopError, listed } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { fingerprint } from "../core/values";
import type { LabelledTree, Scope, SourceTree } from "./types";

export interface PlannedTree extends LabelledTree {
  digest: string;
}

export function treeDigest({
  files,
  folders,
}: {
  files: ReadonlyMap<string, { digest: string }>;
  folders: string[];
}): string {
  return fingerprint([folders, [...files].map(([path, { digest }]) => [path, digest])]);
}

const MOST_NAMED = 20;

/** For a preview. `before` gives the digest, or its start, of each file that is deployed. */
export function describeChanges(
  before: ReadonlyMap<string, { digest: string }>,
  { files: after }: SourceTree,
): string[] {
  const isChanged = (path: string): boolean => !after.get(path)?.digest.startsWith(before.get(path)?.digest ?? "");
  const changes = {
    adds: [...after.keys()].filter((path) => !before.has(path)),
    changes: [...after.keys()].filter(isChanged),
    removes: [...before.keys()].filter((path) => !after.has(path)),
  };
  return Object.entries(changes)
    .filter(([, paths]) => paths.length)
    .map(([verb, paths]) => `${verb} ${counted(paths.length, "file")}: ${listed(paths, MOST_NAMED)}`);
}

/** Where a kind of tree gets its files. */
export class TreeSource<Args> {
  constructor(
    private readonly kind: string,
    /** The arguments that decide the content. */
    readonly keys: readonly (keyof Args & string)[],
    private readonly open: (args: Args, scope: Scope) => Promise<LabelledTree>,
    /** Why the destination cannot have an absolute path, if it cannot. */
    private readonly flawIn: (path: string) => string | undefined,
  ) {}

  /** Reads the source, and keeps it for the preview and the upload that follow. */
  async plan(args: Args, scope: Scope): Promise<PlannedTree> {
    const tree = await this.open(args, scope);
    for (const path of [...tree.folders, ...tree.files.keys()]) {
      const flaw = this.flawIn(`/tree/${path}`);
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
    return connection.keep(`sources.planned.${this.kind}`, () => new Map());
  }
}
