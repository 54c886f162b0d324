import { z } from "zod";

export const MAX_NAME_BYTES = 255;

/** Rules out every name that could stand for several indices: `*`, `_all`, lists, exclusions and date math. */
export const aliasName = z
  .string()
  .regex(/^[^_+-]/, 'must not be empty, or start with "_", "-" or "+"')
  .regex(
    /^[^\\/*?"<>|,#:\s\p{Cc}\p{Surrogate}]*$/u,
    'must name one thing, without spaces or any of \\ / * ? " < > | , # :',
  )
  .refine((name) => name !== "." && name !== "..", 'must not be "." or ".."')
  .refine((name) => Buffer.byteLength(name) <= MAX_NAME_BYTES, `may be ${MAX_NAME_BYTES} bytes long at most`);

export const indexName = aliasName.refine((name) => name === name.toLowerCase(), "must be in lower case");
