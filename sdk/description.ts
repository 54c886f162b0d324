import { createHash } from "node:crypto";
import * as pulumi from "@pulumi/pulumi";
import { UNKNOWN } from "../provider/core/wire";
import type { ComponentArgs } from "../provider/hadeploy/component";
import { peek, secretPaths } from "./peek";

type Vars = pulumi.OutputInstance<Record<string, unknown>>;

export interface DescriptionArgs {
  /** The description's files, in order. A relative path starts at the program's folder. */
  src: pulumi.Input<string | pulumi.Input<string>[]>;
  /** Variables. They win over those in the files. */
  vars?: pulumi.Input<Record<string, pulumi.Input<unknown>>>;
  /** Opens `encrypted_vars`, and inventories that name no password file. */
  vaultPassword?: pulumi.Input<string>;
  /** As `--scope`. What is outside leaves the stack, and stays on the cluster. */
  scope?: string[];
  /** As `--noScope`. */
  noScope?: string[];
  /** Keep YARN services and Storm topologies running. Default: `false`, which leaves them to `pulumi-hadoop start`. */
  launch?: boolean;
  /** Take over objects that already exist. Default: `true`. */
  adopt?: boolean;
  /** Allow deleting data that this stack did not put there. Default: `false`. */
  forceDestroy?: boolean;
}

/** HADeploy's YAML descriptions, as resources of this program. */
export class Description extends pulumi.ComponentResource<{ vars: Vars }> {
  /** The final value of each variable. */
  readonly vars: Vars;

  constructor(name: string, args: DescriptionArgs, opts?: pulumi.ComponentResourceOptions) {
    super("hadoop:index:Description", name, args ?? {}, opts);
    this.vars = pulumi.output(this.getData().then(({ vars }): unknown => vars)) as Vars;
  }

  protected override async initialize(
    inputs: pulumi.Inputs,
    _opts?: pulumi.ComponentResourceOptions,
    name = "",
  ): Promise<{ vars: Vars }> {
    const { planComponent } =
      require("../provider/hadeploy/component") as typeof import("../provider/hadeploy/component");
    const { declarePlan } = require("./declare-plan") as typeof import("./declare-plan");
    const { HadoopError } = require("../provider/core/errors") as typeof import("../provider/core/errors");
    const [args, secretAt] = [(await peek(inputs)) as ComponentArgs, await secretPaths(inputs)];
    if (JSON.stringify(args).includes(UNKNOWN)) {
      void pulumi.log.warn(
        "Its arguments are not known yet, so the preview cannot show its resources, and is wrong to delete them.",
        this,
      );
      return { vars: pulumi.output((pulumi as unknown as { unknown: Record<string, unknown> }).unknown) };
    }
    const cluster = new pulumi.Config("hadoop").getObject<Record<string, unknown>>("cluster");
    const { plan, vars, secrets } = await planComponent(args, secretAt, cluster).catch((error: unknown) => {
      throw error instanceof HadoopError
        ? new pulumi.RunError(`Description "${name}" cannot be deployed:\n${error.message}`)
        : error;
    });
    for (const notice of plan.notices) void pulumi.log.warn(notice, this);
    // A name cannot be secret.
    const hidden = (text: string, secret: string): string =>
      text.replaceAll(
        secret,
        createHash("sha256")
          .update(name + secret)
          .digest("hex")
          .slice(0, 4),
      );
    declarePlan(plan, this, (own) => `${name}/${secrets.reduce(hidden, own)}`);
    this.registerOutputs();
    return { vars: secrets.length ? pulumi.secret(vars) : pulumi.output(vars) };
  }
}
