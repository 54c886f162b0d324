import { beforeAll, describe, expect, inject, test } from "vitest";
import { KINDS } from "../../../dist/provider/registry.js";
import { ALL_CASES, CASES } from "../../support/cases";
import { Project, programOf } from "../../support/engine";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const project = new Project(inject("pulumi"), scratch.path, "harness");

const each = (subjects, step) => Promise.all(subjects.map(step));
const byName = (subjects, value) => Object.fromEntries(subjects.map((subject) => [subject.name, value(subject)]));
const arrangeAll = () => each(CASES, async (one) => ({ ...one, ...(await one.arrange(unique(one.name), "harness")) }));
const identities = (subjects) => each(subjects, (subject) => subject.identity(subject.args));
/** A one-off run is not a thing that two stacks could share. */
const claimable = (subjects) => subjects.filter(({ plant }) => plant);
const holders = (subjects) => subjects.filter(({ fill }) => fill);

function declare(subjects, args = (subject) => subject.args, opts = undefined) {
  for (const subject of subjects) subject.args = args(subject);
  project.write(
    programOf(
      byName(subjects, (subject) => ({ kind: subject.kind, cluster: subject.cluster, args: subject.args, opts })),
    ),
  );
}

/** One step for all resources at once: the plan, the result on the servers, and that nothing is left to do. */
async function apply(stack, subjects, planned, { flags = [], ...how } = {}) {
  expect((await stack.must("preview", ...flags)).changes).toEqual(planned);
  expect((await stack.must("up", ...flags)).changes).toEqual(planned);
  await each(subjects, (subject) => subject.verify(subject.args, how));
  await stack.must("preview", "--expect-no-changes");
  await stack.must("refresh", "--expect-no-changes");
  await stack.must("preview", "--expect-no-changes");
}

async function destroy(stack, subjects) {
  await stack.must("destroy");
  await each(subjects, (subject) => subject.verifyGone(subject.args));
  expect(await stack.state()).toEqual({});
}

test("every registered resource has a case", () => {
  expect([...new Set(ALL_CASES.map(({ kind }) => kind))].sort()).toEqual(KINDS.toSorted());
});

describe("the life of every resource, under the real engine", () => {
  let stack;
  let subjects;
  beforeAll(async () => {
    [stack, subjects] = await Promise.all([project.stack("dev", cluster), arrangeAll()]);
  });

  test("create", async () => {
    declare(subjects, ({ initial }) => initial);
    await apply(
      stack,
      subjects,
      byName(subjects, () => "create"),
    );
  });

  test("update in place", async () => {
    const lasting = subjects.filter(({ updateKeepsIdentity = true }) => updateKeepsIdentity);
    const before = await identities(lasting);
    declare(subjects, ({ updated }) => updated);
    await apply(
      stack,
      subjects,
      byName(subjects, () => "update"),
    );
    expect(await identities(lasting)).toEqual(before);
  });

  test("drift and repair", async () => {
    await each(subjects, (subject) => subject.tamper(subject.args));
    await stack.must("preview", "--expect-no-changes");
    expect((await stack.must("refresh")).text).toContain(`${subjects.length} updated`);
    await apply(
      stack,
      subjects,
      byName(subjects, () => "update"),
    );
  });

  test("removal from outside and repair", async () => {
    await each(subjects, (subject) => subject.remove(subject.args));
    await stack.must("refresh");
    await apply(
      stack,
      subjects,
      byName(subjects, ({ revival = "create" }) => revival),
    );
  });

  test("replacement", async () => {
    const before = await identities(subjects);
    declare(subjects, ({ replaced }) => replaced);
    await apply(
      stack,
      subjects,
      byName(subjects, ({ replacement = "replace" }) => replacement),
    );
    for (const [index, identity] of (await identities(subjects)).entries()) expect(identity).not.toBe(before[index]);
    await each(subjects, (subject) => subject.replacesInPlace || subject.verifyGone(subject.updated));
  });

  test("a rename in the program leaves the objects alone", async () => {
    const before = await identities(subjects);
    const deleted = byName(subjects, () => "delete");
    for (const subject of subjects) subject.name += "_renamed";
    declare(subjects);
    await apply(stack, subjects, { ...deleted, ...byName(subjects, () => "create") });
    expect(await identities(subjects)).toEqual(before);
  });

  test("so does replaceOnChanges", async () => {
    const before = await identities(subjects);
    declare(subjects, ({ args }) => ({ ...args, timeout: "9m" }), { replaceOnChanges: ["timeout"] });
    await apply(
      stack,
      subjects,
      byName(subjects, () => "replace"),
    );
    expect(await identities(subjects)).toEqual(before);
  });

  test("another stack cannot create over them, and is told whose they are", async () => {
    const before = await identities(subjects);
    const prod = await project.stack("prod", cluster);
    declare(claimable(subjects));
    const { errors } = await prod.run("up", "--continue-on-error");
    expect(errors).toEqual(
      byName(claimable(subjects), () => expect.stringContaining('belongs to stack "dev" of project "harness"')),
    );
    await prod.must("destroy");
    declare(subjects);
    expect(await identities(subjects)).toEqual(before);
    await stack.must("refresh", "--expect-no-changes");
  });

  test("a delete that would lose data is refused, and the rest is destroyed", async () => {
    await each(holders(subjects), (subject) => subject.fill(subject.args));
    const { errors } = await stack.run("destroy", "--continue-on-error");
    expect(errors).toEqual(byName(holders(subjects), () => expect.stringMatching(/holds data.*forceDestroy: true/)));
    await each(subjects, (subject) =>
      subject.fill ? subject.verifyFilled(subject.args) : subject.verifyGone(subject.args),
    );
  });

  test("destroy, with forceDestroy", async () => {
    declare(holders(subjects), ({ args }) => ({ ...args, forceDestroy: true }));
    await stack.must("up");
    await destroy(stack, subjects);
  });
});

describe("objects that were made by hand", () => {
  let stack;
  let subjects;
  let planted;
  beforeAll(async () => {
    [stack, subjects] = await Promise.all([project.stack("adopter", cluster), arrangeAll().then(claimable)]);
    declare(subjects, ({ initial }) => initial);
    await each(subjects, (subject) => subject.plant(subject.args));
    planted = await identities(subjects);
  });

  test("are not taken unasked", async () => {
    const { errors } = await stack.run("up", "--continue-on-error");
    expect(errors).toEqual(byName(subjects, () => expect.stringMatching(/has no owner mark.*adopt: true/)));
    expect(await stack.state()).toEqual({});
  });

  test("are adopted in place, with their data", async () => {
    const filled = holders(subjects).filter(({ kind }) => !kind.endsWith("File"));
    await each(filled, (subject) => subject.fill(subject.args));
    declare(subjects, ({ args }) => ({ ...args, adopt: true, forceDestroy: true }));
    await apply(
      stack,
      subjects,
      byName(subjects, () => "create"),
      { adopted: true },
    );
    expect(await identities(subjects)).toEqual(planted);
    await each(filled, (subject) => subject.verifyFilled(subject.args));
  });

  test("once adopted by a second stack, are no longer the first one's to delete", async () => {
    const heir = await project.stack("heir", cluster);
    await heir.must("up");
    const moved = subjects.filter(({ markIsFixed }) => !markIsFixed);
    const before = await identities(moved);
    expect((await stack.must("destroy")).text).toContain('is left in place: it belongs to stack "heir"');
    expect(await identities(moved)).toEqual(before);
    await destroy(heir, subjects);
  });
});
