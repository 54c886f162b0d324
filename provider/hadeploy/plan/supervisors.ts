// supervisors, with their programs and groups, in the places and under the names that HADeploy gives them.
import { quote } from "../../connection/shell";
import { readTextFile } from "../../core/text-file";
import type { Bag } from "../../core/values";
import { section } from "../../host/processes/supervisord";
import { expand, TRIPLE } from "../language/expressions";
import { mistake } from "../language/places";
import { undeclared } from "../model/hosts";
import { isWanted } from "../model/load";
import { programSettings } from "../model/process-keys";
import type { ItemOf } from "../model/schema";
import { notifiersOf } from "./notifications";
import { type Draft, type Outline, type Planner, type Planning, stem } from "./planning";
import { STATES, UNIT_FOLDER } from "./services";
import { localPath, schemeOf } from "./sources";

type Supervisor = ItemOf<"supervisors">;
type Program = ItemOf<"supervisor_programs">;
type Group = ItemOf<"supervisor_groups">;

const instanceStem = (name: string, part = ""): string => stem("supervisor", `${name}${part}`);
const programStem = (supervisor: string, name: string): string => stem("program", `${supervisor}/${name}`);

function configText({ name, user, group, http_server: web, ...paths }: Supervisor): string {
  return [
    section("supervisord", {
      identifier: `supervisor_${name}`,
      user,
      logfile: `${paths.logs_dir}/supervisord.log`,
      pidfile: `${paths.pid_dir}/supervisord.pid`,
    }),
    section("unix_http_server", {
      file: `${paths.socks_dir}/supervisor.sock`,
      chmod: "0700",
      chown: `${user}:${group}`,
    }),
    ...(web
      ? [section("inet_http_server", { port: web.endpoint, username: web.username, password: web.password })]
      : []),
    section("rpcinterface:supervisor", {
      "supervisor.rpcinterface_factory": "supervisor.rpcinterface:make_main_rpcinterface",
    }),
    section("supervisorctl", { serverurl: `unix://${paths.socks_dir}/supervisor.sock` }),
    section("include", { files: `${paths.include_dir}/*.ini` }),
  ].join("\n");
}

function unitText({ name, user, group, conf_file_dst = "", pid_dir = "", socks_dir = "" }: Supervisor): string {
  const word = (text: string): string => JSON.stringify(text).replace(/[%$]/g, "$&$&");
  return [
    section("Unit", { Description: `supervisord ${name}`, After: "network.target" }),
    section("Service", {
      User: user,
      Group: group,
      // The systemd of CentOS 7 has no other way to run one step as root.
      PermissionsStartOnly: true,
      ExecStartPre: `/usr/bin/install -d -o ${word(user)} -g ${word(group)} ${word(pid_dir)} ${word(socks_dir)}`,
      ExecStart: `/usr/bin/supervisord --nodaemon -c ${word(conf_file_dst)}`,
      KillMode: "mixed",
    }),
    section("Install", { WantedBy: "multi-user.target" }),
  ].join("\n");
}

function programText(program: Program): string {
  const settings = Object.keys(programSettings).map((key) => [key, (program as Bag)[key]]);
  return section(`program:${program.name}`, Object.fromEntries(settings));
}

/** The item's own template sees its attributes in `{{{ }}}`. Then, like ours, it goes through `{{ }}`. */
function withText<Item extends Supervisor | Program>(
  planning: Planning,
  item: Item,
  usual: (item: Item) => string,
): Item & { text: string } {
  const src = item.conf_file_src;
  if (!src) return { ...item, text: usual(item) };
  schemeOf(item, "conf_file_src", src, ["file", "tmpl"]);
  const template = readTextFile(planning.literal(localPath(planning, item, "conf_file_src", src)), "conf_file_src");
  return { ...item, text: expand(template, item, TRIPLE) };
}

