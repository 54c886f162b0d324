import * as pulumi from "@pulumi/pulumi";
import { mapTexts } from "../provider/core/values";
import { CLUSTER_KEY, SPARED_KEY, type Spared } from "../provider/core/wire";
import { dependenciesIn, isSecret, type Plan } from "../provider/hadeploy/plan/types";
import * as generated from "./generated";
import { OozieApplication } from "./oozie-application";

type Made = pulumi.Resource & { digest?: pulumi.Output<string> };
type Maker = new (name: string, args: object, opts: pulumi.CustomResourceOptions) => Made;

const MAKERS = { ...generated, OozieApplication } as unknown as Record<string, Maker>;

/** A cluster on which the inactive items stay, when their resources leave the stack. */
class SparingCluster extends pulumi.ProviderResource {
  constructor(name: string, settings: object, spared: Spared, opts: pulumi.ResourceOptions) {
    super(
      "pulumi-nodejs",
      name,
      { [CLUSTER_KEY]: pulumi.secret(JSON.stringify(settings)), [SPARED_KEY]: JSON.stringify(spared) },
      opts,
    );
  }
}

export function declarePlan(plan: Plan, parent?: pulumi.Resource, named: (name: string) => string = String): void {
  const stems = [...plan.parts.flatMap(({ isActive, stem }) => (isActive ? [] : stem)), ...(plan.leftovers ?? [])].map(
    (stem) => named(stem),
  );
  const spared = { stems, onHosts: plan.sparesHosts };
  const providers = new Map(
    Object.entries(plan.clusters).map(([name, settings]) => [
      name,
      new SparingCluster(named(name), settings, spared, { parent }),
    ]),
  );
  const [made, dependencies] = [new Map<string, Made[]>(), dependenciesIn(plan)];
  const guarded = <Value>(value: Value): Value =>
    mapTexts(value, (text) => (isSecret(plan, text) ? pulumi.secret(text) : text));
  for (const part of plan.parts.filter(({ isActive }) => isActive)) {
    const { own, waitsForData } = dependencies.of(part);
    const dependsOn = [...own, ...(waitsForData ? dependencies.data : [])].flatMap((stem) => made.get(stem) ?? []);
    const triggers = part.triggers.flatMap(
      (stem): unknown[] => made.get(stem)?.flatMap(({ digest }) => digest ?? []) ?? guarded(plan.digests?.[stem] ?? []),
    );
    const options = {
      parent,
      provider: providers.get(part.cluster),
      dependsOn,
      retainOnDelete: Boolean(part.noRemove || part.isRetained),
    };
    made.set(
      part.stem,
      part.declarations.map(
        ({ kind, name, args }) =>
          new (MAKERS[kind] as Maker)(
            named(name),
            { ...guarded(args), ...(triggers.length > 0 && { triggers }) },
            options,
          ),
      ),
    );
  }
}
