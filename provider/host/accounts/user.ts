import { z } from "zod";
import { HadoopError } from "../../core/errors";
import type { Context, Drift, Found, Lifecycle } from "../../core/lifecycle";
import { normalPath } from "../../core/posix";
import { judged, optional, resourceArgs } from "../../core/schema";
import { same } from "../../core/values";
import { accountName, flawIn, hostsOutput, onHosts } from "../args";
import { folderContents, removeWhole } from "../files/folders";
import { survey } from "../files/survey";
import { type Host, word } from "../host";
import { afterNote, dropNote, type Note, printNote, renote, sweepNote } from "../notes";
import { accountShape, asRoot, changeAccounts, id, ownName, printEntry, SudoRules } from "./account";
import { cleanKey, keyIn, mergedKeys, PRINT_KEYS, publicKey, writeKeys } from "./keys";

const MAX_ITEMS = 1000;
const KEYS_FOLLOW = "//keys\n";

const field = z.string().regex(/^[^:\0\r\n]*$/, 'must be one line, without ":"');
const absolute = judged(field, (path) => (path.startsWith("/") ? flawIn(path) : 'must start with "/"'));

const schema = resourceArgs({
  name: ownName.describe("The login."),
  uid: optional(id, "Its number.", "the next free one on each host"),
  group: optional(accountName, "Its primary group.", "the host's choice, usually a group of its own"),
  groups: optional(z.array(accountName).max(MAX_ITEMS), "Further groups. Those that others add stay."),
  comment: optional(field, "Its full name."),
  home: optional(absolute, "Its home. A change moves what is in it.", "the host's choice"),
  createHome: optional(z.boolean(), "Whether the home is made, moved and deleted with the user.", "`true`"),
  shell: optional(absolute, "Its login shell.", "the host's choice"),
  passwordHash: optional(
    z.string().regex(/^(\$[\w$./=,+-]+|[!*]+)$/, 'must be a hash, as `openssl passwd -6` prints it, or "*" for none'),
    "The password, hashed.",
    "locked",
  ),
  authorizedKeys: optional(
    z.array(publicKey).max(MAX_ITEMS),
    "Lines of `authorized_keys`. Those that others add stay.",
  ),
  ...accountShape,
}).describe("A user on a host, or on each host of a group.");

type Args = z.infer<typeof schema>;

/** What we have given it, so that we take away nothing else. */
interface Given {
  groups: string[];
  keys: string[];
}

interface User extends Found {
  note: Note<Given> | undefined;
  uid: number;
  /** By name, then by number. */
  group: string[];
  groups: string[];
  comment: string;
  home: string;
  shell: string;
  hash: string | undefined;
  sudo: string[];
  keys: string[];
}

const rulesOf = ({ name }: Args): SudoRules => new SudoRules(name);
const keysOf = ({ authorizedKeys = [] }: Args): string[] => [...new Set(authorizedKeys.map(cleanKey))];
const sorted = (items: string[] = []): string[] => [...new Set(items)].sort();

function givenBy(args: Args): Given {
  return { groups: sorted(args.groups), keys: sorted(keysOf(args).flatMap((line) => keyIn(line) ?? [])) };
}

async function read(context: Context, args: Args): Promise<User | undefined> {
  const name = word(args.name);
  const script = `${printNote("user", args.name)}
    entry=$(${printEntry("passwd", args.name)}) || exit; [ -n "$entry" ] || exit 0; printf '%s\\n' "$entry"
    ${printEntry("shadow", args.name)}
    echo "$(id -gn ${name} 2>/dev/null):$(id -Gn ${name} 2>/dev/null | tr ' ' ,)"
    ${rulesOf(args).print}
    printf %s '${KEYS_FOLLOW}'; ${PRINT_KEYS}`;
  const [note, rest] = afterNote<Given>(await asRoot(context, args).ask(script));
  if (!rest) return undefined;
  const at = rest.indexOf(`\n${KEYS_FOLLOW}`);
  const [passwd = "", shadow = "", memberships = "", ...rules] = rest.slice(0, at).split("\n");
  const [, , uid, gid = "", comment = "", home = "", shell = ""] = passwd.split(":");
  const [primary = "", all = ""] = memberships.split(":");
  const keys = rest
    .slice(at + KEYS_FOLLOW.length + 1)
    .split("\n")
    .filter(Boolean);
  const sudo = rulesOf(args).parse(rules.join("\n"));
  return {
    note,
    mark: note?.mark,
    uid: Number(uid),
    group: [primary, gid],
    groups: all.split(","),
    comment,
    home,
    shell,
    hash: shadow.split(":")[1],
    sudo,
    keys,
  };
}

