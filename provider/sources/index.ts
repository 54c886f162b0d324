import { basename, dirname } from "node:path";
import { HadoopError } from "../core/errors";
import type { OutputSpec } from "../core/lifecycle";
import { expandHome } from "../core/text-file";
import { type Content, digestOf, fileContent, textContent } from "./content";
import { exclusionOf } from "./exclude";
import { folderLibrary, folderTree, localFile, statOf } from "./local";
import type { RemoteFile } from "./remote/store";
import { type Exclude, isUrl, type Render, type Source, type Vars } from "./schema";
import type { Templates } from "./template/render";
import type { LabelledTree, Library, LocatedFile, RawTree, Scope, SourceFile } from "./types";

export type { Content } from "./content";
export type { Exclude, MavenSource, Source, UrlSource, Vars } from "./schema";
export { exclude, source, vars } from "./schema";
export type { LabelledTree, Scope, SourceFile, SourceTree } from "./types";

const TEMPLATE_SUFFIX = /(?<=[^/])(?<!(?:^|\/)\.\.?)\.j2$/;

export interface FileArgs {
  content?: string;
  source?: Source;
  vars?: Vars;
  render?: Render;
}

export interface TreeArgs {
  source: Source;
  exclude?: Exclude;
  vars?: Vars;
  render?: Render;
}

export function localPathOf(source: Source): string | undefined {
  return typeof source === "string" && !isUrl(source) ? expandHome(source) : undefined;
}

function fetchRemote(source: Source, scope: Scope): Promise<RemoteFile> {
  const { fetchSource } = require("./remote/fetch") as typeof import("./remote/fetch");
  return fetchSource(typeof source === "string" ? { url: source } : source, scope);
}

type Rendering = Pick<FileArgs, "vars" | "render">;

function isTemplate(name: string, { vars, render = "j2" }: Rendering): boolean {
  return render === "j2" ? vars !== undefined || TEMPLATE_SUFFIX.test(name) : render === "ansible";
}

function templatesIn(library: Library, { vars, render }: Rendering, { deadline }: Scope): Templates {
  const engine = require("./template/render") as typeof import("./template/render");
  return new engine.Templates(library, vars ?? {}, deadline, render === "ansible");
}

export async function textFile(text: string): Promise<SourceFile> {
  const content = textContent(text);
  return { content, digest: await digestOf(content), size: Buffer.byteLength(text) };
}

/** A library for a template that has no folder around it. */
function alone(label: string): Library {
  return { label: () => label, find: () => undefined };
}

/** One file, from `source` or else `content`. */
export async function openFile(args: FileArgs, scope: Scope): Promise<SourceFile> {
  const { content = "", source } = args;
  const rendered = async (library: Library, name: string, template: Content | string): Promise<SourceFile> =>
    textFile(await templatesIn(library, args, scope).render(name, template));

  if (source === undefined)
    return isTemplate("", args) ? rendered(alone("content"), "content", content) : textFile(content);
  const path = localPathOf(source);
  if (path !== undefined) {
    if (!isTemplate(path, args)) return localFile(path, scope);
    return rendered(folderLibrary(dirname(path)), basename(path), fileContent(path, "source"));
  }
  const { path: cached, name, label, digest, size } = await fetchRemote(source, scope);
  const file = { content: fileContent(cached, "the download cache"), digest, size };
  return isTemplate(name, args) ? rendered(alone(label), name, file.content) : file;
}

/** The `digest` output of a file. A host's file whose digest is given may not be there yet. */
export const fileDigest: OutputSpec<FileArgs> = {
  description: "The SHA-256 of the content, in hex. List it in `triggers` to act when the file changes.",
  from: ["content", "source", "vars", "render"],
  async derive(args, scope) {
    const { source } = args;
    const isAsItLies = typeof source === "object" && "host" in source && !isTemplate(source.path, args);
    return (isAsItLies && source.sha256?.toLowerCase()) || (await openFile(args, scope)).digest;
  },
};

export async function rawTree({ source, exclude }: TreeArgs, scope: Scope): Promise<RawTree> {
  const path = localPathOf(source);
  if (path !== undefined && statOf(path).isDirectory()) return folderTree(path, exclusionOf(exclude), scope);
  const archive: LocatedFile = path === undefined ? await fetchRemote(source, scope) : { path, label: path };
  const { archiveTree } = require("./zip/tree") as typeof import("./zip/tree");
  return archiveTree(archive, exclusionOf(exclude), scope);
}

/** A folder, or a ZIP archive from anywhere. Its `*.j2` files are rendered and lose that suffix. */
export async function openTree(args: TreeArgs, scope: Scope): Promise<LabelledTree> {
  return renderTree(await rawTree(args, scope), args, scope);
}

export async function renderTree(
  { files, folders, library }: RawTree,
  rendering: Rendering,
  scope: Scope,
): Promise<LabelledTree> {
  const { render = "j2" } = rendering;
  const folderSet = new Set(folders);
  const opened = new Map<string, SourceFile>();
  let templates: Templates | undefined;
  for (const [path, file] of files) {
    const target = render === "j2" ? path.replace(TEMPLATE_SUFFIX, "") : path;
    if (opened.has(target) || folderSet.has(target)) {
      throw new HadoopError(
        `${library.label(`${target}.j2`)} would be rendered to ${target}, which the source holds too. Remove or exclude one of them.`,
      );
    }
    if (target === path && render !== "ansible") {
      opened.set(path, file);
      continue;
    }
    templates ??= templatesIn(library, rendering, scope);
    opened.set(target, await textFile(await templates.render(path, file.content)));
  }
  const label = (path: string): string =>
    library.label(!files.has(path) && files.has(`${path}.j2`) ? `${path}.j2` : path);
  return { label, files: new Map([...opened].sort(([a], [b]) => (a < b ? -1 : 1))), folders: folders.sort() };
}
