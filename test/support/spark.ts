import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { status } from "../../dist/sandbox/index.js";
import { findJdk } from "../../dist/sandbox/install/jdk.js";
import { artifact, fetchJars } from "../../dist/sandbox/install/maven.js";
import { LEAN_JVM } from "../../dist/sandbox/recipes/jvm.js";
import { wrapperScript } from "../../dist/sandbox/support/text.js";

const JARS = { name: "spark", dependencies: [artifact("org.apache.spark:spark-yarn_2.12:3.5.9")] };

const JOB = (release) => `
  public class Clicks {
    public static void main(String[] args) throws Exception {
      var spark = new org.apache.spark.api.java.JavaSparkContext(new org.apache.spark.SparkConf());
      var hdfs = org.apache.hadoop.fs.FileSystem.get(spark.hadoopConfiguration());
      long count = spark.parallelize(java.util.List.of(1, 2, 3), 1).count();
      hdfs.createNewFile(new org.apache.hadoop.fs.Path(args[0], "release-${release}-counted-" + count));
      Thread.sleep(Long.MAX_VALUE);
    }
  }`;

/** Spark's and YARN's own commands, for the sandbox's login. Gives their folder, and a way to build a job's jar. */
export async function installSpark(folder) {
  const [jdk, jars, bin] = [await findJdk(), join(folder, "jars"), join(folder, "bin")];
  const conf = join((await status()).home, "yarn/conf");
  // The login may not enter the cache.
  cpSync(await fetchJars(JARS, () => {}), jars, { recursive: true });
  mkdirSync(bin);
  for (const path of [folder, jars]) chmodSync(path, 0o755);
  const lean = LEAN_JVM.filter((flag) => flag.startsWith("-XX")).join(" ");
  const settings = {
    "yarn.jars": `local:${jars}/*`,
    "yarn.maxAppAttempts": 1,
    "yarn.stagingDir": "/tmp",
    "yarn.appMasterEnv.SPARK_LOCAL_IP": "127.0.0.1",
    "executorEnv.SPARK_LOCAL_IP": "127.0.0.1",
    "ui.enabled": false,
    "executor.instances": 1,
    "driver.extraJavaOptions": lean,
    "executor.extraJavaOptions": lean,
  };
  const java = [
    jdk.tool("java"),
    ...LEAN_JVM,
    "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
    "-cp",
    `${conf}:${jars}/*`,
  ];
  const commands = {
    "spark-submit": [
      "org.apache.spark.deploy.SparkSubmit",
      ...Object.entries(settings).flatMap(([key, value]) => ["--conf", `spark.${key}=${value}`]),
    ],
    yarn: ["org.apache.hadoop.yarn.client.cli.ApplicationCLI"],
  };
  for (const [name, words] of Object.entries(commands)) {
    const script = wrapperScript([...java, ...words], [`export HADOOP_CONF_DIR=${conf} SPARK_LOCAL_IP=127.0.0.1`]);
    writeFileSync(join(bin, name), script, { mode: 0o755 });
  }
  const build = (release) => {
    writeFileSync(join(folder, "Clicks.java"), JOB(release));
    execFileSync(jdk.tool("javac"), ["-proc:none", "-cp", `${jars}/*`, "Clicks.java"], { cwd: folder });
    execFileSync(jdk.tool("jar"), ["cf", "clicks.jar", "Clicks.class"], { cwd: folder });
    return readFileSync(join(folder, "clicks.jar"));
  };
  return { bin, build };
}
