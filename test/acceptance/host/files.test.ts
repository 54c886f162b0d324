import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { files, homeOf, sh } from "../../support/servers/host";
import { zipOf } from "../../support/zip";
import { folderOf, hostile, loggedInAs, watched } from "./support";

const scratch = scratchFolder();
const host = "edge1";
const place = () => `~/${unique("files")}`;

describe("text arrives as written", () => {
  test.each([
    ["as the login", { host }, "~"],
    ["through sudo", { host: "machine", become: true }, "/srv"],
  ])("in the paths and contents of files, folders and trees, %s", (_, where, base) =>
    fc.assert(
      fc.asyncProperty(
        hostile,
        hostile,
        fc.uniqueArray(hostile, { minLength: 1, maxLength: 6 }),
        async (outer, inner, names) => {
          const root = `${base}/${unique("odd")}`;
          const source = folderOf(scratch, Object.fromEntries(names.map((name) => [`${inner}/${name}`, name])));
          const declared = [
            ["HostFile", { path: `${root}/file/${outer}/${inner}`, content: names.join("") }],
            ["HostFolder", { path: `${root}/folder/${outer}/${inner}`, mode: "0700" }],
            ["HostTree", { path: `${root}/tree/${outer}`, source, fileMode: "0600" }],
          ].map(([kind, args]) => ({ driver: new Driver(kind, cluster), args: { ...args, ...where } }));
          await Promise.all(declared.map(({ driver, args }) => driver.converge(args)));

          const parents = ["file", "folder", "tree"].flatMap((kind) => [
            kind,
            `${kind}/${outer}`,
            `${kind}/${outer}/${inner}`,
          ]);
          const leaves = names.map((name) => `tree/${outer}/${inner}/${name}`);
          expect(await files.list(where.host, root)).toEqual([...parents, ...leaves].sort());
          expect(await Promise.all(leaves.map((leaf) => files.text(where.host, `${root}/${leaf}`)))).toEqual(names);
          expect(await files.text(where.host, declared[0].args.path)).toBe(names.join(""));

          for (const { driver } of declared) await driver.destroy();
          expect([
            await files.stat(where.host, root),
            await files.stat(where.host, where.become ? "/root/oops" : "~/oops"),
          ]).toEqual([undefined, undefined]);
        },
      ),
      { seed: 8, numRuns: 20 },
    ),
  );

  test("in a name of 255 bytes, deep down", async () => {
    const name = `${"d".repeat(200)}/${"é".repeat(127)}x`;
    const [driver, path] = [new Driver("HostTree", cluster), place()];
    await driver.converge({ host, path, source: folderOf(scratch, { [name]: "long" }) });
    expect(await files.text(host, `${path}/${name}`)).toBe("long");
  });

  test("past a banner, and a profile that talks, moves away and sets a mask", async () => {
    const user = unique("noisy");
    await new Driver("HostUser", cluster).up({
      host: "machine",
      name: user,
      shell: "/bin/bash",
      passwordHash: "*",
      sudo: ["ALL=(ALL) NOPASSWD: ALL"],
    });
    await files.write(
      "machine",
      `/home/${user}/.bashrc`,
      "echo Welcome; printf 'no end'; echo 'Permission denied' >&2; cd /; umask 077",
    );
    for (const [become, home] of [
      [false, `/home/${user}`],
      [true, "/root"],
    ]) {
      const driver = new Driver("HostFile", loggedInAs(user));
      await driver.converge({ host: "machine", become, path: `~/${user}/a`, content: "a" });
      expect([
        await files.stat("machine", `${home}/${user}`, "%a"),
        await files.stat("machine", `${home}/${user}/a`, "%a"),
      ]).toEqual(["755", "644"]);
      const copy = `/tmp/${unique("copy")}`;
      await new Driver("HdfsFile", { ...cluster, ...loggedInAs(user) }).converge({
        path: copy,
        source: { host: "machine", path: `~/${user}/a`, become },
      });
      expect(await hdfs.text(copy)).toBe("a");
      await driver.destroy();
    }
  });
});

