import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cached, entryName } from "../../dist/sandbox/install/cache.js";
import { unpackDebianPackages } from "../../dist/sandbox/install/debian.js";
import { run } from "../../dist/sandbox/install/programs.js";

const VERSION = "7.1.0";

/**
 * A `node_modules` folder with the optional `kerberos` package, compiled here. It is no dependency of ours, so the rest
 * of the suite shows that nothing else needs it.
 */
export async function kerberosModules() {
  const folder = await cached(entryName("kerberos", VERSION + process.version), async (entry) => {
    const env = { ...process.env, npm_config_build_from_source: "true" };
    const node = dirname(dirname(process.execPath));
    if (existsSync(join(node, "include/node"))) env.npm_config_nodedir = node;
    if (process.platform === "linux" && !existsSync("/usr/include/gssapi")) {
      const root = await unpackDebianPackages(["krb5-multidev", "comerr-dev"], () => {});
      env.CPLUS_INCLUDE_PATH = `${root}/usr/include/mit-krb5:${root}/usr/include`;
    }
    const manifest = { dependencies: { kerberos: VERSION }, allowScripts: { kerberos: true } };
    writeFileSync(join(entry, "package.json"), JSON.stringify(manifest));
    const advice = "It needs a C++ compiler, make, Python and Kerberos's headers.";
    await run("npm", ["install", "--no-audit"], { purpose: "build the kerberos package", advice, cwd: entry, env });
  });
  return join(folder, "node_modules");
}
