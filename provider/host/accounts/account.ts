// What users and groups have in common: who changes them, and their sudo rules.

import { z } from "zod";
import { Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { optional } from "../../core/schema";
import { fingerprint } from "../../core/values";
import type { Placement } from "../../launch/process";
import { accountName, oneLine, placementShape } from "../args";
import { Host, word } from "../host";

const MAX_RULES = 1000;

export const ownName = accountName
  .refine((name) => !/^\d+$/.test(name), "must not be a number")
  .refine((name) => name !== "root", "must not be root");

export const id = z.int().min(1).max(4_294_967_294);

const sudoRule = oneLine.regex(
  /^[^=#]+=.*[^\\\s]\s*$/,
  'must be a rule without its user, such as "ALL=(hdfs) NOPASSWD: ALL"',
);

export const accountShape = {
  system: optional(z.boolean(), "Whether a new account gets its number from the system's range.", "`false`"),
  sudo: optional(z.array(sudoRule).max(MAX_RULES), 'Its sudo rules, such as `"ALL=(hdfs) NOPASSWD: ALL"`.'),
  ...placementShape("`true`"),
};

export function asRoot(context: Context, { host, become = true }: Placement): Host {
  return new Host(context, { host, become });
}

/** The tools lock the account files, and give up at once if another has them. */
export function changeAccounts(host: Host, steps: string[]): Promise<unknown> {
  return host.inTurn("the accounts", () => host.change(...steps));
}

/** The fields of an entry of a system database, as one line, which is empty if there is none. */
export function printEntry(database: string, name: string): string {
  return `getent ${database} ${word(name)} || { [ $? = 2 ] || exit; echo; }`;
}

/** The sudo rules of one user, or with "%" in front of one group, in a file of their own. */
export class SudoRules {
  private readonly file: string;

  constructor(private readonly subject: string) {
    // sudo passes over a file with a dot in its name.
    this.file = `/etc/sudoers.d/pulumi-hadoop-${subject.replace(/[^\w-]/g, "_")}-${fingerprint(subject).slice(0, 6)}`;
  }

  get print(): string {
    return `[ ! -e ${this.file} ] || cat ${this.file}`;
  }

  get remove(): string {
    return `rm -f ${this.file} ${this.file}.new`;
  }

  parse(text: string): string[] {
    const start = `"${this.subject}" `;
    return text
      .split("\n")
      .filter(Boolean)
      .map((line) => (line.startsWith(start) ? line.slice(start.length) : line));
  }

  /** Before anything is changed: one bad rule would lock everyone out of sudo. */
  async check(host: Host, rules: string[]): Promise<void> {
    if (!rules.length) return;
    const script = `command -v visudo >/dev/null || { echo "visudo: not found" >&2; exit 1; }
      told=$(${this.printed(rules)} | visudo -c -f - 2>&1) || printf %s "$told"`;
    const objection = await host.ask(script);
    if (objection) throw new Refusal(`visudo rejects its sudo rules: ${objection.trim()}\nCorrect them.`);
  }

  install(rules: string[]): string {
    if (!rules.length) return this.remove;
    return `(umask 337; ${this.printed(rules)} >${this.file}.new); mv -f ${this.file}.new ${this.file}`;
  }

  private printed(rules: string[]): string {
    return `printf '%s\\n' ${rules.map((rule) => word(`"${this.subject}" ${rule}`)).join(" ")}`;
  }
}
