// How a plan, with its secrets, gets from the command to the program: encrypted, with the key in the environment.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "../../provider/hadeploy/plan/types";

const KEY_VARIABLE = "PULUMI_HADOOP_PLAN_KEY";
const FILE = "plan.sealed";
const CIPHER = "aes-256-ctr";
/** Each key is used once. */
const IV = Buffer.alloc(16);

export function sealPlan(folder: string, plan: Plan): Record<string, string> {
  const key = randomBytes(32);
  writeFileSync(join(folder, FILE), createCipheriv(CIPHER, key, IV).update(JSON.stringify(plan)));
  return { [KEY_VARIABLE]: key.toString("hex") };
}

export function openPlan(): Plan {
  const key = Buffer.from(process.env[KEY_VARIABLE] ?? "", "hex");
  return JSON.parse(createDecipheriv(CIPHER, key, IV).update(readFileSync(FILE)).toString());
}
