// Finds the variables that can become a program's config. Each is given a marked value, and the description planned
// again: if the plan differs only where that mark shows, the variable is text that passes through, and nothing more.
import { HadoopError } from "../../core/errors";
import { isBag, type Path } from "../../core/values";
import { type DescriptionOptions, LoadedDescription } from "../description";
import type { Scalar } from "../language/scalars";
import type { PlanOptions } from "../plan";
import type { Plan } from "../plan/types";

/** Far from the numbers that descriptions hold, and small enough for any setting. */
const FIRST_MARK = 7351;

export interface Setting {
  path: Path;
  value: string | number;
  /** Its value in a marked plan. */
  mark: string | number;
}

export interface Marked {
  /** With the settings' marks in its arguments. */
  plan: Plan;
  settings: Setting[];
  /** The variables whose values are written into the program. */
  fixed: string[];
}

function unmarked(text: string, settings: Setting[]): string {
  return settings.reduce((done, { mark, value }) => done.replaceAll(String(mark), () => String(value)), text);
}

function agree(plain: unknown, marked: unknown, settings: Setting[]): boolean {
  if (typeof marked === "string") return unmarked(marked, settings) === plain;
  if (typeof marked === "number") return (settings.find(({ mark }) => mark === marked)?.value ?? marked) === plain;
  if (!isBag(marked) && !Array.isArray(marked)) return marked === plain;
  const [before, after] = [Object.entries(plain ?? {}), Object.entries(marked)];
  return (
    before.length === after.length &&
    after.every(([key, value], index) => before[index]?.[0] === key && agree(before[index]?.[1], value, settings))
  );
}

const argumentsIn = ({ parts }: Plan): unknown =>
  parts.map(({ declarations, noRemove }) => [noRemove, declarations.map(({ kind, args }) => [kind, args])]);

export async function markSettings(
  options: DescriptionOptions,
  planOptions: PlanOptions,
): Promise<{ plain: Plan; description: LoadedDescription } & Marked> {
  const literals = new Map<string, { path: Path; value: Scalar }>();
  const note = (path: Path, value: Scalar): Scalar => literals.set(path.join("."), { path, value }) && value;
  const description = new LoadedDescription({ ...options, onLiteral: note });
  const plain = await description.plan(planOptions);
  literals.delete("hadeploy_action");
  const plainText = JSON.stringify(argumentsIn(plain));
  let number = FIRST_MARK;
  const unusedNumber = (): number => {
    do number++;
    while (plainText.includes(String(number)));
    return number;
  };

  const attempt = async (settings: Setting[]): Promise<Plan | undefined> => {
    const byPath = new Map(settings.map((setting) => [setting.path.join("."), setting]));
    const onLiteral = (path: Path, value: Scalar): Scalar =>
      byPath.get(path.join("."))?.value === value ? (byPath.get(path.join(".")) as Setting).mark : value;
    try {
      const marked = new LoadedDescription({ ...options, onLiteral, literal: (text) => unmarked(text, settings) });
      const plan = await marked.plan({ ...planOptions, isProbe: true });
      return agree(argumentsIn(plain), argumentsIn(plan), settings) ? plan : undefined;
    } catch (error) {
      if (error instanceof HadoopError) return undefined;
      throw error;
    }
  };

  /** Most variables pass, so they are tried together, and halved only when they fail. */
  let best = { plan: plain, settings: [] as Setting[] };
  const admit = async (some: Setting[]): Promise<void> => {
    const settings = [...best.settings, ...some];
    const plan = some.length ? await attempt(settings) : undefined;
    if (plan) best = { plan, settings };
    else if (some.length > 1)
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)]) await admit(half);
  };
  const candidates = [...literals.values()].flatMap(({ path, value }, index): Setting[] =>
    typeof value === "boolean" || path.some((key) => typeof key === "number") || String(value).includes("{{")
      ? []
      : [{ path, value, mark: typeof value === "number" ? unusedNumber() : `${value}qz${letters(index)}zq` }],
  );
  await admit(candidates);
  const text = JSON.stringify(argumentsIn(best.plan));
  const settings = best.settings.filter(({ mark }) => text.includes(JSON.stringify(String(mark)).slice(1, -1)));
  const kept = new Set(best.settings.map(({ path }) => path.join(".")));
  return {
    plain,
    description,
    plan: best.plan,
    settings,
    fixed: [
      ...new Set(
        [...literals.keys()].filter((name) => !kept.has(name)).map((name) => name.replace(/\.\d+(\..*)?$/, "")),
      ),
    ],
  };
}

/** Without digits, which a number's mark could match. */
function letters(index: number): string {
  return String(index).replace(/\d/g, (digit) => "abcdefghij"[Number(digit)] as string);
}
