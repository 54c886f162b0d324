import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mirrorIndex } from "../../../dist/provider/sources/maven/mirrors.js";
import { compareVersions } from "../../../dist/provider/sources/maven/versions.js";
import { fileOf, folderOf, newRun, read, refusal, server, zipOf } from "./support";

const artifact = (version, more, run) => read({ source: { maven: `com.acme:app:${version}`, ...more } }, run);

describe("a repository", () => {
  test("gives a release by classifier and extension, and is not asked again", async () => {
    const { url, deploy, requests } = await server();
    deploy("com.acme:app:1.10", "jar");
    deploy("com.acme:app:1.10", "dist", { classifier: "dist", extension: "tar.gz" });
    expect(await artifact("1.10", { repository: url, classifier: "dist", extension: "tar.gz" })).toBe("dist");
    expect(requests[0].path).toBe("/com/acme/app/1.10/app-1.10-dist.tar.gz");
    expect(await artifact("1.10", { repository: `${url}/` })).toBe("jar");
    requests.length = 0;
    expect(await artifact("1.10", { repository: url })).toBe("jar");
    expect(requests).toEqual([]);
    expect(await refusal(artifact("2", { repository: url }))).toContain(`no com/acme/app/2/app-2.jar in ${url}`);
  });

  test("gives a SNAPSHOT's newest build to the next run, and an older one by its timestamp", async () => {
    const { url: repository, deploy } = await server();
    const run = newRun();
    const first = deploy("com.acme:app:1-SNAPSHOT", "one");
    expect(await artifact("1-SNAPSHOT", { repository }, run)).toBe("one");
    deploy("com.acme:app:1-SNAPSHOT", "two");
    deploy("com.acme:app:1-SNAPSHOT", "sources", { classifier: "sources" });
    expect(await artifact("1-SNAPSHOT", { repository }, run)).toBe("one");
    expect(await artifact("1-SNAPSHOT", { repository })).toBe("two");
    expect(await artifact(first.version, { repository })).toBe("one");
  });

  test("may list a SNAPSHOT in the old way, or not at all", async () => {
    const { url: repository, deploy, files } = await server();
    const folder = "/com/acme/app/1-SNAPSHOT";
    const { path } = deploy("com.acme:app:1-SNAPSHOT", "one");
    const metadata = `${folder}/maven-metadata.xml`;
    files.set(metadata, files.get(metadata).replace(/<snapshotVersions>.*<\/snapshotVersions>/, ""));
    expect(await artifact("1-SNAPSHOT", { repository })).toBe("one");
    for (const text of ["two", "three"]) {
      const { path: from } = deploy("com.acme:app:1-SNAPSHOT", text);
      for (const suffix of ["", ".sha1"]) files.set(`${folder}/app-1-SNAPSHOT.jar${suffix}`, files.get(from + suffix));
      for (const gone of [metadata, path, from]) files.delete(gone);
      expect(await artifact("1-SNAPSHOT", { repository })).toBe(text);
    }
  });

  test("gives its highest version as latest", async () => {
    const { url: repository, deploy, files } = await server();
    expect(await refusal(artifact("latest", { repository }))).toContain("no version in com/acme/app");
    for (const version of ["1.10", "1.9"]) deploy(`com.acme:app:${version}`, version);
    expect(await artifact("latest", { repository })).toBe("1.10");
    deploy("com.acme:app:2-SNAPSHOT", "next");
    expect(await artifact("latest", { repository })).toBe("next");
    files.set("/com/acme/app/maven-metadata.xml", "<html>Log in</html>");
    expect(await refusal(artifact("latest", { repository }))).toContain("has no <metadata>");
  });

  test("must have a checksum that matches, in any usual form", async () => {
    const { url: repository, deploy, files } = await server();
    const { path } = deploy("com.acme:app:1", "good", { checksums: ["sha512"] });
    files.set(`${path}.sha512`, `${files.get(`${path}.sha512`).toUpperCase()}  app-1.jar\r\n`).set(path, "damaged");
    expect(await refusal(artifact("1", { repository }))).toContain("does not match its .sha512");
    files.set(path, "good");
    expect(await artifact("1", { repository })).toBe("good");
    deploy("com.acme:app:2", "x", { checksums: [] });
    expect(await refusal(artifact("2", { repository }))).toContain("has no checksum");
  });

  test("takes a login", async () => {
    const { url: repository, deploy } = await server({ login: "ann:pw" });
    deploy("com.acme:app:1", "x");
    expect(await refusal(artifact("1", { repository }))).toContain("HTTP 401 Unauthorized. Give source.auth");
    expect(await artifact("1", { repository, auth: { username: "ann", password: "pw" } })).toBe("x");
  });
});

