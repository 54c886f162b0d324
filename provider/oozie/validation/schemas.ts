// Oozie's XSDs, read from its client jar.
import { mkdir, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { cacheFolder } from "../../core/cache-folder";
import { Deadline } from "../../core/deadline";
import { HadoopError, reasonOf, sentences } from "../../core/errors";
import { milliseconds } from "../../core/units";
import type { Scope } from "../../sources";
import { fetchSource } from "../../sources/remote/fetch";
import { listArchive } from "../../sources/zip/listing";
import { memberContent } from "../../sources/zip/member";
import type { Finding } from "./finding";

const CLIENT_JAR = "org.apache.oozie:oozie-client:5.2.1";
const FIRST_WAIT = "15s";
/** For an hour after a failure, so that a machine with no repository in reach is not held up each time. */
const LATER_WAIT = "2s";
const FAILURE_LASTS = milliseconds("1h");

/** The text of each XSD, by the namespace that it defines. */
export type Schemas = ReadonlyMap<string, string>;

/** Makes an XSD stand alone, so that the validator needs no way to open files. */
function standalone(xsd: string, namespace: string, files: ReadonlyMap<string, string>): string {
  const body = (name: string): string =>
    /<xs:schema[^>]*>([\s\S]*)<\/xs:schema>/.exec(files.get(name) ?? "")?.[1] ?? "";
  const included = xsd.replace(/<xs:include schemaLocation="([^"]+)"\/>/g, (_, name: string) => body(name));
  return (
    (included === xsd ? xsd : included.replace("<xs:schema ", `<xs:schema xmlns="${namespace}" `))
      // What stands there is checked against its own XSD, if there is one.
      .replaceAll("<xs:any ", '<xs:any processContents="skip" ')
      // The same names, without the nested repetition that takes exponential time.
      .replace(/value="\((\[[^\]]+\])\((\[[^\]]+\])\)\*\)\{1,39\}"/g, 'value="$1$2*"')
  );
}

async function readJar(scope: Scope): Promise<Schemas> {
  const jar = await fetchSource({ maven: CLIENT_JAR }, scope);
  const files = new Map<string, string>();
  for (const [name, member] of (await listArchive(jar, Deadline.brief())).members) {
    // The gms- one is for an SLA whose expressions have been evaluated.
    if (/^(?!gms-)[^/]+\.xsd$/.test(name)) files.set(name, await text(memberContent(jar, member)()));
  }
  const schemas = new Map<string, string>();
  for (const xsd of files.values()) {
    const [, namespace] = /targetNamespace="([^"]+)"/.exec(xsd) ?? [];
    if (namespace) schemas.set(namespace, standalone(xsd, namespace, files));
  }
  if (!schemas.size) throw new HadoopError(`${jar.label} holds none`);
  return schemas;
}

async function fetchSchemas({ connection }: Scope): Promise<Schemas | Finding> {
  const note = join(cacheFolder(), "oozie-schemas-unavailable");
  const failedAt = (await stat(note).catch(() => undefined))?.mtimeMs ?? 0;
  const failedLately = Date.now() - failedAt < FAILURE_LASTS;
  const deadline = new Deadline(failedLately ? LATER_WAIT : FIRST_WAIT);
  try {
    const schemas = await readJar({ connection, deadline });
    if (failedAt) await rm(note, { force: true }).catch(() => {});
    return schemas;
  } catch (error) {
    if (!(error instanceof HadoopError)) throw error;
    if (!failedLately) {
      // Without the note, the next run only waits longer.
      await mkdir(cacheFolder(), { recursive: true })
        .then(() => writeFile(note, ""))
        .catch(() => {});
    }
    const reason = deadline.signal.aborted ? "no Maven repository answered in time" : reasonOf(error);
    const message = sentences(
      `Oozie's schemas could not be had, so the XML was not checked against them: ${reason}`,
      "All other checks were made",
    );
    return { file: CLIENT_JAR, severity: "warning", message };
  }
}

/** The schemas, or the warning that says why there are none. It asks once per connection. */
export function loadSchemas(scope: Scope): Promise<Schemas | Finding> {
  return scope.connection.keep("oozie.schemas", () => fetchSchemas(scope));
}
