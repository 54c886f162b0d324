import { readFileSync } from "node:fs";

type Database = "passwd" | "group";

function nameIn(read: () => string, id: number): string | undefined {
  try {
    const records = read().split("\n");
    return records.map((line) => line.split(":")).find((fields) => fields[2] === String(id))?.[0];
  } catch {
    return undefined;
  }
}

/** Names for the ids of local users or groups. One that has no name goes by its number, as in Java. */
export function accountNames(database: Database): (id: number) => string {
  const names = new Map<number, string>();
  const fromDirectory = (id: number): string => {
    const { execFileSync } = require("node:child_process") as typeof import("node:child_process");
    return execFileSync("getent", [database, String(id)], { encoding: "utf8", stdio: "pipe", timeout: 30_000 });
  };
  return (id) => {
    const name =
      names.get(id) ??
      nameIn(() => readFileSync(`/etc/${database}`, "utf8"), id) ??
      nameIn(() => fromDirectory(id), id) ??
      String(id);
    names.set(id, name);
    return name;
  };
}
