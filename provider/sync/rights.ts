import { posix } from "node:path";
import { listed } from "../core/errors";
import { modeBits } from "../core/posix";
import { ignoring, remoteException, webHdfs } from "../hdfs/dialect";
import { encodePath, PREFIX } from "../hdfs/paths";
import type { Target } from "./cluster";
import { kindOf, parentOf } from "./items";
import { temporaryPath } from "./runs";
import type { LocalItem, SyncOptions } from "./types";

/** Only the superuser may ask for a `trusted` attribute, be it there or not. So this tells without a write. */
export async function isSuperuser({ connection, hdfs, root }: Target): Promise<boolean> {
  const query = { op: "GETXATTRS", "xattr.name": "trusted.pulumi-hadoop", encoding: "hex" };
  const request = { method: "GET", path: PREFIX + encodePath(root), query } as const;
  const reply = await connection.http("hdfs", webHdfs).send(request, hdfs.deadline);
  return remoteException(reply)?.exception !== "AccessControlException";
}

/** WebHDFS does not list a user's groups, so each is tried on an empty folder: beside `path`, or else in the root. */
async function groupsAllowed({ hdfs, root }: Target, path: string, groups: Set<string>): Promise<Set<string>> {
  const allowed = new Set<string>();
  for (const neighbour of [path, posix.basename(path)]) {
    const trial = temporaryPath(posix.join(root, neighbour));
    const succeeds = (op: string, query: Record<string, string>): Promise<boolean | undefined> =>
      hdfs.set(trial, op, query).then(() => true, ignoring());
    if (!(await succeeds("MKDIRS", { permission: "700" }))) continue;
    for (const group of groups) if (await succeeds("SETOWNER", { group })) allowed.add(group);
    await hdfs.delete(trial, false);
    break;
  }
  return allowed;
}

/**
 * Lowers the attributes that come from the local side to what an ordinary user can set. Those from flags stay, and
 * fail if HDFS refuses them. `written` are the items to be created or replaced. Returns a warning, if one is due.
 */
export async function limitToRights(
  target: Target,
  options: SyncOptions,
  items: ReadonlyMap<string, LocalItem>,
  written: ReadonlySet<LocalItem>,
): Promise<string | undefined> {
  const { user } = target.hdfs;
  const [first] = written;
  const groups = new Set([...written].map(({ group }) => group));
  const mustTry = first && options.group === undefined && !options.dryRun;
  const allowed = mustTry ? await groupsAllowed(target, first.path, groups) : groups;
  const dropped = new Set<string>();
  for (const item of items.values()) {
    const { existing, owner, group } = item;
    if (written.has(item)) {
      item.owner = options.owner ?? user;
      if (!allowed.has(group)) item.group = items.get(parentOf(item.path))?.group ?? target.status.group;
      if (item.owner !== owner) dropped.add(`owner ${owner}`);
      if (item.group !== group) dropped.add(`group ${group}`);
    } else if (existing) {
      item.owner = options.owner ?? existing.owner;
      item.group = options.group ?? existing.group;
      const forcedMode = kindOf(existing) === "file" ? options.fileMode : options.folderMode;
      if (existing.owner !== user) item.mode = forcedMode ?? modeBits(existing.permission);
    }
  }
  if (!dropped.size) return undefined;
  return (
    `${user} is not the HDFS superuser, and cannot keep the local ${listed([...dropped])}. ` +
    "Such entries get that user and their folder's group. Choose with --owner and --group."
  );
}
