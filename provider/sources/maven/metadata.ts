import type { Element } from "@xmldom/xmldom";
import { decodeText, MAX_TEXT_BYTES } from "../../core/text-file";
import { bytesOf } from "../content";
import { once } from "../remote/once";
import { get, shownUrl } from "../remote/request";
import type { Scope } from "../types";
import type { Repository } from "./repositories";
import { elementsAt, parseDocument, textAt, textsAt } from "./xml";

/** A version from a server becomes part of a path. */
const VERSION = /^\w[\w.+~-]*$/;

/** A small text file of a repository, if it is there. */
export function fetchText(repository: Repository, path: string, scope: Scope): Promise<string | undefined> {
  const request = { url: `${repository.url}/${path}`, access: repository.access(), limit: MAX_TEXT_BYTES };
  return get(request, scope, async ({ body }) =>
    decodeText((await bytesOf(() => body, MAX_TEXT_BYTES)) as Buffer, shownUrl(request.url)),
  );
}

/** Read once a run, so that an artifact's classifiers all come from one build. */
async function metadataIn(repository: Repository, folder: string, scope: Scope): Promise<Element | undefined> {
  const path = `${folder}/maven-metadata.xml`;
  const { headers } = repository.access();
  const label = shownUrl(`${repository.url}/${path}`);
  return once([label, headers], label, scope, async () => {
    const text = await fetchText(repository, path, scope);
    return text === undefined ? undefined : parseDocument(text, "metadata", label, "Check the repository's address");
  });
}

/** Every version that a repository lists. `<latest>` alone will not do, since Maven 3 leaves it stale. */
export async function listedVersions(repository: Repository, artifactFolder: string, scope: Scope): Promise<string[]> {
  const metadata = await metadataIn(repository, artifactFolder, scope);
  return ["versions/version", "latest", "release"]
    .flatMap((path) => textsAt(metadata, `versioning/${path}`))
    .filter((version) => VERSION.test(version));
}

/** The version in the file name of a SNAPSHOT's newest build, if the repository lists one. */
export async function snapshotBuild(
  repository: Repository,
  artifactFolder: string,
  wanted: { version: string; classifier: string | undefined; extension: string },
  scope: Scope,
): Promise<string | undefined> {
  const metadata = await metadataIn(repository, `${artifactFolder}/${wanted.version}`, scope);
  const listed = elementsAt(metadata, "versioning/snapshotVersions/snapshotVersion").filter(
    (file) => textAt(file, "extension") === wanted.extension && textAt(file, "classifier") === wanted.classifier,
  );
  const [time, number] = ["timestamp", "buildNumber"].map((name) => textAt(metadata, `versioning/snapshot/${name}`));
  const build = textAt(listed[0], "value") ?? (time && wanted.version.replace(/SNAPSHOT$/, () => `${time}-${number}`));
  return build && VERSION.test(build) ? build : undefined;
}
