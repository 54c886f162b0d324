import { chmod, mkdir } from "node:fs/promises";
import path from "node:path";
import { reasonOf } from "../../provider/core/errors";
import { findJdk, type Jdk } from "../install/jdk";
import type { Mode, Preparation, ServiceName } from "../recipe";
import { RECIPES, withDependencies } from "../services";
import { SandboxError } from "../support/errors";
import { linkTo } from "../support/files";
import { type Progress, track } from "../support/progress";
import { claimFolder, resolveHome, type SandboxOptions, unprivilegedAccount, withHomeLocked } from "./home";
import { MARK_VARIABLE } from "./own-processes";
import { assignPorts } from "./ports";
import { startService } from "./start-service";
import { createState, layoutOf, logsFolder, readState, type State, saverOf } from "./state";
import { conditionOf, type SandboxStatus, statusOf } from "./status";

/** Starts whichever of the services, and of those they need, are not running. With none named, the usual six. */
export async function up(
  services: readonly ServiceName[] = [],
  options: SandboxOptions & Partial<Mode> = {},
): Promise<SandboxStatus> {
  const named = withDependencies(services);
  const home = resolveHome(options);
  return withHomeLocked(home, options.progress, async () => {
    const state = (await readState(home)) ?? (await createState(home, { secure: options.secure, ha: options.ha }));
    assertMode(state, { ha: options.ha, secure: options.secure || named.includes("kdc") });
    state.asked = [...new Set([...named, ...(state.asked ?? [])])];
    // The others read their keys as they start.
    for (const wanted of state.secure ? [["kdc" as const], named] : [named]) {
      const missing = wanted.filter((service) => conditionOf(state.services[service]) !== "running");
      await (missing.length > 0 ? startAll(missing, home, state, options.progress) : saverOf(home, state)());
    }
    return statusOf(home, state);
  });
}

function assertMode(state: State, asked: Partial<Mode>): void {
  const lacking = (["secure", "ha"] as const).find((flag) => asked[flag] && !state[flag]);
  if (!lacking) return;
  throw new SandboxError(
    `That needs a sandbox that began with --${lacking}. Run \`sandbox down\`, then \`sandbox up --${lacking}\`; ` +
      "or name another folder in PULUMI_HADOOP_SANDBOX.",
  );
}

async function startAll(services: ServiceName[], home: string, state: State, progress?: Progress): Promise<void> {
  const save = saverOf(home, state);
  await assignPorts(state);
  await save();
  await makeSharedFolders(home, state);

  const shared = sharedPreparation(state);
  const starts = new Map<ServiceName, Promise<void>>();
  for (const service of services) {
    const needs = Promise.all((RECIPES[service].needs ?? []).map((need) => starts.get(need)));
    // It may reject before the service awaits it; the failure is reported by the service that was needed.
    needs.catch(() => undefined);
    starts.set(
      service,
      track(progress, service, (report) =>
        startService({ service, sandbox: { ...shared, report }, state, save, needs }),
      ),
    );
  }
  throwFailures(await Promise.allSettled(starts.values()));
}

async function makeSharedFolders(home: string, state: State): Promise<void> {
  await claimFolder(state.dataFolder);
  for (const folder of [layoutOf(state).bin, logsFolder(state)]) {
    await mkdir(folder, { recursive: true });
    await chmod(folder, 0o755);
    if (state.dataFolder !== home) await linkTo(folder, path.join(home, path.basename(folder)));
  }
}

function sharedPreparation(state: State): Omit<Preparation, "report"> {
  const layout = layoutOf(state);
  let jdk: Promise<Jdk> | undefined;
  return {
    ...layout,
    logs: logsFolder(state),
    commandPath: [layout.bin, "/usr/local/bin", "/usr/bin", "/bin"].join(path.delimiter),
    unprivileged: unprivilegedAccount(),
    mark: { [MARK_VARIABLE]: state.id },
    jdk: () => {
      jdk ??= findJdk();
      return jdk;
    },
  };
}

/** One cause, such as a missing JDK, often fails several services: it is told once. */
function throwFailures(outcomes: PromiseSettledResult<void>[]): void {
  const failures = outcomes.flatMap((outcome): unknown[] => (outcome.status === "rejected" ? [outcome.reason] : []));
  const reasons = new Set(failures.map(reasonOf));
  if (reasons.size === 1) throw failures[0];
  if (reasons.size > 1) throw new SandboxError([...reasons].join("\n\n"));
}
