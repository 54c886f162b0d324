import type { Command } from "commander";
import { epilogue, stackCommand } from "../conventions";

export function doctorCommand(): Command {
  const note =
    "Outside a Pulumi project it checks what HADOOP_CONF_DIR and OOZIE_URL name. It changes nothing.\n" +
    "The exit code is 0 if a deployment can work, and 1 if not.";
  return stackCommand("doctor", "Check that each service can be reached, and say what to fix", "20s")
    .option("--cluster <file>", "a hadoop:cluster value as YAML or JSON, in place of the stack's")
    .option("--json", "print the findings as JSON")
    .addHelpText("after", epilogue(note, "doctor --stack prod"))
    .action((options) => (require("./action") as typeof import("./action")).runDoctor(options));
}
