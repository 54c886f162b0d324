// The plan for `hadoop.Description`.
import { z } from "zod";
import { HadoopError, reasonOf } from "../core/errors";
import { redact, secretValues } from "../core/secrets";
import { explain, problemsIn } from "../core/validate";
import type { Bag, Path } from "../core/values";
import { LoadedDescription } from "./description";
import { mistake } from "./language/places";
import { optionals } from "./model/fields";
import { isWanted } from "./model/load";
import { Remote } from "./plan/remote";
import type { Plan } from "./plan/types";

const schema = z.strictObject({
  src: z.union([z.string(), z.array(z.string()).min(1)]),
  ...optionals({
    vars: z.record(z.string(), z.unknown()),
    vaultPassword: z.string(),
    scope: z.array(z.string()),
    noScope: z.array(z.string()),
    launch: z.boolean(),
    adopt: z.boolean(),
    forceDestroy: z.boolean(),
  }),
});

export type ComponentArgs = z.infer<typeof schema>;

/** Of `hadoop:cluster`. */
const LOCAL_PATH_KEYS = ["file", "knownHosts", "config"];

/** State keeps local paths, and another checkout lies elsewhere. */
function relativeToProgram(path: unknown): unknown {
  const folder = `${process.cwd()}/`;
  return typeof path === "string" && path.startsWith(folder) ? `./${path.slice(folder.length)}` : path;
}

/** `secrets` are the values of secret variables. */
export async function planComponent(
  args: ComponentArgs,
  secretAt: Path[],
  cluster: Bag | undefined,
): Promise<{ plan: Plan; vars: Bag; secrets: string[] }> {
  const problems = problemsIn(schema, args);
  if (problems.length) throw new HadoopError(problems.map((problem) => explain(problem, args, secretAt)).join("\n"));
  const { src, vars = {}, launch, adopt, forceDestroy, ...others } = args;
  const secrets = secretValues(
    args,
    secretAt.filter(([key]) => key === "vars"),
  ).filter(Boolean);
  const remote = new Remote();
  try {
    const inputs = [
      { vars: JSON.parse(JSON.stringify(vars)), label: "vars", isFinal: true },
      ...[src].flat().map((file) => ({ src: file })),
    ];
    const description = new LoadedDescription({ ...others, inputs, action: "deploy", remote });
    const { ansible_playbooks, ansible_roles } = description.model;
    const step = [...ansible_playbooks, ...ansible_roles].find(isWanted);
    if (step && description.scopes.has("ansible")) {
      throw mistake(
        step,
        "for_action",
        'only pulumi-hadoop hadeploy runs playbooks and roles. Set noScope: ["ansible"], and run them yourself.',
      );
    }
    const plan = await description.plan({ cluster, adopt, forceDestroy });
    for (const { stem, recreate, declarations } of plan.parts.filter(({ isActive }) => isActive)) {
      if (recreate) plan.notices.push(`${stem} is not recreated: only pulumi-hadoop hadeploy does that.`);
      for (const { args: own } of declarations) {
        if (launch && "launch" in own) own.state = "running";
        if (own.source) own.source = relativeToProgram(own.source);
      }
    }
    plan.clusters = JSON.parse(JSON.stringify(plan.clusters), (key, value) =>
      LOCAL_PATH_KEYS.includes(key) ? relativeToProgram(value) : value,
    );
    return { plan: { ...plan, secrets: [...plan.secrets, ...secrets] }, vars: description.model.vars, secrets };
  } catch (error) {
    throw error instanceof HadoopError ? new HadoopError(redact(reasonOf(error), secrets)) : error;
  } finally {
    await remote.close();
  }
}
