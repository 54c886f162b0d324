// Which parts of a description a run covers.
import { HadoopError } from "../../core/errors";
import { didYouMean } from "../../core/validate";
import type { Hosts } from "./hosts";
import type { Model } from "./schema";

const RUN_SCOPES = [
  "users",
  "files",
  "hdfs",
  "hbase",
  "hive",
  "kafka",
  "ranger",
  "elastic",
  "storm",
  "yarn",
  "systemd",
  "supervisor",
  "ansible",
  "oozie",
] as const;

export type RunScope = (typeof RUN_SCOPES)[number];

export interface ScopeOptions {
  scope?: string[];
  noScope?: string[];
}

export class Scopes {
  private readonly included: string[];
  private readonly excluded: string[];

  constructor(model: Model, hosts: Hosts, { scope = [], noScope = [] }: ScopeOptions) {
    this.included = scope.length ? scope : model.included_scopes;
    this.excluded = [...noScope, ...model.excluded_scopes];
    const attributes = [...model.folders, ...model.files, ...model.trees].map((item) => item.scope);
    const known = [
      ...new Set([...RUN_SCOPES, "all", "none", ...hosts.byName.keys(), ...hosts.groups.keys(), ...attributes]),
    ];
    const unknown = [...this.included, ...this.excluded].find((name) => !known.includes(name));
    if (unknown === undefined) return;
    throw new HadoopError(
      `There is no scope "${unknown}". ${didYouMean(unknown, known) ?? `Name a host, a group, or one of ${RUN_SCOPES.join(", ")}.`}`,
    );
  }

  /** `attribute` is the `scope` of a file on nodes. */
  has(scope: RunScope, attribute?: string): boolean {
    const names = (list: string[]): boolean => list.some((name) => [scope, attribute, "all"].includes(name));
    return !names(this.excluded) && (!this.included.length || names(this.included));
  }
}
