import type { Context } from "./lifecycle";

export type ProbeScope = Pick<Context, "connection" | "deadline">;

/** What one server says of itself. */
export interface Examination {
  version?: string;
  /** Whom it takes us for, if it tells. */
  user?: string;
  isStandby?: boolean;
  /** What would stop a deployment, each with its fix. */
  problems?: string[];
  /** What would stop only some. */
  notes?: string[];
}

/** Questions about a service as a whole. None of them changes anything. */
export interface Probe {
  /** Where it listens by default, for one who has named the wrong port. */
  usualPort: string;
  /** What tells this cluster from all others, if the server has that and shows it to us. */
  identify?(scope: ProbeScope): Promise<string | undefined>;
  examine(scope: ProbeScope): Promise<Examination>;
}
