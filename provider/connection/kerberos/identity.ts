// Who logs in, and with what. Found without a request, since resources must know their user's name from the start.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { HadoopError, listed } from "../../core/errors";
import { expandHome, readTextFile } from "../../core/text-file";
import type { KerberosSettings, Reveal } from "../access-settings";
import { principalsIn, readKerberosFile, ticketIn } from "./files";

const KLIST_PATIENCE = 10_000;
export const GET_A_TICKET = "Run kinit, or set auth.kerberos.keytab in hadoop:cluster";

export interface Identity {
  principal: string;
  /** The keytab's bytes, in Base64. */
  keytab?: string;
  /** Without a keytab: a ticket cache that is a file, or else the name of one that the system keeps. */
  cacheFile?: string;
  cacheName?: string;
  config?: string;
}

function isMeant(principal: string, wanted: string | undefined): boolean {
  return wanted === undefined || principal === wanted || principal.replace(/@[^@]*$/, "") === wanted;
}

function fromKeytab({ principal: wanted }: KerberosSettings, bytes: Buffer): Identity {
  const names = principalsIn(bytes);
  if (!names?.length) {
    throw new HadoopError("auth.kerberos.keytab is not a keytab. Give { file: path }, or the file's bytes in Base64.");
  }
  const principal = names.find((name) => isMeant(name, wanted));
  if (principal) return { principal, keytab: bytes.toString("base64") };
  throw new HadoopError(
    `the keytab has no key for ${wanted}, only for ${listed(names)}. Correct auth.kerberos.principal.`,
  );
}

/** What klist says of a cache, or of the system's default one. Nothing where it is not installed. */
function askKlist(cache: string | undefined, config: string | undefined): { name?: string; principal?: string } {
  const env = {
    ...process.env,
    LC_ALL: "C",
    ...(cache && { KRB5CCNAME: cache }),
    ...(config && { KRB5_CONFIG: config }),
  };
  const { stdout } = spawnSync("klist", { env, encoding: "utf8", timeout: KLIST_PATIENCE });
  return { name: /cache: (.+)/.exec(stdout ?? "")?.[1], principal: /rincipal: (\S+)/.exec(stdout ?? "")?.[1] };
}

function fromCache({ principal: wanted, cache }: KerberosSettings, config: string | undefined): Identity {
  const name = cache ?? (process.env.KRB5CCNAME || askKlist(undefined, config).name) ?? `/tmp/krb5cc_${userInfo().uid}`;
  const cacheFile = /^(?!FILE:)[A-Z]+:/.test(name) ? undefined : expandHome(name.replace(/^FILE:/, ""));
  const ticket =
    cacheFile && existsSync(cacheFile) ? ticketIn(readKerberosFile(cacheFile, "the ticket cache")) : undefined;
  const principal = cacheFile ? ticket?.principal : askKlist(name, config).principal;
  if (!principal) throw new HadoopError(`there is no Kerberos ticket in ${name}. ${GET_A_TICKET}.`);
  if (ticket && ticket.end < Date.now()) {
    throw new HadoopError(
      `the Kerberos ticket in ${name} expired at ${new Date(ticket.end).toISOString()}. ${GET_A_TICKET}.`,
    );
  }
  if (isMeant(principal, wanted)) return cacheFile ? { principal, cacheFile } : { principal, cacheName: name };
  throw new HadoopError(`the Kerberos ticket in ${name} is for ${principal}, not ${wanted}. ${GET_A_TICKET}.`);
}

export function identityOf(settings: KerberosSettings, reveal: Reveal): Identity {
  const { keytab } = settings;
  const config = settings.config && expandHome(settings.config);
  // Kerberos itself would pass over a file that is missing.
  if (config) readTextFile(config, "auth.kerberos.config");
  if (!keytab) return { ...fromCache(settings, config), config };
  const setting = "auth.kerberos.keytab";
  const bytes =
    typeof keytab === "object" && "file" in keytab
      ? readKerberosFile(keytab.file, setting)
      : Buffer.from(reveal(keytab, setting), "base64");
  return { ...fromKeytab(settings, bytes), config };
}
