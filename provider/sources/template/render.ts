import { posix } from "node:path";
import type { Deadline } from "../../core/deadline";
import { HadoopError, sentences } from "../../core/errors";
import { decodeText } from "../../core/text-file";
import { bytesOf, type Content } from "../content";
import type { Vars } from "../schema";
import type { Library } from "../types";
import { type Failure, run } from "./engine";
import { JINJA, respell } from "./respell";
import { SyntaxFault } from "./tags";
import { translate } from "./translate";

const MAX_TEMPLATE_BYTES = 16 * 1024 * 1024;
/** Rendered text is held in memory, since it may hold secrets. */
const MAX_RENDERED_BYTES = 128 * 1024 * 1024;
const DECLARED_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[\w.-]+/i;

/** The paths that a name may mean: from the source's root, as in Jinja2, then from the template that gives it. */
function meaningsOf(name: string, from: string): string[] {
  if (name.startsWith("/") || name.includes("\0")) return [];
  return [posix.normalize(name), posix.join(posix.dirname(from), name)].filter((path) => !/^\.\.(\/|$)/.test(path));
}

/** Renders the templates of one source. */
export class Templates {
  private readonly vars: Vars;
  /** Translated templates that others have loaded. A path with no file has `undefined`. */
  private readonly loaded = new Map<string, string | undefined>();
  private renderedBytes = 0;

  constructor(
    private readonly library: Library,
    vars: Vars,
    private readonly deadline: Deadline,
    private readonly trimsBlocks = false,
  ) {
    // The engine would take a key whose value is undefined for None.
    this.vars = JSON.parse(JSON.stringify(vars));
  }

  async render(path: string, template: Content | string): Promise<string> {
    const templates = new Map([[path, await this.read(path, template, false)]]);
    // The engine cannot load while it runs, so each pass tells what the next one needs.
    for (;;) {
      this.deadline.check(`${this.library.label(path)} to be rendered`);
      let wanted: string | undefined;
      const locate = (names: string[], from: string): string | undefined => {
        const paths = names.flatMap((name) => meaningsOf(name, from));
        const first = paths.find(
          (one) => templates.has(one) || !this.loaded.has(one) || this.loaded.get(one) !== undefined,
        );
        if (first === undefined || templates.has(first)) return first;
        wanted ??= first;
        return undefined;
      };
      const result = run({ path, templates, vars: this.vars, locate });
      if (wanted === undefined) {
        if (typeof result !== "string") throw this.explain(result, path);
        return this.finished(result, path);
      }
      const text = await this.load(wanted);
      if (text !== undefined) templates.set(wanted, text);
    }
  }

  private async load(path: string): Promise<string | undefined> {
    if (!this.loaded.has(path)) {
      const content = this.library.find(path);
      this.loaded.set(path, content && (await this.read(path, content, true)));
    }
    return this.loaded.get(path);
  }

  private async read(path: string, template: Content | string, isPart: boolean): Promise<string> {
    const label = this.library.label(path);
    const raw = typeof template === "string" ? Buffer.from(template) : await bytesOf(template, MAX_TEMPLATE_BYTES);
    const fix = "A file that is not a template needs no vars and no .j2";
    if (!raw) throw new HadoopError(`${label} is over the limit of 16 MiB for templates. ${fix}.`);
    const text = decodeText(raw, label);
    if (text.includes("\0")) throw new HadoopError(`${label} is binary or UTF-32. Save it as UTF-8 text. ${fix}.`);
    try {
      return translate(this.trimsBlocks ? respell(text, JINJA) : text, path, isPart);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      throw this.explain({ reason: `syntax error: ${error.message}`, line: error.line }, path);
    }
  }

  private finished(text: string, path: string): string {
    this.renderedBytes += Buffer.byteLength(text);
    // The result is UTF-8, whatever the template was saved as.
    if (this.renderedBytes <= MAX_RENDERED_BYTES) return text.replace(DECLARED_ENCODING, "$1UTF-8");
    throw new HadoopError(
      `${this.library.label(path)} takes the source's rendered text over the limit of 128 MiB. Split the source.`,
    );
  }

  private explain({ reason, undefinedName, path, line }: Failure, rendered: string): HadoopError {
    const place = `${this.library.label(path ?? rendered)}${line ? `:${line}` : ""}`;
    return new HadoopError(
      sentences(
        `${place}: ${reason}`,
        path !== undefined && path !== rendered && `It is used by ${this.library.label(rendered)}`,
        undefinedName ? "Set it in vars, or use the default filter" : "Correct the template",
      ),
    );
  }
}
