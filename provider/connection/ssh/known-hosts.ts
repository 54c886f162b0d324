import { createHash, createHmac } from "node:crypto";

export interface HostKeys {
  trusted: Buffer[];
  revoked: Buffer[];
}

export function keyFingerprint(key: Buffer): string {
  return `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
}

/** The algorithm that an SSH public key names at its start. */
export function keyType(key: Buffer): string {
  return key.length < 4 ? "" : key.toString("latin1", 4, 4 + key.readUInt32BE(0));
}

function matchesPattern(pattern: string, name: string): boolean {
  const [, version, salt, hash] = pattern.split("|");
  if (version === "1" && salt) {
    return createHmac("sha1", Buffer.from(salt, "base64")).update(name).digest("base64") === hash;
  }
  const source = pattern
    .replace(/[^\w*?]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${source}$`, "i").test(name);
}

/** The keys that a `known_hosts` file lists for a host, read as OpenSSH does. Certificate authorities are passed over. */
export function keysFor(knownHosts: string, host: string, port: number): HostKeys {
  const name = port === 22 ? host.toLowerCase() : `[${host.toLowerCase()}]:${port}`;
  const keys: HostKeys = { trusted: [], revoked: [] };
  for (const line of knownHosts.split("\n")) {
    const fields = line.trim().split(/\s+/);
    const marker = fields[0]?.startsWith("@") ? fields.shift() : undefined;
    const [hosts = "", , key] = fields;
    if (!key || hosts.startsWith("#")) continue;
    const patterns = hosts.split(",");
    const excluded = patterns.some((pattern) => pattern.startsWith("!") && matchesPattern(pattern.slice(1), name));
    if (excluded || !patterns.some((pattern) => matchesPattern(pattern, name))) continue;
    if (marker === "@revoked") keys.revoked.push(Buffer.from(key, "base64"));
    else if (!marker) keys.trusted.push(Buffer.from(key, "base64"));
  }
  return keys;
}
