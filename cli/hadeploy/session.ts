// One run of an action: its description, its stack, and the playbooks between its steps.

import { join } from "node:path";
import { runStep, type Step, stepsOf } from "../../provider/hadeploy/ansible/playbooks";
import type { LoadedDescription } from "../../provider/hadeploy/description";
import type { PlanOptions } from "../../provider/hadeploy/plan";
import type { Plan } from "../../provider/hadeploy/plan/types";
import type { Recorded } from "../../provider/hadeploy/recorded";
import { stackNameOf } from "./opening";
import type { HadeployOptions } from "./options";
import { Workspace } from "./workspace";

export class Session {
  private readonly told = new Set<string>();
  private opened: Workspace | undefined;

  constructor(
    readonly description: LoadedDescription,
    readonly options: HadeployOptions,
    private readonly folder: string,
  ) {}

  get workspace(): Workspace {
    const { v, vv, vvv } = this.options;
    const flags = [
      ...(v || vv || vvv ? ["--diff"] : []),
      ...(this.description.model.exit_on_fail ? [] : ["--continue-on-error"]),
    ];
    this.opened ??= new Workspace(this.folder, stackNameOf(this.options, this.description), flags);
    return this.opened;
  }

  /** Once, however often it comes up. */
  notice(text: string): void {
    if (!this.told.has(text)) console.error(`note: ${text}`);
    this.told.add(text);
  }

  async plan(recorded: Recorded | undefined, options: PlanOptions = {}): Promise<Plan> {
    const plan = await this.description.plan({ ...options, deployed: recorded?.settings });
    for (const notice of plan.notices) this.notice(notice);
    return { ...(recorded?.completing(plan) ?? plan), sparesHosts: true };
  }

  /** Runs the action's playbooks in order. `work` gets the priorities before each, and those after the last. */
  async inStages(action: string, work: (from: number, until: number) => Promise<void>): Promise<void> {
    let from = -Infinity;
    for (const step of stepsOf(this.description, action)) {
      if (step.priority > from) await work(from, step.priority);
      await this.play(step);
      from = step.priority;
    }
    await work(from, Infinity);
  }

  private play(step: Step): Promise<void> {
    const { v, vv, vvv, askVaultPassword, vaultPasswordFile } = this.options;
    const flags = vvv ? ["-vvv"] : vv ? ["-vv"] : v ? ["-v"] : [];
    return runStep(this.description, step, {
      folder: join(this.folder, "ansible"),
      hasVault: Boolean(askVaultPassword || vaultPasswordFile),
      flags,
    });
  }
}
