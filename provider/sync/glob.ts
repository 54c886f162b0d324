import { HadoopError } from "../core/errors";

const MAX_PATTERN_LENGTH = 4096;

/** One character out of a set, or any number of them; or a choice among sequences. */
type Token = { set: string; repeats?: boolean } | { choices: Token[][] };

/** How far a text has come towards being a path such as `./a/b`. "dot" and "dots" are the names `.` and `..`. */
type Stage = "start" | "root" | "slash" | "dot" | "dots" | "name";
const NEXT: Record<Stage, { dot?: Stage; slash?: Stage; other?: Stage }> = {
  start: { dot: "root" },
  root: { slash: "slash" },
  slash: { dot: "dot", other: "name" },
  dot: { dot: "dots", other: "name" },
  dots: { dot: "name", other: "name" },
  name: { dot: "name", slash: "slash", other: "name" },
};

export interface Glob {
  /** Takes a whole path with its leading `./`. */
  matches(path: string): boolean;
  /** Whether any such path can match. */
  satisfiable: boolean;
}

const literal = (char: string): string => `\\u{${char.codePointAt(0)?.toString(16)}}`;

class Parser {
  private readonly rest: string[];

  constructor(private readonly pattern: string) {
    this.rest = [...pattern];
  }

  sequence(inGroup = false): Token[] {
    const tokens: Token[] = [];
    while (this.rest.length && !(inGroup && /[,}]/.test(this.rest[0] as string))) tokens.push(this.token(inGroup));
    return tokens;
  }

  private token(inGroup: boolean): Token {
    const char = this.rest.shift() as string;
    if (char === "\\") return { set: literal(this.rest.shift() ?? this.reject("it ends with a backslash")) };
    if (char === "?") return { set: "[^/]" };
    if (char === "[") return { set: this.characterClass() };
    if (char === "{") return inGroup ? this.reject("it has a { inside another") : this.group();
    if (char !== "*") return { set: literal(char) };
    const crossesFolders = this.skip("*");
    while (this.skip("*"));
    return { set: crossesFolders ? "[^]" : "[^/]", repeats: true };
  }

  private group(): Token {
    const choices = [this.sequence(true)];
    while (this.skip(",")) choices.push(this.sequence(true));
    return this.skip("}") ? { choices } : this.reject("a { is not closed");
  }

  private characterClass(): string {
    const negated = this.skip("!");
    let members = this.skip("-") ? literal("-") : "";
    for (let low: string | undefined; !this.skip("]"); ) {
      const char = this.rest.shift() ?? this.reject("a [ is not closed");
      if (char === "/") this.reject("it has a / between [ and ]");
      if (char === "-" && low === undefined) this.reject("a range has no start");
      const high = char === "-" && this.rest[0] !== "]" ? this.rest.shift() : undefined;
      if (high && (high.codePointAt(0) as number) < (low?.codePointAt(0) as number))
        this.reject("a range runs backwards");
      members += high ? `-${literal(high)}` : literal(char);
      low = high ? undefined : char;
    }
    return members ? `(?!/)[${negated ? "^" : ""}${members}]` : this.reject("it has nothing between [ and ]");
  }

  private skip(char: string): boolean {
    return this.rest[0] === char && this.rest.shift() !== undefined;
  }

  private reject(reason: string): never {
    throw new HadoopError(
      `the exclusion "${this.pattern}" is not a glob: ${reason}. A backslash makes a sign literal.`,
    );
  }
}

function sourceOf(tokens: Token[]): string {
  const parts = tokens.map((token) =>
    "set" in token ? token.set + (token.repeats ? "*" : "") : `(?:${token.choices.map(sourceOf).join("|")})`,
  );
  return parts.join("");
}

function stagesAfter(tokens: Token[], from: Set<Stage>): Set<Stage> {
  return tokens.reduce((stages, token) => {
    if ("choices" in token) return new Set(token.choices.flatMap((choice) => [...stagesAfter(choice, stages)]));
    const accepts = (char: string): boolean => new RegExp(token.set, "u").test(char);
    const acceptsOther = ![literal("."), literal("/")].includes(token.set);
    // A repeated set goes on from the stages that it adds.
    const reached = new Set(token.repeats ? stages : []);
    for (const stage of token.repeats ? reached : stages) {
      const { dot, slash, other } = NEXT[stage];
      for (const next of [accepts(".") && dot, accepts("/") && slash, acceptsOther && other])
        if (next) reached.add(next);
    }
    return reached;
  }, from);
}

/** A glob of `java.nio.file.FileSystem.getPathMatcher`. */
export function javaGlob(pattern: string): Glob {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new HadoopError(`an exclusion is over the limit of ${MAX_PATTERN_LENGTH} characters. Split it.`);
  }
  const tokens = new Parser(pattern).sequence();
  const expression = new RegExp(`^${sourceOf(tokens)}$`, "u");
  return {
    matches: (path) => expression.test(path),
    satisfiable: stagesAfter(tokens, new Set(["start"])).has("name"),
  };
}
