import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import { run } from "../install/programs";
import type { Preparation } from "../recipe";
import { LOOPBACK } from "../support/http";

export const STORE_PASSWORD = "sandbox";
export const KEY_ALIAS = "sandbox";

export interface Certificate {
  /** PKCS12, for servers. */
  keyStore: string;
  /** PEM, for clients. */
  ca: string;
}

export function certificateIn(folder: string): Certificate {
  return { keyStore: path.join(folder, "server.p12"), ca: path.join(folder, "ca.pem") };
}

/** For loopback, and signed by itself. */
export async function makeCertificate(sandbox: Preparation, folder: string): Promise<void> {
  const { keyStore, ca } = certificateIn(folder);
  if (existsSync(ca)) return;
  await rm(keyStore, { force: true });
  const keytool = (await sandbox.jdk()).tool("keytool");
  const store = ["-alias", KEY_ALIAS, "-keystore", keyStore, "-storepass", STORE_PASSWORD];
  const options = { purpose: "make a certificate", advice: `Check the free space in ${folder}.` };
  const subject = ["-dname", "CN=sandbox", "-ext", `san=ip:${LOOPBACK},dns:localhost`, "-validity", "3650"];
  await run(keytool, ["-genkeypair", "-keyalg", "RSA", "-keysize", "2048", ...subject, ...store], options);
  await run(keytool, ["-exportcert", "-rfc", "-file", ca, ...store], options);
}
