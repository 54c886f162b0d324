import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A local folder that goes when the test file ends. Call it at the top of the file. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "pulumi-hadoop-test-"));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  const write = (name, content) => {
    writeFileSync(join(path, name), content);
    return join(path, name);
  };
  return { path, write };
}
