// Installs and builds what is missing. Plain JavaScript, because on a fresh clone there is no compiler yet.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`pulumi-hadoop needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}

const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changed("node_modules/.package-lock.json") >= changed("package-lock.json");
// `npm ci` builds too, through the prepare script.
const { status } = spawnSync("npm", installed ? ["run", "-s", "build"] : ["ci", "--include=dev"], { stdio: "inherit" });
process.exit(status ?? 1);
