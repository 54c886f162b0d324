import { encodePath, PREFIX } from "./paths";

/** Asking again now and then spreads the files over the DataNodes. */
const USES_PER_ADDRESS = 32;
/** Only a DataNode's own address names the NameNode. A gateway's may hide the path in its query. */
const DATANODE_ADDRESS = new RegExp(`^(.*?${PREFIX})/[^?]*(\\?.*\\bnamenoderpcaddress=.*)$`);

/** Spares small uploads their first request: a DataNode's address is good for any path. */
export class UploadAddresses {
  private readonly known = new Map<string, { base: string; query: string; uses: number }>();

  async next(path: string, options: object, locate: () => Promise<string>): Promise<string> {
    const key = JSON.stringify(options);
    const last = this.known.get(key);
    // The others carry on with the old address while one upload asks for the next.
    if (last && ++last.uses % USES_PER_ADDRESS) return last.base + encodePath(path) + last.query;
    const location = await locate();
    const [, base, query] = DATANODE_ADDRESS.exec(location) ?? [];
    if (base && query) this.known.set(key, { base, query, uses: 0 });
    return location;
  }

  forget(): void {
    this.known.clear();
  }
}
