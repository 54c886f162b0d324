import { scryptSync } from "node:crypto";
import { z } from "zod";
import { normalPath } from "../../core/posix";
import { judged, optional, resourceArgs } from "../../core/schema";
import { hdfsPath } from "../../hdfs/args";
import { flawIn } from "../../hdfs/paths";
import { attributeShape } from "../../hdfs/tree/args";
import { exclude, source, vars } from "../../sources/schema";

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const ID_BYTES = 8;
const RELEASES = "releases";
export const RELEASE_FOLDER = new RegExp(`/${RELEASES}/[0-9a-f]{${2 * ID_BYTES}}(?![0-9a-z])`, "g");

const relativePath = judged(z.string(), (path) =>
  /^\/|\/$/.test(path) ? 'must be relative, such as "workflows/load.xml"' : flawIn(`/release/${path}`),
);

/** What an application hands to its release. */
export const releaseShape = {
  path: hdfsPath
    .refine((path) => !/[\s,%?#"<>[\\\]^`{|}]/.test(path), "must not hold spaces or punctuation that a URI cannot")
    .describe("The application's folder on HDFS. Each release gets a folder in `releases/` below it."),
  source: optional(
    source,
    "A local folder, or a ZIP archive: local, at an http(s) address or in a Maven repository. Give this, `files` or both.",
  ),
  files: optional(
    z.record(
      relativePath,
      z.string().refine((text) => Buffer.byteLength(text) <= MAX_FILE_BYTES, "may be 16 MiB at most"),
    ),
    "Further files, as text by relative path. They win over those in `source`.",
  ),
  exclude: optional(exclude, "Globs of what to leave out. They start inside an archive's top folder."),
  vars: optional(vars, "Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix."),
  ...attributeShape,
};

export const schema = resourceArgs({
  ...releaseShape,
  releaseId: z.string().describe("The name of the release's folder. It follows from the content."),
}).describe("The files of one release of an `OozieApplication`, which declares it.");

export type Args = z.infer<typeof schema>;

/** The id is public and the content may hold secrets, so trying guesses against it must be slow. */
export function releaseIdOf(digest: string): string {
  return scryptSync(digest, "pulumi-hadoop release", ID_BYTES).toString("hex");
}

export function releasePath({ path, releaseId }: Pick<Args, "path" | "releaseId">): string {
  return `${normalPath(path)}/${RELEASES}/${releaseId}`;
}
