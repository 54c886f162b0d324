import {
  appendFileSync,
  closeSync,
  fdatasyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { codeOf, HadoopError, reasonOf } from "../../core/errors";
import { fingerprint } from "../../core/values";
import { isDead, THIS_RUN } from "../runs";
import { type Intent, keyOf, type SyncEvent } from "./events";

type Line = Intent | { delivered: string[] };

function idOf(event: SyncEvent): string {
  return `${event.action} ${keyOf(event)}`;
}

function linesIn(file: string): Line[] {
  // What follows the last line end was cut short by the crash, before its change was tried.
  return readFileSync(file, "utf8")
    .split("\n")
    .flatMap((text): Line[] => {
      try {
        return [JSON.parse(text) as Line];
      } catch {
        return [];
      }
    });
}

/** A file for each run, which names each change before it is made, and strikes it out once it is announced. */
export class Journal {
  private readonly folder: string;
  private readonly prefix: string;
  private readonly file: string;
  private readonly open = new Set<string>();
  private descriptor: number | undefined;

  /** Runs with the same `scope` finish each other's journals. */
  constructor(scope: unknown[]) {
    this.folder = resolve(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "pulumi-hadoop", "sync");
    this.prefix = `${fingerprint(scope).slice(0, 20)}.`;
    this.file = join(this.folder, `${this.prefix}${THIS_RUN}.${Date.now()}.jsonl`);
    this.guarded(() => mkdirSync(this.folder, { recursive: true, mode: 0o700 }));
  }

  /** What dead runs meant to do and did not announce. `forget` removes their files. */
  inherited(): { intents: Intent[]; forget(): void } {
    const intents: Intent[] = [];
    const files: string[] = [];
    for (const name of readdirSync(this.folder).filter((other) => other.startsWith(this.prefix))) {
      const file = join(this.folder, name);
      const open = new Map<string, Intent>();
      try {
        if (!isDead(name.split(".")[1] ?? "", statSync(file).mtimeMs)) continue;
        for (const line of linesIn(file)) {
          if ("change" in line) open.set(idOf(line.change), line);
          else for (const id of line.delivered) open.delete(id);
        }
      } catch (error) {
        // Another run has just finished it.
        if (codeOf(error) !== "ENOENT") throw this.unusable(error);
      }
      for (const intent of open.values()) intents.push(intent);
      files.push(file);
    }
    const forget = (): void => {
      for (const file of files) rmSync(file, { force: true });
    };
    return { intents, forget };
  }

  /** Returns once they are on the disk. */
  expect(intents: Intent[]): void {
    if (!intents.length) return;
    for (const { change } of intents) this.open.add(idOf(change));
    this.guarded(() => fdatasyncSync(this.append(intents)));
  }

  strike(events: SyncEvent[]): void {
    const delivered = events.map(idOf).filter((id) => this.open.delete(id));
    if (delivered.length) this.guarded(() => this.append([{ delivered }]));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    if (!this.open.size) rmSync(this.file, { force: true });
  }

  private append(lines: Line[]): number {
    this.descriptor ??= openSync(this.file, "a", 0o600);
    appendFileSync(this.descriptor, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    return this.descriptor;
  }

  private guarded(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      throw this.unusable(error);
    }
  }

  private unusable(error: unknown): HadoopError {
    return new HadoopError(
      `cannot keep the journal of notifications in ${this.folder} (${reasonOf(error)}). Name a writable folder in XDG_STATE_HOME.`,
    );
  }
}
