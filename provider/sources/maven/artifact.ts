import { posix } from "node:path";
import { HadoopError, listed } from "../../core/errors";
import { download, revalidate } from "../remote/download";
import { shownUrl } from "../remote/request";
import { findByReceipt, type RemoteFile, type Stored, saveReceipt } from "../remote/store";
import type { MavenSource } from "../schema";
import type { Scope } from "../types";
import { verify } from "./checksum";
import { listedVersions, snapshotBuild } from "./metadata";
import { type Repository, repositoriesFor } from "./repositories";
import { baseVersion, compareVersions, isSnapshot } from "./versions";

interface Artifact {
  /** The path of the folder that holds its versions. */
  folder: string;
  classifier: string | undefined;
  extension: string;
}

/** A version as it stands in a file's name, and where to ask for it. */
interface Candidate {
  repository: Repository;
  version: string;
}

const serves = ({ repository, version }: Candidate): boolean =>
  isSnapshot(version) ? repository.snapshots : repository.releases;
const isFixed = (version: string): boolean => !version.endsWith("-SNAPSHOT");
const newestFirst = (a: Candidate, b: Candidate): number => compareVersions(b.version, a.version);

function pathOf({ folder, classifier, extension }: Artifact, version: string): string {
  const name = [posix.basename(folder), version, classifier].filter(Boolean).join("-");
  return `${folder}/${baseVersion(version)}/${name}.${extension}`;
}

async function highestVersion(artifact: Artifact, repositories: Repository[], scope: Scope): Promise<Candidate[]> {
  const all: Candidate[] = [];
  for (const repository of repositories) {
    if (repository.lastResort && all.length) break;
    const versions = await listedVersions(repository, artifact.folder, scope);
    all.push(...versions.map((version) => ({ repository, version })).filter(serves));
  }
  const highest = all.sort(newestFirst)[0]?.version;
  return all.filter(({ version }) => version === highest);
}

async function newestBuilds(artifact: Artifact, candidates: Candidate[], scope: Scope): Promise<Candidate[]> {
  const builds: Candidate[] = [];
  for (const { repository, version } of candidates) {
    const build = isFixed(version)
      ? version
      : await snapshotBuild(repository, artifact.folder, { ...artifact, version }, scope);
    builds.push({ repository, version: build ?? version });
  }
  return builds.sort(newestFirst);
}

async function firstAvailable(artifact: Artifact, builds: Candidate[], scope: Scope): Promise<RemoteFile | undefined> {
  const places = builds
    .map(({ repository, version }) => ({ repository, path: pathOf(artifact, version), fixed: isFixed(version) }))
    .map((place) => ({ ...place, url: `${place.repository.url}/${place.path}` }))
    .filter(({ url }, index, all) => all.findIndex((other) => other.url === url) === index);
  const named = (stored: Stored, url: string): RemoteFile => ({
    ...stored,
    label: shownUrl(url),
    name: posix.basename(url),
  });

  // An older build in the cache must not hide a newer one in another repository.
  for (const { url } of places.filter(({ path, fixed }) => fixed && path === places[0]?.path)) {
    const cached = await findByReceipt({ verified: url }, scope);
    if (cached) return named(cached, url);
  }
  for (const { repository, path, url, fixed } of places) {
    const stored = await (fixed ? download : revalidate)(url, repository.access(), scope);
    if (!stored) continue;
    await verify(repository, path, stored, scope);
    if (fixed) await saveReceipt({ verified: url }, { digest: stored.digest });
    return named(stored, url);
  }
  return undefined;
}

/** Resolves Maven coordinates to one file, and brings it into the cache with its checksum verified. */
export async function fetchArtifact(source: MavenSource, scope: Scope): Promise<RemoteFile> {
  const [group, name, version] = source.maven.split(":") as [string, string, string];
  const { classifier, extension = "jar" } = source;
  const artifact = { folder: `${group.replaceAll(".", "/")}/${name}`, classifier, extension };
  const repositories = await repositoriesFor(source, scope);
  const isLatest = version === "latest" || version === "LATEST";
  const candidates = isLatest
    ? await highestVersion(artifact, repositories, scope)
    : repositories.map((repository) => ({ repository, version })).filter(serves);
  if (!isLatest && !candidates.length) {
    throw new HadoopError(
      `${source.maven} has no repository: none has ${isSnapshot(version) ? "snapshots" : "releases"} enabled. Name one in source.repository or settings.xml.`,
    );
  }
  const builds = await newestBuilds(artifact, candidates, scope);
  const file = await firstAvailable(artifact, builds, scope);
  if (file) return file;

  const asked = builds.length ? builds.map(({ repository }) => repository) : repositories;
  const wanted = builds[0] ? pathOf(artifact, builds[0].version) : `version in ${artifact.folder}/maven-metadata.xml`;
  throw new HadoopError(
    `${source.maven} was not found: there is no ${wanted} in ${listed([...new Set(asked.map(({ url }) => shownUrl(url)))])}. Check the coordinates, classifier, extension and repository.`,
  );
}
