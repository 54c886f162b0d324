// Actions that Oozie's server carries out itself.
import { appPathOf, definitionsIn, type Workflow } from "../definition";
import type { Properties, Scalar } from "../settings";
import type { Action, CapturingAction } from "../step";
import { template } from "../writing/expression";
import { configuration, flag, joined, optional, repeated, required } from "../writing/fields";
import { argumentsOf, type Input } from "../writing/input";
import { parser } from "../writing/shared";
import { ascii } from "../writing/xml";
import { type ActionArgs, bodyOf, type Capturing, COMMON_KEYS, declare, type OwnFields } from "./declare";

export interface SshArgs extends ActionArgs {
  /** `host` or `user@host`. */
  host: string;
  command: string;
  /** Quoted for the remote shell. Where `/bin/sh` is dash, Oozie's own script still splits them and expands `*`. */
  args?: readonly Scalar[];
  /** Keeps the `key=value` lines that the command prints, for `output()`. */
  captureOutput?: boolean;
}

/** Oozie joins the arguments into a line for the remote shell, and leaves quoted ones as they are. */
function shellWord(input: Input): string {
  const word = template(input, (text) => text.replaceAll("'", "'\\''"));
  return /^[\w./:,@%+-][\w./:,@%+=-]*$/.test(word) ? word : `'${word}'`;
}

const SSH: OwnFields<SshArgs> = {
  host: required("host"),
  command: required("command"),
  args: repeated("arg", shellWord),
  captureOutput: flag("capture-output"),
};

export const ssh = ((name: string, args: SshArgs): Action => {
  const input = argumentsOf("ssh", name, args);
  return declare(name, input, bodyOf("ssh", input, SSH, "0.2"));
}) as Capturing<SshArgs>;

export interface EmailArgs extends ActionArgs {
  to: string | readonly string[];
  cc?: string | readonly string[];
  bcc?: string | readonly string[];
  subject: string;
  body: string;
  /** Default: `text/plain`. */
  contentType?: string;
  /** Files on HDFS. */
  attachments?: readonly string[];
}

const EMAIL: OwnFields<EmailArgs> = {
  to: required("to", joined()),
  cc: optional("cc", joined()),
  bcc: optional("bcc", joined()),
  subject: required("subject", template),
  body: required("body", template),
  contentType: optional("content_type"),
  attachments: optional("attachment", joined()),
};

export function email(name: string, args: EmailArgs): Action {
  const input = argumentsOf("email", name, args);
  return declare(name, input, bodyOf("email", input, EMAIL, "0.2"));
}

export interface SubWorkflowArgs extends ActionArgs {
  /** A workflow of the same application, or the path of another. */
  workflow: Workflow | string;
  /** Passes this job's properties on. Default: `true`. */
  propagateConfiguration?: boolean;
  configuration?: Properties;
}

const SUB_WORKFLOW: OwnFields<SubWorkflowArgs> = {
  workflow: required("app-path", (input) => appPathOf(input, "workflow")),
  propagateConfiguration: (input) => flag("propagate-configuration")(input.or(true)),
  configuration,
};

export function subWorkflow(name: string, args: SubWorkflowArgs): Action {
  const input = argumentsOf("subWorkflow", name, args);
  const body = bodyOf("sub-workflow", input, SUB_WORKFLOW);
  return declare(name, input, body, { uses: definitionsIn([input.at("workflow")]) });
}

export interface RawArgs extends ActionArgs {
  /** The one element inside `<action>`, with its `xmlns`. It is written as it is. */
  xml: string;
}

const BUILT_IN = ["fs", "java", "map-reduce", "pig", "sub-workflow"];

function rawElement(input: Input): string {
  const xml = input
    .text()
    .trim()
    .replace(/^<\?xml\s[^>]*>\s*/, "");
  let root: ReturnType<ReturnType<typeof parser>["parseXml"]>;
  try {
    root = parser().parseXml(xml);
  } catch {
    // The parser's reason quotes the text, which may hold a secret.
    return input.expected("one well-formed XML element. Close every tag, and write & as &amp; and < as &lt;");
  }
  if (root.ownerDocument?.doctype) input.fail("must not have a DOCTYPE. Remove it");
  if (!root.namespaceURI && !BUILT_IN.includes(root.tagName)) {
    input.fail(`needs the namespace of its schema, as in <${root.tagName} xmlns="uri:...">. Leave out <action>`);
  }
  // A character reference means nothing in a CDATA section, so that is closed around each.
  const reopened = (part: string): string =>
    part.startsWith("<![") ? part.replace(/[^\0-~]+/g, "]]>$&<![CDATA[") : part;
  return ascii(xml.replace(/<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>/gs, reopened));
}

/** An action that the builder does not know, such as a custom one. */
export function raw(name: string, args: RawArgs): CapturingAction {
  const input = argumentsOf("raw", name, args).only(["xml", ...COMMON_KEYS]);
  return declare(name, input, rawElement(input.at("xml")), { hasOutput: true }) as CapturingAction;
}
