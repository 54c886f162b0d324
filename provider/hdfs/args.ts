import { z } from "zod";
import { judged, optional } from "../core/schema";
import { flawIn } from "./paths";

export const hdfsPath = judged(z.string(), flawIn);

const account = z.string().regex(/^[^\s:,]+$/, "must be a user or group name, without spaces, colons or commas");

/** The arguments that files and folders share. */
export const ownershipShape = {
  owner: optional(account, "The owner. Only the HDFS superuser can give something away.", "the connection's user"),
  group: optional(account, "The group.", "the parent folder's"),
};

const MODE_HELP = 'must be an octal string from "0000" to "1777", such as "0750"';
export const mode = z.string({ error: MODE_HELP }).regex(/^0?[01]?[0-7]{3}$/, MODE_HELP);
