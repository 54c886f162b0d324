// Settings that several kinds of definition share.
import { choice, type Field, type Fields, group, joined, optional, property, required, write } from "./writing/fields";
import type { Input } from "./writing/input";
import { megabytes, minutes, time } from "./writing/quantities";
import { element, ifAny, type Xml } from "./writing/xml";

export type Scalar = string | number | boolean;
/** An entry that is `undefined` is left out. */
export type Properties = Readonly<Record<string, Scalar | undefined>>;
/** Each property with its default, or with `null` if the job must be given it. */
export type Parameters = Readonly<Record<string, Scalar | null>>;
/** Whole minutes with a unit, such as `"10m"` or `"1h30m"`, or an expression that gives minutes. */
export type Duration = string;
/** Such as `"2030-01-31T04:05Z"`, or an expression. */
export type Time = string | Date;

export interface Sla {
  /** What the other times count from. */
  nominalTime: Time;
  shouldStart?: Duration;
  shouldEnd: Duration;
  maxDuration?: Duration;
  alertEvents?: readonly ("start_miss" | "end_miss" | "duration_miss")[];
  /** Email addresses. */
  alertContact?: string | readonly string[];
  notificationMessage?: string;
  upstreamApps?: string | readonly string[];
}

/** The YARN container that starts an action. */
export interface Launcher {
  /** Such as `"2GB"`. Oozie takes no expression here, nor in `vcores`. */
  memory?: string;
  vcores?: number;
  javaOpts?: string;
  /** Such as `"A=1:B=2"`. */
  env?: string;
  queue?: string;
  sharelib?: string | readonly string[];
  viewAcl?: string;
  modifyAcl?: string;
}

export const launcher: Field = group("launcher", {
  memory: optional("memory.mb", megabytes),
  vcores: optional("vcores", (input) => String(input.integer(1))),
  javaOpts: optional("java-opts"),
  env: optional("env"),
  queue: optional("queue"),
  sharelib: optional("sharelib", joined()),
  viewAcl: optional("view-acl"),
  modifyAcl: optional("modify-acl"),
} satisfies Fields<Launcher>);

export function sla(input: Input, nominalTime?: string): Xml[] {
  if (!input.given) return [];
  const content = write(input, {
    nominalTime: required("sla:nominal-time", (given) => time(given.or(nominalTime))),
    shouldStart: optional("sla:should-start", minutes),
    shouldEnd: required("sla:should-end", minutes),
    maxDuration: optional("sla:max-duration", minutes),
    alertEvents: optional("sla:alert-events", joined(choice("start_miss", "end_miss", "duration_miss"))),
    alertContact: optional("sla:alert-contact", joined()),
    notificationMessage: optional("sla:notification-msg"),
    upstreamApps: optional("sla:upstream-apps", joined()),
  } satisfies Fields<Sla>);
  return [element("sla:info", content, { "xmlns:sla": "uri:oozie:sla:0.2" })];
}

/** A default is a job property, which Oozie does not evaluate. */
export const parameters: Field = (input) =>
  ifAny(
    "parameters",
    input.entries().map(([name, value]) => property(name.text(), value.value === null ? undefined : value.scalar())),
  );
