import { existsSync } from "node:fs";
import { expandHome, readTextFile } from "../../core/text-file";
import { type HostKeys, keyFingerprint, keysFor, keyType } from "./known-hosts";
import type { SshTarget } from "./target";

/** Decides whether a host is the one that the user means. An unknown host is refused like a changed one. */
export class HostTrust {
  private readonly keys: HostKeys;
  private readonly pinnedFingerprint: string | undefined;
  private readonly source: string;

  constructor(private readonly target: SshTarget) {
    const { host, port, knownHosts, usualKnownHosts, keyAlias, hostKey } = target;
    const words = hostKey?.trim().split(/\s+/);
    this.pinnedFingerprint = words?.find((word) => word.startsWith("SHA256:"));
    this.source = words ? "ssh.hostKey" : (knownHosts ?? usualKnownHosts[0] ?? "ssh.knownHosts");
    if (words) {
      const trusted = words.filter((word) => word.startsWith("AAAA")).map((word) => Buffer.from(word, "base64"));
      this.keys = { trusted, revoked: [] };
    } else {
      const files = knownHosts ? [knownHosts] : usualKnownHosts.filter((file) => existsSync(expandHome(file)));
      const text = files.map((file) => readTextFile(file, "ssh.knownHosts")).join("\n");
      this.keys = keyAlias ? keysFor(text, keyAlias, 22) : keysFor(text, host, port);
    }
  }

  /** The algorithms to ask for first. A host has a key of each kind, and only some may be on file. */
  algorithms(): string[] {
    const types = this.keys.trusted.map(keyType);
    return [
      ...new Set(types.flatMap((type) => (type === "ssh-rsa" ? ["rsa-sha2-512", "rsa-sha2-256", type] : [type]))),
    ];
  }

  /** Why a key is not accepted, if it is not. */
  objection(key: Buffer): string | undefined {
    const { host, port } = this.target;
    const offered = `${keyType(key)} ${keyFingerprint(key)}`;
    if (this.keys.revoked.some((revoked) => revoked.equals(key))) {
      return `its host key (${offered}) is revoked in ${this.source}. Ask the host's administrator.`;
    }
    if (this.pinnedFingerprint === keyFingerprint(key) || this.keys.trusted.some((known) => known.equals(key))) {
      return undefined;
    }
    if (this.target.hostKey || this.keys.trusted.length) {
      return `its host key (${offered}) is not the one in ${this.source}. Someone may be in between; if the key really changed, correct it there.`;
    }
    return `its host key (${offered}) is not in ${this.source}. If that is the right key, set ssh.hostKey to the fingerprint, or run: ssh-keyscan -p ${port} ${host} >> ${this.source}`;
  }
}
