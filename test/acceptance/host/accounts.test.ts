import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { asRoot, entryOf, KEYS } from "../../support/cases/host-accounts";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { files, sh } from "../../support/servers/host";
import { hostile, loggedInAs } from "./support";

const scratch = scratchFolder();
const host = "machine";
const newUser = () => [new Driver("HostUser", cluster), unique("u")];
const groupsOf = async (name) => (await sh(host, 'id -Gn "$1"', name)).trim().split(" ").sort();

test("a user logs in with its key, and sudo obeys its group's rule", async () => {
  const [[user, name], group, key] = [newUser(), new Driver("HostGroup", cluster), join(scratch.path, "key")];
  execFileSync("ssh-keygen", ["-qt", "ed25519", "-N", "", "-f", key]);
  await group.converge({ host, name: `${name}.team`, sudo: ["ALL=(outsider) NOPASSWD: ALL"] });
  // As Notepad saves it.
  const authorizedKeys = [`\uFEFF${readFileSync(`${key}.pub`, "utf8").replace("\n", "\r\n")}`];
  await user.converge({ host, name, groups: [`${name}.team`], authorizedKeys, passwordHash: "*" });

  const write = (become) =>
    new Driver("HostFile", loggedInAs(name, { privateKey: { file: key } })).up({
      host,
      become,
      path: `~/${name}`,
      content: "x",
    });
  await write("outsider");
  expect(await files.stat(host, `/home/outsider/${name}`, "%U")).toBe("outsider");
  await expect(write(true)).rejects.toThrow("cannot become root");
  expect(() => execFileSync("id", [name], { stdio: "ignore" }), "on the real machine").toThrow();
});

test.each(["HostUser", "HostGroup"])(
  "a %s whose sudo rule visudo rejects is not made, and sudo goes on working",
  async (kind) => {
    const name = unique("u");
    const attempt = new Driver(kind, cluster).up({ host, name, sudo: ["ALL=(root NOPASSWD ALL"] });
    await expect(attempt).rejects.toThrow(/visudo rejects its sudo rules.*syntax error/s);
    expect([await entryOf("passwd", name), await entryOf("group", name)]).toEqual([[""], [""]]);
    expect(await sh(host, "ls /etc/sudoers.d")).not.toContain(name);
  },
);

test("groups and keys that others add stay, and ours go when they leave the program", async () => {
  const [driver, name] = newUser();
  const keyFile = `/home/${name}/.ssh/authorized_keys`;
  await driver.converge({ host, name, groups: ["users"], authorizedKeys: [KEYS[0]] });
  await asRoot('usermod -aG staff "$1"', name);
  await sh(host, 'printf %s "$2" >>"$1"', keyFile, KEYS[1]);
  await driver.converge({ host, name });
  expect([await groupsOf(name), await files.text(host, keyFile)]).toEqual([["staff", name], `${KEYS[1]}\n`]);
  await expect(driver.destroy()).rejects.toThrow(/holds data.*authorized_keys/);
});

test("every field changes in place, and the home moves with what is in it", async () => {
  const [driver, name] = newUser();
  await driver.converge({ host, name, system: true });
  await files.write(host, `/home/${name}/data`, "precious");
  const uid = 100_000 + Number.parseInt(name.slice(-4), 16);
  const fields = {
    uid,
    group: "users",
    home: `/srv/${name} home/`,
    shell: "/usr/sbin/nologin",
    passwordHash: "$6$salt$hash",
  };
  expect(await driver.converge({ host, name, ...fields })).toBe("update");
  expect(await entryOf("passwd", name)).toEqual([name, "x", `${uid}`, "100", "", `/srv/${name} home`, fields.shell]);
  expect([(await entryOf("shadow", name))[1], await files.text(host, `/srv/${name} home/data`)]).toEqual([
    fields.passwordHash,
    "precious",
  ]);
});

test("a comment arrives as written", async () => {
  const [driver, name] = newUser();
  const comments = hostile.map((text) => text.replace(/[:\r\n\t]/g, ""));
  const arrives = async (comment) => {
    await driver.converge({ host, name, comment });
    expect((await sh(host, 'getent passwd "$1"', name)).split(":")[4]).toBe(comment);
  };
  await fc.assert(fc.asyncProperty(comments, arrives), { seed: 8, numRuns: 15 });
});

test("a home that is another's stays, even with forceDestroy", async () => {
  const [driver, name] = newUser();
  await files.write(host, `/srv/${name}/data`, "precious");
  await driver.converge({ host, name, home: `/srv/${name}`, forceDestroy: true });
  await driver.destroy();
  expect([await entryOf("passwd", name), await files.text(host, `/srv/${name}/data`)]).toEqual([[""], "precious"]);
});

test("a link in the home does not lead root's keys astray", async () => {
  const [driver, name] = newUser();
  await driver.up({ host, name });
  await sh(host, 'mkdir -m 700 "/srv/$1"; ln -s "/srv/$1" "/home/$1/.ssh"', name);
  await expect(driver.up({ host, name, authorizedKeys: [KEYS[0]] })).rejects.toThrow("Permission denied");
  expect(await files.list(host, `/srv/${name}`)).toEqual([]);
});

test("a user who runs something is not deleted", async () => {
  const [[driver, name], program] = [newUser(), new Driver("SupervisorProgram", cluster)];
  await driver.up({ host, name });
  await program.up({ host, become: true, name, user: name, command: "sleep 999", options: { startsecs: 0 } });
  await expect(driver.destroy()).rejects.toThrow("Stop its processes first");
  await program.destroy();
  await driver.destroy();
  expect(await files.stat(host, `/home/${name}`)).toBeUndefined();
});
