// The transfer engine behind HdfsTree and `pulumi-hadoop sync`. docs/transfers.md says what it guarantees.
// All paths are absolute, except the keys of a listing. Make the client with `new HdfsClient(connection, deadline)`.

export { DEFAULT_CONCURRENCY, inParallel } from "../../core/parallel";
export { type FileStatus, HdfsClient } from "../client";
/** Moves a file or folder to the trash, or deletes it where the cluster keeps none. */
export { discard } from "../removal";
export { adjust, differs, whileWritable } from "./attributes";
export { sameContent } from "./compare";
export { listTree } from "./listing";
export { publish } from "./publish";
export type { Attributes, FileJob, FolderJob, Published, PublishOptions } from "./types";
