import { randomBytes } from "node:crypto";
import { inject } from "vitest";

/** The `hadoop:cluster` value of the running sandbox. */
export const cluster = inject("cluster");

/** A name that no other test, and no earlier run on the same servers, has used. It is legal in every service. */
export const unique = (stem) => `${stem}_${randomBytes(4).toString("hex")}`;
