import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, inject, test } from "vitest";
import { Project } from "../../support/engine";
import { installAnsible } from "../../support/python-tools.mjs";
import { cluster, unique } from "../../support/sandbox";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hdfs } from "../../support/servers/hdfs";
import { files } from "../../support/servers/host";
import { hdfsRelay, hostsText, OWNED, team } from "./support";

const BASE = hostsText("edge1") + hdfsRelay("edge1");
const folder = (path, more = "") =>
  `  - { scope: hdfs, path: "${path}", ${OWNED}, mode: "0755"${more && `, ${more}`} }`;
const VAULT = /token: \|\n((?: {4}.*\n)+)/.exec(
  readFileSync(join(import.meta.dirname, "../../unit/hadeploy/descriptions/everything/app.yml"), "utf8"),
)[1];

test("when, no_remove and other variables leave objects on the cluster, and so keep the folders around them", async () => {
  const root = `/tmp/${unique("keep")}`;
  const all = [
    folder(root),
    folder(`${root}/a`),
    folder(`${root}/a/optional`, "when: <<wanted>>"),
    folder(`${root}/b`),
    folder(`${root}/b/kept`, "no_remove: yes"),
    folder(`${root}/c`),
    folder(`${root}/c/\${user}`),
  ];
  const { must, run } = team({ "app.yml": `${BASE}folders:\n${all.join("\n")}` });
  const flags = (wanted, user) => ["--var", `wanted=${wanted}`, "--var", `user=${user}`];
  expect(await run("remove", ...flags("yes", "joe"))).toMatchObject({
    code: 1,
    text: expect.stringContaining("Run --action deploy first"),
  });
  await must("deploy", ...flags("yes", "joe"));

  expect(await must("deploy", ...flags("no", "bob"))).toContain(`until you give --prune: folder hdfs:${root}/c/joe`);
  expect([await hdfs.list(`${root}/a`), await hdfs.list(`${root}/c`)]).toEqual([["optional"], ["bob", "joe"]]);
  await must("deploy", ...flags("no", "eve"), "--prune", "--yes");
  expect([await hdfs.list(`${root}/a`), await hdfs.list(`${root}/c`)]).toEqual([["optional"], ["eve"]]);

  await must("deploy", ...flags("no", "ann"));
  expect(await must("remove", ...flags("no", "ann"), "--yes")).toContain(
    `folder hdfs:${root}/b stays, because folder hdfs:${root}/b/kept does`,
  );
  expect([await hdfs.list(root), await hdfs.list(`${root}/a`), await hdfs.list(`${root}/b`)]).toEqual([
    ["a", "b"],
    ["optional"],
    ["kept"],
  ]);
});

test("a deploy repairs drift within its scopes; recreate spares the first one, and then asks", async () => {
  const name = unique("again");
  const { must, run } = team({
    "app.yml": `${BASE}folders:\n${folder(`/tmp/${name}`)}
elasticsearch_servers: [{ name: main, relay_host: edge1, url: "${cluster.elasticsearch.url}" }]
elasticsearch_indices: [{ server: main, name: ${name}, definition: {}, recreate: yes }]`,
  });
  await elasticsearch.put(name, "1", { a: 1 });
  await must("deploy");
  await hdfs.put(`/tmp/${name}`, "SETOWNER", { owner: "mallory" });
  expect(await run("deploy", "--noScope", "hdfs")).toMatchObject({
    code: 1,
    text: expect.stringMatching(/WITH ITS DATA: 1 document.*--yes/s),
  });
  expect(await elasticsearch.documents(name)).toEqual({ 1: { a: 1 } });
  await must("deploy", "--noScope", "hdfs", "--yes");
  expect([await elasticsearch.documents(name), (await hdfs.status(`/tmp/${name}`)).owner]).toEqual([{}, "mallory"]);
  await must("deploy", "--scope", "hdfs");
  expect((await hdfs.status(`/tmp/${name}`)).owner).toBe("etl");
  await must("remove", "--yes");
  expect([await hdfs.status(`/tmp/${name}`), await elasticsearch.names(name)]).toEqual([undefined, []]);
});

test("what has left the description keeps its no_remove and its server, and a lost folder comes back", async () => {
  const name = unique("former");
  const root = `/tmp/${name}`;
  const { must, write } = team({
    "app.yml": `${BASE}folders:\n${folder(`${root}/old/kept`, "no_remove: yes")}
elasticsearch_servers: [{ name: main, relay_host: edge1, url: "${cluster.elasticsearch.url}" }]
elasticsearch_indices: [{ server: main, name: ${name}, definition: {} }]`,
  });
  await must("deploy");
  write({
    "app.yml": `${BASE}folders:\n${["old", "new", "new/inner"].map((path) => folder(`${root}/${path}`)).join("\n")}`,
  });
  await must("deploy");
  await hdfs.remove(`${root}/new`);
  await must("deploy");
  expect([await hdfs.list(`${root}/new`), await elasticsearch.names(name)]).toEqual([["inner"], [name]]);

  await hdfs.write(`${root}/old/part-0`, "data");
  await must("remove", "--prune", "--yes");
  expect([await hdfs.list(root), await hdfs.list(`${root}/old`), await elasticsearch.names(name)]).toEqual([
    ["old"],
    ["kept", "part-0"],
    [],
  ]);
});

