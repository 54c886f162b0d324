import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { LogWriter } from "../../core/log-writer";
import { OozieLogs } from "../logs";

const LINES_PER_LOG = 15;
const LONGEST_LINE = 2000;
/** Oozie's account of what went well, stack frames and blank lines. */
const NOISE = /^\S+ \S+ +(INFO|DEBUG|TRACE) .* SERVER\[|^\s+(at \S+\(|\.\.\. \d+ more)|^\s*$/;
const JOB_PREFIX = / SERVER\[.*? ACTION\[[^\]]*\]/;

/** The failed actions' errors, after the end of Oozie's log and of each of their own. */
export async function describeFailure({ connection, deadline }: Context, id: string, status: string): Promise<string> {
  const logs: string[][] = [];
  const keep = (text: string): void => {
    for (const line of text.split(/\r?\n/).filter((one) => !NOISE.test(one))) {
      const log = logs.at(-1);
      // Cutting a line could leave half a secret, which would no longer be recognised.
      if (!log || /^==> .* <==$/.test(line)) logs.push([line]);
      else if (line.length <= LONGEST_LINE && log.push(line.replace(JOB_PREFIX, "")) > LINES_PER_LOG + 1)
        log.splice(1, 1);
    }
  };
  await new OozieLogs(connection, deadline, new LogWriter(() => [], keep)).workflow(id).catch((error: unknown) => {
    if (!(error instanceof HadoopError)) throw error;
    keep(`The rest of the log is not shown: ${error.message}`);
  });
  const advice =
    status === "SUSPENDED"
      ? "Resume it or kill it in Oozie, then run pulumi up again."
      : "Correct the cause. The next pulumi up runs the workflow again from its start.";
  return [`${id} is ${status}.`, ...logs.flat(), advice].join("\n");
}
