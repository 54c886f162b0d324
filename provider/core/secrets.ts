import { scryptSync } from "node:crypto";
import { fingerprint, type Path, valueAt } from "./values";

/** The keys of `hadoop:cluster` that hold a credential. */
export const CREDENTIAL_KEYS = [
  "password",
  "passphrase",
  "privateKey",
  "token",
  "apiKey",
  "key",
  "keytab",
  "sudoPassword",
];
export const HIDDEN = "[secret]";
/** Hiding every "1" or "on" would garble a message and tell what the value is. */
const SHORTEST_HIDDEN = 4;

function leaves(value: unknown): string[] {
  if (typeof value === "object" && value !== null) return Object.values(value).flatMap(leaves);
  return typeof value === "string" || typeof value === "number" ? [String(value)] : [];
}

/** The ways in which a server or a shell may repeat a value back to us. */
function spellings(text: string): string[] {
  const xml = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const url = new URLSearchParams({ "": text }).toString().slice(1);
  const lines = text.split("\n").map((line) => line.trim());
  return [text, ...lines, JSON.stringify(text).slice(1, -1), xml, url, url.replaceAll("+", "%20")];
}

export function secretValues(args: unknown, paths: readonly Path[]): string[] {
  return paths.flatMap((path) => leaves(valueAt(args, path)));
}

/** Stands for what a service was started with. A slow hash, because others can read it and `env` may hold a password. */
export function revisionFrom(value: unknown, name: string): string {
  return scryptSync(fingerprint(value), name, 12).toString("hex");
}

export function redact(message: string, secrets: readonly string[]): string {
  return secrets
    .flatMap(spellings)
    .filter((text) => text.length >= SHORTEST_HIDDEN)
    .sort((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replaceAll(secret, HIDDEN), message);
}
