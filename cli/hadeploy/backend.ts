import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const PROJECT = "hadeploy";

function hasOwnBackend(): boolean {
  const { PULUMI_BACKEND_URL, PULUMI_ACCESS_TOKEN, PULUMI_HOME = join(homedir(), ".pulumi") } = process.env;
  const logins = join(PULUMI_HOME, "credentials.json");
  return Boolean(
    PULUMI_BACKEND_URL ||
      PULUMI_ACCESS_TOKEN ||
      (existsSync(logins) && /"current":\s*"[^"]/.test(readFileSync(logins, "utf8"))),
  );
}

/** The variables that lead Pulumi to our local backend. None if the user has one. */
export function backendEnvironment(): Record<string, string> {
  if (hasOwnBackend()) return {};
  const folder = join(process.env.XDG_STATE_HOME || join(homedir(), ".local/state"), "pulumi-hadoop", PROJECT);
  const passphrase = join(folder, "passphrase");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const hasPassphrase = process.env.PULUMI_CONFIG_PASSPHRASE !== undefined || process.env.PULUMI_CONFIG_PASSPHRASE_FILE;
  if (!hasPassphrase && !existsSync(passphrase))
    writeFileSync(passphrase, randomBytes(24).toString("hex"), { mode: 0o600, flag: "wx" });
  // With a home of its own, since Pulumi would otherwise take this for the user's login.
  return {
    PULUMI_BACKEND_URL: pathToFileURL(folder).href,
    PULUMI_HOME: join(folder, "home"),
    ...(!hasPassphrase && { PULUMI_CONFIG_PASSPHRASE_FILE: passphrase }),
  };
}
