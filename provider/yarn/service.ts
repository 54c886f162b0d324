import type { Context, Lifecycle } from "../core/lifecycle";
import { ownerOf, sameStack } from "../core/marks";
import { same } from "../core/values";
import { launchMistakes } from "../launch/args";
import { type Args, revisionOf, schema, startedWith } from "./args";
import { type Memo, type Service, ServiceControl } from "./control";

const NOTHING: Service = { app: undefined, mark: undefined, revision: undefined, note: undefined, launching: false };

async function update(context: Context<Memo>, found: Service, args: Args, before: Args | undefined): Promise<void> {
  const { memo } = context;
  if (args.state === "current") {
    if (!found.app && !found.launching && !memo.wasRunning) return;
    memo.wasRunning = true;
  }
  const control = new ServiceControl(context, args);
  const revision = revisionOf(args);
  const outdated = found.launching && (args.state === "stopped" || found.revision !== revision);
  const live = outdated ? await control.abandonLaunch() : found;
  let app = live.launching ? await control.awaitLaunch(live.note?.after ?? 0) : live.app;
  // An adopted application is taken to be current.
  const adopted = !before && !sameStack(live.mark, context.mark);
  const current = adopted
    ? revision
    : memo.applicationId === app?.id && before
      ? revisionOf(before)
      : (live.revision ?? revision);
  if (adopted && live.mark && args.submit) {
    context.warn(`keeps the tags of ${ownerOf(live.mark)} until it restarts, so destroying that stack would stop it.`);
  }

  const stays = app !== undefined && args.state !== "stopped" && current === revision;
  const start = stays || args.state === "stopped" ? undefined : await control.prepare(revision);
  if (app && !stays) await control.stop(app);
  if (start) app = await start();
  else app = stays && app ? await control.running(app.id) : undefined;

  if (app) await control.record(app, context.mark, revision, live.note);
  Object.assign(memo, { applicationId: app?.id, wasRunning: undefined });
}

export const lifecycle: Lifecycle<Args, Service, Memo> = {
  noun: "YARN service",
  service: "yarn",
  schema,
  outputs: {
    applicationId: { description: "The running application's id. Undefined while it is stopped.", optional: true },
    trackingUrl: { description: "Its web page.", optional: true },
  },
  identity: ["name", "user"],
  name: ({ name, user }) => (user ? `${name} of ${user}` : name),
  check: launchMistakes,
  meaning: (args) => [startedWith(args), args.launch?.killCommand, args.launch?.kerberos, args.state ?? "running"],

  diff: (before, after) => ({
    notes:
      before &&
      before.state !== "stopped" &&
      after.state !== "stopped" &&
      !same(startedWith(before), startedWith(after))
        ? ["will be restarted."]
        : [],
  }),

  read: (context, args) => new ServiceControl(context, args).find(),

  drift({ app, launching }, args) {
    const state = app || launching ? "running" : "stopped";
    return { args: { state: [state, "current"].includes(args.state ?? "running") ? undefined : state } };
  },

  report: async ({ app }) => ({ applicationId: app?.id, trackingUrl: app?.trackingUrl }),
  create: (context, args) => update(context, NOTHING, args, undefined),
  update,

  async delete(context, live, args) {
    const control = new ServiceControl(context, args);
    const { app } = live.launching ? await control.abandonLaunch() : live;
    if (app) await control.stop(app);
    if (args.launch) await control.forget();
  },
};
