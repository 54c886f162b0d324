import { randomBytes } from "node:crypto";
import { inject, vi } from "vitest";

/** The `hadoop:cluster` value of the running sandbox. */
export const cluster = inject("cluster");

/** Each service's state and listeners, for those that `cluster` does not name. */
export const services = inject("services");

/** A name that no other test, and no earlier run on the same servers, has used. It is legal in every service. */
export const unique = (stem) => `${stem}_${randomBytes(4).toString("hex")}`;

/** Repeats assertions until they hold, for what a server does in its own time. */
export const eventually = (assertions, timeout = 120_000) => vi.waitFor(assertions, { timeout, interval: 300 });
