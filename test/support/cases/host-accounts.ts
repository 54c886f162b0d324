import { expect } from "vitest";
import { files, sh } from "../servers/host";

export const KEYS = ["AAAAC3NzaC1lZDI1NTE5AAAAIOne", "AAAAC3NzaC1lZDI1NTE5AAAAITwo"].map(
  (key) => `ssh-ed25519 ${key} laptop`,
);

/** The account tools give up while another one has the files locked. */
export const asRoot = (script, ...words) =>
  sh("machine", `for try in $(seq 50); do ${script} && exit; sleep 0.2; done; exit 1`, ...words);
export const entryOf = async (database, name) =>
  (await sh("machine", 'getent "$@" || :', database, name)).trim().split(":");
const rulesOf = (subject) =>
  sh("machine", 'grep -rhF "\\"$1\\" " /etc/sudoers.d 2>/dev/null | cut -d" " -f2-', subject);
const lines = (items = []) => items.map((item) => `${item}\n`).join("");

export const hostAccountCases = [
  {
    name: "hostUser",
    kind: "HostUser",
    service: "host",
    arrange(id) {
      const initial = { host: "machine", name: id, comment: "One", groups: ["users"], authorizedKeys: [KEYS[0]] };
      const updated = {
        ...initial,
        comment: "Two",
        groups: ["staff"],
        authorizedKeys: [KEYS[1]],
        sudo: ["ALL=(nobody) NOPASSWD: ALL"],
      };
      return {
        initial,
        updated,
        replaced: { ...updated, name: `${id}_b` },
        async verify({ name, comment, groups, authorizedKeys, sudo }) {
          expect((await entryOf("passwd", name)).slice(4, 6)).toEqual([comment, `/home/${name}`]);
          expect(await sh("machine", 'id -Gn "$1"', name)).toBe(`${name} ${groups}\n`);
          const keyFile = `/home/${name}/.ssh/authorized_keys`;
          expect(await files.text("machine", keyFile)).toBe(lines(authorizedKeys));
          expect(await files.stat("machine", keyFile)).toBe(`regular file 600 ${name}:${name}`);
          expect(await rulesOf(name)).toBe(lines(sudo));
        },
        async verifyGone({ name }) {
          const left = [
            await entryOf("passwd", name),
            await files.stat("machine", `/home/${name}`),
            await rulesOf(name),
          ];
          expect(left).toEqual([[""], undefined, ""]);
        },
        identity: ({ name }) => files.stat("machine", `/home/${name}`, "%n %u %w"),
        tamper: ({ name }) => asRoot('usermod -c Other "$1"', name),
        remove: ({ name }) => asRoot('userdel -r "$1"', name),
        plant: ({ name }) => asRoot('useradd -m "$1"', name),
        fill: ({ name }) => files.write("machine", `/home/${name}/notes.txt`, "precious"),
        verifyFilled: async ({ name }) =>
          expect(await files.text("machine", `/home/${name}/notes.txt`)).toBe("precious"),
      };
    },
  },
  {
    name: "hostGroup",
    kind: "HostGroup",
    service: "host",
    arrange(id) {
      const initial = { host: "machine", name: id };
      const updated = { ...initial, sudo: ["ALL=(root) /usr/bin/id"] };
      return {
        initial,
        updated,
        replaced: { ...updated, name: `${id}_b` },
        verify: async ({ name, sudo }) =>
          expect([(await entryOf("group", name))[0], await rulesOf(`%${name}`)]).toEqual([name, lines(sudo)]),
        verifyGone: async ({ name }) =>
          expect([await entryOf("group", name), await rulesOf(`%${name}`)]).toEqual([[""], ""]),
        identity: async ({ name }) => String((await entryOf("group", name)).slice(0, 3)),
        tamper: ({ name }) => sh("machine", 'sed -i s/id$/ls/ /etc/sudoers.d/*"$1"-*', name),
        remove: ({ name }) => asRoot('groupdel "$1"', name),
        plant: ({ name }) => asRoot('groupadd "$1"', name),
        fill: ({ name }) => asRoot('gpasswd -a games "$1"', name),
        verifyFilled: async ({ name }) => expect((await entryOf("group", name))[3]).toBe("games"),
      };
    },
  },
];
