export const APPLICATION = {
  "/bench-app/workflow.xml":
    '<workflow-app xmlns="uri:oozie:workflow:0.5" name="idle"><start to="end"/><end name="end"/></workflow-app>',
  "/bench-app/coordinator.xml": `<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="\${name}" frequency="60"
    start="2090-01-01T00:00Z" end="2091-01-01T00:00Z" timezone="UTC">
    <action><workflow><app-path>/bench-app</app-path></workflow></action></coordinator-app>`,
};

/** How many of each kind there are in twenty, and the arguments of one. */
const MIX = [
  ["HdfsFolder", 8, (name) => ({ path: `/bench/${name}`, mode: "0750" })],
  ["HdfsFile", 5, (name) => ({ path: `/bench/${name}`, content: `name=${name}\n` })],
  ["HostFile", 2, (name) => ({ path: `~/bench/${name}`, content: `name=${name}\n` })],
  ["HbaseTable", 1, (name) => ({ name, families: { d: { versions: 3 } } })],
  ["ElasticsearchIndex", 1, (name) => ({ name, mappings: { properties: { url: { type: "keyword" } } } })],
  ["HiveTable", 1, (name) => ({ name, columns: [{ name: "url", type: "string" }] })],
  ["KafkaTopic", 1, (name) => ({ name, partitions: 1 })],
  ["OozieCoordinator", 1, (name) => ({ appPath: "/bench-app", properties: { name } })],
];

export function resourcesOf(count) {
  const twenty = MIX.flatMap(([kind, share, args]) => Array(share).fill({ kind, args }));
  return Array.from({ length: count }, (_, index) => {
    const [name, { kind, args }] = [`r${index}`, twenty[index % twenty.length]];
    return { name, kind, args: args(name) };
  });
}

const IDLE = "{ async create(outs) { return { id: 'x', outs }; } }";
const each = (resources, declaration) =>
  `for (const { name, kind, args } of ${JSON.stringify(resources)}) ${declaration};`;

/** Ours, and two floors with the same arguments: as Pulumi's documentation writes one, and without serialising. */
export const PROGRAMS = {
  mixed: (resources) => each(resources, "new hadoop[kind](name, args)"),
  serialised: (resources) =>
    `const idle = ${IDLE};\n${each(resources, "new pulumi.dynamic.Resource(idle, name, args)")}`,
  constant: (resources) =>
    each(
      resources,
      `new pulumi.CustomResource("pulumi-nodejs:dynamic:Resource", name, { ...args, __provider: "exports.handler=()=>(${IDLE})" })`,
    ),
};
