// The Pulumi project that the command makes for one run.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HadoopError } from "../../provider/core/errors";
import { mapValues } from "../../provider/core/values";
import { CONSENT_VARIABLE } from "../../provider/core/wire";
import type { Plan } from "../../provider/hadeploy/plan/types";
import { type Entry, Recorded } from "../../provider/hadeploy/recorded";
import type { Removal } from "../../provider/hadeploy/removal";
import type { StackExport } from "../../provider/operate/deployment";
import { PACKAGE_ROOT } from "../new/own-package";
import { PROJECT } from "./backend";
import { Pulumi } from "./pulumi";
import { sealPlan } from "./sealed-plan";

const AT_ONCE = ["--yes", "--skip-preview"];

function sdkFolder(): string {
  try {
    return dirname(require.resolve("@pulumi/pulumi/package.json"));
  } catch {
    throw new HadoopError("@pulumi/pulumi is not installed beside pulumi-hadoop. Install it with npm.");
  }
}

export class Workspace {
  private readonly pulumi: Pulumi;

  /** `flags` go to each command that deploys. */
  constructor(
    private readonly folder: string,
    readonly stack: string,
    private readonly flags: string[],
  ) {
    this.pulumi = new Pulumi(folder, stack);
    mkdirSync(join(folder, "node_modules/@pulumi"), { recursive: true });
    symlinkSync(PACKAGE_ROOT, join(folder, "node_modules/pulumi-hadoop"));
    symlinkSync(sdkFolder(), join(folder, "node_modules/@pulumi/pulumi"));
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(
      join(folder, "Pulumi.yaml"),
      `name: ${PROJECT}\nruntime: { name: nodejs, options: { typescript: false } }\n`,
    );
    writeFileSync(join(folder, "index.js"), `require(${JSON.stringify(join(__dirname, "program.js"))});\n`);
  }

  /** Nothing if there is no such stack. */
  async recorded(): Promise<Recorded | undefined> {
    try {
      return new Recorded(JSON.parse(await this.pulumi.ask(["stack", "export", "--show-secrets"])));
    } catch (error) {
      if (error instanceof HadoopError && /no stack named/.test(error.message)) return undefined;
      throw error;
    }
  }

  async create(): Promise<Recorded> {
    await this.pulumi.ask(["stack", "init"]);
    return new Recorded({});
  }

  async unlock(): Promise<void> {
    await this.pulumi.ask(["cancel", "--yes"]);
  }

  /** Compares with the cluster, as HADeploy does. `untouched` stay in the stack as they are. */
  deploy(plan: Plan, untouched: Entry[], isPreview: boolean): Promise<void> {
    const command = isPreview ? ["preview"] : ["up", ...AT_ONCE];
    const flags = this.flags.filter((flag) => !isPreview || flag !== "--continue-on-error");
    const excluded = untouched.map(({ resource }) => `--exclude=${resource.urn}`);
    return this.pulumi.run(
      [...command, "--refresh", "--run-program", ...excluded, ...flags],
      sealPlan(this.folder, plan),
    );
  }

  /** A delete uses the settings that the stack has saved. */
  async saveClusters(plan: Plan, urns: string[]): Promise<void> {
    await this.pulumi.run(
      ["up", ...AT_ONCE, ...urns.map((urn) => `--target=${urn}`)],
      sealPlan(this.folder, { ...plan, parts: [] }),
    );
  }

  async destroy(recorded: Recorded, going: Entry[], { forgotten, losses }: Removal): Promise<void> {
    const urns = new Set(going.map(({ resource }) => resource.urn));
    const retained = new Set([...forgotten].map(({ resource }) => resource.urn));
    const needsEditing = recorded.entries.some(({ resource: { urn, dependencies = [], retainOnDelete = false } }) =>
      urns.has(urn) ? retainOnDelete !== retained.has(urn) : dependencies.some((other) => urns.has(other)),
    );
    if (needsEditing) await this.release(urns, retained);
    const consent = join(this.folder, "consent");
    writeFileSync(
      consent,
      going.flatMap((entry) => (losses.has(entry) && entry.holding?.state.token) || []).join("\n"),
    );
    await this.pulumi.run(["destroy", ...AT_ONCE, ...[...urns].map((urn) => `--target=${urn}`), ...this.flags], {
      [CONSENT_VARIABLE]: consent,
    });
  }

  /** Pulumi deletes nothing that another resource depends on, or that had no_remove at its last deploy. */
  private async release(urns: Set<string>, retained: Set<string>): Promise<void> {
    const state: StackExport = JSON.parse(await this.pulumi.ask(["stack", "export"]));
    const bridges = new Map<string, string[]>();
    // What depended on a deleted resource still depends on all that lay behind it.
    const bridged = (some: string[] | null | undefined): string[] => [
      ...new Set(some?.flatMap((urn) => bridges.get(urn) ?? urn)),
    ];
    for (const resource of state.deployment?.resources ?? []) {
      if (urns.has(resource.urn)) {
        bridges.set(resource.urn, bridged(resource.dependencies));
        resource.retainOnDelete = retained.has(resource.urn);
      } else {
        resource.dependencies = bridged(resource.dependencies);
        resource.propertyDependencies = mapValues(resource.propertyDependencies, bridged);
      }
    }
    await this.pulumi.ask(["stack", "import"], JSON.stringify(state));
  }
}
