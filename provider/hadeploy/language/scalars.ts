export type Scalar = string | number | boolean;

const INTEGER = /^\s*[-+]?\d+\s*$/;
const FLOAT = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const BOOLEAN = /^(?:(y|Y|[yY]es|YES|[tT]rue|TRUE|[oO]n|ON)|n|N|[nN]o|NO|[fF]alse|FALSE|[oO]ff|OFF)\n?$/;

/** Such as 1.0. JavaScript would print it as 1, so it is kept as text. */
export function isWholeFloat(text: string): boolean {
  return FLOAT.test(text) && !INTEGER.test(text) && Number.isSafeInteger(Number(text));
}

/** What HADeploy makes of an unquoted scalar: no octal, no hex, no null. */
export function typed(text: string): Scalar {
  if (INTEGER.test(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : text.trim();
  if (isWholeFloat(text)) return Number(text).toFixed(1);
  if (FLOAT.test(text) && Number.isFinite(Number(text))) return Number(text);
  const truth = BOOLEAN.exec(text);
  return truth ? truth[1] !== undefined : text;
}
