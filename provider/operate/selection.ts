import { HadoopError, listed } from "../core/errors";
import { didYouMean } from "../core/validate";
import type { Deployment, Subject } from "./deployment";

export interface Chosen {
  subject: Subject;
  /** One coordinator of a bundle, named as `<bundle>/<coordinator>`. */
  member?: string;
}

function unknown(name: string, subjects: Subject[]): HadoopError {
  const known = [...new Set(subjects.flatMap(({ name: own, groups }) => [own, ...groups]))];
  const start = `The stack has no job or service "${name}".`;
  if (!known.length) return new HadoopError(`${start} It has none at all: check --stack, or run pulumi up.`);
  return new HadoopError(`${start} ${didYouMean(name, known) ?? `It has ${listed(known, 20)}.`}`);
}

function matching(name: string, subjects: Subject[]): Chosen[] {
  const whole = subjects.filter((one) => one.name === name || one.state.urn === name || one.groups.includes(name));
  if (whole.length) return whole.map((subject) => ({ subject }));
  const bundles = subjects.filter((one) => one.kind === "bundle" && name.startsWith(`${one.name}/`));
  if (!bundles.length) throw unknown(name, subjects);
  return bundles.map((subject) => ({ subject, member: name.slice(subject.name.length + 1) }));
}

/** What the names stand for, each once. A component stands for everything inside it, and no name for everything. */
export function select({ subjects }: Pick<Deployment, "subjects">, names: string[]): Chosen[] {
  if (!names.length) return subjects.map((subject) => ({ subject }));
  const all = names.flatMap((name) => matching(name, subjects));
  return subjects.flatMap((subject) => {
    const members = new Set(all.filter((chosen) => chosen.subject === subject).map(({ member }) => member));
    return members.has(undefined) ? [{ subject }] : [...members].map((member) => ({ subject, member }));
  });
}
