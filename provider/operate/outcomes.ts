import type { Connection } from "../connection/connection";
import { inParallel } from "../core/parallel";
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
  const lanes = [...connections].flatMap((connection) =>
    [true, false].map((onYarn) =>
      all.filter(({ subject }) => subject.connection === connection && (subject.kind === "service") === onYarn),
    ),
  );
  await Promise.all(lanes.map((lane) => inParallel(lane, async (chosen) => results.set(chosen, await work(chosen)))));
  return all.flatMap((chosen) => results.get(chosen) ?? []);
}
