// HADeploy's `src` addresses, as our `source`.
import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { readTextFile } from "../../core/text-file";
import type { Bag } from "../../core/values";
import { walkFolder } from "../../sources/walk";
import { mistake, shownPath } from "../language/places";
import { artifactIn } from "../model/defaults";
import { undeclared } from "../model/hosts";
import { isWanted } from "../model/load";
import type { ItemOf } from "../model/schema";
import type { Planning } from "./planning";

export type Scheme = "file" | "tmpl" | "http" | "mvn" | "node";

type Login = Pick<ItemOf<"files">, "url_username" | "url_password" | "validate_certs">;

const INCLUDED = /\{%-?\s*(?:include|import|extends|from)\s+["']([^"']+)["']/g;

export function schemeOf(item: object, key: string, src: string, allowed: Scheme[]): Scheme {
  const scheme = /^(\w+):\/\/./.exec(src)?.[1]?.replace("https", "http") as Scheme;
  if (allowed.includes(scheme)) return scheme;
  throw mistake(item, key, `${key} must start with one of ${allowed.map((one) => `${one}://`).join(", ")}.`);
}

export function lookUp(
  planning: Planning,
  item: object,
  key: string,
  path: string,
  list: `${"local_files" | "local_templates" | "playbooks"}_folders`,
): string {
  const candidates = isAbsolute(path) ? [path] : planning.model[list].map((folder) => join(folder, path));
  const found = candidates.find((candidate) => existsSync(planning.literal(candidate)));
  if (found) return found.replace(/(?<=.)\/+$/, "");
  const reason = isAbsolute(path)
    ? "does not exist"
    : candidates.length
      ? `is in none of ${list}: ${planning.model[list].map(shownPath).join(", ")}`
      : `is relative, and ${list} is not set`;
  throw mistake(item, key, `${path} ${reason}.`);
}

/** Of `file://` or `tmpl://`. */
export function localPath(planning: Planning, item: object, key: string, src: string): string {
  const path = src.slice("file://".length);
  const expanded = path.includes("{{") ? planning.variables.expanded(path, undefined) : path;
  return lookUp(
    planning,
    item,
    key,
    expanded,
    src.startsWith("tmpl") ? "local_templates_folders" : "local_files_folders",
  );
}

export async function entriesOf(folder: string): Promise<{ files: string[]; folders: string[] }> {
  const found = { files: [] as string[], folders: [] as string[] };
  for await (const { path, kind } of walkFolder(folder)) found[`${kind}s`].push(path);
  return found;
}

/** The text of each template that a `src` stands for, with those that they include. */
export async function templatesOf(planning: Planning, item: object, key: string, src: string): Promise<string[]> {
  if (!src.startsWith("tmpl://")) return [];
  const path = planning.literal(localPath(planning, item, key, src));
  const files = new Set(
    statSync(path).isDirectory() ? (await entriesOf(path)).files.map((name) => join(path, name)) : [path],
  );
  const texts: string[] = [];
  for (const file of files) {
    texts.push(readTextFile(file, key));
    const included = [...(texts.at(-1) as string).matchAll(INCLUDED)].map(([, name]) =>
      join(dirname(file), name as string),
    );
    for (const other of included.filter(existsSync)) files.add(other);
  }
  return texts;
}

function mavenSource(planning: Planning, item: object, src: string): Bag {
  const found = artifactIn(src);
  if (!found)
    throw mistake(
      item,
      "src",
      "src must be mvn://repository/group/artifact/version, then perhaps /classifier/extension.",
    );
  const { group, artifact, version, classifier, extension } = found;
  const declared = planning.model.maven_repositories.filter(isWanted);
  const written = declared.findLast(({ name }) => name === found.repository);
  if (!written)
    throw undeclared(
      item,
      "src",
      "Maven repository",
      found.repository,
      declared.map(({ name }) => name),
    );
  const repository = planning.variables.expanded(written, undefined);
  const key = version === "latest" ? "latest_url" : version.includes("SNAPSHOT") ? "snapshots_url" : "releases_url";
  const { url, username, password = "", validate_certs } = repository;
  if (!(repository[key] ?? url)) throw mistake(written, "name", `the repository needs url or ${key}.`);
  if (validate_certs === false)
    planning.notice(
      written,
      "validate_certs",
      "A Maven repository's certificate is always checked. Trust its authority with NODE_EXTRA_CA_CERTS.",
    );
  return {
    maven: `${group}:${artifact}:${version}`,
    classifier,
    extension: extension === "jar" ? undefined : extension,
    repository: repository[key] ?? url,
    auth: username && { username, password: planning.secret(password) },
  };
}

/** `source`, `vars` and `render`, for any scheme but `node://`. */
export function contentOf(
  planning: Planning,
  item: object & Login,
  key: string,
  src: string,
  vars: Bag,
  isTree = false,
): Bag {
  if (src.startsWith("tmpl://")) return { source: localPath(planning, item, key, src), vars, render: "ansible" };
  // Only our own rule would take a name for a template's.
  const render = isTree || src.endsWith(".j2") ? "none" : undefined;
  if (src.startsWith("file://")) return { source: localPath(planning, item, key, src), render };
  if (src.startsWith("mvn://")) return { source: mavenSource(planning, item, src) };
  const { url_username: username, url_password: password = "", validate_certs } = item;
  const options = {
    auth: username && { username, password: planning.secret(password) },
    tls: validate_certs === false ? { verify: false } : undefined,
  };
  return { source: options.auth || options.tls ? { url: src, ...options } : src, render };
}
