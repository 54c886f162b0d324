import type { Lifecycle } from "../../core/lifecycle";
import { UNKNOWN } from "../../core/values";
import { declareContent } from "../../hdfs/declared";
import { clientFor } from "../../hdfs/entry";
import { flawIn } from "../../hdfs/paths";
import { treeLifecycle } from "../../hdfs/tree/lifecycle";
import type { Memo as TreeMemo } from "../../hdfs/tree/manifest";
import type { Tree } from "../../hdfs/tree/survey";
import { TreeSource } from "../../sources/planned";
import { openLayout } from "../layout";
import { type Args, releaseIdOf, releasePath, schema } from "./args";
import { type ClusterValues, clusterValues } from "./cluster-values";
import { prune, seal } from "./pruning";

interface Memo extends TreeMemo {
  cluster: ClusterValues;
}

const origin = new TreeSource<Args>(
  "release",
  ["source", "files", "exclude", "vars"],
  async (args, scope) => {
    const { tree, label } = await openLayout(args, scope);
    return { ...tree, label };
  },
  flawIn,
);

const tree = treeLifecycle(origin, releasePath);

export const lifecycle: Lifecycle<Args, Tree, Memo> = {
  ...tree,
  noun: "Oozie release",
  schema,
  outputs: {
    ...tree.outputs,
    nameNode: { description: "The file system, as jobs write it." },
    resourceManager: { description: "YARN's address, as jobs write it, if a server tells.", optional: true },
  },
  identity: ["path", "releaseId"],

  async review(args, scope) {
    scope.connection.require("oozie");
    const source = origin.last(args, scope.connection);
    if (!source) return {};
    if (args.releaseId !== UNKNOWN && args.releaseId !== releaseIdOf(source.digest)) {
      return { mistakes: ["Its source changed during the deployment. Run pulumi up again when it is complete."] };
    }
    declareContent(scope, { ...source, root: releasePath(args), complete: true });
    return {};
  },

  async report(live, _, context) {
    context.memo.cluster = await clusterValues(context, context.memo.cluster);
    return { uri: await clientFor(context).uri(live.path), ...context.memo.cluster };
  },

  async create(context, args) {
    await tree.create(context, args);
    await seal(context, releasePath(args));
  },

  async update(context, live, args, before) {
    await tree.update(context, live, args, before);
    await seal(context, live.path);
  },

  delete: (context, live, args) => prune(context, live.path, args.forceDestroy === true),
  sweep: (context, args) => prune(context, releasePath(args), args.forceDestroy === true),
};
