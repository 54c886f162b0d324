// The real HADeploy and the real Ansible, in the cache.
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cached } from "../../dist/sandbox/install/cache.js";
import { run } from "../../dist/sandbox/install/programs.js";

const HADEPLOY = ["HADeploy==0.6.1", "ansible<2.10", "pykwalify==1.6.1", "python-dateutil<2.9", "requests"];

function execute(program, args, env, cwd) {
  const advice = "HADeploy needs Python 2.7 with pip, as python2.7 or in PYTHON2; Ansible needs python3 with venv.";
  return run(program, args, { purpose: `run ${program}`, advice, env: { ...process.env, ...env }, cwd, minutes: 20 });
}

/** Gives the folder of `ansible-playbook`. Scripts name their interpreter by its path, so ours finds it beside itself. */
export async function installAnsible() {
  const folder = await cached("ansible-core", async (into) => {
    await execute("python3", ["-m", "venv", join(into, "env")]);
    await execute(join(into, "env/bin/python"), ["-m", "pip", "install", "ansible-core<2.19"]);
    const script = '#!/bin/sh\nexec "$(dirname "$0")/env/bin/python" -m ansible playbook "$@"\n';
    writeFileSync(join(into, "ansible-playbook"), script, { mode: 0o755 });
  });
  return folder;
}

/** Installs it into `folder`, and gives a function that runs it. */
export async function installHadeploy(folder) {
  const [python, tool, bin] = [process.env.PYTHON2 ?? "python2.7", join(folder, "tool"), join(folder, "env/bin")];
  await execute(python, ["-m", "pip", "install", "--target", tool, "virtualenv"]);
  await execute(python, ["-m", "virtualenv", join(folder, "env")], { PYTHONPATH: tool });
  await execute(join(bin, "pip"), ["install", ...HADEPLOY]);
  // It installs Debian packages that no longer exist.
  writeFileSync(
    join(folder, "env/lib/python2.7/site-packages/hadeploy/plugins/hdfs/roles/hdfs_modules/tasks/main.yml"),
    "[]\n",
  );
  const env = { PATH: bin + delimiter + process.env.PATH, ANSIBLE_PYTHON_INTERPRETER: join(bin, "python") };
  return (args, cwd) => execute("bash", [join(bin, "hadeploy"), ...args], env, cwd);
}
