import type { Probe } from "../core/probe";
import { RangerClient } from "./client";

export const probe: Probe = {
  usualPort: "6080, with HTTPS 6182",

  async examine(scope) {
    const services = await new RangerClient(scope).services();
    return { problems: services.length ? [] : ["Ranger shows this login no service. Check its role."] };
  },
};