describe("become", () => {
  const args = () => ({ host: "machine", become: true, path: `/etc/${unique("conf")}`, content: "text" });

  test("takes a password, which does not end up in the file even where sudo does not ask for it", async () => {
    for (const user of ["asker", "deployer"]) {
      const declared = args();
      await new Driver("HostFile", loggedInAs(user, { sudoPassword: "sudo se$cret" })).converge(declared);
      expect([await files.text("machine", declared.path), await files.stat("machine", declared.path)]).toEqual([
        "text",
        "regular file 644 root:root",
      ]);
    }
  });

  test("works as any user, in that user's home", async () => {
    const name = unique("conf");
    await new Driver("HostFile", cluster).converge({ ...args(), become: "outsider", path: `~/${name}` });
    expect(await files.stat("machine", `/home/outsider/${name}`)).toBe("regular file 644 outsider:outsider");
  });

  test.each([
    ["HostFile", () => ({ content: "text" })],
    ["HostFolder", () => ({})],
    ["HostTree", () => ({ source: folderOf(scratch, { a: "a" }) })],
  ])("is part of which %s is meant in a home", async (kind, own) => {
    const [driver, name] = [new Driver(kind, cluster), unique("own")];
    const declared = { host: "machine", path: `~/${name}`, ...own() };
    const owners = () =>
      Promise.all(["outsider", "asker"].map((user) => files.stat("machine", `/home/${user}/${name}`, "%U")));
    await driver.converge({ ...declared, become: "outsider" });
    expect(await driver.converge({ ...declared, become: "asker" })).toBe("replace");
    expect(await owners()).toEqual([undefined, "asker"]);
    await driver.destroy();
    expect(await owners()).toEqual([undefined, undefined]);
  });

  test("does not overwrite the new user's own file of that name", async () => {
    const [driver, name] = [new Driver("HostFile", cluster), unique("own")];
    const declared = { ...args(), path: `~/${name}` };
    await files.write("machine", `/home/outsider/${name}`, "precious");
    await driver.converge(declared);
    await expect(driver.up({ ...declared, become: "outsider" })).rejects.toThrow(
      `~outsider/${name}: it already exists`,
    );
    expect([
      await files.text("machine", `/home/outsider/${name}`),
      await files.text("machine", `/root/${name}`),
    ]).toEqual(["precious", "text"]);
  });

  test.each([
    ["another user", true],
    ["the same user by name", "outsider"],
  ])("may change to %s while a tree does, and leaves no note behind", async (_, become) => {
    const top = `/home/outsider/${unique("tree")}`;
    const driver = new Driver("HostTree", become === true ? cluster : loggedInAs("outsider"));
    const declared = { host: "machine", path: `${top}/tree` };
    await driver.converge({
      ...declared,
      become: become === true && "outsider",
      source: folderOf(scratch, { a: "1", b: "1" }),
    });
    expect(await driver.converge({ ...declared, become, source: folderOf(scratch, { a: "2" }) })).toBe("update");
    expect([await files.list("machine", declared.path), await files.text("machine", `${declared.path}/a`)]).toEqual([
      ["a"],
      "2",
    ]);
    await driver.destroy();
    const notes = await sh(
      "machine",
      'grep -rlF "$1" /home/outsider/.pulumi-hadoop /root/.pulumi-hadoop 2>/dev/null || :',
      top,
    );
    expect([await files.stat("machine", top), notes]).toEqual([undefined, ""]);
  });

  test.each([
    ["asker", {}, {}, /asker cannot become root.*a password is required.*sudoPassword/],
    ["asker", { sudoPassword: "mistaken" }, {}, /1 incorrect password attempt/],
    ["outsider", {}, { become: false }, /Permission denied.*or set become/],
    ["deployer", {}, { owner: "nobody_here" }, /invalid user.*Create that account first/],
  ])("%s with %j and %j is told why not", async (user, settings, change, message) => {
    const declared = { ...args(), ...change };
    await expect(new Driver("HostFile", loggedInAs(user, settings)).up(declared)).rejects.toThrow(message);
    expect(await files.stat("machine", declared.path)).toBeUndefined();
  });
});

