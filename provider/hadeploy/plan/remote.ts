// What must be asked of hosts before anything can be declared.
import { Connection } from "../../connection/connection";
import { Deadline } from "../../core/deadline";
import { markFor } from "../../core/marks";
import type { Bag } from "../../core/values";
import { Host, word } from "../../host/host";
import type { Host as DescribedHost } from "../model/schema";
import { becomeOf, labelOf } from "./ssh";

const PATIENCE = "2m";

/** Asks each question once. */
export class Remote {
  private readonly answers = new Map<string, Promise<string>>();
  private connection: Connection | undefined;

  /** `hosts` of `hadoop:cluster`. */
  use(hosts: Bag): void {
    this.connection ??= new Connection(JSON.stringify({ hosts }));
  }

  ask(host: DescribedHost, script: string): Promise<string> {
    const key = `${host.name}\0${script}`;
    const context = {
      connection: this.connection as Connection,
      deadline: new Deadline(PATIENCE),
      mark: markFor("", ""),
    };
    if (!this.answers.has(key))
      this.answers.set(key, new Host(context, { host: labelOf(host.name), become: becomeOf(host) }).ask(script));
    return this.answers.get(key) as Promise<string>;
  }

  async read(host: DescribedHost, path: string): Promise<Buffer> {
    return Buffer.from(await this.ask(host, `base64 <${word(path)}`), "base64");
  }

  /** The files of a folder whose names match a shell pattern. None if there is no such folder. */
  async readAll(host: DescribedHost, folder: string, pattern: string): Promise<Map<string, Buffer>> {
    const script = `cd ${folder} 2>/dev/null || exit 0; for f in ${pattern}; do [ ! -r "$f" ] || { printf '%s\\0' "$f"; base64 <"$f"; printf '\\0'; }; done`;
    const found = [...(await this.ask(host, script)).matchAll(/([^\0]+)\0([^\0]*)\0/g)];
    return new Map(found.map(([, name, text]) => [name as string, Buffer.from(text as string, "base64")]));
  }

  async close(): Promise<void> {
    await this.connection?.close();
  }
}
