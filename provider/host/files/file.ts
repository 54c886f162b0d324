import { posix } from "node:path";
import type { z } from "zod";
import { counted } from "../../core/errors";
import type { Context, Lifecycle } from "../../core/lifecycle";
import { modeBits } from "../../core/posix";
import { optional, resourceArgs } from "../../core/schema";
import { fileDigest, openFile } from "../../sources";
import { contentShape, withOneOrigin } from "../../sources/schema";
import { hostPath, hostsOutput, mode, onHosts, ownershipShape, placementShape, spelt } from "../args";
import { Host, word } from "../host";
import { renote, writeNote } from "../notes";
import { type AtPath, atPath, pathNote, requireType, tidyAround } from "./entry";
import { makeParents } from "./folders";
import { publish, setAttributes } from "./publish";
import { differing, differs } from "./survey";

const schema = withOneOrigin(
  resourceArgs({
    path: hostPath.describe("The path, from `/` or `~/`. Missing parent folders are created."),
    ...contentShape,
    ...ownershipShape,
    mode: optional(mode, "The permissions, in octal.", '`"0644"`'),
    ...placementShape(),
  }),
).describe("One file on a host, or on each host of a group. Readers see the old content or the new, never a part.");

type Args = z.infer<typeof schema>;
/** The digests of what we may have left there: two while a change is under way. */
type File = AtPath<{ digests: string[] }>;

async function send(context: Context, args: Args, live: File | undefined): Promise<void> {
  const [host, path, digest] = [new Host(context, args), spelt(args.path), context.derived.digest as string];
  const noting = (digests: string[]): string => writeNote(pathNote(path, context.mark, { digests }));
  await publish(host, {
    beside: posix.dirname(path),
    label: path,
    first: `${makeParents(host, path)}; ${noting([...new Set([...(live?.note?.digests ?? []), digest])])}`,
    uploads: [{ path, file: { ...(await openFile(args, context)), digest }, attributes: args, existing: live?.entry }],
    after: [noting([digest])],
  });
}

export const lifecycle: Lifecycle<Args, File> = {
  ...onHosts,
  ...atPath,
  noun: "host file",
  schema,
  outputs: { digest: fileDigest, hosts: hostsOutput },
  // Where the source lies is no matter: its digest speaks for it.
  meaning: ({ content, owner, group, mode: octal, become }) => [content, owner, group, modeBits(octal), become],

  drift: ({ entry }, args, { derived }) => ({
    args: differing(entry, args),
    derived: { digest: entry.digest === derived.digest ? undefined : `other content (${counted(entry.size, "byte")})` },
  }),

  create: (context, args) => send(context, args, undefined),

  async update(context, live, args) {
    requireType(live, "file");
    const { path, entry, note } = live;
    if (entry.digest !== context.derived.digest) return send(context, args, live);
    const steps = [
      ...renote(note, pathNote(path, context.mark, { digests: [entry.digest] })),
      ...(differs(entry, args) ? setAttributes([{ path, attributes: args }]) : []),
    ];
    if (steps.length) await new Host(context, args).change(...steps);
  },

  contents: async (_, { entry, note }) => ({
    data: note?.digests?.includes(entry.digest ?? "")
      ? []
      : [`content that was changed from outside (${counted(entry.size, "byte")})`],
  }),

  async delete(context, { path }, args) {
    const host = new Host(context, args);
    await host.change(`rm -f ${word(path)}`, ...tidyAround(host, path));
  },
};
