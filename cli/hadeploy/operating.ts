// The actions `start`, `stop` and `status`.
import { HadoopError, listed } from "../../provider/core/errors";
import { stemOf } from "../../provider/core/wire";
import { type Action, type Part, PRIORITIES } from "../../provider/hadeploy/plan/types";
import type { Subject } from "../../provider/operate/deployment";
import { status } from "../../provider/operate/status";
import { switchAll } from "../../provider/operate/switching";
import { EXIT_CODES, tell } from "../operate/actions";
import { describeStatus } from "../operate/table";
import { currentStack } from "./removing";
import type { Session } from "./session";

type Operation = Exclude<Action, "deploy" | "remove">;

const LAUNCHED = /^(service|topology|coordinator|application) /;

export async function operate(session: Session, action: Operation): Promise<void> {
  const {
    recorded: { deployment, entries },
    plan,
  } = await currentStack(session);
  const parts = new Map(
    plan.parts
      .filter((part) => part.isActive && !(action === "start" && part.isStopped))
      .map((part) => [part.stem, part]),
  );
  const known = new Set(entries.map(({ stem }) => stem));
  const absent = [...parts.keys()].filter(
    (stem) => (LAUNCHED.test(stem) || /^(unit|program) /.test(stem)) && !known.has(stem),
  );
  if (absent.length) throw new HadoopError(`Not deployed yet: ${listed(absent)}. Run --action deploy first.`);

  const priorityOf = (subject: Subject): number => {
    const { phase } = parts.get(stemOf(subject.name)) as Part;
    // A supervisor's unit starts before its programs, and stops after them.
    const shift =
      phase === "supervisor" && subject.kind === "unit" && action !== "status" ? (action === "start" ? -0.5 : 0.5) : 0;
    return (PRIORITIES[phase] as Record<Operation, number>)[action] + shift;
  };
  const subjects = deployment.subjects.filter(
    ({ name, kind }) => parts.has(stemOf(name)) && kind !== "workflow" && (kind !== "group" || action === "status"),
  );
  if (!subjects.length) console.log("The description has no service in these scopes.");
  await session.inStages(action, async (from, until) => {
    for (const priority of [...new Set(subjects.map(priorityOf))]
      .filter((one) => one > from && one <= until)
      .sort((a, b) => a - b)) {
      const urns = subjects.filter((subject) => priorityOf(subject) === priority).map(({ state }) => state.urn);
      if (action === "status") {
        const found = await status(deployment, urns, {});
        console.log(describeStatus(found));
        process.exitCode = EXIT_CODES[found.health];
      } else if ((await switchAll(deployment, urns, action, { tell })).some(({ ok }) => !ok)) {
        process.exitCode = 1;
        if (session.description.model.exit_on_fail) throw new HadoopError(`The ${action} ended there.`);
      }
    }
  });
}
