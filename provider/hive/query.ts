const MAX_LENGTH = 1_000_000;

/** A comment, a quoted text or name, a word, or any other sign. One that is never closed takes all the rest. */
const TOKEN = /--[^\r\n]*|\/\*.*?\*\/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|(?<open>['"`]|\/\*).*|\w+|\S/gs;

const isComment = (token: string): boolean => /^(--|\/\*(?!\+))/.test(token);

function significant(query: string): RegExpExecArray[] {
  const tokens = [...query.matchAll(TOKEN)].filter(([token]) => !isComment(token));
  while (tokens.at(-1)?.[0] === ";") tokens.pop();
  return tokens;
}

/** What a query says, without its layout, comments or closing semicolon. */
export function queryTokens(query: string): string[] {
  return significant(query).map(([token]) => token);
}

/** The query as Hive takes it: in its own layout, but without comments, which Hive's versions treat differently. */
export function runnable(query: string): string {
  const last = significant(query).at(-1);
  const text = query.slice(0, last && last.index + last[0].length);
  return text
    .replace(TOKEN, (token) => (isComment(token) ? " " : token))
    .replaceAll("\r\n", "\n")
    .trim();
}

export function queryMistake(query: string): string | undefined {
  if (query.length > MAX_LENGTH) return `may be ${MAX_LENGTH} characters long at most`;
  if (/[\0\uFFFD]/.test(query)) return "was read in the wrong encoding: save its file as UTF-8";
  const tokens = queryTokens(query);
  if (!/^(select|with|from|\()$/i.test(tokens[0] ?? "")) return "must be a SELECT, without CREATE VIEW in front";
  if ([...query.matchAll(TOKEN)].some(({ groups }) => groups?.open)) return "has a quote or comment that is not closed";
  if (tokens.some((token) => /^['"].*[\r\n]/s.test(token))) return "has a line break between quotes: write \\n";
  return tokens.includes(";") ? "must be one statement" : undefined;
}
