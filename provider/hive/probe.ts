import type { Probe } from "../core/probe";
import { inSession } from "./session";

export const probe: Probe = {
  usualPort: "10000, for HTTP 10001",

  examine: (scope) =>
    inSession(scope, async (hive) => {
      const [version = ""] = await hive.run("SELECT version()");
      return { version: version.split(" ")[0] };
    }),
};
