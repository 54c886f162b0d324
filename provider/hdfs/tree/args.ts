import type { z } from "zod";
import { optional, resourceArgs } from "../../core/schema";
import { treeShape } from "../../sources/schema";
import { hdfsPath, mode, ownershipShape } from "../args";
import type { Ownership } from "../entry";

export const attributeShape = {
  ...ownershipShape,
  fileMode: optional(mode, "The permissions of each file, in octal.", '`"0644"`'),
  folderMode: optional(mode, "The permissions of each folder, this one included, in octal.", '`"0755"`'),
};

export const schema = resourceArgs({
  path: hdfsPath.describe("The absolute path of the folder. Missing parent folders are created."),
  ...treeShape,
  ...attributeShape,
}).describe("A folder on HDFS with all the files of a local folder or an archive. Only changed files travel.");

/** What every kind of tree takes. */
export type Args = Omit<z.infer<typeof schema>, "source">;

export function fileOwnership({ owner, group, fileMode }: Args): Ownership {
  return { owner, group, mode: fileMode };
}

export function folderOwnership({ owner, group, folderMode }: Args): Ownership {
  return { owner, group, mode: folderMode };
}
