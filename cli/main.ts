#!/usr/bin/env node
import { program } from "./program";

async function main(): Promise<void> {
  await program.parseAsync().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  // An SSH connection would keep the process alive.
  process.exit();
}

void main();
