import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { dump } from "js-yaml";
import { counted, HadoopError } from "../../provider/core/errors";
import { didYouMean } from "../../provider/core/validate";
import { ansibleMissing, playbookOf, stepsOf } from "../../provider/hadeploy/ansible/playbooks";
import { LoadedDescription } from "../../provider/hadeploy/description";
import { placeOf, shownPath } from "../../provider/hadeploy/language/places";
import { load } from "../../provider/hadeploy/model/load";
import { Remote } from "../../provider/hadeploy/plan/remote";
import { findProgram } from "../../sandbox/install/programs";
import { deploy, preview } from "./deploying";
import { descriptionOptions } from "./opening";
import { operate } from "./operating";
import type { HadeployOptions } from "./options";
import { remove } from "./removing";
import { Session } from "./session";

async function check(session: Session): Promise<void> {
  const { parts } = await session.plan(undefined);
  for (const step of stepsOf(session.description)) playbookOf(session.description, step);
  console.log(
    `The description is valid, and declares ${counted(parts.flatMap(({ declarations }) => declarations).length, "resource")}.`,
  );
}

const ACTIONS = new Map<string, (session: Session) => Promise<void>>([
  ["deploy", deploy],
  ["preview", preview],
  ["remove", remove],
  ["none", check],
  ...(["start", "stop", "status"] as const).map(
    (name) => [name, (session: Session) => operate(session, name)] as const,
  ),
]);

function dumpVariables({ inputs }: HadeployOptions): void {
  const { vars } = load({ inputs, action: "dumpvars" });
  const line = (name: string): string =>
    `${name}: ${dump(vars[name], { flowLevel: 0, lineWidth: -1 }).trimEnd()}   (${shownPath(placeOf(vars, name)?.file ?? "")})`;
  console.log(["---", ...Object.keys(vars).sort().map(line), "---"].join("\n"));
}

function folderFor({ workingFolder }: HadeployOptions): string {
  if (!workingFolder) return mkdtempSync(join(tmpdir(), "pulumi-hadoop-hadeploy-"));
  const folder = resolve(workingFolder, "hadeploy-work");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

export async function hadeploy(options: HadeployOptions): Promise<void> {
  const action = /^(DEPLOY|REMOVE|NONE)$/.test(options.action) ? options.action.toLowerCase() : options.action;
  if (action === "dumpvars") return dumpVariables(options);
  if (options.prune && (options.scope || options.noScope))
    throw new HadoopError("--prune covers the whole stack, so it cannot stand beside --scope or --noScope.");
  const remote = action === "none" ? undefined : new Remote();
  const description = new LoadedDescription({
    ...descriptionOptions(options, action === "preview" ? "deploy" : action),
    remote,
  });
  const [step] = action === "none" || action === "preview" ? [] : stepsOf(description, action);
  if (!ACTIONS.has(action) && !step) {
    const known = [
      ...new Set([...ACTIONS.keys(), "dumpvars", ...stepsOf(description).map(({ for_action }) => for_action)]),
    ];
    throw new HadoopError(
      `There is no action "${action}". ${didYouMean(action, known) ?? `Choose among: ${known.join(", ")}.`}`,
    );
  }
  if (step && !findProgram("ansible-playbook")) throw ansibleMissing(step);
  const folder = folderFor(options);
  const session = new Session(description, options, folder);
  try {
    if (options.loggingConf) session.notice("--loggingConf has no effect.");
    if (options.unlock) await session.workspace.unlock();
    await (ACTIONS.get(action)?.(session) ?? session.inStages(action, async () => {}));
  } finally {
    if (!options.workingFolder) rmSync(folder, { recursive: true, force: true });
  }
}