describe("a file", () => {
  test("of 40 MB is never seen in part, and can go on to HDFS", async () => {
    const [driver, path] = [new Driver("HostFile", cluster), `${place()}/app.jar`];
    const versions = [randomBytes(40e6), randomBytes(30e6)];
    await driver.up({ host, path, source: scratch.write("one", versions[0]) });
    const sizes = new Set();
    const watch = setInterval(() => sizes.add(readFileSync(join(homeOf(host), path.slice(1))).length), 50);
    await driver
      .converge({ host, path, source: scratch.write("two", versions[1]) })
      .finally(() => clearInterval(watch));
    expect([...sizes]).toEqual([40e6, 30e6]);

    const [copy, target] = [new Driver("HdfsFile", cluster), `/tmp/${unique("copy")}`];
    await copy.converge({ path: target, source: { host, path } });
    const digest = createHash("sha256").update(versions[1]).digest("hex");
    expect([driver.state.digest, copy.state.digest, (await hdfs.status(target)).length]).toEqual([
      digest,
      digest,
      30e6,
    ]);
    await driver.destroy();
  });

  test("that is not there yet is a source in a preview, given its digest", async () => {
    const [driver, source] = [new Driver("HdfsFile", cluster), { host, path: `${place()}/a` }];
    const path = `/tmp/${unique("copy")}`;
    await expect(driver.preview({ path, source })).rejects.toThrow(/no such file.*give its digest/);
    const sha256 = createHash("sha256").update(path).digest("hex");
    expect(await driver.preview({ path, source: { ...source, sha256 } })).toBe("create");
    await files.write(host, source.path, "other");
    await expect(driver.up({ path, source: { ...source, sha256 } })).rejects.toThrow("does not have the SHA-256");
    await files.write(host, source.path, path);
    await driver.converge({ path, source: { ...source, sha256 } });
    expect(await hdfs.text(path)).toBe(path);
  });

  test("keeps the owner and mode that are not declared", async () => {
    const [driver, args] = [
      new Driver("HostFile", cluster),
      { host: "machine", become: true, path: `/etc/${unique("conf")}` },
    ];
    await driver.up({ ...args, content: "one" });
    await sh("machine", 'chown outsider:users "$1"; chmod 4710 "$1"', args.path);
    await driver.converge({ ...args, content: "two" });
    expect(await files.stat("machine", args.path)).toBe("regular file 4710 outsider:users");
  });

  test.each(["HostFile", "HostFolder"])("%s does not write through a link, even to adopt", async (kind) => {
    const root = place();
    await files.write(host, `${root}/real`, "precious");
    await sh(host, 'ln -s real ".$1/link"', root.slice(1));
    const args = {
      host,
      path: `${root}/link`,
      adopt: true,
      mode: "0600",
      ...(kind === "HostFile" && { content: "new" }),
    };
    await expect(new Driver(kind, cluster).up(args)).rejects.toThrow("a link is at that path");
    expect(await files.text(host, `${root}/real`)).toBe("precious");
  });
});

