import type { Probe } from "../core/probe";
import { StormClient } from "./client";

export const probe: Probe = {
  usualPort: "8080, that of the UI",
  examine: async (scope) => ({ version: await new StormClient(scope).version() }),
};
