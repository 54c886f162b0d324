import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { copyDebianPackages, libraryFolders } from "../install/debian";
import { findProgram, run } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { SandboxError } from "../support/errors";
import { makeFolders, removeTree, writeAtomically, writeFiles } from "../support/files";
import { loopbackAddress } from "../support/http";
import { lines, shellQuote, wrapperScript } from "../support/text";
import { makeCertificate } from "./certificate";
import { KERBERIZED, principalOf, REALM, realmOf, servicePrincipal } from "./realm";
import { CURL } from "./web";

const PROGRAMS = ["krb5kdc", "kdb5_util", "kadmin.local", "kinit", "klist", "kdestroy"];
/** Beside the user who runs the sandbox, and who is its superuser. */
const ORDINARY_USER = "alice";

export const kdc: Recipe = {
  onlyWhenNamed: true,
  ports: ["kdc"],

  async prepare(sandbox) {
    const plugins = await installPrograms(sandbox);
    await writeAtomically(realmOf(sandbox).config, lines(...configuration(sandbox, plugins)));
    await Promise.all([createRealmOnce(sandbox), makeCertificate(sandbox, sandbox.folder("kdc"))]);
    return [
      {
        name: "krb5kdc",
        ports: ["kdc"],
        command: [path.join(sandbox.bin, "krb5kdc"), "-n"],
        isReady: async (log) => (await readFile(log, "utf8")).includes("commencing operation"),
      },
    ];
  },

  connection(sandbox) {
    const { config, ca, keytab } = realmOf(sandbox);
    return {
      auth: { kerberos: { principal: principalOf(sandbox.user), keytab: { file: keytab(sandbox.user) }, config } },
      tls: { ca: { file: ca } },
    };
  },
};

/** Puts Kerberos's programs in the sandbox's `bin`, set up for its realm. Returns where unpacked ones keep their plugins. */
async function installPrograms(sandbox: Preparation): Promise<string | undefined> {
  const { config, ca, keytab } = realmOf(sandbox);
  const installed = (name: string): string | undefined => findProgram(name, ["/usr/sbin"]);
  const curl = installed("curl");
  if (!curl) throw new SandboxError("Cannot start a secure sandbox: curl is not on PATH. Install it.");
  const lacking = PROGRAMS.find((name) => !installed(name));
  const root =
    lacking &&
    (await copyDebianPackages(
      ["krb5-kdc", "krb5-admin-server", "krb5-user"],
      sandbox.folder("kdc"),
      `Cannot start the KDC: ${lacking}`,
      sandbox.report,
    ));
  const libraries = root ? await libraryFolders(root) : [];
  const realm = `export KRB5_CONFIG=${config} KRB5_KDC_PROFILE=${config}`;
  const preamble = [realm, ...(root ? [`export LD_LIBRARY_PATH=${libraries.join(path.delimiter)}`] : [])];
  const locate = (name: string): string | undefined =>
    root ? ["usr/sbin", "usr/bin"].map((bin) => path.join(root, bin, name)).find(existsSync) : installed(name);
  const scripts = PROGRAMS.map((name) => [name, wrapperScript([locate(name) ?? name], preamble)]);
  const flags = ["--silent", "--show-error", "--noproxy", "*", "--negotiate", "--user", ":", "--cacert", ca];
  const login = `export KRB5CCNAME=MEMORY: KRB5_CLIENT_KTNAME=${shellQuote(keytab(sandbox.user))}`;
  scripts.push([CURL, wrapperScript([curl, ...flags], [realm, login])]);
  await writeFiles(sandbox.bin, Object.fromEntries(scripts), 0o755);
  return libraries.map((folder) => path.join(folder, "krb5/plugins/kdb")).find(existsSync);
}

function configuration(sandbox: Layout, plugins: string | undefined): string[] {
  const address = loopbackAddress(sandbox.port("kdc", "kdc"));
  const database = path.join(sandbox.folder("kdc"), "database");
  return [
    "[libdefaults]",
    `default_realm = ${REALM}`,
    ...["rdns", "dns_canonicalize_hostname", "dns_lookup_kdc", "dns_lookup_realm"].map((key) => `${key} = false`),
    'qualify_shortname = ""',
    "udp_preference_limit = 1",
    "[realms]",
    `${REALM} = {`,
    ...["kdc", "kdc_listen", "kdc_tcp_listen"].map((key) => `${key} = ${address}`),
    `database_name = ${path.join(database, "principal")}`,
    `key_stash_file = ${path.join(database, "stash")}`,
    "max_renewable_life = 7d",
    "}",
    "[logging]",
    "kdc = STDERR",
    ...(plugins ? ["[dbmodules]", `db_module_dir = ${plugins}`] : []),
  ];
}

async function createRealmOnce(sandbox: Preparation): Promise<void> {
  const folder = sandbox.folder("kdc");
  const done = path.join(folder, "created");
  if (existsSync(done)) return;
  const { serviceKeytab, keytab } = realmOf(sandbox);
  for (const name of ["database", "users", path.basename(serviceKeytab)]) await removeTree(path.join(folder, name));
  await makeFolders(folder, ["database", "users"]);
  const options = { purpose: "create the Kerberos realm", advice: "Remove the cause and run `sandbox up` again." };
  await run(path.join(sandbox.bin, "kdb5_util"), ["create", "-s", "-P", "sandbox"], options);
  const keys = [
    ...KERBERIZED.map((service) => [servicePrincipal(service), serviceKeytab]),
    ...[...new Set([sandbox.user, ORDINARY_USER])].map((user) => [principalOf(user), keytab(user)]),
  ];
  const input = lines(...keys.flatMap(([name, file]) => [`addprinc -randkey ${name}`, `ktadd -k ${file} ${name}`]));
  await run(path.join(sandbox.bin, "kadmin.local"), [], { ...options, input });
  await writeAtomically(done, "");
}