function drift(live: User, args: Args): Required<Drift<Args>> {
  const other = <Value>(declared: Value | undefined, found: Value): Value | undefined =>
    declared === undefined || same(declared, found) ? undefined : found;
  const { groups = [], sudo = [] } = args;
  return {
    derived: {},
    args: {
      uid: other(args.uid, live.uid),
      group: args.group === undefined || live.group.includes(args.group) ? undefined : live.group[0],
      groups: other(
        groups,
        groups.filter((group) => live.groups.includes(group)),
      ),
      comment: other(args.comment, live.comment),
      home: other(args.home && normalPath(args.home), normalPath(live.home)),
      shell: other(args.shell, live.shell),
      sudo: other(sudo, live.sudo),
      authorizedKeys: other(
        keysOf(args),
        keysOf(args).filter((line) => live.keys.includes(line)),
      ),
    },
    // The live hash is no less secret than the declared one.
    repairs: args.passwordHash === undefined || args.passwordHash === live.hash ? [] : ["it has another password"],
  };
}

function optionsOf(args: Args, isDue: (key: keyof Args) => boolean): string {
  const flags = { uid: "-u", group: "-g", comment: "-c", home: "-d", shell: "-s" } as const;
  const keys = (Object.keys(flags) as (keyof typeof flags)[]).filter((key) => args[key] !== undefined && isDue(key));
  return keys
    .map((key) => `${flags[key]} ${word(key === "home" ? normalPath(`${args[key]}`) : `${args[key]}`)} `)
    .join("");
}

function accountSteps(live: User | undefined, args: Args): string[] {
  const [name, hasHome] = [word(args.name), args.createHome !== false];
  if (!live) {
    // useradd would fail to make a group of the user's name where there is one.
    const namesake = args.group ? "" : `$(! getent group ${name} >/dev/null || echo -g ${name}) `;
    return [
      `useradd ${args.system ? "-r " : ""}${hasHome ? "-m" : "-M"} ${namesake}${optionsOf(args, () => true)}${name}`,
    ];
  }
  const { args: changed } = drift(live, args);
  const options = optionsOf(args, (key) => changed[key] !== undefined);
  return options ? [`usermod ${options}${changed.home !== undefined && hasHome ? "-m " : ""}${name}`] : [];
}

async function apply(context: Context, live: User | undefined, args: Args): Promise<void> {
  const [host, name, given] = [asRoot(context, args), word(args.name), givenBy(args)];
  const { groups: hadGroups = [], keys: hadKeys = [] } = live?.note ?? {};
  const { sudo = [], passwordHash } = args;
  const steps = accountSteps(live, args);
  const joining = given.groups.filter((group) => !live?.groups.includes(group));
  if (joining.length) steps.push(`usermod -a -G ${word(joining.join(","))} ${name}`);
  for (const group of hadGroups.filter((one) => !given.groups.includes(one) && live?.groups.slice(1).includes(one))) {
    steps.push(`gpasswd -d ${name} ${word(group)}`);
  }
  if (passwordHash !== undefined && passwordHash !== live?.hash)
    steps.push(`printf '%s\\n' ${word(`${args.name}:${passwordHash}`)} | chpasswd -e`);
  const keys = mergedKeys(live?.keys ?? [], hadKeys, keysOf(args));
  if (!same(sorted(keys), sorted(live?.keys))) steps.push(`entry=$(getent passwd ${name})`, writeKeys(keys));
  if (!live || !same(live.sudo, sudo)) {
    await rulesOf(args).check(host, sudo);
    steps.push(rulesOf(args).install(sudo));
  }
  const final: Note<Given> = { kind: "user", name: args.name, mark: context.mark, ...given };
  const meanwhile = {
    ...final,
    groups: sorted([...hadGroups, ...given.groups]),
    keys: sorted([...hadKeys, ...given.keys]),
  };
  const all = [...renote(live?.note, meanwhile), ...steps, ...renote(meanwhile, final)];
  if (!all.length) return;
  await changeAccounts(host, all).catch((error: unknown) => {
    throw stillAtWork(error);
  });
}

