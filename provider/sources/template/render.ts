import { Environment } from "minijinja-js";
import type { Deadline } from "../../core/deadline";
import { HadoopError } from "../../core/errors";
import { decodeText } from "../../core/text-file";
import { bytesOf, type Content } from "../content";
import type { Vars } from "../schema";
import type { Library } from "../types";

export class Templates {
  constructor(
    private readonly library: Library,
    private readonly vars: Vars,
    private readonly deadline: Deadline,
  ) {}

  async render(path: string, template: Content | string): Promise<string> {
    this.deadline.check("templates to be rendered");
    const raw = typeof template === "string" ? Buffer.from(template) : await bytesOf(template, 16 * 1024 * 1024);
    if (!raw) throw new HadoopError(`${this.library.label(path)} is over the limit of 16 MiB for templates.`);
    const environment = new Environment();
    environment.undefinedBehavior = "strict";
    environment.keepTrailingNewline = true;
    return environment.renderStr(decodeText(raw), this.vars);
  }
}
