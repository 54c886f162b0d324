import type { z } from "zod";
import { contentsByOwner } from "../../core/contents";
import type { Context, Found, Lifecycle } from "../../core/lifecycle";
import { optional, resourceArgs } from "../../core/schema";
import { same } from "../../core/values";
import { hostsOutput, onHosts } from "../args";
import { word } from "../host";
import { afterNote, allNotes, dropNote, type Note, printNote, renote, sweepNote } from "../notes";
import { accountShape, asRoot, changeAccounts, id, ownName, printEntry, SudoRules } from "./account";

const schema = resourceArgs({
  name: ownName.describe("The group's name."),
  gid: optional(id, "Its number.", "the next free one on each host"),
  ...accountShape,
}).describe("A group of users on a host, or on each host of a group.");

type Args = z.infer<typeof schema>;

interface Group extends Found {
  note: Note | undefined;
  gid: number;
  members: string[];
  sudo: string[];
}

const rulesOf = ({ name }: Args): SudoRules => new SudoRules(`%${name}`);

async function apply(context: Context, live: Group | undefined, args: Args): Promise<void> {
  const [host, { name, gid, system, sudo = [] }] = [asRoot(context, args), args];
  const number = gid === undefined ? "" : `-g ${gid} `;
  const steps = renote(live?.note, { kind: "group", name, mark: context.mark });
  if (!live) steps.push(`groupadd ${system ? "-r " : ""}${number}${word(name)}`);
  else if (number && gid !== live.gid) steps.push(`groupmod ${number}${word(name)}`);
  if (!live || !same(live.sudo, sudo)) {
    await rulesOf(args).check(host, sudo);
    steps.push(rulesOf(args).install(sudo));
  }
  if (steps.length) await changeAccounts(host, steps);
}

export const lifecycle: Lifecycle<Args, Group> = {
  ...onHosts,
  noun: "host group",
  namespace: "group ",
  schema,
  outputs: { hosts: hostsOutput },
  identity: ["name"],
  name: ({ name }) => name,
  meaning: ({ gid, sudo = [], become }) => [gid, sudo, become],

  async read(context, args) {
    const script = [printNote("group", args.name), printEntry("group", args.name), rulesOf(args).print];
    const [note, rest] = afterNote(await asRoot(context, args).ask(script.join("\n")));
    const [entry, ...rules] = rest.split("\n");
    if (!entry) return undefined;
    const [, , gid, members = ""] = entry.split(":");
    return {
      note,
      mark: note?.mark,
      gid: Number(gid),
      members: members.split(",").filter(Boolean),
      sudo: rulesOf(args).parse(rules.join("\n")),
    };
  },

  drift: (live, { gid = live.gid, sudo = [] }) => ({
    args: { gid: gid === live.gid ? undefined : live.gid, sudo: same(live.sudo, sudo) ? undefined : live.sudo },
  }),

  create: (context, args) => apply(context, undefined, args),
  update: apply,

  async contents(context, { gid, members }, args) {
    const host = asRoot(context, args);
    const users = (await host.ask("getent passwd")).split("\n").map((line) => line.split(":"));
    const all = new Set([
      ...members,
      ...users.flatMap(([name, , , primary]) => (Number(primary) === gid && name) || []),
    ]);
    const notes = await allNotes(host, "user");
    return contentsByOwner(
      [...all].map((name) => ({ label: `the member ${name}`, mark: notes.get(name)?.mark })),
      context.mark,
    );
  },

  async delete(context, _, args) {
    await changeAccounts(asRoot(context, args), [
      rulesOf(args).remove,
      `groupdel ${word(args.name)}`,
      dropNote("group", args.name),
    ]);
  },

  sweep: (context, args) => sweepNote(asRoot(context, args), "group", args.name, [rulesOf(args).remove]),
};
