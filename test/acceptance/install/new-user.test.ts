import { chownSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cacheFolder } from "../../../dist/provider/core/cache-folder.js";
import { unique } from "../../support/sandbox";
import { OUTSIDE, ROOT, sh, workshop } from "./support";

const shop = workshop();

/** The README's steps, from an empty folder to an empty stack. `handOver` gives what was installed to the user. */
async function firstProject(source, user = {}, handOver = async () => {}) {
  const name = unique("first").replace("_", "-");
  const folder = shop.folder(name);
  await sh(`echo {} > package.json; npm install '${source}'`, folder, shop.bare);
  await handOver(folder);
  await sh(`npx --no pulumi-hadoop new ${name}`, folder, user);
  const project = join(folder, name);
  // The project must stand alone.
  await sh(`rm -r node_modules package*.json`, folder);
  await sh("npm install", project, shop.bare);
  await handOver(folder);
  const steps = `. ./sandbox.sh
    pulumi up --yes --skip-preview
    pulumi-hadoop status
    pulumi destroy --yes --skip-preview --remove`;
  expect(await sh(steps, project, user)).toMatch(/4 created.*-hourly +coordinator +healthy.*4 deleted/s);
}

describe("a user who is not root, with a sandbox of their own", () => {
  const isRoot = process.getuid() === 0;
  const [uid, gid] = isRoot ? [65534, 65534] : [process.getuid(), process.getgid()];
  const home = shop.folder("home");
  const cache = isRoot ? join(home, "cache") : cacheFolder();
  const env = {
    ...Object.fromEntries(
      Object.keys(OUTSIDE)
        .filter((key) => /^(npm_|XDG_|USER$|LOGNAME$)/.test(key))
        .map((key) => [key, undefined]),
    ),
    ...{ HOME: home, PULUMI_HADOOP_CACHE: cache, PULUMI_HADOOP_SANDBOX: join(home, "sandbox") },
    npm_config_update_notifier: "false",
  };
  const user = { env, ...(isRoot && { uid, gid }) };
  const handOver = (folder) => sh(`chown -Rh ${uid}:${gid} .`, folder);
  /** Hard links cost no time, and the files keep their owner. */
  const lend = (from, to) =>
    sh(`cp -al '${from}' '${to}' 2>/dev/null || { rm -rf '${to}'; cp -a '${from}' '${to}'; }`, "/");

  beforeAll(async () => {
    if (!isRoot) return;
    await sh("mkdir cache", home);
    for (const entry of readdirSync(cacheFolder()).filter((name) => /-([0-9a-f]{12}|[\d.]+)$/.test(name)))
      await lend(join(cacheFolder(), entry), join(cache, entry));
    for (const folder of [home, cache]) chownSync(folder, uid, gid);
  });
  afterAll(() => sh(`node dist/cli/main.js sandbox down`, checkout, user));
  let checkout;
  beforeAll(async () => {
    checkout = shop.checkout("clone", "dist");
    await handOver(checkout);
    await lend(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  });

  test("installs the tarball without a compiler, and deploys a new project", async () => {
    expect(await sh("id -u", home, user)).not.toBe("0\n");
    await firstProject(await shop.tarball(), user, handOver);
  });

  test("runs the demo", async () => {
    expect(await sh("npm run demo", checkout, user)).toMatch(/10 created.*: SUCCEEDED.*: RUNNING.*10 deleted/s);
  });
});

test("a git URL installs without a compiler, and deploys a new project", async () => {
  const repository = shop.checkout("repository");
  await sh("git init -q; git add .; git -c user.name=test -c user.email=test@example.com commit -qm all", repository);
  await firstProject(`git+file://${repository}`);
});