function stillAtWork(error: unknown): unknown {
  if (!(error instanceof HadoopError && /currently (used|logged)/.test(error.message))) return error;
  return new HadoopError(`${error.message} Stop its processes first: give their resources dependsOn this one.`);
}

/** A folder that is somebody else's, such as / or a shared one, is never treated as the user's. */
async function ownHome(host: Host, { home, uid }: User, args: Args): Promise<string | undefined> {
  if (args.createHome === false || flawIn(home)) return undefined;
  const entry = (await survey(host, [normalPath(home)])).get(normalPath(home));
  return entry?.type === "folder" && entry.owner[1] === String(uid) ? normalPath(home) : undefined;
}

/** What `useradd` and we have put in a home. */
async function furnishings(host: Host, home: string, live: User): Promise<Set<string>> {
  const script = `cd /etc/skel 2>/dev/null || exit 0
    find . -mindepth 1 -exec sh -c 'for f; do if [ -d "$f" ] || cmp -s "$f" "$0/$f"; then printf "%s\\0" "\${f#./}"; fi; done' ${word(home)} {} +`;
  const areOurs = live.keys.every((line) => live.note?.keys?.includes(keyIn(line) ?? ""));
  const names = [
    ...(await host.ask(script)).split("\0"),
    ".ssh",
    ...(areOurs ? [".ssh/authorized_keys"] : []),
    ".pulumi-hadoop",
    ".pulumi-hadoop/objects",
  ];
  return new Set(names.map((name) => `${home}/${name}`));
}

export const lifecycle: Lifecycle<Args, User> = {
  ...onHosts,
  noun: "host user",
  namespace: "user ",
  schema,
  outputs: { hosts: hostsOutput },
  identity: ["name"],
  name: ({ name }) => name,
  check: ({ createHome, authorizedKeys, home }) =>
    createHome === false && authorizedKeys?.length && !home
      ? [{ path: ["authorizedKeys"], message: "needs a home. Set home, or createHome" }]
      : [],
  meaning: ({ name: _, host: __, system: ___, groups, authorizedKeys, sudo = [], ...rest }) => [
    rest,
    sorted(groups),
    sorted(authorizedKeys?.map(cleanKey)),
    sudo,
  ],
  read,
  drift,
  create: (context, args) => apply(context, undefined, args),
  update: apply,

  async contents(context, live, args) {
    const host = asRoot(context, args);
    const home = await ownHome(host, live, args);
    if (!home) return {};
    const own = await furnishings(host, home, live);
    const { data, members, foreign } = await folderContents(host, home, (path) => own.has(path));
    return { data: data.map((name) => `${home}/${name}`), members, foreign };
  },

  async delete(context, live, args) {
    const host = asRoot(context, args);
    const home = await ownHome(host, live, args);
    const steps = [
      `userdel ${word(args.name)}`,
      rulesOf(args).remove,
      ...(home ? await removeWhole(host, home) : []),
      dropNote("user", args.name),
    ];
    await changeAccounts(host, steps).catch((error: unknown) => {
      throw stillAtWork(error);
    });
  },

  sweep: (context, args) => sweepNote(asRoot(context, args), "user", args.name, [rulesOf(args).remove]),
};
