// What a stack holds, in the terms of a plan.
import type { Bag } from "../core/values";
import { CLUSTER_KEY, stemOf } from "../core/wire";
import {
  Deployment,
  type ExportedResource,
  type Holding,
  nameIn,
  PROVIDER_TYPE,
  revealed,
  type StackExport,
} from "../operate/deployment";
import type { Plan } from "./plan/types";

export interface Entry {
  resource: ExportedResource;
  name: string;
  stem: string;
  /** Nothing for a component. */
  holding: Holding | undefined;
}

export class Recorded {
  readonly deployment: Deployment;
  readonly entries: Entry[];
  /** By name: each cluster's URN and settings. */
  readonly clusters = new Map<string, { urn: string; settings: Bag }>();

  constructor(exported: StackExport) {
    this.deployment = new Deployment(exported);
    const resources = exported.deployment?.resources ?? [];
    this.entries = resources
      .filter(({ type }) => !type.startsWith("pulumi:"))
      .map((resource) => ({
        resource,
        name: nameIn(resource.urn),
        stem: stemOf(nameIn(resource.urn)),
        holding: this.deployment.holding(resource),
      }));
    for (const { type, urn, inputs } of resources) {
      const json = type === PROVIDER_TYPE && revealed(inputs?.[CLUSTER_KEY]);
      if (typeof json === "string") this.clusters.set(nameIn(urn), { urn, settings: JSON.parse(json) });
    }
  }

  get settings(): Record<string, Bag> {
    return Object.fromEntries([...this.clusters].map(([name, { settings }]) => [name, settings]));
  }

  /** A plan in which the inactive files have the digests that they were deployed with. */
  completing(plan: Plan): Plan {
    const wanted = new Set(plan.parts.flatMap(({ triggers }) => triggers));
    const [digests, secrets] = [{} as Record<string, string[]>, [...plan.secrets]];
    for (const { stem, holding } of this.entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const digest = wanted.has(stem) && holding?.state.derived.digest;
      if (!digest) continue;
      digests[stem] = [...(digests[stem] ?? []), digest];
      if (holding?.state.secrets.length) secrets.push(digest);
    }
    const described = new Set(plan.parts.map(({ stem }) => stem));
    return {
      ...plan,
      digests,
      secrets,
      leftovers: this.entries.map(({ stem }) => stem).filter((stem) => !described.has(stem)),
    };
  }

  /** What the plan's program does not declare. An application declares its own resources. */
  undeclared({ parts }: Plan): Entry[] {
    const declarations = parts.flatMap((part) => part.declarations);
    const names = new Set(declarations.map(({ name }) => name));
    const applications = new Set(
      declarations.filter(({ kind }) => kind === "OozieApplication").map(({ name }) => stemOf(name)),
    );
    return this.entries.filter(({ name, stem }) => !names.has(name) && !applications.has(stem));
  }

  /** What the description no longer has at all. */
  leftovers(plan: Plan): Entry[] {
    const covered = new Set(plan.parts.filter(({ isActive }) => !isActive).map(({ stem }) => stem));
    return this.undeclared(plan).filter(({ stem }) => !covered.has(stem));
  }
}
