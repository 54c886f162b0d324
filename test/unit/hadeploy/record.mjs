// Records what HADeploy 0.6.1 makes of the descriptions here: node test/unit/hadeploy/record.mjs
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installHadeploy } from "../../support/python-tools.mjs";

const TO_JSON =
  "import ast, json, sys; json.dump(ast.literal_eval(sys.stdin.read()), sys.stdout, sort_keys=True, indent=2)";
const FLAGS = {
  language: ["--var", "early=1", "--var", "late=flag", "--src", "main.yml"],
  everything: ["--src", "infra.yml", "--src", "app.yml"],
};

/** What it keeps for its own templates, and the copies of items that it files under others. */
const INTERNAL =
  /^(_.*|.*_jj?2|.*ByName|supervisor[A-Z].*|logsUser|kerberos|plugins|plugins_paths|ca_bundle_relay_folder|indices|templates)$/;

function withoutInternals(key, value) {
  return INTERNAL.test(key) || (key === "tables" && typeof value[0] !== "string") ? undefined : value;
}

const scratch = mkdtempSync(join(tmpdir(), "pulumi-hadoop-record-"));
try {
  const hadeploy = await installHadeploy(scratch);
  for (const [name, flags] of Object.entries(FLAGS)) {
    const folder = join(import.meta.dirname, "descriptions", name);
    await hadeploy([...flags, "--action", "none", "--workingFolder", scratch], folder);
    const printed = readFileSync(join(scratch, "hadeploy-work/model_src.json"), "utf8");
    // The file is Python's notation, in spite of its name.
    const json = execFileSync("python3", ["-c", TO_JSON], { input: printed, encoding: "utf8" });
    writeFileSync(
      join(folder, "model.json"),
      `${JSON.stringify(JSON.parse(json.replaceAll(folder, "@"), withoutInternals), null, 2)}\n`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
