// npm run bench [-- <suite> [its arguments]]
import { spawnSync } from "node:child_process";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";

const SUITES = ["stack", "scale", "transfer", "hosts", "hadeploy"];
const [chosen, ...rest] = process.argv.slice(2);
if (chosen && !SUITES.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". Choose from: ${SUITES.join(", ")}.`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const suite of chosen ? [chosen] : SUITES) {
  console.log();
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${suite}.mjs`), ...rest], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
