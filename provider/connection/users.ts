import { userInfo } from "node:os";
import { Unsettled } from "../core/errors";
import { milliseconds } from "../core/units";
import type { Reveal } from "./access-settings";
import type { ServiceEntry } from "./entries";
import type { Caller } from "./http-login";
import type { KerberosLogin } from "./kerberos/login";
import { DEFAULT_REQUEST_TIMEOUT } from "./rules";

/** The name that Hadoop gives a principal unless it has rules for it. */
export function shortName(principal: string): string {
  return principal.replace(/[/@].*/, "");
}

let local: string | undefined;

/** Asked once, since it may come from a directory server. A container's user may have no name at all. */
function localLogin(): string {
  try {
    local ??= userInfo().username;
  } catch {
    local = process.env.USER || String(process.getuid?.());
  }
  return local;
}

/** Who we are to each service. */
export class Users {
  private readonly logins = new Map<string, KerberosLogin>();
  /** The entries whose servers asked for Kerberos although the settings do not mention it. */
  private readonly challenged = new Set<ServiceEntry>();

  constructor(private readonly reveal: Reveal) {}

  /** The name that the settings or the environment give us, if they do. */
  chosen(entry: ServiceEntry): string | undefined {
    if (entry.user) return entry.user;
    if (this.usesKerberos(entry)) return shortName(this.login(entry).principal);
    return (entry.isBehindKnox && entry.auth?.username) || process.env.HADOOP_USER_NAME || undefined;
  }

  caller(entry: ServiceEntry): Caller {
    return { user: this.chosen(entry) ?? localLogin(), doAs: entry.doAs };
  }

  usesKerberos(entry: ServiceEntry): boolean {
    return entry.auth?.kerberos !== undefined || this.challenged.has(entry);
  }

  /** For a server that asks for Kerberos. Without settings for it, the ticket cache answers. */
  kerberos(entry: ServiceEntry): KerberosLogin {
    const login = this.login(entry);
    if (this.usesKerberos(entry)) return login;
    const assumed = this.caller(entry).user;
    this.challenged.add(entry);
    if (this.caller(entry).user === assumed) return login;
    // The step under way has worked with the wrong name.
    throw new Unsettled(
      `the server wants Kerberos, and the ticket is not ${assumed}'s. Set auth: { kerberos: {} } in hadoop:cluster.`,
    );
  }

  private login({ auth, timeout = DEFAULT_REQUEST_TIMEOUT }: ServiceEntry): KerberosLogin {
    const { KerberosLogin } = require("./kerberos/login") as typeof import("./kerberos/login");
    const settings = auth?.kerberos ?? {};
    const key = JSON.stringify(settings);
    const login = this.logins.get(key) ?? new KerberosLogin(settings, this.reveal, milliseconds(timeout));
    this.logins.set(key, login);
    return login;
  }
}
