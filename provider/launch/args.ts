import { z } from "zod";
import { become, type HostTicket, hostLabel, hostTicket } from "../connection/access-settings";
import type { Connection } from "../connection/connection";
import { hostSettings, USUAL_HOST } from "../connection/inventory";
import { optional, scalar, text } from "../core/schema";
import type { Problem } from "../core/validate";
import { mapValues, UNKNOWN } from "../core/values";

const MAX_COMMAND_LENGTH = 100_000;

const NO_NUL = "must not hold a NUL character";
export const command = text
  .max(MAX_COMMAND_LENGTH, `may be ${MAX_COMMAND_LENGTH} characters long at most: put the rest in a script`)
  .regex(/^[^\0]*$/, NO_NUL);

export const env = z.record(
  z.string().regex(/^[A-Za-z_]\w*$/, 'must be letters, digits and "_", not starting with a digit'),
  scalar.refine((value) => !String(value).includes("\0"), NO_NUL),
);

/** What every launch takes. */
export const launchShape = {
  command: command.describe("A POSIX shell command that submits the application under `name`. It need not return."),
  dir: optional(command, "Where the commands run.", "the login's home; without `ssh`, the program's folder"),
  env: optional(env, "Variables for the commands. They appear on no command line."),
  host: optional(hostLabel, "The one host of `hosts` where they run.", "the `ssh` host, else this machine"),
  become: optional(become, "The user who runs them, through sudo. `true` is root."),
  kerberos: optional(hostTicket, "A Kerberos ticket that the commands alone use.", "the host's `kerberos`"),
};

export type Launch = z.infer<z.ZodObject<typeof launchShape>>;

/** When this changes, the application restarts. */
export function launchedWith({ command: line, dir, env: variables, host, become: user }: Launch): unknown {
  return [line, dir, mapValues(variables, String), ...(host || user ? [host, user] : [])];
}

export function ticketFor({ kerberos, host = USUAL_HOST }: Launch, { settings }: Connection): HostTicket | undefined {
  return kerberos ?? hostSettings(settings, host)?.kerberos;
}

export function launchMistakes({ launch }: { launch?: Launch }, _: unknown, { settings }: Connection): Problem[] {
  const host = launch?.host;
  if (host === undefined || host === UNKNOWN || hostSettings(settings, host)) return [];
  return [{ path: ["launch", "host"], message: "must be one of the hosts in hadoop:cluster, and not a group" }];
}
