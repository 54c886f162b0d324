import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { dump } from "js-yaml";
import { quote } from "../../provider/connection/shell";
import { listed } from "../../provider/core/errors";
import { CLUSTER_KEY } from "../../provider/core/wire";
import { stepsOf, titleOf } from "../../provider/hadeploy/ansible/playbooks";
import { type Converted, ProgramWriter } from "../../provider/hadeploy/convert/program";
import { markSettings } from "../../provider/hadeploy/convert/settings";
import { Remote } from "../../provider/hadeploy/plan/remote";
import { backendEnvironment, PROJECT } from "../hadeploy/backend";
import { descriptionOptions, stackNameOf } from "../hadeploy/opening";
import type { SourceOptions } from "../hadeploy/options";
import { Pulumi } from "../hadeploy/pulumi";
import { packInto } from "../new/own-package";
import { checkEmpty, packageJson, TEMPLATE } from "../new/project";

async function writeProject(folder: string, stack: string, { program, config }: Converted): Promise<void> {
  const keyed = Object.entries(config).map(([key, value]) => [key === CLUSTER_KEY ? key : `${PROJECT}:${key}`, value]);
  const files = {
    "Pulumi.yaml": `name: ${PROJECT}\nruntime: nodejs\n`,
    [`Pulumi.${basename(stack)}.yaml`]: dump(
      { config: JSON.parse(JSON.stringify(Object.fromEntries(keyed))) },
      { lineWidth: -1 },
    ),
    "package.json": packageJson(PROJECT, "tsc"),
    "index.ts": program,
    ".gitignore": "node_modules/\n",
  };
  await mkdir(join(folder, "vendor"), { recursive: true });
  await packInto(join(folder, "vendor"));
  await copyFile(join(TEMPLATE, "tsconfig.json"), join(folder, "tsconfig.json"));
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
}

/** Only Pulumi can seal them with the stack's key. */
async function storeSecrets(pulumi: Pulumi, secrets: Converted["secrets"]): Promise<void> {
  await pulumi.ask(["stack", "select", "--create"]);
  for (const { path, value } of secrets) {
    const [first, ...rest] = path;
    await pulumi.ask(
      ["config", "set", "--secret", "--path", first + rest.map((key) => `[${JSON.stringify(key)}]`).join("")],
      value,
    );
  }
}

export async function convert(options: SourceOptions & { dir: string }): Promise<void> {
  const folder = resolve(options.dir);
  await checkEmpty(folder);
  const { plain, description, ...marked } = await markSettings(
    { ...descriptionOptions(options, "deploy"), remote: new Remote() },
    {},
  );
  const stems = (isMeant: (part: (typeof plain.parts)[number]) => unknown): string[] =>
    plain.parts.filter(isMeant).map(({ stem }) => stem);
  const caveats = Object.entries({
    "Variables that are lists, or used in conditions, keys or calculations, and so written in": marked.fixed,
    "Left out by when or by scope": stems(({ isActive }) => !isActive),
    "No longer recreated at each deploy": stems(({ isActive, recreate }) => isActive && recreate),
    "Not converted": stepsOf(description).map(titleOf),
  }).flatMap(([title, names]) => (names.length ? `${title}: ${listed(names, 50)}.` : []));
  const files = options.inputs.flatMap((input) => ("src" in input ? basename(input.src) : []));
  const converted = new ProgramWriter(plain, marked, folder, description.variables.openedNames).write(
    [`Converted from ${files.join(", ")}.`, ...caveats].map((line) => line.replace(/\s/g, " ")),
  );

  const stack = stackNameOf(options, description);
  const pulumi = converted.secrets.length ? new Pulumi(folder, stack) : undefined;
  await writeProject(folder, stack, converted);
  if (pulumi) await storeSecrets(pulumi, converted.secrets);
  for (const note of [...plain.notices, ...caveats]) console.error(`note: ${note}`);
  const variables = Object.entries({ ...backendEnvironment(), PULUMI_FALLBACK_TO_STATE_SECRETS_MANAGER: "true" }).map(
    ([name, value]) => `export ${name}=${quote(value)}`,
  );
  const steps = [
    `cd ${quote(folder)}`,
    "npm install",
    ...variables,
    `pulumi stack select --create ${stack}`,
    "pulumi preview",
  ];
  console.log(`Wrote the program. To go on:\n\n${steps.map((step) => `  ${step}`).join("\n")}`);
}
