import { expect, test } from "vitest";
import { hostSettings, hostsNamed } from "../../../provider/connection/inventory";
import { deployed, testPreviews } from "../../support/preview";

const place = { host: "edges", become: true };

testPreviews("HostFolder", { ...place, path: "/opt/a", owner: "etl", mode: "0750" }, [
  [{ host: "egdes" }, 'no host or group "egdes". Did you mean "edges"?'],
  [{ host: undefined }, "has no ssh entry"],
  [{ path: "opt/a" }, 'must start with "/"'],
  [{ path: "/" }, "name something below"],
  [{ path: "~/" }, "name something below"],
  [{ path: "/opt/../etc" }, 'must not hold "//"'],
  [{ path: `/${"é".repeat(128)}` }, "255 bytes"],
  [{ mode: 750 }, "must be an octal string"],
  [{ owner: "-R" }, "must be up to 64 letters"],
  [{ become: "-s" }, "become"],
]);

testPreviews("HostFile", { ...place, path: "~/a", content: "{{ v }}", vars: { v: "1" } }, [
  [{ source: "a" }, "content"],
]);

testPreviews(
  "HostUser",
  { ...place, name: "etl", uid: 7, groups: ["a"], home: "/h", sudo: ["ALL=ALL"], authorizedKeys: ["ssh-rsa AAAAB"] },
  [
    [{ name: "root" }, "must not be root"],
    [{ name: "1000" }, "must not be a number"],
    [{ passwordHash: "hunter2" }, "must be a hash"],
    [{ sudo: ["ALL=ALL\nevil ALL=ALL"] }, "must be one line"],
    [{ sudo: ["NOPASSWD: ALL"] }, "must be a rule without its user"],
    [{ authorizedKeys: ["-----BEGIN OPENSSH PRIVATE KEY-----"] }, "must be the public key"],
    [{ authorizedKeys: ["s\0s\0h\0"] }, "wrong encoding"],
  ],
);

testPreviews("SystemdUnit", { ...place, name: "a", content: "[Service]\nExecStart=/a \\\n  b\n", triggers: ["x"] }, [
  [{ content: "[Service]\nExecStart /a\n" }, "Line 2 of the unit file"],
  [{ content: "\n" }, "would mask the unit"],
  [{ name: "a@.service" }, "are not supported"],
]);

testPreviews(
  "Supervisor",
  { ...place, path: "~/s", options: { loglevel: "info" }, httpServer: { listen: "a:1", username: "a", password: "b" } },
  [
    [{ path: "~/a ;b" }, "which supervisor misreads"],
    [{ options: { loglevel: "a\n[program:x]" } }, "must be one line"],
  ],
);

testPreviews(
  "SupervisorProgram",
  {
    ...place,
    name: "a",
    supervisor: "~/s.conf",
    command: ["a"],
    dir: "/d",
    env: { A: "1" },
    options: { startsecs: 1 },
  },
  [
    [{ name: "all" }, 'and not "all"'],
    [{ options: { startsec: 1 } }, "must be one of autorestart"],
    [{ env: { "A B": 1 } }, "must be letters"],
  ],
);

testPreviews("SupervisorGroup", { ...place, name: "g", programs: ["a"], priority: 1 }, [
  [{ programs: [] }, "programs"],
]);

testPreviews("StormTopology", { name: "t", launch: { command: "a", host: "edge1", env: { A: "1" } }, drain: "1s" }, [
  [{ name: "a.b" }, "without"],
  [{ drain: "30" }, "must be a duration"],
  [{ launch: { command: "a", host: "edges" } }, "and not a group"],
]);

test.each([
  ["HostFile", "path", { content: "" }],
  ["HostFolder", "path", {}],
  ["Supervisor", "path", {}],
  ["SupervisorProgram", "supervisor", { name: "a", command: "a" }],
  ["SupervisorGroup", "supervisor", { name: "g", programs: ["a"] }],
])("a %s whose %s is in a home is another one under another user", async (kind, key, own) => {
  const change = (path, become) => {
    const args = { ...place, ...own, [key]: path };
    return deployed(kind, args).preview({ ...args, become });
  };
  expect([await change("~/a", "etl"), await change("~/a", "root")]).toEqual(["replace", "update"]);
  if (kind === "Supervisor") await expect(change("/a", "etl")).rejects.toThrow("give it another path too");
  else expect(await change("/a", "etl")).toBe("update");
});

test("groups nest, may loop, and name each host once", () => {
  const settings = {
    ssh: { host: "s" },
    hosts: { a: "a", b: "b" },
    hostGroups: { x: ["b", "y"], y: ["ssh", "b", "x", "a"] },
  };
  expect(hostsNamed(settings, "x")).toEqual(["b", "ssh", "a"]);
});

test("a host takes the login of ssh, but never its passwords or its port", () => {
  const ssh = { host: "s", port: 2, user: "u", privateKey: "k", password: "p", sudoPassword: "q" };
  const settings = { ssh, hosts: { a: "a.example", b: { password: "own" } } };
  expect(hostSettings(settings, "a")).toEqual({ host: "a.example", user: "u", privateKey: "k" });
  expect(hostSettings(settings, "b")).toEqual({ host: "b", user: "u", password: "own" });
});
