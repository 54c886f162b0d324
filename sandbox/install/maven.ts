import { writeFile } from "node:fs/promises";
import path from "node:path";
import { SandboxError } from "../support/errors";
import { withLock } from "../support/lock";
import type { Report } from "../support/progress";
import { lines, xmlElement } from "../support/text";
import { cached, cacheFolder, entryName } from "./cache";
import { findProgram, run } from "./programs";

export interface Dependency {
  /** `group:artifact:version`, with `:type` when it is not a jar. */
  coordinates: string;
  /** Each `group:artifact`, where either may be `*`. */
  exclusions: string[];
}

export interface JarSet {
  name: string;
  dependencies: Dependency[];
  /** The ids of repositories that its poms name beside Maven Central, and that Maven need not ask. */
  needless?: string[];
}

export const EVERY_DEPENDENCY = ["*:*"];

const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";

/** Several artifacts of one group and version. */
export function artifacts(group: string, version: string, names: string[], exclusions: string[] = []): Dependency[] {
  return names.map((name) => ({ coordinates: `${group}:${name}:${version}`, exclusions }));
}

export function artifact(coordinates: string, exclusions: string[] = []): Dependency {
  return { coordinates, exclusions };
}

export function pomOf({ name, dependencies, needless = [] }: JarSet): string {
  const elements = (coordinates: string): string => {
    const values = coordinates.split(":");
    const tags = ["groupId", "artifactId", "version", "type"].slice(0, values.length);
    return tags.map((tag, index) => xmlElement(tag, values[index] ?? "")).join("");
  };
  const dependencyXml = ({ coordinates, exclusions }: Dependency): string => {
    const excluded = exclusions.map((exclusion) => `<exclusion>${elements(exclusion)}</exclusion>`).join("");
    return `<dependency>${elements(coordinates)}<exclusions>${excluded}</exclusions></dependency>`;
  };
  const switchedOff = needless.map(
    (id) =>
      `<repository>${xmlElement("id", id)}<url>file:///dev/null</url>` +
      "<releases><enabled>false</enabled></releases><snapshots><enabled>false</enabled></snapshots></repository>",
  );
  return lines(
    '<project xmlns="http://maven.apache.org/POM/4.0.0">',
    `<modelVersion>4.0.0</modelVersion>${elements(`pulumi-hadoop.sandbox:${name}:1`)}<packaging>pom</packaging>`,
    "<dependencies>",
    ...dependencies.map(dependencyXml),
    "</dependencies>",
    ...(needless.length > 0 ? ["<repositories>", ...switchedOff, "</repositories>"] : []),
    "</project>",
  );
}

/** The cached folder that holds a set of artifacts and all that they need at run time. */
export function fetchJars(jars: JarSet, report: Report): Promise<string> {
  const pom = pomOf(jars);
  return cached(entryName(jars.name, pom), async (folder, scratch) => {
    const maven = findMaven(jars.name);
    await writeFile(path.join(scratch, "pom.xml"), pom);
    const output = `-DoutputDirectory=${path.relative(scratch, folder)}`;
    const download = (): Promise<string> => {
      report("downloading jars");
      return run(maven, ["--batch-mode", "--quiet", COPY_GOAL, "-DincludeScope=runtime", output], {
        purpose: `download the jars of ${jars.name}`,
        advice: "Check the network and Maven's settings.xml, then try again: finished downloads are kept.",
        cwd: scratch,
        env: { MAVEN_OPTS: "-XX:+UseSerialGC -XX:TieredStopAtLevel=1", ...process.env },
        minutes: 45,
      });
    };
    // Before version 3.9, Maven does not guard its local repository against another Maven.
    await withLock(path.join(cacheFolder(), "maven.lock"), download, { onWait: () => report("waiting to download") });
  });
}

function findMaven(jarSetName: string): string {
  const maven = findProgram("mvn");
  if (maven) return maven;
  throw new SandboxError(
    `Cannot download the jars of ${jarSetName}: mvn is not on PATH. ` +
      "Install Maven (`apt install maven`, `dnf install maven` or `brew install maven`).",
  );
}