test("a host that leaves a scope keeps its files", async () => {
  const path = `~/${unique("left")}`;
  const { must } = team({
    "app.yml": `${hostsText("edge1", "edge2")}host_groups: [{ name: mine, hosts: ["\${host}"] }]
folders: [{ scope: mine, path: "${path}", owner: ${cluster.user}, group: ${cluster.user}, mode: "0700" }]`,
  });
  await must("deploy", "--var", "host=edge1");
  expect(await must("deploy", "--var", "host=edge2")).toContain("is left as it is on edge1");
  expect([await files.stat("edge1", path, "%a"), await files.stat("edge2", path, "%a")]).toEqual(["700", "700"]);
});

test("the real Ansible runs playbooks and roles at their priorities, and a vault's value is in no file of ours", async () => {
  const name = unique("play");
  const observe = (label) => `{ shell: "echo ${label} $(ls ${name} 2>/dev/null) >>${name}.log" }`;
  const play = (action, priority, task) =>
    `  - { for_action: ${action}, priority: ${priority}, playbook_text: '[{ hosts: "{{{ src.hdfs_relay.host }}}", gather_facts: no, tasks: [${task}] }]' }`;
  const {
    must,
    run,
    env,
    folder: home,
  } = team({
    "app.yml": `${BASE}encrypted_vars:\n  token: |\n${VAULT}
vars: { ansible_python_interpreter: /usr/bin/python3 }
roles_folders: [roles]
files: [{ scope: edge1, src: "tmpl://secret", dest_folder: ~/${name}, owner: ${cluster.user}, group: ${cluster.user}, mode: "0600" }]
ansible_roles: [{ role: late, scope: edge1, for_action: deploy, priority: 3100 }]
ansible_playbooks:\n${[play("deploy", 2900, observe("before")), play("remove", 3900, observe("leaving")), play("backup", 1, observe("{{ token }}"))].join("\n")}`,
    "roles/late/tasks/main.yml": `[${observe("after")}]`,
    secret: "{{ token }}",
    password: "open sesame\n",
  });
  const flags = ["--vaultPasswordFile", "password", "--workingFolder", "work"];
  env.PATH = "/nowhere";
  expect(await must("none")).toContain("declares 1 resource");
  expect(await run("deploy", ...flags)).toMatchObject({
    code: 1,
    text: expect.stringContaining("needs ansible-playbook on PATH"),
  });
  Object.assign(env, {
    PATH: (await installAnsible()) + delimiter + process.env.PATH,
    ANSIBLE_HOME: join(home, "ansible"),
    LC_ALL: "C.UTF-8",
    ANSIBLE_SSH_ARGS: "-C",
  });
  expect(await run("deploy")).toMatchObject({ code: 1, text: expect.stringContaining("--vaultPasswordFile") });
  await files.remove("edge1", `~/${name}.log`);

  const printed = await must("deploy", ...flags, "--v");
  expect(await files.text("edge1", `~/${name}/secret`)).toBe("s3cr3t t0ken");
  expect(printed).not.toContain("s3cr3t");
  expect(() => execFileSync("grep", ["-rl", "s3cr3t", join(home, "state"), join(home, "work")])).toThrow(
    expect.objectContaining({ status: 1 }),
  );
  await must("backup", ...flags);
  await must("remove", ...flags, "--yes");
  expect(await files.text("edge1", `~/${name}.log`)).toBe(
    "before\nafter secret\ns3cr3t t0ken secret\nleaving secret\n",
  );
  expect(await files.stat("edge1", `~/${name}`)).toBeUndefined();
});

test("hadoop.Description deploys inside a program, where when: false leaves the object and destroy takes the rest", async () => {
  const root = `/tmp/${unique("component")}`;
  const { folder: home } = team({
    "app.yml": `${hostsText("edge1")}vars: { wanted: yes, word: plain }
folders:\n${folder(`${root}/a`)}\n${folder(`${root}/optional`, "when: <<wanted>>")}
files: [{ scope: hdfs, src: "tmpl://conf", dest_folder: ${root}/a, ${OWNED}, mode: "0644" }]`,
    conf: "{{ word }} on {{ groups.all[0] }}",
  });
  const project = new Project(inject("pulumi"), home, "component");
  const stack = await project.stack("dev", { user: cluster.user, hdfs: cluster.hdfs });
  const declare = (wanted) =>
    project.write(`
      const app = new hadoop.Description("app", { src: "../app.yml", vars: { wanted: ${wanted}, word: pulumi.secret("hush-hush") } });
      new hadoop.HdfsFile("after", { path: "${root}/a/after", content: "x" }, { dependsOn: app });`);
  declare(true);
  await stack.must("up");
  expect(await hdfs.text(`${root}/a/conf`)).toBe("hush-hush on edge1");
  expect((await stack.must("stack", "export")).text).not.toContain("hush-hush");
  await stack.must("preview", "--refresh", "--expect-no-changes");
  declare(false);
  expect((await stack.must("up")).text).toContain("is left in place");
  await stack.must("destroy");
  expect(await hdfs.list(root)).toEqual(["optional"]);
});
