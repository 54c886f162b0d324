import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createProject } from "../../../dist/cli/new/project.js";
import { Unsettled } from "../../../dist/provider/core/errors.js";
import { LogWriter } from "../../../dist/provider/core/log-writer.js";
import { presentProperties } from "../../../dist/provider/operate/predecessor.js";
import { periodOf, rangeOf } from "../../../dist/provider/operate/times.js";
import { unframed } from "../../../dist/provider/yarn/logs.js";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const SECRET = "pässw0rd";

function pieces(text, cuts) {
  const bytes = Buffer.from(text);
  const ends = [...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
  return ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
}

async function streamed(download) {
  let text = "";
  const out = new LogWriter(
    () => [SECRET],
    (piece) => {
      text += piece;
    },
  );
  await out.stream(download).catch((error) => out.line(error.message));
  return text;
}

test("a container's log loses its frame and its secrets, wherever the chunks end", async () => {
  const body = `é ${SECRET}\nlast ${SECRET}`;
  const framed = `Container: c on n\n===\nLogLength:${Buffer.byteLength(body)}\nLogContents:\n${body}\nEnd of LogType\n`;
  const holds = async (text, cuts) => {
    const printed = await streamed(async (consume) => pieces(text, cuts).forEach(unframed(consume)));
    expect(printed).toBe("é [secret]\nlast [secret]\n");
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(framed, body), fc.array(fc.nat()), holds), { seed: 5 });
});

test("a secret is hidden in a line too long to hold, and in a log that breaks off", async () => {
  const filler = "x".repeat(1024 * 1024);
  const long = await streamed(async (consume) => pieces(filler + SECRET, [filler.length + 4]).forEach(consume));
  expect(long.replace(filler, "")).toBe("[secret]\n");
  const broken = await streamed(async (consume) => {
    consume(Buffer.from(`whole\n${SECRET.slice(0, -1)}`));
    throw new Unsettled("Oozie did not confirm a change (reset). Run the command again.");
  });
  expect(broken).toBe("whole\nThe log broke off (reset). Run the command again.\n");
});

test.each([
  ["2027-01-31", "2027-01-31T00:00Z", "2027-01-31T23:59:59.999Z"],
  [" 2027-01-31 04:05 ", "2027-01-31T04:05Z"],
  ["2027-01-31t04:05z", "2027-01-31T04:05Z"],
  ["2027-01-31T04:05+0530", "2027-01-30T22:35Z"],
  ["1d12h", "2027-01-01T12:00Z"],
])("the time %j", (text, from, to = from) => {
  expect(periodOf(text, "--from", Date.parse("2027-01-03"))).toEqual({ from: Date.parse(from), to: Date.parse(to) });
});

test("what is no time, or no range, is refused", () => {
  for (const text of ["", "2027", "2027-02-30", "31/01/2027", "04:05", "yesterday"]) {
    expect(() => rangeOf(undefined, text)).toThrow(`--to is "${text}", which is no time`);
  }
  expect(() => rangeOf("2027-02-01", "2027-01-31")).toThrow("Swap them");
});

test("a predecessor gets today's properties and release, but keeps its times and its mark", () => {
  const xml =
    '<coordinator-app frequency="${coord:hours(step)}"><dataset initial-instance="${first}"/></coordinator-app>';
  const own = { step: "1", first: "2026", "pulumi-hadoop.record": "old", "oozie.bundle.id": "B1" };
  const current = { step: "2", first: "2027", "pulumi-hadoop.record": "new", "oozie.bundle.id": "B2" };
  expect(
    presentProperties(
      xml,
      { ...own, applicationPath: "/r/1", queue: "a", dropped: "/r/1/lib" },
      { ...current, applicationPath: "/r/$&", queue: "b", added: "x" },
    ),
  ).toEqual({ ...own, applicationPath: "/r/$&", queue: "b", dropped: "/r/$&/lib", added: "x" });
});

test("new refuses a bad name, a file and a folder in use, and writes nothing", async () => {
  const target = join(scratch.path, "fresh");
  for (const name of ["", "Clicks", "a b", "../up", "1st", "a--b", "x".repeat(26), "a\n"]) {
    await expect(createProject(name, target)).rejects.toThrow("cannot name a project");
  }
  await expect(createProject("hadoop", target)).rejects.toThrow("is taken");
  await expect(createProject("clicks", scratch.write("file", ""))).rejects.toThrow("cannot be the project's folder");
  mkdirSync(join(scratch.path, ".git"));
  await expect(createProject("clicks", scratch.path)).rejects.toThrow("is not empty: it holds file.");
  expect(readdirSync(scratch.path)).toEqual([".git", "file"]);
});
