import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LoadedDescription } from "../../../dist/provider/hadeploy/description.js";
import { descriptionSchema } from "../../../dist/provider/hadeploy/model/schema.js";
import { DESCRIPTIONS, described, everything, INFRA, OWNED, SAVED_AS } from "./support";

/** HADeploy fills these in for its helpers, or works them out sooner than we do. plan.test.ts covers the latter. */
const NOT_COMPARED =
  /^(when|vars\.readers|ranger_policy|plugins_paths|tools_folder|k?debug|no_log|zk_port|zk_path|force_setup|force_basic_auth|(relay|node)_keytab_path|hdfs_relay\.user|hosts\.(priority|vars)|kafka_topics\.assignments|maven_repositories\.(timeout|validate_certs)|supervisor_(groups|programs)\.conf_file_dst|source_host_credentials\.host)$/;

function comparable(value, path = []) {
  if (Array.isArray(value)) return value.filter((item) => item.when !== false).map((item) => comparable(item, path));
  // A whole float is text here, so that it keeps its ".0".
  if (typeof value !== "object") return /^\d+\.0$/.test(value) ? Number(value) : value;
  const kept = Object.entries(value).filter(([key, inner]) => {
    const isEmpty = typeof inner === "object" && !Object.keys(inner).length;
    return ![key, [...path, key].join(".")].some((name) => NOT_COMPARED.test(name)) && (path.length || !isEmpty);
  });
  return Object.fromEntries(kept.map(([key, inner]) => [key, comparable(inner, [...path, key])]));
}

function beside(name, { model, hosts }) {
  const folder = join(DESCRIPTIONS, name);
  const groups = [...hosts.groups].map(([group, members]) => ({ name: group, hosts: members }));
  const ours = JSON.parse(
    JSON.stringify({ ...model, hosts: [...hosts.byName.values()], host_groups: groups }).replaceAll(folder, "@"),
  );
  return [comparable(ours), comparable(JSON.parse(readFileSync(join(folder, "model.json"), "utf8")))];
}

describe("beside the model that HADeploy 0.6.1 gives", () => {
  test("every quirk of the language", () => {
    const inputs = [
      { vars: { early: "1", late: "flag" }, label: "--var" },
      { src: join(DESCRIPTIONS, "language/main.yml") },
    ];
    const [ours, theirs] = beside("language", new LoadedDescription({ inputs, action: "none" }));
    expect(ours).toEqual(theirs);
  });

  test("every key", () => {
    const [ours, theirs] = beside("everything", everything());
    // It leaves these defaults to Ansible and its helpers, lists the default namespace, and files a copy under its node.
    for (const host of theirs.hosts) host.ssh_host ??= host.name;
    theirs.hive_tables = theirs.hive_tables.map((table) => ({
      external: false,
      alterable: false,
      droppable: table.external ?? false,
      ...table,
    }));
    theirs.hbase_namespaces = theirs.hbase_namespaces.filter(({ name }) => name !== "default");
    theirs.files.find(({ src }) => src.startsWith("node:")).scope = "hdfs";
    for (const model of [ours, theirs]) model.host_groups.sort((a, b) => a.name.localeCompare(b.name));
    expect(ours).toEqual(theirs);

    const elsewhere = [
      "include",
      "plugins",
      "plugins_paths",
      "cluster",
      "oozie_relay",
      "oozie_coordinators",
      "oozie_applications",
    ];
    expect([...Object.keys(theirs), ...elsewhere].sort()).toEqual(Object.keys(descriptionSchema.shape).sort());
    expect(Object.keys(descriptionSchema.shape)).toHaveLength(54 + 4);
  });
});

test.each(Object.entries(SAVED_AS))("a description and its inventory saved %s load the same", (_, save) => {
  const files = {
    "main.yml": "vars:\n  name: Café\n  text: |\n    ${name}\n    two\ninclude: more.yml\n",
    "more.yml": "ansible_inventories: [{ file: hosts }]\n",
    hosts: "[web]\nw1 ansible_user=rené\n",
    "group_vars/web.yml": "ansible_port: 2222\n",
  };
  const { model, hosts } = described(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])),
  );
  expect(model.vars).toMatchObject({ name: "Café", text: "Café\ntwo" });
  expect([hosts.byName.get("w1"), hosts.groups.get("web")]).toMatchObject([
    { ssh_user: "rené", ssh_port: 2222 },
    ["w1"],
  ]);
});

