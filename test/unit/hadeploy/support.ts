import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { LoadedDescription } from "../../../dist/provider/hadeploy/description.js";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

export const DESCRIPTIONS = join(import.meta.dirname, "descriptions");
export const INFRA = `
hosts:
  - { name: a, ssh_host: a.example, ssh_user: etl }
  - { name: b, ssh_host: b.example, ssh_user: ops }
host_groups: [{ name: both, hosts: [a, b] }]
hdfs_relay: { host: a, webhdfs_endpoint: "nn:9870" }
local_files_folders: [.]
local_templates_folders: [.]
`;
export const OWNED = 'owner: etl, group: etl, mode: "0750"';

/** Loads main.yml of these files. */
export function described(files, options = {}) {
  const folder = mkdtempSync(join(scratch.path, "d-"));
  for (const [name, content] of Object.entries(typeof files === "string" ? { "main.yml": files } : files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return Object.assign(
    new LoadedDescription({ inputs: [{ src: join(folder, "main.yml") }], action: "none", ...options }),
    { folder },
  );
}

export function everything(options) {
  const inputs = ["infra.yml", "app.yml"].map((name) => ({ src: join(DESCRIPTIONS, "everything", name) }));
  return new LoadedDescription({ inputs, action: "none", ...options });
}

/** By name. */
export function declarationsIn({ parts }) {
  return Object.fromEntries(parts.flatMap(({ declarations }) => declarations.map(({ name, args }) => [name, args])));
}

/** As editors save a text. */
export const SAVED_AS = {
  "with a BOM": (text) => `\uFEFF${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "as UTF-16": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "as Latin-1": (text) => Buffer.from(text, "latin1"),
};
