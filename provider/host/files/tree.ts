import type { z } from "zod";
import { listed } from "../../core/errors";
import type { Context, Lifecycle } from "../../core/lifecycle";
import { modeBits } from "../../core/posix";
import { optional, resourceArgs } from "../../core/schema";
import { mapValues } from "../../core/values";
import { openTree } from "../../sources";
import { describeChanges, TreeSource, treeDigest } from "../../sources/planned";
import { treeShape } from "../../sources/schema";
import { flawIn, hostPath, hostsOutput, mode, onHosts, ownershipShape, placementShape, spelt } from "../args";
import { Host, word } from "../host";
import { writeNote } from "../notes";
import { atPath, encloses, pathNote, requireType, tidyAround } from "./entry";
import { clearScaffolding, folderContents, imply, makeParents, pruneParents, removeWhole } from "./folders";
import { publish, stagingFolder } from "./publish";
import { differs } from "./survey";
import {
  deliveryFor,
  isUntouched,
  type Manifest,
  opening,
  type Rules,
  removing,
  surveyBelow,
  type Tree,
} from "./tree-changes";

/** Enough to tell a changed file in a preview. */
const DIGEST_DIGITS = 8;

const schema = resourceArgs({
  path: hostPath.describe("The folder's path, from `/` or `~/`. Missing parent folders are created."),
  ...treeShape,
  ...ownershipShape,
  fileMode: optional(mode, "The permissions of each file, in octal.", '`"0644"`'),
  folderMode: optional(mode, "The permissions of each folder, this one included, in octal.", '`"0755"`'),
  ...placementShape(),
}).describe(
  "A folder on a host, or on each host of a group, with all the files of a local folder or an archive. Only changed files travel.",
);

type Args = z.infer<typeof schema>;

interface Memo {
  /** For previews only. The host's note says what is ours. */
  digests: Record<string, string>;
}

const origin = new TreeSource<Args>("host tree", ["source", "exclude", "vars", "render"], openTree, flawIn);

function rulesOf({ owner, group, fileMode, folderMode, adopt = false, forceDestroy = false }: Args): Rules {
  return {
    file: { owner, group, mode: fileMode },
    folder: { owner, group, mode: folderMode },
    adopt,
    force: forceDestroy,
  };
}

async function apply(context: Context<Memo>, args: Args, live: Tree | undefined): Promise<void> {
  const [host, root] = [new Host(context, args), spelt(args.path)];
  const source = await origin.agreed(args, context);
  const delivery = await deliveryFor(host, root, live, source, rulesOf(args));
  const creating = [makeParents(host, root), writeNote(pathNote(root, context.mark)), `mkdir -p ${word(root)}`];
  if (delivery) await publish(host, live ? delivery : { ...delivery, first: creating.join("; ") });
  context.memo.digests = Object.fromEntries(
    [...source.files].map(([path, { digest }]) => [path, digest.slice(0, DIGEST_DIGITS)]),
  );
}

/** Takes our files out from around whatever else is there. The folders that must stay go when they are empty. */
async function dismantle(context: Context<Memo>, live: Tree, args: Args): Promise<void> {
  const [host, { path: root, note }] = [new Host(context, args), live];
  const folders = note?.folders?.filter((path) => live.entries.get(path)?.type === "folder") ?? [];
  const files = Object.keys(note?.files ?? {}).filter((path) => isUntouched(live, path));
  const own = new Set(folders.map((path) => `${root}/${path}`));
  await host.change(
    ...opening(live),
    `rm -rf ${word(stagingFolder(host, root, root))}`,
    ...clearScaffolding(await folderContents(host, root, (path) => own.has(path))),
    ...removing(root, files, folders),
    ...[...own].map((path) => `[ ! -d ${word(path)} ] || { ${imply(host, path)}; }`),
    imply(host, root),
    pruneParents(`${root}/.`),
  );
}

export const lifecycle: Lifecycle<Args, Tree, Memo> = {
  ...onHosts,
  ...atPath,
  noun: "host tree",
  schema,
  outputs: {
    digest: {
      description: "A SHA-256 over all names and contents, in hex. List it in `triggers` to act when a file changes.",
      from: origin.keys,
      derive: async (args, scope) => (await origin.plan(args, scope)).digest,
    },
    hosts: hostsOutput,
  },
  encloses,
  // The digest speaks for the source, the exclusions and the variables.
  meaning: ({ owner, group, fileMode, folderMode, become }) => [
    owner,
    group,
    modeBits(fileMode),
    modeBits(folderMode),
    become,
  ],

  diff(_, args, memo, connection) {
    const source = origin.last(args, connection);
    const [first] = Object.values((memo as { hosts?: Record<string, { memo: Partial<Memo> }> }).hosts ?? {});
    return {
      notes:
        source &&
        describeChanges(new Map(Object.entries(mapValues(first?.memo.digests, (digest) => ({ digest })))), source),
    };
  },

  async read(context, args) {
    const top = await atPath.read<Manifest>(context, args);
    const { files = {}, folders = [] } = top?.note ?? {};
    return (
      top && {
        ...top,
        entries: await surveyBelow(new Host(context, args), top.path, [...folders, ...Object.keys(files)]),
      }
    );
  },

  drift(live, args, { derived }) {
    const { files = {}, folders = [] } = live.note ?? {};
    const { file, folder } = rulesOf(args);
    const changed = [
      ...Object.keys(files).filter((path) => !isUntouched(live, path)),
      ...folders.filter((path) => live.entries.get(path)?.type !== "folder"),
    ];
    const found = [[".", live.entry] as const, ...live.entries];
    const mismatched = found
      .filter(([, entry]) => differs(entry, entry.type === "folder" ? folder : file))
      .map(([path]) => path);
    const paths = Object.keys(files).sort((a, b) => (a < b ? -1 : 1));
    const noted = treeDigest({
      folders,
      files: new Map(paths.map((path) => [path, { digest: live.entries.get(path)?.digest ?? "" }])),
    });
    return {
      derived: {
        digest:
          noted === derived.digest && !changed.length
            ? undefined
            : `other content (${listed(changed) || "another release"})`,
      },
      repairs: mismatched.length ? [`the owner, group or mode differs for ${listed(mismatched)}`] : [],
    };
  },

  create: (context, args) => apply(context, args, undefined),

  update(context, live, args) {
    requireType(live, "folder");
    return apply(context, args, live);
  },

  async contents(context, live, args) {
    if (live.entry.type !== "folder") return { data: [`a ${live.entry.type} in its place`] };
    const folders = new Set(live.note?.folders);
    const isOwn = (path: string): boolean => {
      const relative = path.slice(live.path.length + 1);
      return folders.has(relative) || isUntouched(live, relative);
    };
    // Other resources inside need not go first: the tree takes its own files out from around them.
    return { ...(await folderContents(new Host(context, args), live.path, isOwn)), members: [] };
  },

  async delete(context, live, args) {
    if (!args.forceDestroy) return dismantle(context, live, args);
    const host = new Host(context, args);
    await host.change(...(await removeWhole(host, live.path)), ...tidyAround(host, live.path));
  },

  release: dismantle,
};
