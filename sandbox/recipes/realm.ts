// What the servers of a secure sandbox must know of its Kerberos realm.
import path from "node:path";
import type { Layout } from "../recipe";
import type { Settings } from "../support/text";
import { type Certificate, certificateIn } from "./certificate";

export const REALM = "SANDBOX.TEST";
/** Principals name hosts, not addresses. */
export const REALM_HOST = "localhost";
export const KERBERIZED = ["HTTP", "hdfs", "yarn", "oozie", "hbase", "hive", "kafka", "knox"] as const;

type Kerberized = (typeof KERBERIZED)[number];

export interface Realm extends Certificate {
  config: string;
  /** The keys of every server. */
  serviceKeytab: string;
  keytab(user: string): string;
}

export function realmOf(sandbox: Layout): Realm {
  const folder = sandbox.folder("kdc");
  return {
    ...certificateIn(folder),
    config: path.join(folder, "krb5.conf"),
    serviceKeytab: path.join(folder, "services.keytab"),
    keytab: (user) => path.join(folder, "users", `${user}.keytab`),
  };
}

export function principalOf(user: string): string {
  return `${user}@${REALM}`;
}

export function servicePrincipal(service: Kerberized): string {
  return principalOf(`${service}/${REALM_HOST}`);
}

/** Every server acts as the user who runs the sandbox, as it does without Kerberos. */
export function nameRules(sandbox: Layout): string {
  return `RULE:[2:$1](.*)s/.+/${sandbox.user}/\nDEFAULT`;
}

export function loginSettings(sandbox: Layout, service: Kerberized, principalKey: string, keytabKey: string): Settings {
  return { [principalKey]: servicePrincipal(service), [keytabKey]: realmOf(sandbox).serviceKeytab };
}

export function jaasLogin(sandbox: Layout, service: Kerberized): string {
  const options = `keyTab="${realmOf(sandbox).serviceKeytab}" principal="${servicePrincipal(service)}"`;
  return `com.sun.security.auth.module.Krb5LoginModule required useKeyTab=true storeKey=true ${options};`;
}

/** The system properties of every JVM. */
export function realmProperties(sandbox: Layout): Settings {
  return sandbox.secure ? { "java.security.krb5.conf": realmOf(sandbox).config } : {};
}
