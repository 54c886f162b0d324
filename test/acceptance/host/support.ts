import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { onTestFinished } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster } from "../../support/sandbox";

const PIECES = [
  " ",
  "'",
  '"',
  "$(touch oops)",
  "`id`",
  "$HOME",
  "\n",
  "-",
  "-rf",
  "\\",
  "\\n",
  "*",
  "?",
  "[a]",
  "%s",
  "%(here)s",
  ";",
  " #",
  "&",
  "|",
  ">",
  "~",
  "!",
  "{}",
  "\t",
  "\r",
  "é😀",
  "a",
  ":",
  "=",
];

/** Text made of what a shell, or a tool's output, could take for something else. */
export const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join(""));

export function folderOf(scratch, files) {
  const root = mkdtempSync(join(scratch.path, "tree-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** The cluster, with another login on the scratch machine. */
export function loggedInAs(user, more = {}) {
  return { hosts: { machine: { ...cluster.hosts.machine, user, ...more } } };
}

/** A resource whose commands pass through a proxy. */
export async function watched(kind) {
  const proxy = await proxied(cluster, "host");
  onTestFinished(proxy.close);
  const writtenTo = () => [...new Set(proxy.seen.filter(({ write }) => write).map(({ host }) => host))];
  return { proxy, writtenTo, driver: new Driver(kind, proxy.cluster) };
}
