import { posix } from "node:path";
import { z } from "zod";
import { counted } from "../core/errors";
import type { Context, Lifecycle } from "../core/lifecycle";
import { modeBits, normalPath } from "../core/posix";
import { optional, resourceArgs } from "../core/schema";
import { UNKNOWN } from "../core/values";
import { fileDigest, openFile } from "../sources";
import type { Payload } from "../sources/content";
import { contentShape, withOneOrigin } from "../sources/schema";
import { aclSpec, liveAcl } from "./acl";
import { hdfsPath, mode, ownershipShape } from "./args";
import type { FileChecksum } from "./client";
import { declareContent } from "./declared";
import { ignoring } from "./dialect";
import {
  applyOwnership,
  applyXattrs,
  clientFor,
  type Entry,
  MARK_XATTR,
  ownershipDrift,
  readEntry,
  requireType,
} from "./entry";
import { place, sweepAround } from "./placing";
import { discard } from "./removal";
import { OWNER_READ_WRITE, widened } from "./transfer/attributes";
import { holds, upload } from "./upload";

const schema = withOneOrigin(
  resourceArgs({
    path: hdfsPath.describe("The absolute path. Missing parent folders are created."),
    ...contentShape,
    ...ownershipShape,
    mode: optional(mode, "The permissions, in octal.", '`"0644"`'),
    replication: optional(z.int().min(1).max(512), "How many copies HDFS keeps.", "the cluster's"),
  }),
).describe(
  "One file on HDFS, from text, a template, a local file or a download. Readers see the old content or the new, never a part.",
);

type Args = z.infer<typeof schema>;

interface File extends Entry {
  /** Absent when HDFS cannot sum it: it is a folder, is being written, or has lost a block. */
  checksum: FileChecksum | undefined;
}

interface Memo {
  /** HDFS's checksum of the content that we put there. */
  checksum: string;
}

async function payloadOf(args: Args, context: Context<Memo>): Promise<Payload> {
  return { content: (await openFile(args, context)).content, digest: context.derived.digest };
}

function isUntouched(live: File, { memo }: Context<Memo>): boolean {
  return live.checksum !== undefined && live.checksum.bytes === memo.checksum;
}

/** New content is a new inode, so whatever the program leaves undeclared is carried over from the old one. */
async function publish(context: Context<Memo>, args: Args, old: Entry | undefined): Promise<void> {
  const hdfs = clientFor(context);
  const octal = args.mode ?? old?.status.permission;
  const payload = await payloadOf(args, context);
  let published: FileChecksum | undefined;
  await place(context, normalPath(args.path), old !== undefined, async (path) => {
    const permission = widened(octal ?? "644", OWNER_READ_WRITE);
    const replication = args.replication ?? (old?.status.replication || undefined);
    const { checksum, status } = await upload(hdfs, path, payload, { permission, replication });
    const kept = [...(old?.xattrs ?? [])].filter(([name]) => /^(user|trusted)\./.test(name) && name !== MARK_XATTR);
    await applyXattrs(hdfs, { path, status, xattrs: new Map(), mark: undefined }, context.mark, new Map(kept));
    if (old?.status.aclBit) {
      const acl = liveAcl(await hdfs.aclEntries(old.path), modeBits(old.status.permission));
      await hdfs.set(path, "SETACL", { aclspec: aclSpec(acl, acl) });
      status.permission = old.status.permission;
    }
    await applyOwnership(hdfs, { path, status }, { ...args, mode: octal });
    for (const key of ["group", "owner"] as const) {
      if (!old || args[key] !== undefined) continue;
      await applyOwnership(hdfs, { path, status }, { [key]: old.status[key] }).catch((error: unknown) => {
        ignoring("AccessControlException")(error);
        context.warn(`now has the ${key} ${status[key]}: ${hdfs.user} may not give it back to ${old.status[key]}.`);
      });
    }
    published = checksum;
  });
  context.memo.checksum = published?.bytes;
}

export const lifecycle: Lifecycle<Args, File, Memo> = {
  noun: "HDFS file",
  service: "hdfs",
  schema,
  outputs: {
    digest: fileDigest,
    uri: { description: "The path with its file system, as jobs write it.", from: ["path"] },
  },
  identity: ["path"],
  name: (args) => normalPath(args.path),
  // Where the source lies is no matter: its digest speaks for it.
  meaning: ({ content, owner, group, mode: octal, replication }) => [
    content,
    owner,
    group,
    modeBits(octal),
    replication,
  ],

  async review(args, scope) {
    if (args.path === UNKNOWN) return {};
    const [root, name] = [posix.dirname(args.path), posix.basename(args.path)];
    // Opening a file sums it, and only XML is ever looked into.
    if (!name.endsWith(".xml") || scope.derived.digest === UNKNOWN) return {};
    const label = (): string => (typeof args.source === "string" ? args.source : args.path);
    declareContent(scope, {
      root,
      files: new Map([[name, await openFile(args, scope)]]),
      folders: [],
      label,
      complete: false,
    });
    return {};
  },

  async read(context, args) {
    const hdfs = clientFor(context);
    const entry = await readEntry(hdfs, normalPath(args.path));
    const isFile = entry?.status.type === "FILE";
    return entry && { ...entry, checksum: isFile ? await hdfs.checksum(entry.path).catch(ignoring()) : undefined };
  },

  drift: (live, args, context) => ({
    args: {
      ...ownershipDrift(live.status, args),
      replication:
        args.replication === undefined || args.replication === live.status.replication
          ? undefined
          : live.status.replication,
    },
    derived: {
      digest: isUntouched(live, context) ? undefined : `other content (${counted(live.status.length, "byte")})`,
    },
  }),

  report: async (live, _, context) => ({ uri: await clientFor(context).uri(live.path) }),

  create: (context, args) => publish(context, args, undefined),

  async update(context, live, args) {
    requireType(live, "FILE");
    const hdfs = clientFor(context);
    const { path, status, checksum } = live;
    if (!checksum || !(await holds(hdfs, path, { status, checksum }, await payloadOf(args, context)))) {
      return publish(context, args, live);
    }
    context.memo.checksum = checksum.bytes;
    await applyXattrs(hdfs, live, context.mark);
    if (args.replication !== undefined && args.replication !== status.replication) {
      await hdfs.set(path, "SETREPLICATION", { replication: args.replication });
    }
    await applyOwnership(hdfs, live, args);
  },

  contents: async (context, live) => ({
    data: isUntouched(live, context)
      ? []
      : [`content that was changed from outside (${counted(live.status.length, "byte")})`],
  }),

  async delete(context, live) {
    await discard(clientFor(context), live.path);
    await sweepAround(context, live.path);
  },

  sweep: (context, args) => sweepAround(context, normalPath(args.path)),
};
