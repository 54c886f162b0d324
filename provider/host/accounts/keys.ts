// A user's authorized_keys. Lines that we did not put there stay.
import { judged, text } from "../../core/schema";
import { word } from "../host";

const KEY = /(?:^|\s)(?:sk-)?(?:ssh|ecdsa)-[\w@.-]+\s+(AAAA[\w+/=]+)/;

/** As a `.pub` file is read, with whatever an editor has put around it. */
export function cleanKey(line: string): string {
  return line.replace(/^\uFEFF/, "").trim();
}

export const publicKey = judged(text, (value) => {
  const line = cleanKey(value);
  if (line.includes("PRIVATE KEY")) return "must be the public key, from the .pub file";
  if (/[\0\uFFFD]/.test(line)) return "was read in the wrong encoding: save its file as UTF-8";
  return KEY.test(line) && !/[\r\n]/.test(line)
    ? undefined
    : 'must be one line of authorized_keys, such as "ssh-ed25519 AAAA... name"';
});

export function keyIn(line: string): string | undefined {
  return KEY.exec(line)?.[1];
}

export function mergedKeys(live: string[], managed: string[], wanted: string[]): string[] {
  const ours = new Set([...managed, ...wanted.map(keyIn)]);
  return [...live.filter((line) => !ours.has(keyIn(line) ?? "")), ...wanted];
}

/** As the user, since root must not follow a link that the user has put in the home. `$entry` is its passwd entry. */
function asUser(script: string): string {
  const [ids, home] = ['"$(printf %s "$entry" | cut -d: -f3,4)"', '"$(printf %s "$entry" | cut -d: -f6)"'];
  return `chroot --userspec=${ids} --groups= / sh -c ${word(script)} sh ${home}`;
}

export const PRINT_KEYS = asUser('[ ! -f "$1/.ssh/authorized_keys" ] || cat "$1/.ssh/authorized_keys"');

export function writeKeys(lines: string[]): string {
  const write =
    'set -e; umask 077; cd "$1"; mkdir -p .ssh; cat >.ssh/authorized_keys.new; mv -f .ssh/authorized_keys.new .ssh/authorized_keys';
  return `printf %s ${word(lines.map((line) => `${line}\n`).join(""))} | ${asUser(write)}`;
}
