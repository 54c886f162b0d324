// What `pulumi stack export --show-secrets` says about a stack's jobs and services.
import { Connection } from "../connection/connection";
import { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import type { Context, Lifecycle } from "../core/lifecycle";
import { type Mark, markFor } from "../core/marks";
import { DEFAULT_TIMEOUT } from "../core/schema";
import { CREDENTIAL_KEYS, redact, secretValues } from "../core/secrets";
import { type Deployed, decodeState } from "../core/state";
import { type Bag, isBag, mapValues, type Path, valueAt } from "../core/values";
import { CLUSTER_KEY, ENVELOPE_KEY, typeToken } from "../core/wire";
import { type Kind, lifecycleOf } from "../registry";

export const PROVIDER_TYPE = "pulumi:providers:pulumi-nodejs";
const SIGNATURE_KEY = "4dabf18193072939515e22adb298388d";
const SECRET_SIGNATURE = "1b47061264138c4ac30d75fd1eb44270";

export const PROCESS_KINDS = {
  topology: "StormTopology",
  unit: "SystemdUnit",
  supervisor: "Supervisor",
  program: "SupervisorProgram",
  group: "SupervisorGroup",
} as const;

const SUBJECT_KINDS = {
  coordinator: "OozieCoordinator",
  bundle: "OozieBundle",
  workflow: "OozieWorkflow",
  service: "YarnService",
  ...PROCESS_KINDS,
} as const;

export type SubjectKind = keyof typeof SUBJECT_KINDS;

export interface ExportedResource {
  urn: string;
  type: string;
  id?: string;
  parent?: string;
  provider?: string;
  inputs?: Bag;
  outputs?: Bag;
  dependencies?: string[];
  propertyDependencies?: Record<string, string[] | null>;
  retainOnDelete?: boolean;
  /** It has been replaced, and only awaits its delete. */
  delete?: boolean;
}

export interface StackExport {
  deployment?: { resources?: ExportedResource[]; pending_operations?: { resource: { urn: string } }[] };
}

export interface Holding {
  lifecycle: Lifecycle;
  state: Deployed;
  connection: Connection;
}

/** A resource that runs something. */
export interface Subject extends Omit<Holding, "lifecycle"> {
  name: string;
  kind: SubjectKind;
  /** The components around it. */
  groups: string[];
  /** Pulumi is at work on it, or was killed while it was. */
  busy: boolean;
}

export function isProcess({ kind }: Subject): boolean {
  return Object.hasOwn(PROCESS_KINDS, kind);
}

export function nameIn(urn: string): string {
  return markFor(urn, "").resource;
}

function isSecret(value: unknown): value is { plaintext: string } {
  return isBag(value) && value[SIGNATURE_KEY] === SECRET_SIGNATURE;
}

export function revealed(value: unknown): unknown {
  if (isSecret(value)) return revealed(JSON.parse(value.plaintext));
  if (Array.isArray(value)) return value.map(revealed);
  return isBag(value) ? mapValues(value, revealed) : value;
}

/** The credentials that settings spell out, used or not. Those in files and variables are known once they are read. */
function credentialsIn(settings: unknown): string[] {
  return Object.entries(isBag(settings) || Array.isArray(settings) ? settings : {}).flatMap(([key, value]) =>
    CREDENTIAL_KEYS.includes(key) && typeof value === "string" ? [value] : credentialsIn(value),
  );
}

function parsedIfJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

export class Deployment {
  readonly subjects: Subject[] = [];
  /** By the reference that resources hold to their provider. */
  private readonly providers = new Map<string, Connection>();
  private readonly stored = new Set<string>();

  constructor({ deployment = {} }: StackExport) {
    const resources = deployment.resources ?? [];
    const busy = new Set(deployment.pending_operations?.map(({ resource }) => resource.urn));
    const byUrn = new Map(resources.map((resource) => [resource.urn, resource]));
    for (const resource of resources) if (resource.type === PROVIDER_TYPE) this.addProvider(resource);

    for (const resource of resources.filter(({ type }) => type.startsWith(typeToken("")))) {
      const outputs = revealed(resource.outputs ?? {}) as Bag;
      const paths = (valueAt(outputs, [ENVELOPE_KEY, "secrets"]) ?? []) as Path[];
      for (const secret of secretValues(outputs, paths)) this.stored.add(secret);
      const found = Object.entries(SUBJECT_KINDS).find(([, name]) => typeToken(name) === resource.type);
      if (!found || resource.delete) continue;
      const groups: string[] = [];
      // The outermost parent is the stack itself.
      for (let up = byUrn.get(resource.parent ?? ""); up?.parent; up = byUrn.get(up.parent))
        groups.push(nameIn(up.urn));
      const connection = this.providers.get(resource.provider ?? "");
      if (!connection) throw new HadoopError(`The stack has no provider for ${resource.urn}. Run pulumi state repair.`);
      this.subjects.push({
        name: nameIn(resource.urn),
        kind: found[0] as SubjectKind,
        groups,
        state: decodeState(lifecycleOf(found[1] as Kind), outputs),
        connection,
        busy: busy.has(resource.urn),
      });
    }
    this.subjects.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  }

  /** Any resource of ours. */
  holding({ type, outputs = {}, provider = "" }: ExportedResource): Holding | undefined {
    const connection = this.providers.get(provider);
    if (!connection || !type.startsWith(typeToken(""))) return undefined;
    const lifecycle = lifecycleOf(type.slice(typeToken("").length) as Kind);
    return { lifecycle, state: decodeState(lifecycle, revealed(outputs) as Bag), connection };
  }

  get connections(): Connection[] {
    return [...this.providers.values()];
  }

  /** Those of the whole stack, since a value that is secret in one resource may be repeated by any job. */
  get secrets(): string[] {
    return [...this.stored, ...this.connections.flatMap((connection) => [...connection.revealedCredentials])];
  }

  clean(text: string): string {
    return redact(text, this.secrets);
  }

  /** The reason for a failure, with the advice that fits a command in place of a resource. */
  explain(error: unknown): string {
    const reason = error instanceof HadoopError || !(error instanceof Error) ? reasonOf(error) : `${error.stack}`;
    return this.clean(reason).replace("raise the resource's timeout", "raise --timeout");
  }

  /** A provider's inputs are its configuration as the last `up` had it, which `refresh` and `destroy` use too. */
  private addProvider({ urn, id, inputs = {} }: ExportedResource): void {
    const { [CLUSTER_KEY]: stored, ...others } = inputs;
    const cluster = revealed(stored);
    const json = cluster === undefined || typeof cluster === "string" ? cluster : JSON.stringify(cluster);
    this.providers.set(`${urn}::${id}`, new Connection(json));
    const config = secretValues(revealed(Object.values(others).filter(isSecret)), [[]]);
    for (const secret of [...credentialsIn(parsedIfJson(json)), ...config]) this.stored.add(secret);
  }
}

export function deadlineFor({ state }: Subject, timeout: string | undefined): Deadline {
  return new Deadline(timeout ?? state.args.timeout ?? DEFAULT_TIMEOUT);
}

/** What the resource's lifecycle would work with. Nothing is written back to the stack. */
export function contextOf<Memo>({ state, connection }: Omit<Holding, "lifecycle">, deadline: Deadline): Context<Memo> {
  const memo = structuredClone(state.memo) as Partial<Memo>;
  return {
    connection,
    deadline,
    mark: markFor(state.urn, state.token),
    memo,
    derived: state.derived,
    warn: () => {},
    declared: () => [],
    keep: connection.keep.bind(connection),
  };
}

/** Whether a job bears this resource's mark. With another or none, it must be the very job that `up` recorded. */
export function owns({ state }: Subject, mark: Mark | undefined, isRecorded: boolean): boolean {
  return mark?.token === state.token || (isRecorded && (!mark || mark.token === state.bears));
}
