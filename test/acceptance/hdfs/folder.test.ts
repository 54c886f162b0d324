import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";

const folder = (options, on = cluster) => new Driver("HdfsFolder", on, options);
const fresh = () => `/tmp/${unique("folder")}`;
const proxy = await proxied(cluster, "hdfs");
afterAll(() => proxy.close());

const ODD_NAMES = [
  "a b",
  "a+b",
  "100%",
  "%41",
  "%2E%2E",
  "a;b",
  "k=v",
  "#1",
  "why?",
  "a&b",
  "é",
  "e\u0301",
  "😀",
  "*",
  "~",
  "a\\b",
  "'\"",
  " x ",
  "a\nb",
  "x".repeat(255),
];

test("any legal name works, for a folder and for a file in it", async () => {
  const root = fresh();
  const deploy = async (name) => {
    const [outer, inner] = [folder(), new Driver("HdfsFile", cluster)];
    await outer.converge({ path: `${root}/${name}` });
    await inner.converge({ path: `${root}/${name}/${name}`, content: name });
    expect(await hdfs.list(`${root}/${name}`)).toEqual([name]);
    expect(await hdfs.text(`${root}/${name}/${name}`)).toBe(name);
    return async () => {
      await inner.destroy();
      await outer.destroy();
    };
  };
  const removals = await Promise.all(ODD_NAMES.map(deploy));
  expect((await hdfs.list(root)).sort()).toEqual(ODD_NAMES.toSorted());
  for (const remove of removals) await remove();
  expect(await hdfs.status(root)).toBeUndefined();
});

test("every attribute is set, seen to drift, repaired, and reset when it is no longer declared", async () => {
  const path = fresh();
  const args = {
    path,
    owner: "etl",
    group: "hadoop",
    mode: "1770",
    acl: ["user:bob:r-x", "default:group:analysts:r-x"],
    quota: { names: 50, space: "10GB" },
    xattrs: { "user.hex": "0x41", "user.quoted": '"é"', "user.empty": "", "trusted.t": "1" },
    storagePolicy: "cold",
    snapshottable: true,
  };
  const expectDeclared = async () => {
    expect(await hdfs.status(path)).toMatchObject({
      owner: "etl",
      group: "hadoop",
      permission: "1770",
      storagePolicy: 2,
      snapshotEnabled: true,
    });
    expect(await hdfs.acl(path)).toEqual([
      "user:bob:r-x",
      "group::rwx",
      "default:user::rwx",
      "default:group::rwx",
      "default:group:analysts:r-x",
      "default:mask::rwx",
      "default:other::---",
    ]);
    expect((await hdfs.get(path, "GETQUOTAUSAGE")).QuotaUsage).toMatchObject({ quota: 50, spaceQuota: 10 * 1024 ** 3 });
    expect(await hdfs.xattrs(path)).toMatchObject(args.xattrs);
  };
  const driver = folder();
  await driver.converge(args);
  await expectDeclared();
  expect(driver.state.uri).toMatch(new RegExp(`^hdfs://[^/]+:\\d+${path}$`));

  const outsideChanges = [
    ["group", "SETOWNER", { group: "other" }],
    ["mode", "SETPERMISSION", { permission: "770" }],
    ["acl", "MODIFYACLENTRIES", { aclspec: "user:mallory:rwx" }],
    ["acl", "REMOVEDEFAULTACL", {}],
    ["quota", "SETQUOTA", { namespacequota: -1 }],
    ["xattrs", "REMOVEXATTR", { "xattr.name": "user.hex" }],
    ["storagePolicy", "SETSTORAGEPOLICY", { storagepolicy: "WARM" }],
    ["snapshottable", "DISALLOWSNAPSHOT", {}],
  ];
  for (const [key, op, query] of outsideChanges) {
    await hdfs.put(path, op, query);
    await driver.refresh();
    expect(
      Object.keys(args).filter((name) => JSON.stringify(driver.inputs[name]) !== JSON.stringify(args[name])),
    ).toEqual([key]);
    expect(await driver.converge(args)).toBe("update");
    await expectDeclared();
  }

  await hdfs.put(path, "SETXATTR", { "xattr.name": "user.theirs", "xattr.value": "x", flag: "CREATE" });
  await driver.converge({ path });
  const status = await hdfs.status(path);
  expect([status.owner, status.permission, status.storagePolicy, status.snapshotEnabled, status.aclBit]).toEqual([
    "etl",
    "1770",
    0,
    undefined,
    undefined,
  ]);
  expect((await hdfs.get(path, "GETQUOTAUSAGE")).QuotaUsage).toMatchObject({ quota: -1, spaceQuota: -1 });
  expect(Object.keys(await hdfs.xattrs(path)).sort()).toEqual(["user.pulumi-hadoop.owner", "user.theirs"]);
});

