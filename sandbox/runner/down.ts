import { readdir, rmdir } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../../provider/core/errors";
import { removeTree } from "../support/files";
import { track } from "../support/progress";
import { LOCK_NAME, resolveHome, type SandboxOptions, withHomeLocked } from "./home";
import { killAll, ownProcesses } from "./own-processes";
import { readState, STATE_NAME, type State } from "./state";

/** Ends the sandbox's processes and removes its data. Says whether there was a sandbox. */
export async function down(options: SandboxOptions = {}): Promise<boolean> {
  const home = resolveHome(options);
  if (!(await readState(home))) return false;
  await withHomeLocked(home, options.progress, async () => {
    const state = await readState(home);
    if (!state) return;
    await track(options.progress, "sandbox", async (report) => {
      report("stopping");
      // No orderly shutdown: it is slow, and would save only data that is about to go.
      await killAll(() => ownProcesses(state));
      report("removing data");
      await removeData(home, state);
    });
  });
  await removeUnlessClaimed(home);
  return true;
}

/** The state goes last, so that a `down` that is interrupted can be run again. */
async function removeData(home: string, state: State): Promise<void> {
  if (path.basename(state.dataFolder).endsWith(state.id)) await removeTree(state.dataFolder);
  const names = (await readdir(home)).filter((name) => name !== STATE_NAME && !name.startsWith(LOCK_NAME));
  for (const name of [...names, STATE_NAME]) await removeTree(path.join(home, name));
}

/** An `up` that was waiting may have moved in already. */
async function removeUnlessClaimed(home: string): Promise<void> {
  try {
    await rmdir(home);
  } catch (error) {
    if (!["ENOTEMPTY", "ENOENT", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
  }
}
