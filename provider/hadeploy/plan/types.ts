// What a description comes to: resources, and the clusters that they go to. A plan is plain JSON.
import type { Bag } from "../../core/values";
import type { Kind } from "../../registry";

export const MAIN_CLUSTER = "cluster";

export type Action = "deploy" | "remove" | "start" | "stop" | "status";

/** HADeploy's order, which places Ansible's playbooks among the rest. A dependency never has a later deploy. */
export const PRIORITIES = {
  users: { deploy: 2000, remove: 7000 },
  files: { deploy: 3000, remove: 4000 },
  ranger: { deploy: 3200, remove: 3700 },
  hdfs: { deploy: 3500, remove: 3500 },
  elastic: { deploy: 3700, remove: 3700 },
  hbase: { deploy: 4000, remove: 3000 },
  hive: { deploy: 4500, remove: 2500 },
  kafka: { deploy: 5000, remove: 2000 },
  systemd: { deploy: 6000, remove: 1800, start: 5000, stop: 5000, status: 5000 },
  supervisor: { deploy: 7000, remove: 1600, start: 6000, stop: 4000, status: 5000 },
  yarn: { deploy: 8000, remove: 1550, start: 6400, stop: 3600, status: 5000 },
  storm: { deploy: 8000, remove: 1500, start: 6500, stop: 3500, status: 5000 },
  oozie: { deploy: 8000, remove: 1400, start: 6600, stop: 3400, status: 5000 },
} satisfies Record<string, Partial<Record<Action, number>>>;

export type Phase = keyof typeof PRIORITIES;

export interface Declaration {
  kind: Kind | "OozieApplication";
  /** Its part's stem, and after " @" what tells it from the part's others. */
  name: string;
  args: Bag;
}

/** One item of a description. It becomes several resources where its hosts differ. */
export interface Part {
  stem: string;
  phase: Phase;
  cluster: string;
  /** False with `when: false`, and outside the run's scopes. Its objects are then left as they are. */
  isActive: boolean;
  noRemove?: boolean;
  /** It leaves the stack on `remove`, and its object stays, but nothing around it need stay for that. */
  isRetained?: boolean;
  /** It is deleted before each deploy. */
  recreate?: boolean;
  /** `start` passes over it. */
  isStopped?: boolean;
  /** Stems: what holds it, what else must be there first, and whose digests restart it. */
  inside: string[];
  after: string[];
  triggers: string[];
  /** It runs something, so it waits for all files and data. */
  isService?: boolean;
  declarations: Declaration[];
}

export interface Plan {
  /** `hadoop:cluster` values, by name. */
  clusters: Record<string, Bag>;
  /** Each after those that it depends on. */
  parts: Part[];
  /** Texts that must stay secret, wherever they stand. */
  secrets: string[];
  /** By stem: the deployed digests of inactive files, so that leaving them out restarts nothing. */
  digests?: Record<string, string[]>;
  /** Stems that the stack has and the description does not. A program that succeeds it must not delete them. */
  leftovers?: string[];
  /** What is on a host stays when the host leaves an item's scope. */
  sparesHosts?: boolean;
  /** What the description sets and we do otherwise. */
  notices: string[];
}

const SHORTEST_SEARCHED = 4;

export function isSecret({ secrets }: Pick<Plan, "secrets">, text: string): boolean {
  return (
    text !== "" &&
    secrets.some((secret) => (secret.length < SHORTEST_SEARCHED ? text === secret : text.includes(secret)))
  );
}

export interface Dependencies {
  /** What every service waits for: the files and data that nothing else waits for. */
  data: string[];
  /** Stems, without those that another of them implies. */
  of(part: Part): { own: string[]; waitsForData: boolean };
}

export function dependenciesIn({ parts }: Plan): Dependencies {
  const declared = new Map(parts.filter(({ declarations }) => declarations.length).map((part) => [part.stem, part]));
  const direct = (part: Part | undefined): string[] =>
    [...(part?.inside ?? []), ...(part?.after ?? [])].filter((stem) => declared.has(stem));
  const data = [...declared.values()].filter(({ phase }) => PRIORITIES[phase].deploy < PRIORITIES.systemd.deploy);
  const awaited = new Set(data.flatMap(direct));
  return {
    data: data.map(({ stem }) => stem).filter((stem) => !awaited.has(stem)),
    of(part) {
      const implied = new Set(direct(part).flatMap((stem) => direct(declared.get(stem))));
      return {
        own: [...new Set(direct(part))].filter((stem) => !implied.has(stem)),
        waitsForData: Boolean(part.isService),
      };
    },
  };
}
