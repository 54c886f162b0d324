import { Unsettled } from "../../core/errors";
import type { Drift, Lifecycle } from "../../core/lifecycle";
import { isImplied } from "../../core/marks";
import { modeBits } from "../../core/posix";
import { describeChanges, type TreeSource } from "../../sources/planned";
import { declareContent } from "../declared";
import { applyXattrs, clientFor, type Entry, readEntry, requireType } from "../entry";
import { place, sweepAround } from "../placing";
import { apply } from "./apply";
import type { Args } from "./args";
import { decodeManifest, type Memo } from "./manifest";
import { dismantle, removeTree, treeContents } from "./removal";
import { driftOf, readTree, type Tree } from "./survey";

/** All that kinds of tree have in common. `pathOf` gives the folder that the files go to. */
export function treeLifecycle<Own extends Args>(
  origin: TreeSource<Own>,
  pathOf: (args: Own) => string,
): Omit<Lifecycle<Own, Tree, Memo>, "noun" | "schema" | "identity"> {
  return {
    service: "hdfs",
    outputs: {
      digest: {
        description: "A SHA-256 over all names and contents, in hex. List it in `triggers` to act when a file changes.",
        from: origin.keys,
        derive: async (args, scope) => (await origin.plan(args, scope)).digest,
      },
      uri: { description: "The path with its file system, as jobs write it.", from: ["path"] },
    },
    name: pathOf,
    encloses: (args, path) => path.startsWith(`${pathOf(args)}/`),
    // The digest speaks for the source, the exclusions and the variables.
    meaning: ({ owner, group, fileMode, folderMode }) => [owner, group, modeBits(fileMode), modeBits(folderMode)],

    async review(args, scope) {
      const source = origin.last(args, scope.connection);
      if (source) declareContent(scope, { ...source, root: pathOf(args), complete: false, isTree: true });
      return {};
    },

    diff(_, args, memo, connection) {
      const source = origin.last(args, connection);
      return { notes: source && describeChanges(decodeManifest(memo).files, source) };
    },

    read: (context, args) => readTree(context, pathOf(args)),
    drift: (live, args) => driftOf(live, args) as Drift<Own>,
    report: async (live, _, context) => ({ uri: await clientFor(context).uri(live.path) }),

    async create(context, args) {
      const [hdfs, path] = [clientFor(context), pathOf(args)];
      const source = await origin.agreed(args, context);
      const found = async (folder: string): Promise<Entry> => {
        const entry = await readEntry(hdfs, folder);
        if (!entry) throw new Unsettled(`${folder} vanished while it was prepared. Is another deployment running?`);
        return entry;
      };
      await place(context, path, false, async (temporary) => {
        await hdfs.set(temporary, "MKDIRS", { permission: "755" });
        await applyXattrs(hdfs, await found(temporary), context.mark);
      });
      await apply(context, await found(path), source, args, false);
    },

    async update(context, live, args, before) {
      requireType(live, "DIRECTORY");
      await apply(context, live, await origin.agreed(args, context), args, !before && !isImplied(live.mark));
    },

    // Other resources inside need not go first: the tree takes its own files out from around them.
    contents: async (context, live) => ({ ...(await treeContents(context, live)), members: [] }),

    async delete(context, live, args) {
      await removeTree(context, live, args.forceDestroy === true);
      await sweepAround(context, live.path);
    },

    release: dismantle,
    sweep: (context, args) => sweepAround(context, pathOf(args)),
  };
}