test("another spelling is no change", async () => {
  const path = fresh();
  const driver = folder();
  await driver.up({
    path,
    mode: "0750",
    acl: ["user:a:r-x", "user:b:r--"],
    quota: { space: "1GB" },
    storagePolicy: "HOT",
  });
  const respelt = {
    path: `${path}/`,
    mode: "750",
    acl: ["user:b:r--", "group::r-x", "user:a:r-x"],
    quota: { space: 1024 ** 3 },
    storagePolicy: "hot",
  };
  expect(await driver.preview(respelt)).toBe("same");
});

test("any sequence of modes and ACLs converges, under a parent with a default ACL", async () => {
  const parent = fresh();
  await hdfs.mkdir(parent);
  await hdfs.put(parent, "MODIFYACLENTRIES", { aclspec: "default:user:heir:rwx" });
  const rights = fc.constantFrom("---", "r--", "r-x", "rwx");
  const whom = fc.constantFrom("user:a", "user:b", "group:g", "default:user:a", "default:group:g", "default:mask:");
  const declaration = fc.record(
    {
      mode: fc.integer({ min: 0, max: 0o1777 }).map((bits) => bits.toString(8).padStart(4, "0")),
      acl: fc.dictionary(whom, rights).map((acl) => Object.entries(acl).map((pair) => pair.join(":"))),
    },
    { requiredKeys: ["acl"] },
  );
  const named = (entries) => entries.filter((entry) => /(user|group):\w/.test(entry)).sort();
  const property = fc.asyncProperty(fc.array(declaration, { minLength: 1, maxLength: 3 }), async (steps) => {
    const [path, driver] = [`${parent}/${unique("p")}`, folder()];
    for (const step of steps) {
      await driver.converge({ path, ...step });
      expect(named(await hdfs.acl(path))).toEqual(named(step.acl));
      if (step.mode) expect((await hdfs.status(path)).permission.padStart(4, "0")).toBe(step.mode);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test("an entry that the mode masks is pointed out", async () => {
  const driver = folder();
  await driver.preview({ path: fresh(), mode: "0750", acl: ["user:bob:rwx"] });
  expect(driver.printed).toEqual([expect.stringContaining("grants less than user:bob:rwx says")]);
});

describe("a user who is not the superuser", () => {
  const asEtl = { ...cluster, user: "etl" };

  test("can keep, rename and delete a folder without write permission", async () => {
    const args = { path: fresh(), mode: "0550", xattrs: { "user.a": "1" } };
    await folder({}, asEtl).converge(args);
    const renamed = folder({ name: "renamed" }, asEtl);
    await renamed.converge({ ...args, xattrs: { "user.a": "2" } });
    expect(await hdfs.status(args.path)).toMatchObject({ owner: "etl", permission: "550" });
    await renamed.destroy();
    expect(await hdfs.status(args.path)).toBeUndefined();
  });

  test("is told who may give a folder away, and nothing is left behind", async () => {
    const root = fresh();
    const attempt = folder({}, asEtl).up({ path: `${root}/a/b`, owner: "bob" });
    await expect(attempt).rejects.toThrow(
      /^Cannot create HDFS folder .*AccessControlException.*Only the superuser sets owners/s,
    );
    expect(await hdfs.status(root)).toBeUndefined();
  });
});

describe("delete", () => {
  test("says what is there, and with forceDestroy moves it to the trash, twice over", async () => {
    const path = fresh();
    for (const content of ["first", "second"]) {
      const driver = folder();
      await driver.up({ path });
      await hdfs.write(`${path}/day=1/part-0`, content);
      await expect(driver.destroy()).rejects.toThrow(`1 file and ${content.length} bytes in all, with day=1/`);
      await driver.up({ path, forceDestroy: true });
      await driver.destroy();
      expect(await hdfs.status(path)).toBeUndefined();
    }
    expect(await hdfs.text(`${hdfs.trashed(path)}/day=1/part-0`)).toBe("first");
    const later = (await hdfs.list(hdfs.trashed(""))).filter((name) => /^\d+$/.test(name));
    const copies = await Promise.all(later.map((name) => hdfs.status(hdfs.trashed(`/${name}${path}/day=1/part-0`))));
    expect(copies.filter(Boolean)).toMatchObject([{ length: 6 }]);
  });

  test("deletes for good where the cluster keeps no trash", async () => {
    const [path, driver] = [fresh(), folder({}, proxy.cluster)];
    const noTrash = { status: 200, body: '{"FsServerDefaults":{"trashInterval":0}}' };
    proxy.reset().intercept = ({ url }) => (url.includes("GETSERVERDEFAULTS") ? noTrash : undefined);
    await driver.up({ path, forceDestroy: true });
    await hdfs.write(`${path}/x`, "x");
    await driver.destroy();
    expect([await hdfs.status(path), await hdfs.status(hdfs.trashed(path))]).toEqual([undefined, undefined]);
  });

  test("keeps a file that arrives after the folder was found empty", async () => {
    const [path, driver] = [fresh(), folder({}, proxy.cluster)];
    await driver.up({ path });
    proxy.reset().intercept = async ({ method }) => {
      if (method === "DELETE") await hdfs.write(`${path}/late`, "precious");
    };
    await expect(driver.destroy()).rejects.toThrow(/holds data.*late/);
    proxy.reset();
    expect(await hdfs.text(`${path}/late`)).toBe("precious");
  });

  test("counts a snapshot as data", async () => {
    const [path, driver] = [fresh(), folder()];
    await driver.up({ path, snapshottable: true });
    await hdfs.put(path, "CREATESNAPSHOT", { snapshotname: "monday" });
    await expect(driver.destroy()).rejects.toThrow("the snapshot monday");
    await driver.up({ path, snapshottable: true, forceDestroy: true });
    await driver.destroy();
    expect(await hdfs.status(path)).toBeUndefined();
  });

  test("never takes another stack's folder with it, even with forceDestroy", async () => {
    const [path, driver] = [fresh(), folder()];
    await driver.up({ path, forceDestroy: true });
    await hdfs.mkdir(`${path}/by-hand`);
    await folder({ stack: "prod" }).up({ path: `${path}/by-hand/prod` });
    await expect(driver.destroy()).rejects.toThrow('by-hand/prod/ (stack "prod" of project "tests")');
  });

  test("leaves a folder that someone has made anew", async () => {
    const [path, driver] = [fresh(), folder()];
    await driver.up({ path, forceDestroy: true });
    await hdfs.remove(path);
    await hdfs.mkdir(path);
    await driver.destroy();
    expect(await hdfs.status(path)).toBeDefined();
    expect(driver.printed).toEqual([expect.stringContaining("is left in place: it has no owner mark")]);
  });
});

describe("a new path", () => {
  test("is refused before anything is made while the old folder holds data, and allowed by forceDestroy in the same edit", async () => {
    const [old, path, driver] = [fresh(), fresh(), folder()];
    await driver.up({ path: old });
    await hdfs.write(`${old}/x`, "x");
    await expect(driver.up({ path })).rejects.toThrow(`it would replace ${old}, which holds data`);
    expect(await hdfs.status(path)).toBeUndefined();
    expect(await driver.converge({ path, forceDestroy: true })).toBe("replace");
    expect(await hdfs.status(old)).toBeUndefined();
  });

  test("inside the old one is not deleted with it", async () => {
    const [old, driver] = [fresh(), folder()];
    await driver.up({ path: old, forceDestroy: true });
    await driver.converge({ path: `${old}/inner`, forceDestroy: true });
    await driver.destroy();
    expect(await hdfs.status(old)).toBeUndefined();
  });
});

test("a file in the way is named", async () => {
  const path = fresh();
  await hdfs.write(path, "x");
  await expect(folder().up({ path, adopt: true })).rejects.toThrow("a file is at that path");
  await expect(folder().up({ path: `${path}/below` })).rejects.toThrow(/is a file|not a directory/);
  expect(await hdfs.text(path)).toBe("x");
});