test("extending a copy leaves its anchor alone", () => {
  const { vars } = described("vars:\n  a: &a { list: [1] }\n  b: { <<: *a, list: [2] }\n").model;
  expect([vars.a.list, vars.b.list]).toEqual([[1], [1, 2]]);
});

const doubling = (line) => Array.from({ length: 40 }, (_, n) => line(n)).join("\n");

test.each([
  ["foldres: []", /main.yml:1:1: foldres is not a known key. Did you mean "folders"\?/],
  [
    `folders:\n  - { scope: hdfs, path: /a, ${OWNED}, no_remov: yes }`,
    /main.yml:2:68: folders\[0\].no_remov .*"no_remove"/,
  ],
  [
    "folders:\n  - scope: hdfs\n    mode: 0755",
    /main.yml:2:5: folders\[0\].owner is missing.*main.yml:3:5: folders\[0\].mode is 755, but it must be in quotes/s,
  ],
  ['groups: [{ name: a, when: "true" }]', /:1:21: groups\[0\].when is "true", but it must be true or false/],
  ["folders:", /:1:1: folders is "", but it must be a list/],
  ["hosts: [{ name: a, ssh_host: a, ssh_user: a, ssh_password: 12345678 }]", /ssh_password must be text\.$/],
  ["vars:", /:1:1: vars must be a map/],
  ["vars: { name: 1 }\nvars:\n  b: ${nane}", /:3:6: nane is undefined. Did you mean "name"\?/],
  ["vars:\n  b: ${coord:current(0)}", /:2:6: syntax error.*%\{ raw \}/],
  ["vars:\n  m:\n    a: 1\n    b: ${m.a}", /:4:8: m is undefined/],
  ["vars:\n  b: {{ a }}", /:2:7: a key must be plain text/],
  ["vars: { a: 1, a: [2] }", /vars.a was something else before, and cannot become a list/],
  ["vars: { a: &a { b: 1 }, c: [*a] }", /an alias cannot be an item of a list/],
  ["vars: { a: &a [1], c: *a }", /no map before this has the anchor &a/],
  ["vars:\n  a: [1\n", /main.yml:\d:\d: this is not YAML/],
  ["a: 1\nb:\u00a02\nc: 3", /Line 2 has a no-break space/],
  ["- a", /must be a map of keys/],
  ["\ninclude: other.yml", /main.yml:2:10: include names .*other.yml, which does not exist/],
  ["include: main.yml", /:1:10: the includes form a loop/],
  ["plugins: [files, mine]", /"mine", but it is a Python plugin.*hadoop.Description/],
  ["encrypted_vars: { a: plain }", /encrypted_vars.a must start with/],
  ["included_scopes: [hdsf]", /no scope "hdsf". Did you mean "hdfs"/],
  ["host_groups: [{ name: a, groups: [b] }, { name: b, groups: [a] }]", /the groups form a loop: a > b > a/],
  [`${INFRA}host_overrides: [{ name: c }]`, /:9:20: no host "c" is declared/],
  ["hdfs_relay: { host: a, principal: p }", /principal is "p", but it needs a keytab/],
  [
    `vars:\n  m0: &m0 { a: 1 }\n${doubling((n) => `  m${n + 1}: &m${n + 1} { a: { <<: *m${n} }, b: { <<: *m${n} } }`)}`,
    /over 500000 values/,
  ],
  [`vars:\n  v0: abcdefgh\n${doubling((n) => `  v${n + 1}: \${v${n}}\${v${n}}`)}`, /over 16 MiB/],
  [`vars: { a: ${"[".repeat(200)}${"]".repeat(200)} }`, /this is not YAML: .*(depth|nest)/i],
])("mistake %#: %.40j", (text, message) => {
  expect(() => described(text)).toThrow(message);
});

test("includes that multiply are refused", () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`${n}.yml`, `include: [${n + 1}.yml, ${n + 1}.yml]`]),
  );
  expect(() => described({ ...files, "30.yml": "", "main.yml": "include: 0.yml" })).toThrow("over 10000 files");
});
