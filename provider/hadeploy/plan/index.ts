// From a model to a plan.
import { explain, problemsIn } from "../../core/validate";
import { type Bag, fingerprint } from "../../core/values";
import { lifecycleOf } from "../../registry";
import { Mistake, placed, placeOf } from "../language/places";
import { isWanted } from "../model/load";
import type { Scopes } from "../model/scopes";
import { planAccounts } from "./accounts";
import { Clusters } from "./clusters";
import { planElasticsearch } from "./elasticsearch";
import { planFiles } from "./files";
import { planHbase } from "./hbase";
import { planHive } from "./hive";
import { planKafka } from "./kafka";
import { planOozie } from "./oozie";
import type { Draft, Outline, Planning } from "./planning";
import { planRanger } from "./ranger";
import { planServices } from "./services";
import { planSupervisors } from "./supervisors";
import { type Declaration, MAIN_CLUSTER, type Part, type Plan, PRIORITIES } from "./types";
import { unusedSettings } from "./unused";

const PLANNERS = [
  planAccounts,
  planFiles,
  planRanger,
  planElasticsearch,
  planHbase,
  planHive,
  planKafka,
  planServices,
  planSupervisors,
  planOozie,
];

export interface PlanOptions {
  /** Lies under the description's own `cluster`. */
  cluster?: Bag;
  /** The clusters that the stack has. */
  deployed?: Record<string, Bag>;
  /** Leaves out what HADeploy would deploy after this priority. */
  until?: number;
  /** Only which parts there are, and where: no source is read. */
  isOutline?: boolean;
  /** For `convert`, whose marked values are no valid arguments, and name no host. */
  isProbe?: boolean;
  adopt?: boolean;
  forceDestroy?: boolean;
}

function declarationOf(
  { stem, item }: Outline,
  { kind, tag, args: given }: Draft,
  { adopt = true, forceDestroy, isProbe }: PlanOptions,
): Declaration {
  const args = JSON.parse(
    JSON.stringify({ ...given, adopt: adopt || undefined, forceDestroy: forceDestroy || undefined }),
  );
  const lifecycle = kind === "OozieApplication" ? undefined : lifecycleOf(kind);
  const [problem] = lifecycle && !isProbe ? problemsIn(lifecycle.schema, args) : [];
  if (problem) throw new Mistake(placeOf(item, problem.path[0]), `${stem}: ${explain(problem, args, "all")}`);
  // What a host's variable or a secret comes to is part of the name too, or a new value would delete the old object.
  const tags = [tag, stem.includes("{{") && lifecycle && fingerprint(lifecycle.name(args)).slice(0, 8)]
    .filter(Boolean)
    .join(" ");
  const safe = tags.replace(/\*|::|:$|\p{Cc}/gu, (found) => encodeURIComponent(found).replace("*", "%2A"));
  return { kind, name: safe ? `${stem} @${safe}` : stem, args };
}

/** Of two items for one object the later holds, as it would in HADeploy. */
function distinct(outlines: Outline[]): Outline[] {
  const byStem = new Map<string, Outline>();
  for (const outline of outlines)
    if (isWanted(outline.item) || !byStem.has(outline.stem)) byStem.set(outline.stem, outline);
  return [...byStem.values()];
}

/** A policy may be what lets us work on the service's objects. */
function policiesByPhase(outlines: Outline[]): (phase: string) => string[] {
  const policies = outlines.filter(({ phase }) => phase === "ranger").map(({ stem }) => stem);
  const byPhase = new Map(
    ["hdfs", "hbase", "hive", "kafka"].map((phase) => [phase, policies.filter((stem) => stem.startsWith(`${phase} `))]),
  );
  return (phase) => byPhase.get(phase) ?? [];
}

function inDependencyOrder(parts: Part[]): Part[] {
  const [byStem, ordered] = [new Map(parts.map((part) => [part.stem, part])), new Set<Part>()];
  const visit = (part: Part | undefined): void => {
    if (!part || !byStem.delete(part.stem)) return;
    for (const stem of [...part.inside, ...part.after, ...part.triggers]) visit(byStem.get(stem));
    ordered.add(part);
  };
  parts.toSorted((a, b) => PRIORITIES[a.phase].deploy - PRIORITIES[b.phase].deploy).forEach(visit);
  return [...ordered];
}

export async function makePlan(planning: Planning, scopes: Scopes, options: PlanOptions): Promise<Plan> {
  const clusters = options.isProbe ? undefined : new Clusters(planning, options.cluster ?? {}, options.deployed ?? {});
  const outlines = distinct(PLANNERS.flatMap((planner) => planner(planning)));
  const policies = policiesByPhase(outlines);
  const parts: Part[] = [];
  for (const outline of outlines) {
    const { item, attribute, declare, ...known } = outline;
    const isActive =
      isWanted(item) &&
      scopes.has(outline.phase, attribute) &&
      PRIORITIES[outline.phase].deploy <= (options.until ?? Infinity);
    const drafts =
      isActive && !options.isOutline
        ? await declare().catch((error) => Promise.reject(placed(error, placeOf(item))))
        : [];
    parts.push({
      cluster: MAIN_CLUSTER,
      noRemove: item.no_remove,
      inside: [],
      triggers: [],
      ...known,
      after: [...(known.after ?? []), ...policies(outline.phase)],
      isActive,
      declarations: drafts
        .map((draft) => declarationOf(outline, draft, options))
        .sort((a, b) => (a.name < b.name ? -1 : 1)),
    });
  }
  const active = parts.filter(({ isActive }) => isActive);
  const needed = new Set(
    active.flatMap(({ phase, cluster }) => (phase === "oozie" ? [phase, "hdfs"] : [phase, cluster])),
  );
  return {
    clusters: (await clusters?.settings(needed)) ?? {},
    parts: inDependencyOrder(parts),
    secrets: [...planning.secrets].filter(Boolean),
    notices: [...unusedSettings(planning.model), ...planning.notices],
  };
}
