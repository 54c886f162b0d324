// What the provider's process does for one HostTree, from its start: check, then create or refresh.
// Prints the state, and how many commands went to the host.
const { SshShell } = require("../../../dist/provider/connection/ssh/shell.js");
const { Connection } = require("../../../dist/provider/connection/connection.js");
const { Adapter } = require("../../../dist/provider/core/adapter.js");
const { Ledger } = require("../../../dist/provider/core/ledger.js");
const { lifecycleOf } = require("../../../dist/provider/registry.js");

let commands = 0;
const { start } = SshShell.prototype;
SshShell.prototype.start = function (...args) {
  commands++;
  return start.apply(this, args);
};

async function main({ cluster, args, made }) {
  const run = { connection: new Connection(JSON.stringify(cluster)), ledger: new Ledger(), print() {} };
  const provider = new Adapter(lifecycleOf("HostTree"), () => run);
  const urn = "urn:pulumi:bench::bench::pulumi-nodejs:dynamic/hadoop:HostTree::tree";
  const { inputs } = await provider.check({}, { ...args, __hadoop: { urn, secrets: [] } });
  if (!made) return { made: await provider.create(inputs) };
  const { props } = await provider.read(made.id, made.outs);
  if ((await provider.diff(made.id, props, inputs)).changes) throw new Error("The tree has changed.");
  return { made };
}

main(JSON.parse(require("node:fs").readFileSync(0, "utf8"))).then((result) =>
  process.stdout.write(JSON.stringify({ ...result, commands }), () => process.exit()),
);