describe("a tree", () => {
  const deployed = async (content, more = {}, driver = new Driver("HostTree", cluster)) => {
    const path = place();
    const to = (next, change) => driver.converge({ host, path, source: folderOf(scratch, next), ...more, ...change });
    await to(content);
    return { driver, path, to };
  };

  test("turns files into folders and back, under folders that are read-only", async () => {
    const { driver, path, to } = await deployed({ a: "1", "b/c/d": "2" }, { folderMode: "0555" });
    await to({ "a/x": "1", b: "2" });
    expect([await files.list(host, path), await files.stat(host, `${path}/a`, "%a")]).toEqual([
      ["a", "a/x", "b"],
      "555",
    ]);
    await driver.destroy();
    expect(await files.stat(host, path)).toBeUndefined();
  });

  test("leaves other files, and overwrites none unasked", async () => {
    const { driver, path, to } = await deployed({ "logs/.keep": "", a: "1" });
    await files.write(host, `${path}/logs/app.log`, "precious");
    await to({ a: "2" });
    await expect(to({ a: "3", "logs/app.log": "" })).rejects.toThrow("did not put there: logs/app.log");
    await expect(driver.destroy()).rejects.toThrow(/holds data.*logs/);
    expect([await files.text(host, `${path}/a`), await files.text(host, `${path}/logs/app.log`)]).toEqual([
      "2",
      "precious",
    ]);
  });

  test("is refused a link in the place of one of its folders", async () => {
    const { path, to } = await deployed({ "lib/a": "1" });
    await sh(host, 'cd ".$1"; mv lib other; ln -s other lib', path.slice(1));
    await expect(to({ "lib/a": "2" })).rejects.toThrow("something of another kind is where the source has lib");
    await to({ b: "1" });
    expect(await files.text(host, `${path}/other/a`)).toBe("1");
  });

  test("that has become a link is deleted without a touch to the link's target", async () => {
    const { driver, path } = await deployed({ a: "1" }, { fileMode: "0400", forceDestroy: true });
    await sh(host, 'mv ".$1" ".$1.moved"; ln -s ".$1.moved" ".$1"', path.slice(1));
    await driver.destroy();
    expect([await files.stat(host, path), await files.stat(host, `${path}.moved/a`, "%a")]).toEqual([undefined, "400"]);
  });

  test("goes from around a file of the same stack, which takes the folder with it", async () => {
    const { driver, path } = await deployed({ "bin/a": "1" });
    const file = new Driver("HostFile", cluster, { name: "file" });
    await file.converge({ host, path: `${path}/bin/run.sh`, content: "x", mode: "0755" });
    await driver.destroy();
    expect(await files.list(host, path)).toEqual(["bin", "bin/run.sh"]);
    await file.destroy();
    expect(await files.stat(host, path)).toBeUndefined();
  });

  test("comes from an archive, with the digest that HDFS gives it", async () => {
    const source = scratch.write("app.zip", await zipOf({ "conf/a.j2": "{{ v }}" }));
    const [tree, twin, path] = [new Driver("HostTree", cluster), new Driver("HdfsTree", cluster), place()];
    await tree.converge({ host, path, source, vars: { v: 1 } });
    await twin.up({ path: `/tmp/${unique("twin")}`, source, vars: { v: 1 } });
    expect([await files.text(host, `${path}/conf/a`), tree.state.digest]).toEqual(["1", twin.state.digest]);
  });

  test("is unchanged by a stream that breaks, wherever that is", async () => {
    const { proxy, driver } = await watched("HostTree");
    const { path, to } = await deployed({ a: "old", b: "old" }, {}, driver);
    const next = { a: "n".repeat(3000), b: "n".repeat(3000) };
    for (const end of [600, 5000, -1800]) {
      proxy.reset().intercept = async ({ write, body }) => {
        if (!write) return undefined;
        if (proxy.writes().length === 1) return { send: body.subarray(0, end) };
        expect([await files.text(host, `${path}/a`), await files.list(host, path)]).toEqual(["old", ["a", "b"]]);
        proxy.reset().hasLooked = end;
      };
      await to(next);
      expect(proxy.hasLooked).toBe(end);
      await to({ a: "old", b: "old" });
    }
  });

  test("is read in two commands whatever its size, and only a changed file travels", async () => {
    for (const count of [2, 3000]) {
      const { proxy, driver } = await watched("HostTree");
      const content = Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n % 7}/f${n}`, `content-${n}.`]));
      const { to } = await deployed(content, {}, driver);
      proxy.reset();
      await driver.refresh();
      expect(proxy.seen).toHaveLength(2);
      await to({ ...content, "d1/f1": "content-new." });
      expect(proxy.writes().map((text) => text.match(/content-\w+/g))).toEqual([["content-new"]]);
      await driver.destroy();
    }
  });
});
