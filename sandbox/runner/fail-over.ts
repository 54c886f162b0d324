import type { ServiceName } from "../recipe";
import { RECIPES } from "../services";
import { SandboxError } from "../support/errors";
import { resolveHome, type SandboxOptions } from "./home";
import { layoutOf, readState } from "./state";

/** Makes a service's standby master the active one, and returns its address. */
export async function failOver(service: ServiceName, options: SandboxOptions = {}): Promise<string> {
  const state = await readState(resolveHome(options));
  const recipe = RECIPES[service];
  if (state?.ha && state.services[service] && recipe.failOver) return recipe.failOver(layoutOf(state));
  throw new SandboxError(`No second master of ${service} runs. Start a sandbox with: sandbox up --ha ${service}`);
}
