import type { Connection } from "../connection/connection";
import { inParallel } from "../core/parallel";
import { isProcess } from "./deployment";
import type { Chosen } from "./selection";

/** What a command did to one resource or coordinator. */
export interface Outcome {
  name: string;
  ok: boolean;
  text: string;
}

/** Works on each, in lanes of their own for each service of each cluster, so that a silent one holds up no other. */
export async function forEach<Result>(all: Chosen[], work: (chosen: Chosen) => Promise<Result[]>): Promise<Result[]> {
  const results = new Map<Chosen, Result[]>();
  const connections = new Set<Connection>(all.map(({ subject }) => subject.connection));
  const serviceOf = ({ subject }: Chosen): string =>
    isProcess(subject) || subject.kind === "service" ? subject.kind : "oozie";
  const lanes = [...connections].flatMap((connection) =>
    [...new Set(all.map(serviceOf))].map((service) =>
      all.filter((one) => one.subject.connection === connection && serviceOf(one) === service),
    ),
  );
  await Promise.all(lanes.map((lane) => inParallel(lane, async (chosen) => results.set(chosen, await work(chosen)))));
  return all.flatMap((chosen) => results.get(chosen) ?? []);
}
