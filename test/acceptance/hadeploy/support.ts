import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { cluster } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { command } from "../../support/ways";

const scratch = scratchFolder();

export const OWNED = "owner: etl, group: hadoop";

/** The sandbox's hosts, as a description has them. */
export function hostsText(...names) {
  const line = (name) => {
    const { port, user, privateKey, knownHosts } = cluster.hosts[name];
    const more = name === "machine" ? ", become: yes" : "";
    return `  - { name: ${name}, ssh_host: 127.0.0.1, ssh_port: ${port}, ssh_user: ${user}, ssh_private_key_file: ${privateKey.file}, ssh_extra_args: "-o UserKnownHostsFile=${knownHosts}"${more} }`;
  };
  return `hosts:\n${names.map(line).join("\n")}\nlocal_files_folders: [.]\nlocal_templates_folders: [.]\n`;
}

export const hdfsRelay = (host) =>
  `hdfs_relay: { host: ${host}, user: ${cluster.user}, webhdfs_endpoint: "${new URL(cluster.hdfs.url).host}" }\n`;

/** A folder with a description, and a user who has never used Pulumi. */
export function team(files) {
  const folder = mkdtempSync(join(scratch.path, "team-"));
  const env = {
    ...process.env,
    XDG_STATE_HOME: join(folder, "state"),
    PULUMI_HOME: join(folder, "none"),
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
  for (const name of Object.keys(env).filter((key) => /^PULUMI_(BACKEND|ACCESS|CONFIG)/.test(key))) delete env[name];
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  };
  write(files);
  const run = (action, ...flags) =>
    command(["hadeploy", ...flags, "--src", "app.yml", "--action", action], { cwd: folder, env });
  const must = async (...args) => {
    const { code, text } = await run(...args);
    expect(code, text).toBe(0);
    return text;
  };
  return { folder, env, write, run, must };
}

/** Pulumi's summary, without what is unchanged. */
export function changesIn(text) {
  return (
    text.match(/^ +\S+ ?\d+ (to \w+|created|updated|deleted|replaced)$/gm)?.map((line) => line.replace(/^\D+/, "")) ??
    []
  );
}
