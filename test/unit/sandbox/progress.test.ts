import { afterEach, expect, test, vi } from "vitest";
import { withProgress } from "../../../cli/progress";

afterEach(() => vi.unstubAllEnvs());

async function shownOn(isTTY: boolean) {
  vi.stubEnv("TERM", "xterm");
  const write = vi.fn((_text: unknown) => true);
  await withProgress(async (progress) => progress?.("hdfs", "downloading jars"), { isTTY, columns: 18, write });
  return write.mock.calls.flat();
}

test("on a terminal, a task's line fits the width and is erased at the end", async () => {
  expect(await shownOn(true)).toEqual(["hdfs: downloading\n", "\x1b[1A\x1b[2K"]);
});

test("elsewhere, nothing is written", async () => {
  expect(await shownOn(false)).toEqual([]);
});
