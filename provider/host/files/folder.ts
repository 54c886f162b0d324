import type { z } from "zod";
import { Unsettled } from "../../core/errors";
import type { Lifecycle } from "../../core/lifecycle";
import { modeBits } from "../../core/posix";
import { optional, resourceArgs } from "../../core/schema";
import { hostPath, hostsOutput, mode, onHosts, ownershipShape, placementShape, spelt } from "../args";
import { Host, word } from "../host";
import { renote, writeNote } from "../notes";
import { type AtPath, atPath, encloses, pathNote, requireType, tidyAround } from "./entry";
import { clearScaffolding, folderContents, imply, makeParents, removeWhole } from "./folders";
import { setAttributes } from "./publish";
import { differing, differs } from "./survey";

const schema = resourceArgs({
  path: hostPath.describe("The path, from `/` or `~/`. Missing parent folders are created."),
  ...ownershipShape,
  mode: optional(mode, "The permissions, in octal.", '`"0755"`'),
  ...placementShape(),
}).describe("A folder on a host, or on each host of a group.");

type Args = z.infer<typeof schema>;

export const lifecycle: Lifecycle<Args, AtPath> = {
  ...onHosts,
  ...atPath,
  noun: "host folder",
  schema,
  outputs: { hosts: hostsOutput },
  encloses,
  meaning: ({ owner, group, mode: octal, become }) => [owner, group, modeBits(octal), become],
  drift: ({ entry }, args) => ({
    args: differing(entry, args),
    repairs: entry.type === "folder" ? [] : [`a ${entry.type} has taken its place`],
  }),

  async create(context, args) {
    const [host, path] = [new Host(context, args), spelt(args.path)];
    // Closed until it has its owner.
    const make = `mkdir -p ${args.mode ? "-m 700 " : ""}${word(path)}`;
    await host.change(
      makeParents(host, path),
      writeNote(pathNote(path, context.mark)),
      make,
      ...setAttributes([{ path, attributes: args }]),
    );
  },

  async update(context, live, args) {
    requireType(live, "folder");
    const { path, entry, note } = live;
    const steps = [
      ...renote(note, pathNote(path, context.mark)),
      ...(differs(entry, args) ? setAttributes([{ path, attributes: args }]) : []),
    ];
    if (steps.length) await new Host(context, args).change(...steps);
  },

  contents: async (context, { path, entry }, args) =>
    entry.type === "folder"
      ? folderContents(new Host(context, args), path)
      : { data: [`a ${entry.type} in its place`] },

  async delete(context, { path }, args) {
    const host = new Host(context, args);
    // Without force no step is recursive, so a file that arrives meanwhile is safe.
    const steps = args.forceDestroy
      ? await removeWhole(host, path)
      : [...clearScaffolding(await folderContents(host, path)), `rmdir ${word(path)}`];
    await host.change(...steps, ...tidyAround(host, path)).catch((error: Error) => {
      throw /not empty/.test(error.message) ? new Unsettled(error.message) : error;
    });
  },

  async release(context, { path }, args) {
    const host = new Host(context, args);
    await host.change(imply(host, path));
  },
};