describe("settings.xml", () => {
  const xml = (name, ...parts) => `<${name}>${parts.join("")}</${name}>`;
  const fields = (values) => Object.entries(values).map(([name, value]) => xml(name, value));
  const mirror = (id, url, mirrorOf, more) => xml("mirror", ...fields({ id, url, mirrorOf, ...more }));
  const login = (id, password) => xml("servers", xml("server", ...fields({ id, username: "ann", password })));
  const profile = (id, url, more = "", policy = "") =>
    xml("profile", xml("id", id), more, xml("repositories", xml("repository", ...fields({ id, url }), policy)));

  /** Central is always mirrored to a server of the test's own, which this returns. */
  async function settings(parts, mirrors = "") {
    const central = await server();
    const text = xml("settings", ...parts, xml("mirrors", mirror("near", central.url, "central"), mirrors));
    folderOf({ ".m2/settings.xml": text }, process.env.HOME);
    return central;
  }

  test("supplies the active profiles' repositories, last first, then Central", async () => {
    const [a, b, idle] = [await server(), await server(), await server()];
    vi.stubEnv("SOURCE_STAGE", "ci");
    const onStage = xml("activation", xml("property", ...fields({ name: "env.SOURCE_STAGE", value: "ci" })));
    const central = await settings([
      xml(
        "profiles",
        profile("a", "${base}", xml("properties", xml("base", a.url))),
        profile("b", b.url, onStage, xml("snapshots", xml("enabled", "false"))),
        profile("idle", idle.url, xml("activation", xml("activeByDefault", "true"))),
      ),
      xml("activeProfiles", xml("activeProfile", "a")),
    ]);
    for (const [name, { deploy }] of Object.entries({ a, b, idle, central })) {
      for (const version of ["1", "3-SNAPSHOT"]) deploy(`com.acme:app:${version}`, name);
    }
    central.deploy("com.acme:app:9", "central");
    expect([await artifact("1"), await artifact("3-SNAPSHOT"), await artifact("latest")]).toEqual(["b", "a", "a"]);
    expect([central.requests, idle.requests]).toEqual([[], []]);
    expect(await artifact("9")).toBe("central");
    expect(await artifact("1", { repository: "idle" })).toBe("idle");
    expect(await refusal(artifact("1", { repository: "c" }))).toContain("The ids are b, a, idle, near, central");
  });

  test("may be absent: Central is then where the installed Maven says, and is named as unknown without one", async () => {
    const central = await server();
    central.deploy("com.acme:app:1", "central");
    const pom = xml("project", xml("repositories", xml("repository", ...fields({ id: "central", url: central.url }))));
    const jar = await zipOf({ "org/apache/maven/model/pom-4.0.0.xml": pom });
    const maven = folderOf({ "bin/mvn": "", "lib/maven-model-builder-3.9.9.jar": jar });
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("MAVEN_HOME", undefined);
    vi.stubEnv("PATH", `${maven}/bin`);
    expect(await artifact("1")).toBe("central");
    vi.stubEnv("PATH", maven);
    expect(await refusal(artifact("1"))).toContain("no installed Maven gives that address. Set source.repository");
  });

  test("sends a mirror its own login only, and leaves an address unmirrored", async () => {
    const [origin, proxy] = [await server(), await server({ login: "ann:a&b" })];
    vi.stubEnv("SOURCE_PASSWORD", "a&b");
    const parts = [login("proxy", "${env.SOURCE_PASSWORD}"), xml("profiles", profile("corp", origin.url))];
    await settings(parts, mirror("proxy", proxy.url, "*"));
    origin.deploy("com.acme:app:1", "origin");
    for (const version of ["1", "2"]) proxy.deploy(`com.acme:app:${version}`, "proxy");
    expect(await artifact("1", { repository: "corp", auth: { username: "bob", password: "pw" } })).toBe("proxy");
    expect(await artifact("2", { repository: proxy.url })).toBe("proxy");
    expect(await artifact("1", { repository: origin.url })).toBe("origin");
    expect(origin.requests[0].headers).not.toHaveProperty("authorization");
  });

  test("supplies headers, from the file that the environment names", async () => {
    const { url, deploy, requests } = await server();
    deploy("com.acme:app:1", "x");
    const headers = xml("httpHeaders", xml("property", ...fields({ name: "Job-Token", value: "token" })));
    const servers = xml("servers", xml("server", xml("id", "ci"), xml("configuration", headers)));
    const text = xml("settings", servers, xml("profiles", profile("ci", url)));
    const saved = Buffer.from(`\ufeff\r\n<?xml version="1.0" encoding="UTF-16"?>${text}`, "utf16le");
    vi.stubEnv("PULUMI_HADOOP_MAVEN_SETTINGS", fileOf("ci.xml", saved));
    expect(await artifact("1", { repository: "ci" })).toBe("x");
    expect(requests[0].headers["job-token"]).toBe("token");
  });

  test.each([
    ["encrypted password", `{hunter2${"A".repeat(36)}=}`],
    ["settings.xml:1 uses ${env.SOURCE_UNSET}, which is not set", "${env.SOURCE_UNSET}"],
    ["placeholder that has no value", "${hunter2}"],
    ["not well-formed XML near line 1", "a<hunter2"],
  ])("fails before any request with %j", async (reason, password) => {
    const central = await settings([login("near", password)]);
    const message = await refusal(artifact("1"));
    expect(message).toContain(reason);
    expect(message).not.toContain("hunter2");
    expect(central.requests).toEqual([]);
  });

  test("can block a repository, and has no SNAPSHOTs in Central", async () => {
    const { url } = await server();
    await settings([xml("profiles", profile("old", url))], mirror("wall", url, "old", { blocked: true }));
    expect(await refusal(artifact("1", { repository: "old" }))).toContain('blocks the repository "old"');
    expect(await refusal(artifact("1-SNAPSHOT"))).toContain("none has snapshots enabled");
  });
});

test.each([
  [["*", "corp"], "https://a.invalid", 1],
  [["other, corp"], "https://a.invalid", 0],
  [["*,!corp", "*,!other"], "https://a.invalid", 1],
  [["external:*"], "https://a.invalid", 0],
  [["external:*"], "http://localhost:8081", -1],
  [["external:*"], "file:///repository", -1],
  [["external:http:*"], "https://a.invalid", -1],
  [["external:http:*"], "http://a.invalid", 0],
])("of the mirrors %j, corp at %s takes number %i", (patterns, url, index) => {
  expect(mirrorIndex(patterns, "corp", url)).toBe(index);
});

test("versions sort as in Maven", () => {
  const sorted = "1-a2 1.0-alpha-10 1.0-beta 1.0-M1 1.0.0-RC1 1.0-SNAPSHOT 1.0.Final 1-sp 1.0-cdh5 1.0.1 1.9 1.10 2";
  expect(sorted.split(" ").reverse().sort(compareVersions).join(" ")).toBe(sorted);
});
