import { z } from "zod";
import { filterEntries } from "../core/values";

/** Rights such as "r-x", by whom they concern: "user:bob", "group:", "default:mask:". */
export type Acl = Record<string, string>;

const ENTRY = /^((?:default:)?(?:(?:user|group):[^:,\s]*|(?:mask|other):)):([r-][w-][x-])$/;

export const aclEntry = z
  .string()
  .regex(ENTRY, 'must be an ACL entry such as "user:bob:r-x" or "default:group:analysts:rwx"');

export function parseAcl(entries: readonly string[]): Acl {
  return Object.fromEntries(entries.map((text) => [text.slice(0, -4), text.slice(-3)]));
}

export function formatAcl(acl: Acl): string[] {
  return Object.entries(acl)
    .map(([whom, rights]) => `${whom}:${rights}`)
    .sort();
}

function isDefault(whom: string): boolean {
  return whom.startsWith("default:");
}

function isNamed(whom: string): boolean {
  return !whom.endsWith(":");
}

export function hasDefaults(acl: Acl): boolean {
  return Object.keys(acl).some(isDefault);
}

/** With such entries, the group digit of the mode stands for the mask. */
function isExtended(acl: Acl): boolean {
  return Object.keys(acl).some((whom) => !isDefault(whom) && (isNamed(whom) || whom === "mask:"));
}

function rightsIn(mode: number, shift: number): string {
  return [..."rwx"].map((letter, index) => ((mode >> shift) & (4 >> index) ? letter : "-")).join("");
}

/** The entries that a mode stands for. */
function fromMode(mode: number, extended: boolean): Acl {
  return {
    "user:": rightsIn(mode, 6),
    [extended ? "mask:" : "group:"]: rightsIn(mode, 3),
    "other:": rightsIn(mode, 0),
  };
}

/** The whole ACL of an entry. HDFS lists only what the mode does not hold. */
export function liveAcl(entries: readonly string[], mode: number): Acl {
  const listed = parseAcl(entries);
  return { ...fromMode(mode, "group:" in listed), ...listed };
}

/** The declared entries, with those that the declared mode implies. */
export function wantedAcl(entries: readonly string[], mode: number | undefined): Acl {
  const declared = parseAcl(entries);
  if (mode === undefined) return declared;
  const access = { ...fromMode(mode, false), ...fromMode(mode, isExtended(declared)), ...declared };
  const inherited = hasDefaults(declared) ? ["user:", "group:", "other:"] : [];
  return { ...Object.fromEntries(inherited.map((whom) => [`default:${whom}`, access[whom] as string])), ...access };
}

/** The live entries that count. Unnamed ones that nobody declared are HDFS's own additions. */
export function comparableAcl(live: Acl, wanted: Acl): Acl {
  return filterEntries(live, (_, whom) => isNamed(whom) || whom in wanted || (isDefault(whom) && !hasDefaults(wanted)));
}

/** The `aclspec` that gives the wanted ACL. SETACL needs the three basic entries, and works out a missing mask. */
export function aclSpec(wanted: Acl, live: Acl): string {
  const basic = filterEntries(live, (_, whom) => ["user:", "group:", "other:"].includes(whom));
  return formatAcl({ ...basic, ...wanted }).join(",");
}

/** The declared entries that say something else than the mode does. */
export function contradictions(entries: readonly string[], mode: number): string[] {
  const declared = parseAcl(entries);
  const implied = fromMode(mode, isExtended(declared));
  return formatAcl(filterEntries(declared, (rights, whom) => whom in implied && implied[whom] !== rights));
}

/** The named access entries that grant more than the mode's group digit lets through. */
export function maskedEntries(entries: readonly string[], mode: number): string[] {
  const mask = rightsIn(mode, 3);
  const exceeds = (rights: string): boolean => [...rights].some((letter, i) => letter !== "-" && mask[i] === "-");
  return formatAcl(
    filterEntries(parseAcl(entries), (rights, whom) => isNamed(whom) && !isDefault(whom) && exceeds(rights)),
  );
}
