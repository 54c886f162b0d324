import { z } from "zod";
import { become, hostLabel } from "../connection/access-settings";
import { hostsNamed, userBecome } from "../connection/inventory";
import type { Lifecycle, OutputSpec } from "../core/lifecycle";
import { normalPath } from "../core/posix";
import { type CommonArgs, judged, optional } from "../core/schema";
import type { Placement } from "../launch/process";

const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 3000;

/** `usualUser` says who works without `become`. */
export function placementShape(usualUser = "`false`"): {
  host: z.ZodOptional<typeof hostLabel>;
  become: z.ZodOptional<typeof become>;
} {
  return {
    host: optional(hostLabel, "One of the cluster's `hosts` or `hostGroups`.", "the `ssh` host"),
    become: optional(become, "The user who does the work, through sudo. `true` is root.", usualUser),
  };
}

/** The parts of a lifecycle that all resources on hosts share. */
export const onHosts = {
  service: "host",
  hostsOf: ({ host }, { settings }) => hostsNamed(settings, host),
} satisfies Partial<Lifecycle<CommonArgs & Placement>>;

/** A preview sees a group's members change by this. */
export const hostsOutput: OutputSpec<Placement> = {
  description: "The names of its hosts, joined with commas.",
  from: ["host"],
  derive: ({ host }, { connection }) => hostsNamed(connection.settings, host).join(","),
};

export function flawIn(path: string): string | undefined {
  if (!/^~?\/./s.test(path)) return 'must start with "/", or with "~/" for the home, and name something below';
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) return `may have ${MAX_PATH_BYTES} bytes at most`;
  const names = normalPath(path).split("/").slice(1);
  if (names.some((name) => ["", ".", ".."].includes(name))) return 'must not hold "//", "." or ".."';
  if (/[\0\p{Surrogate}]/u.test(path)) return "must be valid Unicode, without a NUL character";
  return names.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)
    ? `may have names of ${MAX_NAME_BYTES} bytes at most`
    : undefined;
}

export const hostPath = judged(z.string(), flawIn);

/** A path as scripts write it. They start in the home. */
export function spelt(path: string): string {
  return normalPath(path).replace(/^~/, ".");
}

/** A path in one spelling, which says whose home it is in: `~etl/app.conf`. */
export function pathName(path: string, placement: Placement): string {
  return normalPath(path).replace(/^~/, () => `~${userBecome(placement.become) ?? ""}`);
}

export const accountName = z
  .string()
  .regex(/^\w[\w.@-]{0,62}\$?$/, 'must be up to 64 letters, digits, ".", "_", "@" and "-"');

const MODE_HELP = 'must be an octal string, such as "0750"';
export const mode = z.string({ error: MODE_HELP }).regex(/^0?[0-7]{3,4}$/, MODE_HELP);

export const ownershipShape = {
  owner: optional(
    accountName,
    "The owner, by name or number. Only root can give something away.",
    "whoever does the work",
  ),
  group: optional(accountName, "The group, by name or number.", "the host's choice"),
};

export const oneLine = z.string().regex(/^[^\0\r\n]*$/, "must be one line");
