import * as pulumi from "@pulumi/pulumi";
import { UNKNOWN } from "../provider/core/wire";
import type { ApplicationPlan, PlannedJob } from "../provider/oozie/application/plan";
import { type OozieApplicationArgs, OozieBundle, OozieCoordinator, OozieRelease } from "./generated";
import { type Path, peek, secretPaths } from "./peek";

/** What an `OozieWorkflow` needs to run one of the application's workflows. */
export interface OozieApplicationJob {
  appPath: string;
  properties: Record<string, string>;
}

interface Parts {
  applicationPath: pulumi.Output<string>;
  nameNode: pulumi.Output<string>;
  jobIds: pulumi.Output<Record<string, string>>;
  workflows: pulumi.Output<Record<string, OozieApplicationJob>>;
}

interface JobInputs {
  appPath: pulumi.Input<string>;
  properties: Record<string, pulumi.Input<string>>;
}

/** An output that is unknown if any part of the value is. */
function planned<Value>(value: pulumi.Input<Value>): pulumi.Output<Value> {
  const { unknown } = pulumi as unknown as { unknown: Value };
  return pulumi.output(value).apply((plain) => (JSON.stringify(plain).includes(UNKNOWN) ? unknown : (plain as Value)));
}

async function planOf(name: string, args: OozieApplicationArgs, secrets: Path[]): Promise<ApplicationPlan> {
  const { planApplication } =
    require("../provider/oozie/application/plan") as typeof import("../provider/oozie/application/plan");
  const { HadoopError } = require("../provider/core/errors") as typeof import("../provider/core/errors");
  try {
    return await planApplication((await peek(args)) as Record<string, unknown>, secrets);
  } catch (error) {
    if (!(error instanceof HadoopError)) throw error;
    throw new pulumi.RunError(`Oozie application "${name}" cannot be deployed:\n${error.message}`);
  }
}

/**
 * No value is an unknown output: one would make all of a job's properties unknown if another is secret, and the
 * preview could not list its runs. The engine reads `UNKNOWN` as such. The caller adds the dependency on the release.
 */
function inputsOf({ appPath, properties, fromCluster, secret }: PlannedJob, release: OozieRelease): JobInputs {
  const own = Object.entries(properties).map(([key, value]) => [
    key,
    secret.includes(key) ? pulumi.secret(value) : value,
  ]);
  // A value that no server tells is left out, so that Oozie names the variable if a job needs it.
  const supplied = fromCluster.map((key) => [
    key,
    peek(key === "nameNode" ? release.nameNode : release.resourceManager),
  ]);
  const isPathSecret = secret.includes("applicationPath");
  return {
    appPath: isPathSecret ? pulumi.secret(appPath) : appPath,
    properties: Object.fromEntries([...own, ...supplied]),
  };
}

/** An application's files on HDFS, a release at a time, and a coordinator for each of its properties files. */
export class OozieApplication extends pulumi.ComponentResource<Parts> {
  /** The folder of the current release, without a file system. */
  readonly applicationPath: pulumi.Output<string>;
  /** The file system, as jobs write it. */
  readonly nameNode: pulumi.Output<string>;
  /** The id of each coordinator or bundle, by the name of its properties file. */
  readonly jobIds: pulumi.Output<Record<string, string>>;
  /** For each properties file that names a workflow, the arguments that an `OozieWorkflow` runs it with. */
  readonly workflows: pulumi.Output<Record<string, OozieApplicationJob>>;

  constructor(name: string, args: OozieApplicationArgs, opts?: pulumi.ComponentResourceOptions) {
    super("hadoop:index:OozieApplication", name, args ?? {}, opts);
    const parts = this.getData();
    this.applicationPath = pulumi.output(parts.then((all) => all.applicationPath));
    this.nameNode = pulumi.output(parts.then((all) => all.nameNode));
    this.jobIds = pulumi.output(parts.then((all) => all.jobIds));
    this.workflows = pulumi.output(parts.then((all) => all.workflows));
  }

  /** Pulumi waits for this before it works out what a `dependsOn` on the application stands for. */
  protected override async initialize(
    inputs: pulumi.Inputs,
    opts: pulumi.ComponentResourceOptions = {},
    name = "",
  ): Promise<Parts> {
    const args = inputs as OozieApplicationArgs;
    // The source may be built by a resource that the application depends on.
    await peek(this.urn);
    const secrets = await secretPaths(args);
    const { releaseId, root, jobs, warnings } = await planOf(name, args, secrets);
    for (const warning of warnings) void pulumi.log.warn(warning, this);
    if (!jobs) void pulumi.log.warn("Its source is not known yet, so the preview is wrong to delete its jobs.", this);

    const { properties, state, validate: _, ...content } = args;
    const { adopt, timeout } = args;
    const dependsOn = pulumi.all([opts.dependsOn ?? [], properties]).apply(() => opts.dependsOn ?? []);
    // Every upgrade deletes a release. A protected application's jobs keep it from being destroyed.
    const release = new OozieRelease(
      name,
      { ...content, releaseId },
      { parent: this, protect: false, dependsOn: dependsOn as pulumi.Input<pulumi.Resource[]> },
    );

    const jobIds: [string, pulumi.Output<string>][] = [];
    const workflows: [string, JobInputs][] = [];
    for (const job of jobs ?? []) {
      // All were checked together above, with the places in their properties files.
      const common = { ...inputsOf(job, release), state, adopt, timeout, validate: false };
      const [child, options] = [`${name}-${job.name}`, { parent: this, dependsOn: release }];
      if (job.kind === "workflow") workflows.push([job.name, inputsOf(job, release)]);
      else if (job.kind === "bundle") jobIds.push([job.name, new OozieBundle(child, common, options).jobId]);
      else {
        const sharedName = job.sharedName || undefined;
        jobIds.push([job.name, new OozieCoordinator(child, { ...common, sharedName }, options).jobId]);
      }
    }
    const onceUploaded = <Value>(value: pulumi.Input<Value>): pulumi.Output<Value> =>
      planned(pulumi.all([value, release.urn]).apply(([plain]) => plain as Value));
    const parts = {
      applicationPath: onceUploaded(secrets.some(([key]) => key === "path") ? pulumi.secret(root) : root),
      nameNode: release.nameNode,
      jobIds: planned<unknown>(jobs ? Object.fromEntries(jobIds) : UNKNOWN),
      workflows: onceUploaded<unknown>(jobs ? Object.fromEntries(workflows) : UNKNOWN),
    } as Parts;
    this.registerOutputs({ applicationPath: parts.applicationPath, jobIds: parts.jobIds });
    return parts;
  }
}