function instanceOutlines(planning: Planning, written: Supervisor): Outline[] {
  type Make = (item: Supervisor & { text: string }, owned: Bag) => [Draft["kind"], Bag];
  const part = (suffix: string, make: Make, more: Partial<Outline> = {}): Outline => ({
    stem: instanceStem(written.name, suffix),
    phase: "supervisor",
    item: written,
    isService: true,
    ...more,
    async declare() {
      return (await planning.across(written.scope, withText(planning, written, configText))).map(
        ({ item, placement, tag }) => {
          planning.secret(item.http_server?.password);
          const [kind, args] = make(item, { owner: item.user, group: item.group });
          return { kind, tag, args: { ...args, ...placement, become: placement.become ?? args.become } };
        },
      );
    },
  });
  const [logs, programs, config] = [" logs", " programs", " config"].map((suffix) =>
    instanceStem(written.name, suffix),
  ) as [string, string, string];
  return [
    part(" logs", ({ logs_dir: path }, owned) => ["HostFolder", { path, ...owned, mode: "0755" }]),
    part(" programs", ({ include_dir: path }, owned) => ["HostFolder", { path, ...owned, mode: "0755" }]),
    part(" config", ({ conf_file_dst: path, text: content }, owned) => [
      "HostFile",
      { path, content, ...owned, mode: "0644" },
    ]),
    part(" command", ({ supervisorctl: path, conf_file_dst = "" }) => [
      "HostFile",
      { path, content: `#!/bin/sh\nexec supervisorctl -c ${quote(conf_file_dst)} "$@"\n`, mode: "0755" },
    ]),
    part(
      "",
      (item) => [
        "SystemdUnit",
        {
          name: `supervisord_${item.name}.service`,
          become: false,
          content: unitText(item),
          folder: UNIT_FOLDER,
          enabled: item.enabled,
          state: STATES[item.state],
        },
      ],
      { inside: [logs, programs, config], triggers: [config], isStopped: written.state === "stopped" },
    ),
  ];
}

export const planSupervisors: Planner = (planning) => {
  const { supervisors, supervisor_programs: programs, supervisor_groups: groups } = planning.model;
  const [byName, notifiers] = [
    new Map(supervisors.filter(isWanted).map((one) => [one.name, one])),
    notifiersOf(planning.model),
  ];

  function supervisorOf(item: Program | Group): Supervisor {
    const found = byName.get(item.supervisor);
    if (!found) throw undeclared(item, "supervisor", "supervisor", item.supervisor, byName.keys());
    if (item.no_remove && found.managed && !found.no_remove)
      throw mistake(item, "no_remove", `no_remove needs the same on the supervisor ${found.name}.`);
    return found;
  }

  function scopeOf(group: Group): string {
    const siblings = programs.filter((program) => isWanted(program) && program.supervisor === group.supervisor);
    const scopes = group.programs.map((name) => {
      const member = siblings.findLast((program) => program.name === name);
      if (member) return member.scope as string;
      throw undeclared(
        group,
        "programs",
        "program",
        name,
        siblings.map((program) => program.name),
      );
    });
    if (new Set(scopes).size > 1) throw mistake(group, "programs", "the programs of a group must have one scope.");
    return scopes[0] as string;
  }

  const programOutline = (program: Program): Outline => ({
    stem: programStem(program.supervisor, program.name),
    phase: "supervisor",
    item: program,
    isService: true,
    isStopped: program.state === "stopped",
    inside: [instanceStem(program.supervisor)],
    triggers: notifiers(`supervisor://${program.supervisor}/${program.name}`),
    async declare() {
      const declared = { ...withText(planning, program, programText), file: supervisorOf(program).conf_file_dst };
      return (await planning.across(program.scope as string, declared)).map(({ item, placement, tag }) => ({
        kind: "SupervisorProgram",
        tag,
        args: {
          name: item.name,
          ...placement,
          supervisor: item.file,
          fileName: `${item.name}_prg`,
          config: item.text,
          state: STATES[item.state],
        },
      }));
    },
  });

  const groupOutline = (group: Group): Outline => ({
    stem: stem("program group", `${group.supervisor}/${group.name}`),
    phase: "supervisor",
    item: group,
    inside: group.programs.map((name) => programStem(group.supervisor, name)),
    async declare() {
      const declared = { ...group, file: supervisorOf(group).conf_file_dst };
      return (await planning.across(scopeOf(group), declared)).map(({ item, placement, tag }) => ({
        kind: "SupervisorGroup",
        tag,
        args: {
          name: item.name,
          ...placement,
          supervisor: item.file,
          fileName: `${item.name}_grp`,
          programs: item.programs,
          priority: item.priority,
        },
      }));
    },
  });

  return [
    ...supervisors.filter(({ managed }) => managed).flatMap((one) => instanceOutlines(planning, one)),
    ...programs.map(programOutline),
    ...groups.map(groupOutline),
  ];
};
