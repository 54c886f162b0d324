import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const folderOf = (release) => join(import.meta.dirname, release);

export const RELEASES = readdirSync(import.meta.dirname).filter((name) =>
  existsSync(join(folderOf(name), "state.json")),
);
