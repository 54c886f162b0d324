import { posix } from "node:path";
import { UNKNOWN } from "../../core/values";
import type { SourceFile } from "../../sources";
import type { Site } from "../declaration";

const FILE_SYSTEM = new RegExp(`^(${UNKNOWN}|(?!file:)[a-z][\\w+.-]*:(//[^/]*)?)`, "i");

/** A path below a site's root. It need not exist. */
export interface Location {
  site: Site;
  path: string;
}

export function isKnown(text: string): boolean {
  return !text.includes(UNKNOWN);
}

export function namesFileSystem(address: string): boolean {
  return FILE_SYSTEM.test(address);
}

export function fileAt({ site, path }: Location): SourceFile | undefined {
  return site.files.get(path);
}

export function exists({ site, path }: Location): boolean {
  return !path || site.files.has(path) || site.folders.includes(path);
}

export function isMissing(location: Location): boolean {
  return location.site.complete && !exists(location);
}

export function labelOf({ site, path }: Location): string {
  return site.label(path);
}

/** A file in a folder. Several sites may share that folder. */
export function inside({ site, path }: Location, name: string, sites: readonly Site[]): Location {
  const own = { site, path: path ? `${path}/${name}` : name };
  const shared = locate(addressOf(own), sites);
  return shared && fileAt(shared) ? shared : own;
}

export function folderOf({ site, path }: Location): Location {
  return { site, path: path.slice(0, Math.max(0, path.lastIndexOf("/"))) };
}

/** The address that leads back to a location, on a file system that is not known. */
export function addressOf({ site, path }: Location): string {
  return UNKNOWN + posix.join(site.root, path);
}

/**
 * Where an HDFS address lies, if that is in one of the sites and can be known. A relative one starts at `base`; with
 * none it is in the user's home, which we do not know.
 */
export function locate(address: string, sites: readonly Site[], base?: Location): Location | undefined {
  const isRelative = !/^(\/|file:)/.test(address) && !namesFileSystem(address);
  if (!address || (isRelative && !base)) return undefined;
  const full = isRelative && base ? `${addressOf(base)}/${address}` : address;
  const absolute = posix.normalize(`${full.replace(FILE_SYSTEM, "")}/`);
  const candidates = sites
    .map((site) => ({ site, root: posix.normalize(`${site.root}/`) }))
    .filter(({ root }) => absolute.startsWith(root))
    .sort((a, b) => b.root.length - a.root.length)
    .map(({ site, root }) => ({ site, path: absolute.slice(root.length, -1) }))
    // Oozie evaluates some text twice, and expands patterns and escapes in some paths.
    .filter((location) => exists(location) || (isKnown(location.path) && !/[*?{%]/.test(location.path)));
  return (
    candidates.find(fileAt) ?? candidates.find(exists) ?? candidates.find(({ site }) => !site.complete) ?? candidates[0]
  );
}
