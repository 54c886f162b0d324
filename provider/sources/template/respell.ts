import { endOfTag, SyntaxFault } from "./tags";

type Pair = readonly [opening: string, closing: string];

export interface Delimiters {
  output: Pair;
  statement: Pair;
  comment: Pair;
}

export const JINJA: Delimiters = { output: ["{{", "}}"], statement: ["{%", "%}"], comment: ["{#", "#}"] };

export const asPattern = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
/** Text that the engine passes through. */
const literal = (text: string): string => text.replace(/\{(?=[{%#]|$)/g, '{{ "{" }}');
const lineBreaks = (text: string): string => text.replace(/[^\n]/g, "");

/**
 * A template with other delimiters and `trim_blocks`, in the usual ones and without it. A line break that is trimmed
 * moves into its tag, so line numbers hold.
 */
export function respell(text: string, { output, statement, comment }: Delimiters): string {
  const longestFirst = [output, statement, comment].map(([start]) => start).sort((a, b) => b.length - a.length);
  const opening = new RegExp(`(${longestFirst.map(asPattern).join("|")})([-+]?)`, "g");
  const closingOf = (end: string): RegExp => new RegExp(`\\s*(-?)${asPattern(end)}`, "y");
  const [outputEnd, statementEnd] = [closingOf(output[1]), closingOf(statement[1])];
  const rawEnd = new RegExp(`${asPattern(statement[0])}(-?)\\s*endraw\\s*(-?)${asPattern(statement[1])}(\n?)`, "g");
  const pieces: string[] = [];
  let done = 0;
  const takeLineBreak = (): string => (text[done] === "\n" ? (text[done++] as string) : "");

  function readTag(start: string, before: string, from: number): string {
    if (start === comment[0]) {
      const end = text.indexOf(comment[1], from);
      if (end < 0) throw new SyntaxFault(`${start} starts a comment that is not closed`);
      done = end + comment[1].length;
      return `{#${before} ${lineBreaks(text.slice(from, end))}${takeLineBreak()} ${text[end - 1] === "-" ? "-" : ""}#}`;
    }
    const { inside, after, end } = endOfTag(text, from, start === output[0] ? outputEnd : statementEnd);
    const code = text.slice(from, inside) + lineBreaks(text.slice(inside, end));
    done = end;
    if (start === output[0]) return `{{${before} ${code} ${after}}}`;
    if (code.trim() !== "raw") return `{%${before} ${code}${takeLineBreak()} ${after}%}`;
    rawEnd.lastIndex = end;
    const found = rawEnd.exec(text);
    if (!found) throw new SyntaxFault("raw is not closed");
    done = rawEnd.lastIndex;
    return `{#${before} ${after}#}${literal(text.slice(end, found.index))}{#${found[1]} ${found[3]} ${found[2]}#}`;
  }

  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    pieces.push(literal(text.slice(done, found.index)));
    try {
      pieces.push(readTag(found[1] as string, found[2] === "-" ? "-" : "", opening.lastIndex));
    } catch (error) {
      if (error instanceof SyntaxFault) error.line = lineBreaks(text.slice(0, found.index)).length + 1;
      throw error;
    }
    opening.lastIndex = done;
  }
  return pieces.join("") + literal(text.slice(done));
}
