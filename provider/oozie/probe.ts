import type { Probe } from "../core/probe";
import { OozieClient, type Raw } from "./client";

export const probe: Probe = {
  usualPort: "11000, with HTTPS 11443, under /oozie",

  async examine({ connection, deadline }) {
    const oozie = new OozieClient(connection, deadline);
    const page = async (name: string): Promise<Raw> =>
      (await oozie.call({ method: "GET", path: `/admin/${name}` }, `to show its ${name}`)).json<Raw>();
    const { systemMode } = await page("status");
    if (systemMode === "NORMAL") return { version: (await page("build-version")).buildVersion };
    return { problems: [`Oozie is in the mode ${systemMode}, and takes no job. Run: oozie admin -systemmode NORMAL`] };
  },
};
