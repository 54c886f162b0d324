import type { z } from "zod";
import type { Lifecycle } from "../../core/lifecycle";
import { normalPath } from "../../core/posix";
import { openTree } from "../../sources";
import { TreeSource } from "../../sources/planned";
import { flawIn } from "../paths";
import { schema } from "./args";
import { treeLifecycle } from "./lifecycle";
import type { Memo } from "./manifest";
import type { Tree } from "./survey";

type Args = z.infer<typeof schema>;

export const lifecycle: Lifecycle<Args, Tree, Memo> = {
  ...treeLifecycle(new TreeSource<Args>("tree", ["source", "exclude", "vars", "render"], openTree, flawIn), (args) =>
    normalPath(args.path),
  ),
  noun: "HDFS tree",
  schema,
  identity: ["path"],
};
