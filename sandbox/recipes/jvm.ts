import { mkdir } from "node:fs/promises";
import path from "node:path";
import { fetchJars, type JarSet } from "../install/maven";
import type { Preparation, Server } from "../recipe";
import { assetPath, linkTo } from "../support/files";
import { propertiesText, type Settings } from "../support/text";
import { realmProperties } from "./realm";

export interface JavaProgram {
  main: string;
  args?: string[];
  heapMegabytes: number;
  properties?: Settings;
  /** Packages of `java.base` that it reaches into. */
  opens?: string[];
}

/** Many JVMs share few cores, so a quick start and a small footprint count for more than peak speed. */
export const LEAN_JVM = [
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-XX:-UsePerfData",
  "-XX:+ExitOnOutOfMemoryError",
  "-Djava.net.preferIPv4Stack=true",
];

/** For a server whose Jetty would listen on every interface. */
export function onLoopback(main: string): Pick<JavaProgram, "main" | "args"> {
  return { main: assetPath("OnLoopback.java"), args: [main] };
}

export type JavaCommand = (program: JavaProgram) => Server["command"];

/** Links the jars into `folder` as `lib`, and makes commands whose classpath is `conf` and those jars. */
export async function javaIn(folder: string, jars: JarSet, sandbox: Preparation): Promise<JavaCommand> {
  const java = (await sandbox.jdk()).tool("java");
  const lib = await linkTo(await fetchJars(jars, sandbox.report), path.join(folder, "lib"));
  const temporary = path.join(folder, "tmp");
  await mkdir(temporary, { recursive: true });
  return (program) =>
    javaCommand(java, [path.join(folder, "conf"), path.join(lib, "*")], temporary, {
      ...program,
      properties: { ...realmProperties(sandbox), ...program.properties },
    });
}

export function javaCommand(
  java: string,
  classpath: string[],
  temporary: string,
  program: JavaProgram,
): Server["command"] {
  const properties = { "java.io.tmpdir": temporary, ...program.properties };
  return [
    java,
    ...LEAN_JVM,
    "-Xms64m",
    `-Xmx${program.heapMegabytes}m`,
    ...(program.opens ?? []).map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...Object.entries(properties).map(([name, value]) => `-D${name}=${value}`),
    "-cp",
    classpath.join(path.delimiter),
    program.main,
    ...(program.args ?? []),
  ];
}

/** Log4j 1 settings that write to standard output, which the runner keeps as the server's log. */
export function consoleLog4j(extra: Settings = {}): string {
  return propertiesText({
    "log4j.rootLogger": "INFO, console",
    "log4j.appender.console": "org.apache.log4j.ConsoleAppender",
    "log4j.appender.console.layout": "org.apache.log4j.PatternLayout",
    "log4j.appender.console.layout.ConversionPattern": "%d{ISO8601} %p %c{2}: %m%n",
    ...extra,
  });
}

/** The same for Log4j 2. */
export const CONSOLE_LOG4J2: Settings = {
  "appender.console.type": "Console",
  "appender.console.name": "console",
  "appender.console.layout.type": "PatternLayout",
  "appender.console.layout.pattern": "%d{ISO8601} %p %c{1}: %m%n",
  "rootLogger.level": "info",
  "rootLogger.appenderRef.console.ref": "console",
};
