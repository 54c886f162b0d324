import { spawn } from "node:child_process";
import { delimiter, join } from "node:path";
import { findJdk } from "../../dist/sandbox/install/jdk.js";
import { artifact, EVERY_DEPENDENCY, fetchJars } from "../../dist/sandbox/install/maven.js";
import { HADOOP_JARS } from "../../dist/sandbox/recipes/jars.js";
import { LEAN_JVM } from "../../dist/sandbox/recipes/jvm.js";

const JARS = {
  name: "ranger",
  dependencies: [
    artifact("org.apache.ranger:ranger-plugins-common:2.6.0", EVERY_DEPENDENCY),
    artifact("commons-lang:commons-lang:2.6"),
  ],
};

/** Gives its entry for `hadoop:cluster`, and how to stop it. */
export async function startRanger() {
  const classpath = [await fetchJars(JARS, () => {}), await fetchJars(HADOOP_JARS, () => {})].map((lib) =>
    join(lib, "*"),
  );
  const source = join(import.meta.dirname, "servers/RangerStandIn.java");
  const flags = [...LEAN_JVM, "-Xmx256m", "-Dsun.net.httpserver.nodelay=true", "-cp", classpath.join(delimiter)];
  const child = spawn((await findJdk()).tool("java"), [...flags, source]);
  let printed = "";
  const port = await new Promise((ready, fail) => {
    child.stderr.on("data", (data) => (printed += data));
    child.stdout.once("data", (data) => ready(/port (\d+)/.exec(data)?.[1]));
    child.on("error", fail).on("exit", () => fail(new Error(`Ranger's stand-in did not start:\n${printed}`)));
  });
  const auth = { username: "admin", password: "ranger-secret" };
  return { entry: { url: `http://127.0.0.1:${port}`, auth }, stop: () => child.stdin.end() };
}
