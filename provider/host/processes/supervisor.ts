import { posix } from "node:path";
import { z } from "zod";
import type { Connection } from "../../connection/connection";
import { userBecome } from "../../connection/inventory";
import { contentsByOwner } from "../../core/contents";
import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { normalPath } from "../../core/posix";
import { optional, resourceArgs } from "../../core/schema";
import type { Problem } from "../../core/validate";
import { fingerprint, holdsUnknown } from "../../core/values";
import {
  type Memo,
  type Process,
  type ProcessLifecycle,
  processShape,
  restartNotes,
  shallRun,
  stateDrift,
} from "../../launch/process";
import { textFile } from "../../sources";
import { hostPath, hostsOutput, onHosts, pathName, placementShape, spelt } from "../args";
import { type AtPath, pathNote, readPath, tidyAround } from "../files/entry";
import { makeParents } from "../files/folders";
import { publish } from "../files/publish";
import { Host, word } from "../host";
import { allNotes, renote, sweepNote, writeNote } from "../notes";
import { iniValue, literal, section } from "./supervisord";

const FILE = "supervisord.conf";

const schema = resourceArgs({
  path: hostPath
    .refine(
      (path) => !/[\n*?[\]]|\s[;#]/.test(path),
      'must not hold a line break, a wildcard, " ;" or " #", which supervisor misreads',
    )
    .describe(
      "The folder for its configuration, programs, logs and socket. The socket's whole path may have 107 bytes.",
    ),
  options: optional(z.record(z.string().regex(/^[a-z_]+$/), iniValue), "More settings of the `[supervisord]` section."),
  httpServer: optional(
    z
      .strictObject({
        listen: z
          .string()
          .regex(/^[\w.*-]+:\d+$/, 'must look like "127.0.0.1:9001"')
          .describe("Its address and port."),
        username: iniValue.describe("Its login."),
        password: iniValue.describe("Its password, plain or as `{SHA}` and a hex digest."),
      })
      .meta({ title: "SupervisorHttpServer" }),
    "A web page and API for operators.",
  ),
  ...processShape,
  ...placementShape(),
}).describe("A supervisord of our own on a host, or on each host of a group. It needs no root.");

type Args = z.infer<typeof schema>;

/** `revision` is what it was last started with. */
type Instance = AtPath<{ revision: string }> & Process;

const configOf = ({ path }: Args): string => `${normalPath(path)}/${FILE}`;
const nameOf = (args: Args): string => pathName(configOf(args), args);
const inDir = (args: Args, name: string): string => word(`${spelt(args.path)}/${name}`);

function configText({ options, httpServer: web }: Args): string {
  const login = web && { port: web.listen, username: literal(`${web.username}`), password: literal(`${web.password}`) };
  return [
    section("supervisord", {
      logfile: "%(here)s/logs/supervisord.log",
      childlogdir: "%(here)s/logs",
      pidfile: "%(here)s/pid",
      ...options,
    }),
    section("unix_http_server", { file: "%(here)s/sock", chmod: "0700" }),
    ...(login ? [section("inet_http_server", login)] : []),
    section("rpcinterface:supervisor", {
      "supervisor.rpcinterface_factory": "supervisor.rpcinterface:make_main_rpcinterface",
    }),
    section("supervisorctl", { serverurl: "unix://%(here)s/sock" }),
    section("include", { files: "conf.d/*.conf" }),
  ].join("\n");
}

/** Another user could neither stop it nor use its files. */
function changeOfHands(args: Args, before: Args | undefined, connection: Connection): Problem[] {
  if (!before || holdsUnknown([args.become, args.host]) || nameOf(before) !== nameOf(args)) return [];
  const [from, to] = [userBecome(before.become), userBecome(args.become)];
  const changes = (host: string): boolean => {
    const { login } = connection.remoteShell(host);
    return (from ?? login) !== (to ?? login);
  };
  const hosts = from === to ? [] : onHosts.hostsOf(args, connection);
  const message = "names another user than the one that it runs as. Put that back, or give it another path too";
  return hosts.some(changes) ? [{ path: ["become"], message }] : [];
}

/** Sets `$pid` if it runs. A number in a file may be another process's after a reboot. */
function findPid(args: Args): string {
  return `pid=$(cat ${inDir(args, "pid")} 2>/dev/null) || :
    alive() { [ -n "$pid" ] && kill -0 "$pid" 2>/dev/null && grep -qs ${FILE} "/proc/$pid/cmdline"; }`;
}

function stopSteps(args: Args): string[] {
  return [findPid(args), 'if alive; then kill "$pid"; while alive; do sleep 0.1; done; fi'];
}

/** It must hold none of our streams, and its programs must not get our locale or ignore our signals. */
function startStep(args: Args): string {
  const start = `trap - HUP PIPE; unset LC_ALL; cd ${word(spelt(args.path))}; exec supervisord -c "$PWD/${FILE}"`;
  return `told=$(${start} 2>&1) || { printf %s "$told" >&2; exit 1; }`;
}

async function read(context: Context, args: Args): Promise<Instance | undefined> {
  const host = new Host(context, args);
  const [file, state] = await Promise.all([
    readPath<{ revision: string }>(host, spelt(configOf(args))),
    host.ask(`${findPid(args)}; ! alive || echo running`),
  ]);
  return file && { ...file, isRunning: state !== "", status: state ? "RUNNING" : "STOPPED" };
}

async function start(context: Context, args: Args, steps: string[]): Promise<void> {
  const host = new Host(context, args);
  await host.change(...steps);
  // It writes its number after it has forked.
  const wait = `for try in $(seq 100); do ${findPid(args)}; ! alive || exit 0; sleep 0.1; done; echo failed; tail -n 10 ${inDir(args, "logs/supervisord.log")} || :`;
  const log = await host.ask(wait);
  if (log) throw new HadoopError(`supervisord did not stay up. Its log ends with: ${log.replace("failed\n", "")}`);
}

async function apply(context: Context<Memo>, live: Instance | undefined, args: Args): Promise<void> {
  const [host, path, file] = [new Host(context, args), spelt(configOf(args)), await textFile(configText(args))];
  const note = pathNote(path, context.mark, { revision: fingerprint([file.digest, args.triggers ?? []]) });
  const isCurrent = live?.entry.digest === file.digest;
  const outdated = pathNote(path, context.mark, { revision: "" });
  if (!isCurrent) {
    const first = `${makeParents(host, path)}; ${writeNote(outdated)}; mkdir -p ${inDir(args, "conf.d")} ${inDir(args, "logs")}`;
    await publish(host, {
      beside: posix.dirname(path),
      label: path,
      first,
      uploads: [{ path, file, attributes: { mode: "600" } }],
    });
  }
  const noted = isCurrent ? live?.note : outdated;
  const stays =
    live?.isRunning === true && shallRun(args, live) && (noted?.revision ?? note.revision) === note.revision;
  const stopping = live?.isRunning && !stays ? stopSteps(args) : [];
  if (shallRun(args, live) && !stays)
    await start(context, args, [...stopping, startStep(args), ...renote(noted, note)]);
  else if (stopping.length || renote(noted, note).length) await host.change(...stopping, ...renote(noted, note));
  context.memo.declared = args.state ?? "running";
}

export const lifecycle: ProcessLifecycle<Args, Instance> = {
  ...onHosts,
  isRolling: true,
  noun: "supervisor",
  schema,
  outputs: {
    configFile: {
      description: "Its configuration file, for a program's `supervisor`.",
      from: ["path"],
      derive: configOf,
    },
    digest: {
      description: "The SHA-256 of that file, in hex.",
      from: ["options", "httpServer"],
      derive: async (args) => (await textFile(configText(args))).digest,
    },
    hosts: hostsOutput,
  },
  identity: ["path", "become"],
  name: nameOf,
  check: changeOfHands,
  meaning: ({ state = "running", triggers = [], become }) => [state, triggers, become],
  diff: (before, after) => ({ notes: restartNotes(before, after, (args) => [configText(args), args.triggers ?? []]) }),
  read,

  drift: (live, args, { derived }) => ({
    args: { state: stateDrift(live, args) },
    derived: { digest: live.entry.digest === derived.digest ? undefined : "other content" },
  }),

  create: (context, args) => apply(context, undefined, args),
  update: apply,

  async turn(context, args, _, on) {
    await (on ? start(context, args, [startStep(args)]) : new Host(context, args).change(...stopSteps(args)));
  },

  async contents(context, _, args) {
    const host = new Host(context, args);
    const listing = await host.ask(
      `cd ${inDir(args, "conf.d")} 2>/dev/null || exit 0; find "$PWD" -name '*.conf' -print0`,
    );
    const notes = await allNotes(host, "program");
    const inside = listing
      .split("\0")
      .filter(Boolean)
      .map((path) => ({ label: `conf.d/${posix.basename(path)}`, mark: notes.get(path)?.mark }));
    return contentsByOwner(inside, context.mark);
  },

  async delete(context, { path }, args) {
    const host = new Host(context, args);
    // supervisord itself clears these logs at each start. Any other file there stays.
    const own = `rm -f pid sock logs/supervisord.log* logs/*---*.log*; rmdir logs conf.d 2>/dev/null || :`;
    const all = args.forceDestroy ? "rm -rf conf.d logs; " : "";
    await host.change(
      ...stopSteps(args),
      `(cd ${word(spelt(args.path))}; ${all}${own}; rm -f ${FILE})`,
      ...tidyAround(host, path),
    );
  },

  sweep(context, args) {
    const [host, path] = [new Host(context, args), spelt(configOf(args))];
    return sweepNote(host, "path", path, [...stopSteps(args), ...tidyAround(host, path)]);
  },
};
