// A properties file names its XML by where an install script would have put it. This points it at a release instead.
import { mapValues } from "../../core/values";
import type { SourceTree } from "../../sources";
import { JOB_KINDS, type JobKind } from "../declaration";
import { substitute } from "../properties";
import type { Properties } from "../xml";

export const APPLICATION_PATH = "applicationPath";
const NAME_NODE = "${nameNode}";
const ROOT = `\${${APPLICATION_PATH}}`;
const FILE_SYSTEM = /^(\$\{nameNode\}|\w+:\/\/[^/]*)/;

/** A value read as a path, with `${nameNode}` and `${applicationPath}` left as they are. */
interface Address {
  fileSystem: string;
  path: string;
}

function addressOf(value: string, properties: Properties): Address {
  const full = substitute(value, { ...properties, nameNode: NAME_NODE, [APPLICATION_PATH]: ROOT });
  const [fileSystem = ""] = FILE_SYSTEM.exec(full) ?? [];
  const path = full.slice(fileSystem.length).replace(/\/+/g, "/").replace(/\/$/, "");
  return { fileSystem, path };
}

/** The longest end of a path that is the job's XML, or its folder, in the application. */
function split(path: string, kind: JobKind, { files }: SourceTree): { home: string; inner: string } | undefined {
  const names = path.split("/");
  const isFile = path.endsWith(".xml");
  for (let index = 0; index <= names.length; index++) {
    const inner = names.slice(index).join("/");
    const file = isFile ? inner : [inner, JOB_KINDS[kind].file].filter(Boolean).join("/");
    if (files.has(file)) return { home: names.slice(0, index).join("/"), inner };
  }
  return undefined;
}

export function inRelease(inner: string): string {
  return `${NAME_NODE}${ROOT}${inner && `/${inner}`}`;
}

/**
 * The properties with each path into the application moved to the release, or nothing if the job's XML is not in the
 * application. A path below the old home that the application does not hold is data, and stays where it was.
 */
export function relocate(properties: Properties, kind: JobKind, tree: SourceTree): Properties | undefined {
  const { pathKey } = JOB_KINDS[kind];
  const { path } = addressOf(properties[pathKey] as string, properties);
  const own = path === ROOT || path.startsWith(`${ROOT}/`);
  if (own) return { ...properties, [pathKey]: inRelease(path.slice(ROOT.length + 1)) };
  const found = split(path, kind, tree);
  if (!found) return undefined;

  const { home, inner } = found;
  const [, open] = /^\/?\$\{\s*([\w.-]+)\s*\}$/.exec(home) ?? [];
  const folders = new Set(tree.folders);
  const moved = (value: string): string => {
    const address = addressOf(value, properties);
    if (!home || !`${address.path}/`.startsWith(`${home}/`)) return value;
    const rest = address.path.slice(home.length + 1);
    if (rest && !tree.files.has(rest) && !folders.has(rest)) return address.fileSystem + address.path;
    return inRelease(rest).slice(address.fileSystem ? 0 : NAME_NODE.length) + (value.endsWith("/") ? "/" : "");
  };
  // A home that no file defines was left for the install script to supply.
  const relocated = open
    ? { ...properties, [open]: ROOT }
    : mapValues(properties, (value) => value.split(",").map(moved).join(","));
  return { ...relocated, [pathKey]: inRelease(inner) };
}
