import { Unsettled } from "../core/errors";
import type { Context, Drift, Lifecycle } from "../core/lifecycle";
import { impliedMark } from "../core/marks";
import { modeBits, normalPath } from "../core/posix";
import { bytes } from "../core/units";
import { driftedEntries, droppedKeys, mapValues, same } from "../core/values";
import { type Acl, aclSpec, comparableAcl, formatAcl, hasDefaults, liveAcl, maskedEntries, wantedAcl } from "./acl";
import type { HdfsClient } from "./client";
import { applyOwnership, applyXattrs, clientFor, type Entry, ownershipDrift, readEntry, requireType } from "./entry";
import { type Args, STORAGE_POLICIES, schema } from "./folder-args";
import { place, sweepAround } from "./placing";
import { discard, folderContents, removeEmptyFolder } from "./removal";

const NO_QUOTA = -1;

interface Quota {
  names?: number;
  space?: number;
}

interface Folder extends Entry {
  acl: Acl;
  /** Read only when declared: without a quota, the NameNode walks the whole tree to answer. */
  quota: Quota | undefined;
}

function quotaOf({ quota }: Args): Quota | undefined {
  return quota && { names: quota.names, space: quota.space === undefined ? undefined : bytes(quota.space) };
}

async function readQuota(hdfs: HdfsClient, path: string): Promise<Quota> {
  const { quota, spaceQuota } = await hdfs.quota(path);
  return { names: quota === NO_QUOTA ? undefined : quota, space: spaceQuota === NO_QUOTA ? undefined : spaceQuota };
}

async function readFolder(hdfs: HdfsClient, path: string, args: Args): Promise<Folder | undefined> {
  const entry = await readEntry(hdfs, path);
  if (!entry) return undefined;
  const [entries, quota] = await Promise.all([
    entry.status.aclBit ? hdfs.aclEntries(path) : [],
    args.quota && readQuota(hdfs, path),
  ]);
  return { ...entry, acl: liveAcl(entries, modeBits(entry.status.permission)), quota };
}

function driftOf(live: Folder, args: Args): NonNullable<Drift<Args>["args"]> {
  const { storagePolicy = 0, snapshotEnabled = false } = live.status;
  const wanted = args.acl && wantedAcl(args.acl, modeBits(args.mode));
  const acl = wanted && comparableAcl(live.acl, wanted);
  const policy = STORAGE_POLICIES[storagePolicy] ?? "unset";
  const xattrs = mapValues(Object.fromEntries(live.xattrs), (value) => value.toString("utf8"));
  return {
    ...ownershipDrift(live.status, args),
    acl: acl && !same(acl, wanted) ? formatAcl(acl) : undefined,
    quota: args.quota && !same(live.quota, quotaOf(args)) ? live.quota : undefined,
    xattrs: driftedEntries(args.xattrs, xattrs),
    storagePolicy: args.storagePolicy && args.storagePolicy.toUpperCase() !== policy ? policy : undefined,
    snapshottable: args.snapshottable === !snapshotEnabled ? snapshotEnabled : undefined,
  };
}

/** What the program declared before and now leaves out goes back to its default, where it has one. */
function withResets(args: Args, before: Args | undefined): Args {
  return {
    ...args,
    acl: args.acl ?? (before?.acl && []),
    quota: args.quota ?? (before?.quota && {}),
    snapshottable: args.snapshottable ?? (before?.snapshottable ? false : undefined),
  };
}

async function apply(context: Context, found: Folder, declared: Args, before: Args | undefined): Promise<void> {
  const hdfs = clientFor(context);
  const { path } = found;
  const args = withResets(declared, before);
  const live = { ...found, quota: found.quota ?? (args.quota && (await readQuota(hdfs, path))) };
  const drift = driftOf(live, args);

  const xattrs = new Map(Object.entries(mapValues(args.xattrs, (value) => Buffer.from(value))));
  await applyXattrs(hdfs, live, context.mark, xattrs, droppedKeys(before?.xattrs, args.xattrs));
  if (drift.storagePolicy) {
    await hdfs.set(path, "SETSTORAGEPOLICY", { storagepolicy: args.storagePolicy?.toUpperCase() });
  } else if (before?.storagePolicy && !args.storagePolicy && live.status.storagePolicy) {
    await hdfs.set(path, "UNSETSTORAGEPOLICY");
  }
  if (drift.quota) {
    const { names = NO_QUOTA, space = NO_QUOTA } = quotaOf(args) ?? {};
    await hdfs.set(path, "SETQUOTA", { namespacequota: names, storagespacequota: space });
  }
  if (drift.snapshottable !== undefined)
    await hdfs.set(path, args.snapshottable ? "ALLOWSNAPSHOT" : "DISALLOWSNAPSHOT");
  if (drift.acl) {
    const wanted = wantedAcl(args.acl ?? [], modeBits(args.mode));
    // SETACL leaves a scope alone that it does not mention.
    if (hasDefaults(live.acl) && !hasDefaults(wanted)) await hdfs.set(path, "REMOVEDEFAULTACL");
    await hdfs.set(path, "SETACL", { aclspec: aclSpec(wanted, live.acl) });
  }
  await applyOwnership(hdfs, live, args);
}

export const lifecycle: Lifecycle<Args, Folder> = {
  noun: "HDFS folder",
  service: "hdfs",
  schema,
  outputs: { uri: { description: "The path with its file system, as jobs write it.", from: ["path"] } },
  identity: ["path"],
  name: (args) => normalPath(args.path),
  encloses: (args, path) => path.startsWith(`${normalPath(args.path)}/`),

  meaning: (args) => [
    args.owner,
    args.group,
    modeBits(args.mode),
    args.acl && wantedAcl(args.acl, modeBits(args.mode)),
    quotaOf(args),
    args.xattrs ?? {},
    args.storagePolicy?.toUpperCase(),
    args.snapshottable,
  ],

  diff: (_, { acl = [], mode }) => ({
    notes: (mode ? maskedEntries(acl, modeBits(mode)) : []).map(
      (entry) => `grants less than ${entry} says, because the group digit of mode ${mode} is the ACL's mask.`,
    ),
  }),

  read: (context, args) => readFolder(clientFor(context), normalPath(args.path), args),
  drift: (live, args) => ({ args: driftOf(live, args) }),
  report: async (live, _, context) => ({ uri: await clientFor(context).uri(live.path) }),

  create(context, args) {
    const hdfs = clientFor(context);
    return place(context, normalPath(args.path), false, async (path) => {
      // An interrupted run may have left it with the attributes of another program.
      if (await hdfs.status(path)) await hdfs.delete(path, false);
      await hdfs.set(path, "MKDIRS", { permission: "755" });
      const made = await readFolder(hdfs, path, args);
      if (!made) throw new Unsettled(`${path} vanished while it was prepared. Is another deployment running?`);
      await apply(context, made, args, undefined);
    });
  },

  update(context, live, args, before) {
    requireType(live, "DIRECTORY");
    return apply(context, live, args, before);
  },

  contents: (context, live) => folderContents(clientFor(context), live, context.mark),

  async delete(context, { path, status }, args) {
    const hdfs = clientFor(context);
    if (args.forceDestroy) {
      for (const name of status.snapshotEnabled ? await hdfs.snapshots(path) : [])
        await hdfs.deleteSnapshot(path, name);
      await discard(hdfs, path);
    } else {
      await removeEmptyFolder(hdfs, path);
    }
    await sweepAround(context, path);
  },

  release: (context, live) => applyXattrs(clientFor(context), live, impliedMark(context.mark)),
  sweep: (context, args) => sweepAround(context, normalPath(args.path)),
};
