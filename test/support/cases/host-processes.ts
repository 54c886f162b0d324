import { expect } from "vitest";
import { files, sh, supervisorctl } from "../servers/host";

/** Of the supervisor that Debian's package sets up. */
const FOLDER = "/etc/supervisor/conf.d";
const ctl = (...words) => supervisorctl("machine", "/etc/supervisor/supervisord.conf", ...words);
const onMachine = { host: "machine", become: true };

export const unitText = (command, more = "") =>
  `[Service]\nExecStart=${command}\n${more}\n[Install]\nWantedBy=multi-user.target\n`;
const commandLine = (pid) => sh("machine", 'tr "\\0" " " <"/proc/$1/cmdline"', pid.trim());
/** How many processes of the machine run with this in their command line. */
const running = async (text) =>
  (await sh("machine", "ps -eo args")).split("\n").filter((line) => line.endsWith(text)).length;
/** `tail` runs for ever, under a name that we can look for. */
const idler = (label) => `/usr/bin/tail -F /dev/null /${label}`;

export const hostProcessCases = [
  {
    name: "unit",
    kind: "SystemdUnit",
    service: "host",
    arrange(id) {
      const args = (name, release) => ({
        host: "machine",
        name,
        content: unitText(idler(`${name}/${release}`)),
        settle: "50ms",
      });
      const [path, link] = [
        (name) => `/etc/systemd/system/${name}.service`,
        (name) => `/etc/systemd/system/multi-user.target.wants/${name}.service`,
      ];
      const pid = ({ name }) => files.text("machine", `/run/stand-in/${name}.service.pid`);
      const copies = async (name) => (await running(`/${name}/one`)) + (await running(`/${name}/two`));
      return {
        initial: args(id, "one"),
        updated: args(id, "two"),
        replaced: args(`${id}_b`, "two"),
        updateKeepsIdentity: false,
        async verify({ name, content }) {
          expect(await files.text("machine", link(name))).toBe(content);
          expect(content).toContain((await commandLine(await pid({ name }))).trim());
          expect(await copies(name)).toBe(1);
        },
        verifyGone: async ({ name }) =>
          expect([
            await files.stat("machine", path(name)),
            await files.stat("machine", link(name)),
            await copies(name),
          ]).toEqual([undefined, undefined, 0]),
        identity: pid,
        tamper: ({ name }) => sh("machine", 'systemctl disable "$1.service"', name),
        remove: ({ name }) =>
          sh(
            "machine",
            'systemctl stop "$1.service"; systemctl disable "$1.service"; rm "$2"; systemctl daemon-reload',
            name,
            path(name),
          ),
        async plant({ name, content }) {
          await files.write("machine", path(name), content);
          await sh("machine", 'systemctl daemon-reload; systemctl start "$1.service"', name);
        },
      };
    },
  },
  {
    name: "supervisor",
    kind: "Supervisor",
    service: "host",
    arrange(id) {
      const initial = { host: "edge1", path: `~/${id}/a`, options: { identifier: "one" } };
      const updated = { ...initial, options: { identifier: "two" } };
      const pid = ({ path }) => supervisorctl("edge1", `${path}/supervisord.conf`, "pid");
      const stop = ({ path }) =>
        sh("edge1", 'pid=$(cat ".$1/pid"); kill "$pid"; while [ -e ".$1/pid" ]; do sleep 0.1; done', path.slice(1));
      const copies = async ({ path }) =>
        (await sh("edge1", "ps -eww -o args"))
          .split("\n")
          .filter((line) => line.endsWith(`${path.slice(1)}/supervisord.conf`)).length;
      return {
        initial,
        updated,
        replaced: { ...updated, path: `~/${id}/b` },
        updateKeepsIdentity: false,
        async verify(args) {
          expect([await pid(args), await copies(args)]).toEqual([expect.stringMatching(/^\d+\n$/), 1]);
          expect(await files.text("edge1", `${args.path}/supervisord.conf`)).toContain(
            `identifier=${args.options.identifier}`,
          );
        },
        verifyGone: async (args) =>
          expect([await files.stat("edge1", `${args.path}/supervisord.conf`), await copies(args)]).toEqual([
            undefined,
            0,
          ]),
        identity: ({ path }) => files.stat("edge1", path, "%n %w"),
        tamper: stop,
        remove: (args) => stop(args).then(() => files.remove("edge1", args.path)),
        plant: ({ path }) => files.write("edge1", `${path}/supervisord.conf`, "[supervisord]\n"),
        fill: ({ path }) => files.write("edge1", `${path}/conf.d/theirs.conf`, "; precious"),
        verifyFilled: async ({ path }) =>
          expect(await files.text("edge1", `${path}/conf.d/theirs.conf`)).toBe("; precious"),
      };
    },
  },
  {
    name: "program",
    kind: "SupervisorProgram",
    service: "host",
    arrange(id) {
      const args = (name, release) => ({
        ...onMachine,
        name,
        command: idler(`${name}/${release}`),
        user: "outsider",
        options: { startsecs: 0 },
      });
      return {
        initial: args(id, "one"),
        updated: args(id, "two"),
        replaced: args(`${id}_b`, "two"),
        updateKeepsIdentity: false,
        async verify({ name, command }) {
          const pid = (await ctl("pid", name)).trim();
          expect(await sh("machine", 'ps -o user=,args= "$1"', pid)).toBe(`outsider ${command}\n`);
        },
        async verifyGone({ name }) {
          expect(await ctl("status", name)).toContain("no such process");
          expect([await running(`/${name}/two`), await files.stat("machine", `${FOLDER}/${name}.conf.sh`)]).toEqual([
            0,
            undefined,
          ]);
        },
        identity: ({ name }) => ctl("pid", name),
        tamper: ({ name }) => ctl("stop", name),
        remove: ({ name }) => files.remove("machine", `${FOLDER}/${name}.conf`).then(() => ctl("update", name)),
        async plant({ name, command }) {
          // What a program that is taken over as it is must have.
          await files.write("machine", `${FOLDER}/${name}.conf.sh`, `exec ${command}\n`);
          await sh("machine", 'chown outsider "$1"', `${FOLDER}/${name}.conf.sh`);
          const settings = [
            `command=/bin/sh '${FOLDER}/${name}.conf.sh'`,
            "autostart=true",
            "user=outsider",
            "stopasgroup=true",
            "startsecs=0",
          ];
          await files.write("machine", `${FOLDER}/${name}.conf`, `[program:${name}]\n${settings.join("\n")}\n`);
          await ctl("update", name);
        },
      };
    },
  },
  {
    name: "programGroup",
    kind: "SupervisorGroup",
    service: "host",
    async arrange(id) {
      const [a, b, c] = ["a", "b", "c"].map((letter) => `${id}_${letter}`);
      const sections = [a, b, c].map((name) => `[program:${name}]\ncommand=sleep 9999\nstartsecs=0\n`);
      await files.write("machine", `${FOLDER}/${id}_programs.conf`, sections.join(""));
      await ctl("update", a, b, c);
      const initial = { ...onMachine, name: id, programs: [a] };
      const file = (name) => `${FOLDER}/${name}+group.conf`;
      const states = async () =>
        (await ctl("status"))
          .split("\n")
          .filter((line) => line.startsWith(id))
          .map((line) => line.split(/ +/, 2).join(" "))
          .sort();
      return {
        initial,
        updated: { ...initial, programs: [a, b] },
        replaced: { ...initial, name: `${id}_other`, programs: [c] },
        updateKeepsIdentity: false,
        async verify({ name, programs }) {
          const expected = [a, b, c].map(
            (program) => `${programs.includes(program) ? `${name}:` : ""}${program} RUNNING`,
          );
          expect(await states()).toEqual(expected.sort());
        },
        async verifyGone({ name }) {
          const all = await states();
          expect([
            all.length,
            all.filter((state) => state.startsWith(`${name}:`) || !state.endsWith("RUNNING")),
          ]).toEqual([3, []]);
        },
        identity: ({ name, programs }) => ctl("pid", `${name}:${programs[0]}`),
        tamper: ({ name }) => sh("machine", 'echo priority=1 >>"$1"', file(name)),
        remove: ({ name }) => files.remove("machine", file(name)).then(() => ctl("update", name, a, b)),
        plant: ({ name }) =>
          files.write("machine", file(name), `[group:${name}]\nprograms=${a}\n`).then(() => ctl("update", name, a)),
      };
    },
  },
];
