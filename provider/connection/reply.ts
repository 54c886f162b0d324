import { HadoopError } from "../core/errors";

const EXCERPT_LENGTH = 600;

export class Reply {
  constructor(
    readonly origin: string,
    readonly status: number,
    private readonly headers: Record<string, string | string[] | undefined>,
    readonly body: Buffer,
  ) {}

  get ok(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  header(name: string): string | undefined {
    return [this.headers[name]].flat()[0];
  }

  allOf(name: string): string[] {
    return [this.headers[name] ?? []].flat();
  }

  /** The body, if it is JSON. Filters and proxies in front of a service answer in HTML. */
  jsonIfAny<Shape>(): Shape | undefined {
    try {
      return JSON.parse(this.body.toString("utf8")) ?? undefined;
    } catch {
      return undefined;
    }
  }

  json<Shape>(): Shape {
    const value = this.jsonIfAny<Shape>();
    if (value !== undefined) return value;
    throw new HadoopError(
      `${this.origin} answered "${this.excerpt()}" in place of JSON. Check that hadoop:cluster names the right port.`,
    );
  }

  /** The start of the body as one line of text, without markup or a Java stack trace. */
  excerpt(): string {
    return this.body
      .toString("utf8", 0, 16_384)
      .replace(/^\s+(at |\.\.\. ).*$/gm, "")
      .replace(/<(style|script|title)[\s\S]*?<\/\1>|<\/?[a-z!][^<>]*>/gi, " ")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .slice(0, EXCERPT_LENGTH);
  }
}
