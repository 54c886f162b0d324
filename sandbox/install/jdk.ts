import path from "node:path";
import { SandboxError } from "../support/errors";
import { findProgram, isExecutableFile, run } from "./programs";

export interface Jdk {
  home: string;
  tool(name: "java" | "javac" | "jar" | "keytool"): string;
}

// Later releases remove the security manager, which Hadoop 3.4 and Elasticsearch 7 rely on.
const VERSION = "17";

const HOW_TO_INSTALL =
  `Install JDK ${VERSION} (\`apt install openjdk-${VERSION}-jdk-headless\` or \`brew install openjdk@${VERSION}\`), ` +
  "and put it on PATH or in JAVA_HOME.";

/** The JDK in JAVA_HOME if it is the right release, else the one on PATH. */
export async function findJdk(): Promise<Jdk> {
  const { JAVA_HOME } = process.env;
  const candidates = [JAVA_HOME && path.join(JAVA_HOME, "bin", "java"), findProgram("java")];
  const rejections: string[] = [];
  for (const java of new Set(candidates)) {
    if (!java || !isExecutableFile(java)) continue;
    const { home, version } = await describeJava(java);
    const tool = (name: string): string => path.join(home, "bin", name);
    if (version !== VERSION) rejections.push(`${java} is Java ${version}`);
    else if (!isExecutableFile(tool("javac"))) rejections.push(`${java} comes without javac`);
    else return { home, tool };
  }
  const reason = rejections.join(", and ") || "java is neither on PATH nor in JAVA_HOME";
  throw new SandboxError(`Cannot find JDK ${VERSION}: ${reason}. ${HOW_TO_INSTALL}`);
}

/** Asks the program itself, because the `java` on PATH is often a link or a version manager's shim. */
async function describeJava(java: string): Promise<{ home: string; version: string }> {
  const output = await run(java, ["-XshowSettings:properties", "-version"], {
    purpose: `ask ${java} for its version`,
    advice: HOW_TO_INSTALL,
  });
  return {
    home: /^\s*java\.home = (.*)$/m.exec(output)?.[1] ?? "",
    version: /^\s*java\.specification\.version = (.*)$/m.exec(output)?.[1] ?? "of an unknown version",
  };
}
