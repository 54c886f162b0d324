import type { Probe } from "../core/probe";
import { YarnClient } from "./client";

export const probe: Probe = {
  usualPort: "8088, with HTTPS 8090",

  async examine({ connection, deadline }) {
    const { haState, resourceManagerVersion } = await new YarnClient(connection, deadline).info();
    return { version: resourceManagerVersion, isStandby: haState !== undefined && haState !== "ACTIVE" };
  },
};
