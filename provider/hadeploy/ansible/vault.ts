// Ansible Vault, formats 1.1 and 1.2.
import { execFileSync } from "node:child_process";
import { createDecipheriv, createHmac, pbkdf2Sync } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { HadoopError, reasonOf } from "../../core/errors";
import { decodeText, expandHome, readTextFile } from "../../core/text-file";

const HEADER = /^\$ANSIBLE_VAULT;1\.[12];AES256\b[^\n]*\n/;
const ROUNDS = 10_000;

export function isVault(text: string): boolean {
  return text.startsWith("$ANSIBLE_VAULT");
}

/** As in Ansible, a file that can be run prints the password. */
export function passwordIn(file: string, setting: string): string {
  const path = expandHome(file);
  const isScript =
    ((statSync(path, { throwIfNoEntry: false })?.mode ?? 0) & 0o111) !== 0 &&
    statSync(path).isFile() &&
    readFileSync(path).toString("latin1", 0, 2) === "#!";
  let password: string;
  try {
    password = isScript
      ? execFileSync(path, { encoding: "utf8", stdio: ["inherit", "pipe", "inherit"], timeout: 300_000 })
      : readTextFile(path, setting);
  } catch (error) {
    throw error instanceof HadoopError
      ? error
      : new HadoopError(`${setting} names a script that failed: ${reasonOf(error)}`);
  }
  if (password.trim()) return password.trim();
  throw new HadoopError(`${setting} names ${path}, which holds no password.`);
}

/** `subject` names the text in errors. */
export function decrypt(vault: string, password: string, subject: string): string {
  if (!HEADER.test(vault))
    throw new HadoopError(`${subject} is not in Ansible Vault's format 1.1 or 1.2. Encrypt it again.`);
  const fields = Buffer.from(vault.replace(HEADER, "").replace(/\s/g, ""), "hex").toString().split("\n");
  const [salt, signature, sealed] = fields.map((field) => Buffer.from(field, "hex"));
  if (!salt || !signature || !sealed?.length)
    throw new HadoopError(`${subject} is a damaged vault text. Paste all of it again.`);
  const keys = pbkdf2Sync(password, salt, ROUNDS, 80, "sha256");
  if (!createHmac("sha256", keys.subarray(32, 64)).update(sealed).digest().equals(signature)) {
    throw new HadoopError(
      `the vault password does not open ${subject}. Check the password, and that the text is whole.`,
    );
  }
  const padded = createDecipheriv("aes-256-ctr", keys.subarray(0, 32), keys.subarray(64)).update(sealed);
  const plain = padded.subarray(0, -(padded.at(-1) as number));
  return subject.startsWith("/") ? decodeText(plain, subject) : plain.toString();
}
