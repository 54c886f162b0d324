import { expect, test } from "vitest";
import { describeStatus } from "../../../dist/cli/operate/table.js";
import { Deployment } from "../../../dist/provider/operate/deployment.js";
import { writeLogs } from "../../../dist/provider/operate/logs.js";
import { rerun } from "../../../dist/provider/operate/rerun.js";
import { select } from "../../../dist/provider/operate/selection.js";
import { status } from "../../../dist/provider/operate/status.js";
import { switchAll } from "../../../dist/provider/operate/switching.js";

const secret = (value) => ({
  "4dabf18193072939515e22adb298388d": "1b47061264138c4ac30d75fd1eb44270",
  plaintext: JSON.stringify(value),
});
const urn = (name) => `urn:pulumi:dev::clicks::type::${name}`;
const provider = (name, inputs) => ({ urn: urn(name), id: "1", type: "pulumi:providers:pulumi-nodejs", inputs });
const envelope = (name, secrets = []) => ({ format: 1, urn: urn(name), token: "t", memo: {}, secrets });
const resource = (kind, name, rest = {}) => ({
  urn: urn(name),
  type: `pulumi-nodejs:dynamic/hadoop:${kind}`,
  parent: urn("root"),
  provider: `${urn("default")}::1`,
  outputs: { __hadoop: envelope(name) },
  ...rest,
});

const stack = new Deployment({
  deployment: {
    resources: [
      { urn: urn("root"), type: "pulumi:pulumi:Stack" },
      provider("default", {
        "hadoop:cluster": '{"user":"etl"}',
        "clicks:token": secret("from-config"),
        "clicks:x": "plain",
      }),
      provider("backup", {
        "hadoop:cluster": secret('{"user":"copy","auth":{"username":"u","password":"from-cluster"}}'),
      }),
      { urn: urn("app"), type: "hadoop:index:OozieApplication", parent: urn("root") },
      resource("OozieCoordinator", "app-hourly", { parent: urn("app") }),
      resource("OozieCoordinator", "app-daily", { parent: urn("app") }),
      resource("OozieBundle", "nightly", { provider: `${urn("backup")}::1` }),
      resource("OozieWorkflow", "migrate"),
      resource("YarnService", "stream"),
      resource("YarnService", "stream", { delete: true }),
      resource("HdfsFile", "key", {
        outputs: { content: secret("from-a-file"), __hadoop: secret(envelope("key", [["content"]])) },
      }),
    ],
  },
});
const chosen = (...names) => select(stack, names).map(({ subject, member }) => [subject.name, member].join(" ").trim());

test("each resource has its own provider's cluster", () => {
  expect(stack.subjects.map(({ name, connection }) => `${name} ${connection.user()}`)).toEqual([
    "app-daily etl",
    "app-hourly etl",
    "migrate etl",
    "nightly copy",
    "stream etl",
  ]);
});

test("the secrets of configuration, clusters and any resource are hidden", () => {
  expect(stack.clean("from-config from-cluster from-a-file plain copy")).toBe("[secret] [secret] [secret] plain copy");
});

test("a name stands for a resource, a component's children or a bundle's coordinator", () => {
  expect(chosen("app", "app-hourly")).toEqual(["app-daily", "app-hourly"]);
  expect(chosen("nightly/a", urn("stream"))).toEqual(["nightly a", "stream"]);
  expect(chosen("nightly/a", "nightly")).toEqual(["nightly"]);
  expect(() => chosen("stream", "straem")).toThrow('no job or service "straem". Did you mean "stream"?');
  expect(() => chosen("root")).toThrow("It has app-daily, app, app-hourly, migrate, nightly, stream.");
});

test("what does not fit a resource is refused before any request", async () => {
  await expect(switchAll(stack, ["migrate"], "stop")).rejects.toThrow("A one-off workflow is left alone");
  await expect(switchAll(stack, ["stream", "nightly/a"], "stop")).rejects.toThrow('Name "nightly" itself');
  await expect(rerun(stack, "app", { to: "2027-01-01" })).rejects.toThrow("give --failed or --from");
  await expect(rerun(stack, "stream", { failed: true })).rejects.toThrow('"stream" has no coordinator');
  await expect(writeLogs(stack, "stream", { run: "last" }, () => {})).rejects.toThrow("--run goes with a coordinator");
});

test("a stack with nothing to show is not called healthy", async () => {
  expect(await status(new Deployment({}), [])).toEqual({ health: "unknown", rows: [] });
});

test("the table gives a shared note once", () => {
  const row = { kind: "service", health: "unknown", state: "?", notes: ["YARN is not serving."] };
  expect(describeStatus({ rows: ["a", "longer"].map((name) => ({ name, ...row })) }).split("\n")).toEqual([
    "NAME    KIND     HEALTH   STATE  LAST RUN  NEXT RUN  FAILED  ID",
    "a       service  unknown  ?      -         -         -       -",
    "longer  service  unknown  ?      -         -         -       -",
    "",
    "a, longer: YARN is not serving.",
  ]);
});
